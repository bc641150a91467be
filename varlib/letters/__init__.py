"""Models with letters (unknown parameters) in them, and the region where they are stationary."""

from varlib.letters.conditions import Condition
from varlib.letters.family import Family, ParametricAR, letters_in
from varlib.letters.intervals import Endpoint, Interval, stationary_intervals
from varlib.letters.region import (
    FULL_RESOLUTION,
    RegionMap,
    largest_modulus,
    region_map,
    root_paths,
)

__all__ = [
    "FULL_RESOLUTION", "Condition", "Endpoint", "Family", "Interval", "ParametricAR", "RegionMap",
    "largest_modulus", "letters_in", "region_map", "root_paths", "stationary_intervals",
]  # fmt: skip
