"""Models with letters in them, and the region in which they are stationary."""
