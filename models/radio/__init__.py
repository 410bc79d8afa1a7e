"""What radio systems do with the air: antennas, modems and satellite links."""
