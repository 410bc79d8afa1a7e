"""Lists of stations, sectors, subscribers and satellites."""
