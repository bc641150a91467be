"""The stationary region: its exact conditions, and its numerical map."""

import sympy

from varapp.jobs.decorator import job
from varlib.algebra import Array
from varlib.letters import (
    Condition,
    Interval,
    ParametricAR,
    RegionMap,
    region_map,
    root_paths,
    stationary_intervals,
)


@job
def stationarity_conditions(part: ParametricAR) -> tuple[Condition, ...]:
    return part.algebra.conditions


@job
def letter_intervals(part: ParametricAR, letter: sympy.Symbol) -> list[Interval]:
    return stationary_intervals(part.algebra, letter)


@job
def stationary_region(
    part: ParametricAR, axes: tuple[tuple[sympy.Symbol, tuple[float, float]], ...]
) -> RegionMap:
    return region_map(part.ar, dict(axes))


@job
def eigenvalue_paths(
    part: ParametricAR, letter: sympy.Symbol, low: float, high: float
) -> tuple[Array, Array]:
    return root_paths(part.ar, letter, low, high)
