"""VAR Explorer. Start it with `streamlit run app.py`."""

from varapp import shell

# Each worker process imports this file as it starts, and must not draw a page.
if __name__ == "__main__":
    shell.run()
