"""Where things are: places, paths, geodesy, orbits and the sun."""
