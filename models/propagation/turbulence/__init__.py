"""Optical turbulence, on horizontal and on slant paths."""
