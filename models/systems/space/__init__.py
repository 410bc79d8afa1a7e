"""Links between the ground and a satellite."""
