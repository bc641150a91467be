"""The live page's cancelling against varlib's."""

from tests.cancelling import APART, SHEET, random_cases, times
from tests.models import random_model
from varlib import VARMA
from varlib.roots import find_cancellation

SCRIPT = """async (load, models) => {
    const [{cancel}, {parse}] = [await load("exact/cancel"), await load("exact/rationals")];
    const read = x => Array.isArray(x) ? x.map(read) : parse(x);
    const write = x => typeof x[0] === "bigint" ? x.join("/").replace(/\\/1$/, "") : x.map(write);
    return models.map(parts => cancel(...read(parts))).map(found => found && [
        ...write([found.ar, found.ma, found.intercept, found.factor]), found.level,
    ]);
}"""


def texts(model):
    ar, ma, _, intercept = model.expressions
    return [part.astype(str).tolist() for part in (ar, ma, intercept)]


def expected(model):
    found = find_cancellation(model)
    return found and [
        *texts(found.model),
        list(map(str, found.determinant.coefficients)),
        found.level,
    ]


def test_the_same_smaller_model_factor_and_intercept(run):
    models = [SHEET, APART, VARMA([0.5]), VARMA([0], [0]), *random_cases(1, 150)]
    models += [times([3], random_model(0, 1, 8, 5, decimals=17)), random_model(0, 10, 3, 2)]
    truths = list(map(expected, models))
    assert run(SCRIPT, list(map(texts, models))) == truths
    assert {truth and truth[-1] for truth in truths} == {None, "fixed", "free", "trend"}
