"""What the browser draws, from results, with one module for each topic and no Streamlit calls."""

from varapp.figures.autocovariances import errors, overlay, side_by_side
from varapp.figures.cointegration import (
    above_combinations,
    above_differences,
    around_attractor,
    wandering,
)
from varapp.figures.data import series_apart
from varapp.figures.estimates import (
    bands,
    cloud,
    fitted_roots,
    moduli,
    refitted_roots,
    residual_correlations,
)
from varapp.figures.forecasts import errors_alone, fans, network
from varapp.figures.heatmaps import fading, heat_maps, plain_name
from varapp.figures.paths import over_time, phase, sample_correlations
from varapp.figures.preview import as_trees
from varapp.figures.region import radius_along, stationary_map
from varapp.figures.roots import root_marks, root_trails
from varapp.figures.shocks import order_title, responses, shares
from varapp.figures.style import drawable, series_look
from varapp.figures.truncation import convergence, density, truncated

__all__ = [
    "above_combinations", "above_differences", "around_attractor", "as_trees", "bands", "cloud",
    "convergence", "density", "drawable", "errors", "errors_alone", "fading", "fans",
    "fitted_roots", "heat_maps", "moduli", "network", "order_title", "over_time", "overlay",
    "phase", "plain_name", "radius_along", "refitted_roots", "residual_correlations", "responses",
    "root_marks", "root_trails", "sample_correlations", "series_apart", "series_look", "shares",
    "side_by_side", "stationary_map", "truncated", "wandering",
]  # fmt: skip
