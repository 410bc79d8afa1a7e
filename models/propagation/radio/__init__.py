"""What besides rain and gases troubles a radio wave, and the total of it all."""
