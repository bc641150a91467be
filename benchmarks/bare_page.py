"""The yardstick: one text box and one small Plotly chart."""

import plotly.graph_objects as go
import streamlit as st

value = float(st.text_input("Φ₁, row 1, column 1", "0.5"))
st.plotly_chart(go.Figure(go.Scatter(x=[0, 1, 2], y=[1, value, value**2])))
