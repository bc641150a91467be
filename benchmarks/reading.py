"""How long 100 kB of malformed text takes to refuse, and how often rounding is noticed."""

import time
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial

from benchmarks.report import ratio, table
from tests.models import LECTURE, cointegrated, printed, random_model
from varlib import VarlibError, cointegration, limits, parse_matrix, read_model
from varlib.formats import Draft, model_readings, with_exact_unit_roots, write_equations
from varlib.practice import check_roots
from varlib.roots import verdict_name

UNITS = [
    "1 ", "1,", "1;", "1\n", "1\t", "1|", "1&", "0.5 - ", "1,5 ", "a ", "a1", "a", "1", " ", "\n",
    "1, 2; 3 | 4\t5 & 6 - 7\n", "(", "[", "()", "[1 2]", "(1,2),", "[[1]]\n", '"', "\\", "$", "#",
    "x_t + ", "x_t = 1\n", "x_t = ", "0.5x_{{t-{k}}} + ", "y{k}_t = e{k}_t\n", "a{k} = 1\n", "L",
    "(1-L)", "sqrt({k})x_t + ", "sqrt({k}) ", "[1 2; 3 4]x_t + ", "e_t ~ N(0, 1), ", "x_", "z = ",
    "\\begin{{pmatrix}}", "\\begin{{array}}=", "\\left\\{{", "\\text{{", "\\frac", "ₜ", "²", "±",
    "L1.y{k} 0.5 0.1\n", "y{k}.l1 ", "L1.y ", "L{k}.y,1;2|3\t4\n", "AR{{1}}({k},1) 0.5\n", "ar1 ",
    "Y(-1) 1 ", "const 1\n", "x_1 1\n", "L1. | 1\n", "Phi{k} = [1 2; 3 4]\n", "1 2\n3 4\n\n",
]  # fmt: skip
ENDS = {"": "\n0..2", "x_t = ": " 0..2", "[": " 0..2]", "  y\nL1.y 0.5\n": "\nL2.y 0..2"}


def malformed() -> Iterator[tuple[str, str]]:
    """A unit repeated up to the size limit, with a fault that comes last."""
    for opening, fault in ENDS.items():
        for unit in UNITS:
            body = "".join(unit.format(k=k + 2) for k in range(limits.MAX_TEXT_BYTES // len(unit)))
            kept = body.encode()[: limits.MAX_TEXT_BYTES - 40].decode(errors="ignore")
            yield opening + unit, opening + kept + fault
    side = range(90)
    yield "90×90 roots", "\n".join(" ".join(f"√{90 * i + j}" for j in side) for i in side) + "@"
    yield "220×220", "\n".join(["1 " * 220] * 220) + "@"


def seconds(call: Callable[[], object]) -> tuple[float, bool]:
    """The time taken, and whether the text was refused."""
    start = time.perf_counter()
    try:
        call()
    except VarlibError:
        return time.perf_counter() - start, True
    return time.perf_counter() - start, False


def refusals() -> Iterator[list[object]]:
    largest = write_equations(Draft.of(random_model(0, 10, 12, 12, decimals=6)))
    unit = min(seconds(partial(read_model, largest))[0] for _ in range(3))
    texts = list(malformed())
    readers = {
        "read_model": read_model,
        "parse_matrix": parse_matrix,
        "Check my answer": partial(check_roots, LECTURE),
    }
    for name, read in readers.items():
        found = [(*seconds(partial(read, text)), label) for label, text in texts]
        worst, _, label = max(found)
        refused = sum(is_refused for _, is_refused, _ in found)
        yield [
            name,
            f"{refused} of {len(found)}",
            f"{worst:.2f} s",
            ratio(worst / unit),
            repr(label),
        ]


def doubts() -> Iterator[list[object]]:
    for m, rank, p in [(2, 1, 2), (3, 1, 2), (6, 2, 2)]:
        for style, shown in [("{:.7f}", "7"), ("{:.3f}", "3"), ("{}", "all")]:
            counts: Counter[str] = Counter()
            for seed in range(200):
                with warnings.catch_warnings(record=True) as caught:
                    warnings.simplefilter("always")
                    model = read_model(
                        text := printed(cointegrated(seed, m, rank, p), style.format)
                    )
                nearby = with_exact_unit_roots(model_readings(text)[0].draft, model)
                found = cointegration(nearby.model() if nearby else model)
                counts["restored"] += (found.case, found.rank) == ("cointegrated", rank)
                counts[verdict_name(model)] += 1
                counts["warned"] += any("rounding decides" in str(w.message) for w in caught)
            columns = ("stationary", "a unit root", "explosive", "warned", "restored")
            yield [f"{m}, {rank}, {p}", shown, *(counts[column] for column in columns)]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    table("Malformed text", ["Reader", "Refused", "Slowest", "÷ valid model", "Unit"], refusals())
    header = [
        "m, rank, p",
        "Decimals",
        "Stationary",
        "Unit root",
        "Explosive",
        "Warned",
        "Rank restored",
    ]
    table("Rounded cointegrated fits", header, doubts())
