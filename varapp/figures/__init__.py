"""What the browser draws, from results, with one module for each topic and no Streamlit calls."""
