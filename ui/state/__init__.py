"""What a visitor has entered, and where it is kept."""
