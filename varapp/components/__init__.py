"""What puts things on a page: blocks, charts, settings and links."""
