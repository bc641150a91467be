"""Starting values for the roots of a polynomial. They affect only the speed of root isolation."""

import cmath
import math
from itertools import pairwise

import numpy as np
from flint import acb, acb_poly, arb

from varlib.algebra.working_precision import precision

_CLUSTER_SEPARATION = 4


def starting_points(coefficients: list[acb]) -> list[acb]:
    """One guess for each root: NumPy's roots, or points on circles if floats would not do.

    The circles' radii come from the Newton polygon, the upper hull of the points (k, log |c_k|).
    """
    n = len(coefficients) - 1
    with precision(64):
        logs = {k: float(abs(c.mid()).log()) for k, c in enumerate(coefficients) if c.mid() != 0}
        hull = _upper_hull(logs)
        slopes = [(logs[a] - logs[b]) / (b - a) for a, b in pairwise(hull)]
        if slopes[-1] - slopes[0] < 30:
            scale = arb((logs[0] - logs[n]) / n).exp().mid()
            first = coefficients[0].mid()
            scaled = np.array([complex(c * scale**k / first) for k, c in enumerate(coefficients)])
            scaled = scaled if scaled.imag.any() else scaled.real
            roots = np.roots(scaled[::-1]) if np.isfinite(scaled).all() else np.zeros(n)
            if len(roots) == n and roots.all():
                # Nudge them apart and off the real axis, or the iteration cannot split a pair.
                roots = roots * (1 + 1e-12 * np.exp(0.4j + 2.4j * np.arange(n)))
                return [(acb(complex(root)) * scale).mid() for root in roots]
        return [
            (arb(slope).exp() * acb(cmath.rect(1, 0.7 + a + math.tau * k / (b - a)))).mid()
            for (a, b), slope in zip(pairwise(hull), slopes, strict=True)
            for k in range(b - a)
        ]


def _upper_hull(heights: dict[int, float]) -> list[int]:
    hull: list[int] = []
    for k, height in heights.items():
        while len(hull) > 1:
            a, b = hull[-2:]
            if (heights[b] - heights[a]) * (k - b) > (height - heights[b]) * (b - a) + 1e-9:
                break
            hull.pop()
        hull.append(k)
    return hull


def find_clusters(points: list[acb], indices: list[int]) -> list[list[int]]:
    """Disjoint clusters among these indices: points far closer to each other than to the rest."""
    groups, free = [], set(indices)
    for i in indices:
        if i not in free:
            continue
        distances = [abs(point - points[i]).mid() for point in points]
        nearest = sorted(range(len(points)), key=distances.__getitem__)
        # Beyond the last point, the distance to the origin sets the scale.
        reaches = [*(distances[j] for j in nearest[1:]), abs(points[i])]
        for size, j in enumerate(nearest, 1):
            if j not in free or not distances[j] * _CLUSTER_SEPARATION < abs(points[i]):
                break
            if size > 1 and distances[j] * _CLUSTER_SEPARATION < reaches[size - 1]:
                groups.append(nearest[:size])
                free -= set(nearest[:size])
                break
    return groups


def refine_cluster(f: acb_poly, group: list[acb]) -> list[acb] | None:
    """Better points for a cluster of k roots, or None if the precision cannot resolve it.

    The cluster's centre is a simple root of the (k − 1)th derivative, and the Taylor polynomial
    of degree k there has nearly the same roots.
    """
    k, derivatives = len(group), [f]
    for order in range(1, k + 1):
        derivatives.append(derivatives[-1].derivative() * (1 / acb(order)))
    start = centre = (sum(group, acb(0)) / k).mid()
    radius = max(abs(point - centre).mid() for point in group)
    for _ in range(24):
        step = derivatives[k - 1](centre) / (k * derivatives[k](centre))
        if step.contains(0):
            break
        centre = (centre - step).mid()
    if not abs(centre - start) < 2 * radius:
        return group
    taylor = [derivative(centre) for derivative in derivatives]
    if taylor[k].contains(0) or all(term.contains(0) for term in taylor[:2]):
        return None
    # If the constant term cannot be told from zero, use its bound, so the polygon has a start.
    taylor[0] = taylor[0] if not taylor[0].contains(0) else acb(abs(taylor[0]).upper())
    if taylor[0] == 0:
        return group
    offsets = starting_points([term if not term.contains(0) else acb(0) for term in taylor])
    points = [(centre + offset).mid() for offset in offsets]
    is_distinct = all(a != b for i, a in enumerate(points) for b in points[:i])
    return points if is_distinct else None
