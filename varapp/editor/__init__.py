"""The sidebar in which the model is typed, and the ways to bring one in or take one out."""
