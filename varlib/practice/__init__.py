"""Exercises that can be solved by hand, and the marking of a student's answers."""

from varlib.practice.check_cointegration import check_alpha, check_beta, check_pi, check_short_run
from varlib.practice.check_forecasts import check_forecasts, check_mse, check_responses
from varlib.practice.check_moments import check_autocovariances, check_mean
from varlib.practice.check_roots import check_determinant, check_roots
from varlib.practice.exercises import TOPICS, exercise, exercise_history
from varlib.practice.marking import Mark, Marking
from varlib.practice.mistakes import COMMON_MISTAKES, NEAR_MISSES

__all__ = [
    "COMMON_MISTAKES", "NEAR_MISSES", "TOPICS", "Mark", "Marking", "check_alpha",
    "check_autocovariances", "check_beta", "check_determinant", "check_forecasts", "check_mean",
    "check_mse", "check_pi", "check_responses", "check_roots", "check_short_run", "exercise",
    "exercise_history",
]  # fmt: skip
