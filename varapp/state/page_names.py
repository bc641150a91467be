"""The pages, in menu order. A page's file name is its address, and links depend on it."""

HOME = "stationarity"
TITLES = {
    HOME: "Stationarity",
    "explore": "Explore",
    "autocovariances": "Autocovariances",
    "steps": "Step by step",
    "paths": "Shocks and paths",
    "inverse": "Inverse covariance",
    "check": "Check my answer",
}
