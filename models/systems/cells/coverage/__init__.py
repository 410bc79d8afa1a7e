"""What one cell serves when noise is the only limit."""
