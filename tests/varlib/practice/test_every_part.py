"""Each part of 200 exercises of each topic, against answers that are worked out here in SymPy."""

import pytest
import sympy
from sympy import Matrix, Rational, eye, zeros

from varlib import practice
from varlib.practice import exercise, exercise_history

Z = sympy.Symbol("z")


def parts(model):
    ar, _, sigma, delta = model.expressions
    return [Matrix(phi) for phi in ar], Matrix(sigma), Matrix(delta)


def variance(ar, sigma):
    if len(ar) == 2:
        a, b = ar[0][0], ar[1][0]
        return sigma * (1 - b) / ((1 + b) * ((1 - b) ** 2 - a**2))
    system = eye(4) - sympy.kronecker_product(ar[0], ar[0])
    return system.solve(sigma.reshape(4, 1)).reshape(2, 2)


def of_roots(number):
    model = exercise(number)
    (ar, sigma, delta), one = parts(model), eye(model.m)
    determinant = (one - sum((phi * Z**k for k, phi in enumerate(ar, 1)), 0 * one)).det()
    roots = Matrix(list(sympy.roots(determinant, Z)))
    mistakes = {"eigenvalues": roots.applyfunc(lambda x: 1 / x), "moduli": abs(roots), "": -roots}
    yield lambda x: practice.check_roots(model, x), roots, mistakes

    def factored(text):
        factors = (f"(1 - ({x.strip()})z)" for x in text.split(";"))
        return practice.check_determinant(model, "".join(factors))

    yield factored, mistakes["eigenvalues"], {"eigenvalues": roots, "": -mistakes["eigenvalues"]}
    if min(map(abs, roots)) <= 1:
        return
    total, turned = sum(ar, 0 * one), [phi.T for phi in ar]
    mistakes = {"intercept": delta, "transposed": (one - total.T).solve(delta)}
    yield lambda x: practice.check_mean(model, x), (one - total).solve(delta), mistakes
    mistakes = {
        "sigma": sigma,
        "identity": variance(ar, one),
        "transposed": variance(turned, sigma),
    }
    yield lambda x: practice.check_autocovariances(model, {0: x}), variance(ar, sigma), mistakes


def of_forecasts(number):
    model, history = exercise(number, "forecasts"), exercise_history(number)
    (ar, sigma, delta), last = parts(model), sympy.Array(history).tomatrix()

    def ahead(steps, ar=ar, delta=delta, rows=history):
        values = list(map(Matrix, rows))
        for _ in range(steps):
            values.append(sum((phi * values[-k] for k, phi in enumerate(ar, 1)), delta))
        return values[-1].T

    mistakes = {
        "early": ahead(1),
        "late": ahead(3),
        "no_intercept": ahead(2, delta=0 * delta),
        "transposed": ahead(2, [phi.T for phi in ar]),
        "newest_first": ahead(2, rows=history[::-1]),
    }
    values = sympy.matrix2numpy(last, float)
    yield lambda x: practice.check_forecasts(model, values, x, 2, True), ahead(2), mistakes
    psi, one = ar[0], eye(model.m)
    mistakes = {"transposed": psi.T, "early": one, "ar_sign": -psi}
    yield lambda x: practice.check_responses(model, x, 1), psi, mistakes
    mistakes = {
        "identity": one + psi * psi.T,
        "no_first_term": psi * sigma * psi.T,
        "no_middle": sigma + psi * psi.T,
        "transposed": sigma + psi.T * sigma * psi,
        "early": sigma,
    }
    yield lambda x: practice.check_mse(model, x, 2), sigma + psi * sigma * psi.T, mistakes
    root = sigma.cholesky()
    for lag, weight in enumerate([one, psi]):
        mistakes = {
            "upper": weight * root.T,
            "by_shock": (weight * root).T,
            "not_orthogonal": weight,
        }
        yield (
            lambda x, lag=lag: practice.check_responses(model, x, lag, "orthogonal"),
            weight * root,
            mistakes,
        )


def of_cointegration(number):
    model = exercise(number, "cointegration")
    ar = parts(model)[0]
    pi = sum(ar, zeros(2)) - eye(2)
    mistakes = {"pi_sign": -pi, "no_identity": pi + eye(2), "transposed": pi.T}
    yield lambda x: practice.check_pi(model, x), pi, mistakes
    if len(ar) > 1:
        yield lambda x: practice.check_short_run(model, x), -ar[1], {"short_run_sign": ar[1]}
    alpha, beta = pi[:, 0], pi[0, :].T / pi[0]
    mistakes = {"alpha": alpha / alpha[0], "equation_sign": Matrix([1, -beta[1]])}
    yield lambda x: practice.check_beta(model, x), beta, mistakes
    yield lambda x: practice.check_alpha(model, x), alpha, {"pi_sign": -alpha}
    yield lambda x: practice.check_alpha(model, x, written(-3 * beta)), alpha / -3, {}


def written(matrix, form=""):
    rows = matrix.tolist()
    return "; ".join(" ".join(format(float(x), form) if form else str(x) for x in r) for r in rows)


@pytest.mark.parametrize("topic", [of_roots, of_forecasts, of_cointegration])
@pytest.mark.parametrize(
    "numbers", [range(1, 13), pytest.param(range(13, 201), marks=pytest.mark.slow)], ids=str
)
def test_right_answers_pass_and_mistakes_do_not(topic, numbers):
    for number in numbers:
        for check, truth, mistakes in topic(number):
            for form in ("", ".3g", "#.3g", ".3f"):
                assert check(written(truth, form)).is_right, (number, truth, form)
                for name, mistaken in mistakes.items():
                    text = written(mistaken, form)
                    if sorted(text.split("; ")) != sorted(written(truth, form).split("; ")):
                        marking = check(text)
                        assert not marking.is_right, (number, name, text)
                        assert not name or (name,) in marking.explanations, (number, name, text)
            # One digit, in an answer that it changes by more than the third would.
            rough = truth.applyfunc(lambda x: Rational(f"{float(x):.1g}"))
            if written(rough, ".3g") != written(truth, ".3g"):
                assert not check(written(rough, ".1g")).is_right, (number, rough)


@pytest.mark.slow
def test_no_false_root_on_the_circle_passes():
    for number in range(1, 121):
        check, roots, _ = next(of_roots(number))
        for k, unit in ((0, 1), (0, -1), (1, 1), (1, -1)):
            for form in (".0f", ".1f"):
                text = f"{unit:{form}}, {roots[1 - k]}"
                assert check(text).is_right == (roots[k] == unit), (number, text)
