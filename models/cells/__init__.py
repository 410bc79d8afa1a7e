"""Cellular fixed wireless: reuse plans, interference, coverage and codes."""
