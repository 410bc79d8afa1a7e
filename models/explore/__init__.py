"""What if? Sweep, solve, sensitivity and batch, written once for any study."""
