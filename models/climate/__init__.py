"""How often each state of the air occurs at a place."""
