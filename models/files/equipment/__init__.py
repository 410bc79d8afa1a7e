"""Files that describe equipment."""
