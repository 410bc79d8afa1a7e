"""Fog and cloud at any place on Earth, from statistics that ship with the program. See docs/climate.md."""
