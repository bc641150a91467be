"""Timing and printing, shared by the benchmarks."""

import time
from collections.abc import Callable, Iterable, Sequence


def best_times(jobs: Sequence[Callable[[], object]], rounds: int = 15) -> list[float]:
    """Each job's quickest run. They take turns, so that a busy moment slows all alike."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(rounds):
        for job, taken in zip(jobs, times, strict=True):
            start = time.perf_counter()
            job()
            taken.append(time.perf_counter() - start)
    return [min(taken) for taken in times]


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def ratio(value: float) -> str:
    return f"{value:.0f}×" if value >= 20 else f"{value:.2g}×" if value < 1 else f"{value:.1f}×"
