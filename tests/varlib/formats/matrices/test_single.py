import json
import re

import numpy as np
import pandas as pd
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Matrix, Rational

from tests.models import DATA
from varlib import LimitError, ParseError, VarlibError, parse_matrix

TYPED = json.loads((DATA / "typed-inputs.json").read_text(encoding="utf-8"))
PHI = Matrix([[1, Rational(-3, 5)], [Rational(1, 2), Rational(-7, 10)]])
a, b = sympy.symbols("a b")


@pytest.mark.parametrize("case", TYPED, ids=lambda case: case["how"])
def test_typed_inputs(case):
    if "matrix" in case:
        assert parse_matrix(case["text"]) == Matrix(
            [list(map(Rational, r)) for r in case["matrix"]]
        )
    else:
        with pytest.raises(VarlibError, match=re.escape(case["refusal"])):
            parse_matrix(case["text"])


@pytest.mark.parametrize(
    "text",
    [
        "rbind(c(1, -0.6), c(0.5, -0.7))",
        "cbind(gdp = c(1, 0.5), cons = c(-0.6, -0.7))",
        "t(matrix(c(1, -.6, .5, -.7), 2))",
        "matrix(data = c(1L, .5, -.6, -.7), ncol = 2, dimnames = list(NULL, c('a', 'b')))",
        "matrix(c(1,-.6,\n  .5,-.7), nr = 2, by = T)  # lecture",
        "array(c(1, .5, -.6, -.7), dim = c(2, 2))",
        "> A\n     [,1] [,2]\n[1,]  1.0 -0.6\n[2,]  0.5 -0.7",
        "##      [,1] [,2]\n## [1,]  1.0 -0.6\n## [2,]  0.5 -0.7",
        '"","V1","V2"\n"1",1,-0.6\n"2",0.5,-0.7',
        r"$$\Phi_1 = \begin{bmatrix} 1 & -\tfrac35 \\[2pt]"
        r" 0{,}5 & -7\times10^{-1} \\ \end{bmatrix}.$$",
        r"\left[\begin{array}{rr} 1 & -0.6 \\ 0.5 & -0.7 \end{array}\right]",
        r"\frac{1}{10}\begin{pmatrix} 10 & -6 \\ 5 & -7 \end{pmatrix}",
        r"\begin{pmatrix} 1 & .5 \\ -.6 & -.7 \end{pmatrix}^{\top}",
        sympy.latex(PHI),
        repr(PHI),
        str(PHI),
        sympy.srepr(PHI),
        sympy.pretty(PHI, use_unicode=True),
        sympy.pretty(PHI, use_unicode=False),
        "sp.Matrix(2, 2, [1, Rational(-3, 5), S(1)/2, -0.7])",
        "2×2 Matrix{Float64}:\n 1.0  -0.6\n 0.5  -0.7",
        "2×2 Matrix{Rational{Int64}}:\n 1//1  -3//5\n 1//2  -7//10",
        "[[1; 0.5] [-0.6; -0.7]]",
        "[[1; 0.5], [-0.6; -0.7]]",
        "(1 -0.6)\n(0.5 -0.7)",
        "[(2 - 1) (-0.6); (1/2) (-0.7)]",
        "[1 0.5; -0.6 -0.7]'",
        "[1 -0.6\n 0.5 -0.7]",
        "[1, ...\n -0.6; 0.5, -0.7]  % lecture",
        "0.1*[10 -6; 5 -7]",
        "-[-1 0.6; -0.5 0.7]",
        "Out[3]: array([[ 1. , -0.6],\n       [ 0.5, -0.7]], dtype=float32)",
        "np.array([[1, .5], [-.6, -.7]]).T",
        "np.matrix('1 -0.6; 0.5 -0.7')",
        "array([[[ 1. , -0.6],\n        [ 0.5, -0.7]]])",
        "[[np.float64(1.0), np.float64(-0.6)], [Fraction(1, 2), -0.7],]",
        "((1, -0.6), (0.5, -0.7))",
        "[1, -0.6],\n[0.5, -0.7]",
        "(1 -0.6; 0.5 -0.7)",
        '[["1", "-3/5"], ["1/2", "-0.7"]]',
        '"1","-0,6"\n"0,5","-0,7"',
        "     0    1\n0  1.0 -0.6\n1  0.5 -0.7",
        ",0,1\n0,1.0,-0.6\n1,0.5,-0.7",
        "series,gdp,cons\ngdp,1,-0.6\ncons,0.5,-0.7",
        "gdp cons\n1 -0.6\n0.5 -0.7",
        "   a    b\na  1.0 -0.6\nb  0.5 -0.7",
        "| 1 | -0.6 |\n|---|---|\n| 0.5 | -0.7 |",
        "\ufeff1,-0.6,\r\n\r\n0.5,-0.7,\r\n,,",
        "1 –0.6\n½ —0.7",
        "1 − 0.6\n0.5 − 0.7",
        "1 -0,6; 0,5 -0,7",
        "1, -0.6; 0.5 -0.7",
        "{{1, -6*^-1}, {Sqrt[1/4], -7/10}} // MatrixForm",
    ],
)
def test_kin_of_the_typed_inputs(text):
    assert parse_matrix(text) == PHI


def test_wide_matrices_printed_in_blocks():
    values = np.arange(144).reshape(12, 12) / 8 + 1000
    names = [f"series{i}" for i in range(12)]
    printed = pd.DataFrame(values, names, names).to_string(line_width=60)
    for text in (printed, str(values), repr(values)):
        assert (np.array(parse_matrix(text), float) == values).all()
    matlab = "A =\n\n  Columns 1 through 2\n\n 1 2\n 4 5\n 7 8\n\n  Column 3\n\n 3\n 6\n 9\n"
    r = "     [,1] [,2]\n[1,] 1 2\n[2,] 4 5\n[3,] 7 8\n     [,3]\n[1,] 3\n[2,] 6\n[3,] 9"
    assert parse_matrix(matlab) == parse_matrix(r) == Matrix(3, 3, range(1, 10))


def test_letters_and_diagonals():
    assert parse_matrix("a b\n1 - a 2b") == Matrix([[a, b], [1 - a, 2 * b]])
    assert parse_matrix("diag(c(1, 2))") == parse_matrix("np.diag([1, 2])") == sympy.diag(1, 2)


@pytest.mark.parametrize(
    ("text", "first", "second"),
    [
        ("1,234", "1.234", "1234"),
        ("1,000\t0\n0\t1", "1.000", "1000"),
        ("1,5 -2\n3,5 -4", "1.5, -2", "5 -2"),
        ("[[1,2] [3,4]]", "1, 2; 3, 4", "1, 3; 2, 4"),
    ],
)
def test_two_square_readings_are_both_named(text, first, second):
    with pytest.raises(ParseError, match="two readings") as caught:
        parse_matrix(text)
    assert first in str(caught.value)
    assert second in str(caught.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("[1,2]", "1 by 2"),
        ("c(1,2,3,4)", "1 by 4"),
        ("1 2 3", "1 by 3"),
        ("1,,2\n3,4,5\n6,7,8", "row 1, column 2 is empty"),
        ("\t0\n0\t0.5", "row 1, column 1 is empty"),
        ("1\t0.5\n0,5\t1", "one decimal mark"),
        ("[1 2; 3 4] * 2", "not a number"),
        ("1 + 2*[1 2; 3 4]", "not a number"),
        ("5 %", "not a number"),
        ("a\nb 1", "ragged"),
        ("[[1; 2]; [3; 4]]", "stacks blocks"),
        ("[1 2; 3 4]^2", "not a number"),
        ("inv([1 2; 3 4])", "not a number"),
        ("np.array([[1, 2], [3, 4]], order='F')", "not understood"),
        (r"\begin{pmatrix}1&2\\3&4\end{pmatrix}^{-1}", "not a number"),
        ("matrix(c(1,2,3), 2, 2)", "do not fill"),
        ("[[1, 2], [3, 4]", "brackets"),
        ("  gdp cons\ncons 1 2\ngdp 3 4", "different orders"),
        ("1/2a", "two readings"),
        ("0·5", "not a number"),
        ("1½", "not a number"),
        ("sqrt(-1)", "must be real"),
        ("1/(sin(1)^2+cos(1)^2-1)", "division by zero"),
        ("__import__('os').getcwd()", "nothing is run"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ParseError, match=message):
        parse_matrix(text)


@pytest.mark.parametrize(
    "text",
    ["1" * 41, "1e101", "1e-101", "1e" + "9" * 500, "10^101", "(9^99)^99", "(1+1e-39)^100",
     "(" * 21 + "1" + ")" * 21, "[" * 50_000, "1^" * 30 + "1", "0 " * 50_001, "é" * 50_001,
     "matrix(0, 9999, 9999)", "diag(c(" + "1," * 9999 + "1))", "pi^100*1e100", "a b; c d+f"],
    ids=lambda text: text[:20],
)  # fmt: skip
def test_limits(text):
    with pytest.raises(LimitError, match="limit"):
        parse_matrix(text)


def test_the_limits_themselves_are_allowed():
    assert parse_matrix("1" * 40)[0] == int("1" * 40)
    assert parse_matrix("1e-100")[0] == Rational(1, 10**100)
    assert parse_matrix("(" * 20 + "1" + ")" * 20)[0] == 1


PIECES = [
    *"0123456789.,;\n\t -+*/^()[]{}&|'\"=#%:ae√π½²",
    *[
        "0.5",
        "sqrt(",
        "cos(",
        "pi",
        "c(",
        "matrix(",
        "rbind(",
        "np.array(",
        "diag(",
        "nrow=",
        "\\\\",
    ],
    *[r"\begin{pmatrix}", r"\end{pmatrix}", r"\frac", "gdp", "[1,]", "Columns 1", "Rational("],
]


@pytest.mark.slow
@settings(max_examples=1500)
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_any_text_gives_a_square_matrix_or_a_varlib_error(text):
    try:
        matrix = parse_matrix(text)
    except VarlibError as error:
        assert len(str(error)) > 20
    else:
        assert matrix.rows == matrix.cols > 0
