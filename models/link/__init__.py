"""Terminals, antennas, modes and the link budget."""
