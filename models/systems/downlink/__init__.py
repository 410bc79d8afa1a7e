"""Store and forward from one low satellite: its contacts with a network of stations, and its buffer."""
