"""The layouts of weather agencies, each read into the same reports."""
