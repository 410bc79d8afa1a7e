"""Weather as it was measured, in time order."""
