"""The verdict, the determinant, and its roots against the unit circle."""

import streamlit as st

from varapp import figures, shell
from varapp.components import choices, display, statement
from varapp.state import parsing, results
from varapp.typesetting import Formula, Heading, Mode, Prose
from varapp.working import factors, letters, roots
from varapp.working import model as model_working
from varlib.letters import Slice
from varlib.roots import RootAnalysis

ROWS_SHOWN = 6

model, family, draft = shell.current()
analysis = results.stationarity(model).value
display.show([*roots.verdict(roots.AR, model), *factors.cancellation(model)])


def draw_circle(name: str, result: RootAnalysis) -> None:
    what = "Reciprocals of the roots" if as_eigenvalues else "Roots"
    sides = ", ".join(f"{root} is {root.position}" for root in result.roots[:4]) or "there are none"
    figure = figures.unit_circle(result.roots, as_eigenvalues)
    display.chart(
        figure, f"{what} of det {name}(z) against the unit circle. Of the roots, {sides}."
    )


def draw_table(name: str, part: roots.Part, result: RootAnalysis) -> None:
    display.show(factors.factor_table(model, part, mode, ROWS_SHOWN))
    if len(result.coefficients) - 1 > ROWS_SHOWN:
        display.on_demand(
            f"The whole of det {name}(z), and all {len(result.roots)} roots",
            lambda: [
                *factors.determinant(model, part, mode, in_full=True),
                *factors.factor_table(model, part, mode),
            ],
        )


working, picture = st.columns([1.05, 1])
# A small model fits beside the circle. A larger one lets the determinant go first.
is_small = model.m <= 2 and model.m * model.p <= 4
with working:
    model_box, formulas = st.container(), st.container()
    mode: Mode = "fractions" if choices.uses_fractions() else "decimals"
    with formulas:
        display.show(factors.determinant(model, roots.AR, mode))
with picture:
    as_eigenvalues = choices.uses_eigenvalues()
    draw_circle("Φ", analysis)
with model_box if is_small else st.container():
    statement.echo(model)
    display.show(factors.polynomial_matrix(model, roots.AR, mode))

if family.parameters:
    values = tuple((x, parsing.number(draft.slider(x.name))) for x in family.parameters)
    display.show(
        [
            Heading("In the letters"),
            Formula(model_working.equation(family.expressions)),
            *letters.determinant(Slice.of(family.expressions.ar), mode),
            Prose(f"The rest of this page is at ${letters.values_line(values)}$.", "aside"),
        ]
    )
draw_table("Φ", roots.AR, analysis)
display.show([factors.GLOSSARY])

if model.q:
    ma_analysis = results.invertibility(model).value
    display.show([Heading("Invertibility"), *roots.verdict(roots.MA, model)])
    working, picture = st.columns([1.05, 1])
    with working:
        display.show(
            [
                Prose("Invertible means that the shocks can be recovered from the series' past."),
                *factors.polynomial_matrix(model, roots.MA, mode),
                *factors.determinant(model, roots.MA, mode),
            ]
        )
    with picture:
        draw_circle("Θ", ma_analysis)
    draw_table("Θ", roots.MA, ma_analysis)
