"""Networks of stations that share their weather."""
