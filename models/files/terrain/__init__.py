"""Elevation tiles and path profiles."""
