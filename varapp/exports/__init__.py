"""Files that a user takes away: the handout. Nothing here imports Streamlit."""
