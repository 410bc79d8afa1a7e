"""Interference from terminals into the sectors, on the square grid or in any network."""
