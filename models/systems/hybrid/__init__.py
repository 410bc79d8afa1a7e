"""An optical link and a radio on one path."""
