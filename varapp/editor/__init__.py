"""The model editor in the sidebar."""
