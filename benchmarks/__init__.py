"""Benchmarks. Every speed figure is a ratio between things timed in the same run."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
