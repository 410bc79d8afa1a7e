"""Cloud: its types, droplets and layers, and their optical extinction."""
