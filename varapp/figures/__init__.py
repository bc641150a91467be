"""Plotly figures from results, with one module for each topic and no Streamlit calls."""

from varapp.figures import autocovariances, heatmaps, paths, region
from varapp.figures.paths import over_time
from varapp.figures.region import Axis
from varapp.figures.roots import unit_circle
from varapp.figures.style import drawable

__all__ = [
    "Axis", "autocovariances", "drawable", "heatmaps", "over_time", "paths", "region",
    "unit_circle",
]  # fmt: skip
