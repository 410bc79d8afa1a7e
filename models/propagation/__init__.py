"""Laws from a state of the air to a loss."""
