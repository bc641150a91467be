"""Plotly figures built from results, with no Streamlit calls."""
