"""One package for each page, with its jobs, figures, derivations and view.

Only `view.py` and `*_view.py` import Streamlit, so workers and the handout can use the rest.
"""
