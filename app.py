"""VAR Explorer. Start it with `streamlit run app.py`."""

from varapp.shell import frame

# Each worker process imports this file as it starts, and must not draw a page.
if __name__ == "__main__":
    frame.run()
