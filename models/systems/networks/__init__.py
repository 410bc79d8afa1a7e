"""Networks of stations under spatially correlated weather."""
