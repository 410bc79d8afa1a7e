"""The weather tables that studies share."""
