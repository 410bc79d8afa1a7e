"""The one pipeline from a file's bytes to a table of checked columns."""
