"""The blocks that working is made of, and their text: numbers in LaTeX, and Markdown."""
