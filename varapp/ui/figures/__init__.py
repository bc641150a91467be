"""The one description of a figure, and the two ways in which it is drawn."""
