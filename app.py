"""VAR Explorer. Start it with `streamlit run app.py`."""

from varapp import shell

shell.run()
