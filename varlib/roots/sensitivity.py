"""Whether rounding in Φ could change the verdict: stationary, a unit root, or explosive.

The search is in a box around Φ. Candidates are proposed in floats, from the first-order change in
the roots, and each is checked exactly. So a model that is returned is a proof, but finding none
does not prove that there is none.
"""

from collections.abc import Iterator

import numpy as np
import sympy

from varlib.algebra import Array, as_floats, map_entries, rational, to_sympy
from varlib.model import VARMA
from varlib.roots.analysis import Root
from varlib.roots.verdict import stationarity

# A first-order estimate can understate how far roots move when they are close together.
_SAFETY_FACTOR = 30
_INSIDE_THE_BOX = 0.999
_MAX_ROOTS_TRIED = 3
_NEAR_CIRCLE = 0.2
_TYPED_DIGITS, _FLOAT_NOISE = 14, 1e-13


def verdict_name(model: VARMA) -> str:
    """One of "stationary", "a unit root" and "explosive", from the smallest root."""
    roots = stationarity.result(model).value.roots
    position = roots[0].position if roots else "outside"
    return {"outside": "stationary", "on": "a unit root", "inside": "explosive"}[position]


def find_other_verdict(model: VARMA, slack: Array) -> VARMA | None:
    """Find a model with another verdict, whose Φ differs by under `slack` in each entry."""
    typed = verdict_name(model)
    exact_slack = map_entries(lambda value: rational(float(f"{value:.3g}")), slack)
    with np.errstate(all="ignore"):
        for step in _candidate_steps(model, slack):
            # Five digits keep the exact arithmetic short.
            change = np.round(np.clip(step, -1, 1) * _INSIDE_THE_BOX, 5)
            exact = map_entries(to_sympy, map_entries(rational, change) * exact_slack)
            other = VARMA(model.expressions.ar + exact, sigma=sympy.eye(model.m))
            if verdict_name(other) != typed:
                return other
    return None


def possible_unit_root(model: VARMA) -> Root | None:
    """A root so near the circle that float rounding in Φ could explain the gap, if there is one.

    Only a Φ with floats of 15 digits or more is taken to be computed. Short decimals and fractions
    are meant exactly.
    """
    entries = zip(model.ar.ravel().tolist(), model.rationals.ar.flat, strict=True)
    if not any(float(f"{x:.{_TYPED_DIGITS}g}") != x and rational(x) == own for x, own in entries):
        return None
    noise = _FLOAT_NOISE * (np.eye(model.m) + np.abs(model.ar).sum(axis=0))

    def may_be_root(z: complex) -> bool:
        """No change within `noise` makes Φ(z) singular if this spectral radius is under 1."""
        try:
            with np.errstate(all="ignore"):
                # The Bauer-Skeel bound.
                gain = np.abs(np.linalg.inv(_phi_and_derivative(model, z)[0])) @ noise
                return bool(np.abs(np.linalg.eigvals(gain)).max() >= 1)
        except np.linalg.LinAlgError:
            return True

    for root in stationarity.result(model).value.roots:
        if root.position != "on" and abs(root.gap) < _NEAR_CIRCLE:
            # Test halfway too, or another root that is on the circle would pass for this one.
            nearest = root.value / root.modulus
            if may_be_root(nearest) and may_be_root((nearest + root.value) / 2):
                return root
    return None


def _candidate_steps(model: VARMA, slack: Array) -> Iterator[Array]:
    """Changes to Φ that may change the verdict, in units of the slack."""
    roots = [root for root in stationarity.result(model).value.roots if root.value.imag >= 0]
    gradients = {
        root: _modulus_gradient(model, root) * slack
        for root in roots
        if abs(root.gap) < _NEAR_CIRCLE
    }
    near = [
        root
        for root, gradient in gradients.items()
        if root.multiplicity > 1 or not abs(root.gap) > _SAFETY_FACTOR * np.abs(gradient).sum()
    ]
    inside = [root for root in roots if root.position == "inside"]
    if not near or any(root not in near for root in inside):
        return
    if not inside:
        for root in near[:_MAX_ROOTS_TRIED]:
            corner = np.sign(np.nan_to_num(gradients[root]))
            yield from (-corner, corner)[: 1 + (root.multiplicity > 1)]
        return
    total = sum(np.nan_to_num(gradients[root]) for root in near)
    yield np.sign(total)
    if len(near) > 1 or near[0].multiplicity > 1 or near[0].value.imag:
        yield from _push_roots_outwards([(root.gap, gradients[root]) for root in near], slack.shape)
        yield from _push_cluster_outwards(model, slack, near)


def _phi_and_derivative(model: VARMA, z: complex) -> tuple[Array, Array]:
    """Φ(z) and Φ'(z)."""
    lags = np.arange(1, model.p + 1)
    value = np.eye(model.m) - np.tensordot(z**lags, model.ar, 1)
    return value, -np.tensordot(lags * z ** (lags - 1), model.ar, 1)


def _modulus_gradient(model: VARMA, root: Root) -> Array:
    """∂|z|/∂Φ_k. With u*Φ(z) = 0 = Φ(z)v, dz = Σ z^k u* dΦ_k v / u*Φ'(z)v."""
    z = root.value
    value, slope = _phi_and_derivative(model, z)
    left, _, right = np.linalg.svd(value)
    u, v = left[:, -1].conj(), right[-1].conj()
    motion = z ** np.arange(1, model.p + 1)[:, None, None] * np.outer(u, v)
    return (motion * z.conjugate() / abs(z) / ((u @ slope @ v) or 1e-100)).real


def _push_roots_outwards(
    roots: list[tuple[float, Array]], shape: tuple[int, ...]
) -> Iterator[Array]:
    """The step that makes the smallest |z| − 1 largest, to first order."""
    gaps, gradients = np.array([gap for gap, _ in roots]), np.array([p.ravel() for _, p in roots])
    unit = np.abs(gradients).max()
    if np.isfinite(unit) and unit:
        rows = np.column_stack([-gradients / unit, np.ones(len(gaps))])
        yield from _solve_linear_programme(shape, A_ub=rows, b_ub=gaps / unit)


def _push_cluster_outwards(model: VARMA, slack: Array, near: list[Root]) -> Iterator[Array]:
    """The step that puts the k roots near ω = ±1 at ω(1 + t), with t as large as possible.

    Clustered roots have no separate gradients. Instead, with U and V spanning the approximate null
    spaces of Φ(ω), the step solves U'(Φ(ω) − Σ ω^j dΦ_j + tωΦ'(ω))V = 0.
    """
    omega = 1 if near[0].value.real > 0 else -1
    close = [root for root in near if abs(root.value - omega) < 0.1]
    k = sum(root.multiplicity * (2 if root.value.imag else 1) for root in close)
    if not 0 < k <= model.m:
        return
    value, slope = _phi_and_derivative(model, omega)
    left, _, right = np.linalg.svd(value)
    u, v = left[:, -k:], right[-k:].T
    signs = omega ** np.arange(1, model.p + 1)
    # In floats, this small residual would be all rounding error.
    exact = model.rationals.identity - np.tensordot(signs.astype(object), model.rationals.ar, 1)
    residual = (
        as_floats(map_entries(rational, u).T @ exact @ map_entries(rational, v)) / slack.max()
    )
    motion = np.einsum("l,ia,jb,lij->ablij", signs, u, v, slack / slack.max()).reshape(k * k, -1)
    rows = np.column_stack([motion, -omega * (u.T @ slope @ v).ravel()])
    yield from _solve_linear_programme(slack.shape, A_eq=rows, b_eq=residual.ravel())


def _solve_linear_programme(shape: tuple[int, ...], **constraints: Array) -> Iterator[Array]:
    """The linear programme in (step, t) that maximises t, with the step inside the box."""
    from scipy.optimize import linprog  # Slow to import, and seldom needed.

    size = int(np.prod(shape))
    bounds = [(-_INSIDE_THE_BOX, _INSIDE_THE_BOX)] * size + [(None, 1e6)]
    if all(np.isfinite(array).all() for array in constraints.values()):
        result = linprog([0] * size + [-1], bounds=bounds, **constraints)
        if result.success:
            yield result.x[:-1].reshape(shape) / _INSIDE_THE_BOX
