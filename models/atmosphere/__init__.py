"""What the air does: rain, fog, cloud, gases, turbulence and site climate."""
