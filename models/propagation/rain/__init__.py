"""Rain on a path. Functions broadcast, and probabilities are fractions unless a name ends in `_pct`."""
