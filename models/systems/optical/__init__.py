"""A terrestrial optical link in weather."""
