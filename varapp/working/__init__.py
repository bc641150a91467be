"""Prose and formulas about one model, as blocks, with one module for each topic.

Nothing here calls Streamlit, so the pages and the handout say the same.
"""
