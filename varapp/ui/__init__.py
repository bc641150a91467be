"""What the topics share: widgets, the figure description, and typesetting."""
