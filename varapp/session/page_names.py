"""The pages, in menu order. A page's file name is its address, and links depend on it."""

HOME = "stationarity"
GROUPS = {
    "": {HOME: "Stationarity", "explore": "Explore", "autocovariances": "Autocovariances"},
    "Data and dynamics": {
        "data": "Fit to data",
        "paths": "Shocks and paths, and the mean",
        "forecasts": "Forecasts and Granger causality",
        "cointegration": "Cointegration and order of integration",
    },
    "Working and practice": {
        "steps": "Step by step",
        "inverse": "Inverse covariance",
        "check": "Check my answer",
    },
}
TITLES = {name: title for group in GROUPS.values() for name, title in group.items()}
