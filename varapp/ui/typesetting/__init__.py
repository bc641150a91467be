"""Blocks of prose and LaTeX, which pages and the handout are both made of."""
