"""The Check my answer page: exercises, and the marking of a user's own numbers."""
