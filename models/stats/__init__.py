"""Probability with no physics in it: distributions, copulas, random series and root finding."""
