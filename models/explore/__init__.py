"""What-if tools, written once for any study."""
