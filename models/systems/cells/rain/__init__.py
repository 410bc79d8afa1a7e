"""Rain over cells: its statistics on the paths of a link, what it takes off a map, and passing storms."""
