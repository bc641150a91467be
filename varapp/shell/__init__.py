"""What surrounds every page: the menu, the address bar, and the frame that runs the page."""
