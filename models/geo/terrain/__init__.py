"""The ground: elevation tiles, the profile of a path, a plan of an area, and what a mast can see."""
