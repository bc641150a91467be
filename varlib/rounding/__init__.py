"""The searches that round Φ to short decimals and keep its roots where they were."""

from varlib.rounding.nearest_cointegrated import unit_roots_within
from varlib.rounding.round_fit import roundings, with_rank
from varlib.rounding.round_moved_root import Dropped, with_root_at

__all__ = [
    "Dropped", "roundings", "unit_roots_within", "with_rank", "with_root_at",
]  # fmt: skip
