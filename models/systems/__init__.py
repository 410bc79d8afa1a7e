"""What is built of links."""
