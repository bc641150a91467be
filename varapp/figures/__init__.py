"""Plotly figures from results, with one module for each topic and no Streamlit calls."""

from varapp.figures.autocovariances import errors, overlay, side_by_side
from varapp.figures.heatmaps import fading, heat_maps, plain_name
from varapp.figures.paths import over_time, phase, responses, sample_correlations
from varapp.figures.region import Axis, moving_roots, radius_along, stationary_map
from varapp.figures.roots import unit_circle
from varapp.figures.style import drawable
from varapp.figures.truncation import convergence, density, truncated

__all__ = [
    "Axis", "convergence", "density", "drawable", "errors", "fading", "heat_maps", "moving_roots",
    "over_time", "overlay", "phase", "plain_name", "radius_along", "responses",
    "sample_correlations", "side_by_side", "stationary_map", "truncated", "unit_circle",
]  # fmt: skip
