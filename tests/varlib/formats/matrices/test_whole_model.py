import pytest
import sympy

from tests.varlib.formats.reading import expected, numbers, read
from varlib import ParseError, parse_matrix, read_model
from varlib.formats import model_readings, read_square, symmetrise_rounded

LAGS = [[["0.5", "0.1"], ["-0.2", "0.3"]], [["0.4", 0], ["0.6", "-0.7"]]]


@pytest.mark.parametrize(
    "text",
    [
        "np.array([[[.5, .1], [-.2, .3]], [[.4, 0], [.6, -.7]]])",
        "0.5 0.1\n-0.2 0.3\n\n0.4 0\n0.6 -0.7",
        "AR = {[.5 .1; -.2 .3], [.4 0; .6 -.7]};",
        "{{{.5, .1}, {-.2, .3}}, {{.4, 0}, {.6, -.7}}}",
        "list(matrix(c(.5, -.2, .1, .3), 2),\n     matrix(c(.4, .6, 0, -.7), nrow = 2))",
        "A1 <- matrix(c(.5, -.2, .1, .3), nrow = 2)\nA2 <- rbind(c(.4, 0), c(.6, -.7))",
        "Phi2 = [.4 0; .6 -.7]; Phi1 = [.5 .1; -.2 .3];",
        "Φ₁ = [.5 .1; -.2 .3], Φ₂ = [.4 0; .6 -.7]",
        "\\[ \\Phi_{1} = \\begin{pmatrix} .5 & .1 \\\\ -.2 & .3 \\end{pmatrix} \\]\n"
        "\\[ \\Phi_2 = \\begin{pmatrix} .4 & 0 \\\\ .6 & -.7 \\end{pmatrix} \\]",
        "A(:,:,1) =\n\n  0.5 0.1\n -0.2 0.3\n\nA(:,:,2) =\n\n  0.4 0\n  0.6 -0.7\n",
        "2×2×2 Array{Float64, 3}:\n[:, :, 1] =\n .5 .1\n -.2 .3\n\n[:, :, 2] =\n .4 0\n .6 -.7",
        "[[1]]\n  [,1] [,2]\n[1,] .5 .1\n[2,] -.2 .3\n\n[[2]]\n  [,1] [,2]\n[1,] .4 0\n[2,] .6 -.7",
        ", , 1\n\n  [,1] [,2]\n[1,] .5 .1\n[2,] -.2 .3\n\n"
        ", , 2\n\n  [,1] [,2]\n[1,] .4 0\n[2,] .6 -.7",
        "[.5 .1 .4 0; -.2 .3 .6 -.7]",
    ],
)
def test_all_lags_at_once(text):
    model, notes = read(text)
    assert numbers(model) == expected(LAGS)
    assert "Σ was not" in notes


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("0.5 0.3", {"ar": ["0.5", "0.3"]}),
        ("ar = c(0.5, 0.3), ma = 0.4, sigma^2 = 2", {"ar": [0.5, 0.3], "ma": [0.4], "sigma": 2}),
        ("phi = 0.5\ntheta_1 = -0.4\nc = 3", {"ar": [0.5], "ma": [-0.4], "intercept": [3]}),
        ("Sigma = 2*eye(2)", {"sigma": [[2, 0], [0, 2]]}),
        ("symmetric e(Sigma)[2,2]\n   a  b\na  2\nb  1  3", {"sigma": [[2, 1], [1, 3]]}),
        ("B = [.5 .1; -.2 .3]", {"ar": LAGS[:1]}),
        ("  B L\nB .5 .1\nL -.2 .3", {"ar": LAGS[:1]}),
        ("matrix(c(1L, 0L, 0L, 1L), 2L)", {"ar": [[[1, 0], [0, 1]]]}),
    ],
)
def test_matrices_by_name(text, parts):
    assert numbers(read(text)[0]) == expected(**parts)


def test_a_wide_matrix_has_two_readings():
    side_by_side, interleaved = model_readings("1 2 3 4\n5 6 7 8")
    assert side_by_side.draft.ar[0] == (("1", "2"), ("5", "6"))
    assert interleaved.draft.ar[0] == (("1", "3"), ("5", "7"))
    assert "could also be read" in read("1 2 3 4\n5 6 7 8")[1]


def test_a_tall_matrix_has_two_readings():
    by_regressor, stacked = model_readings("1 2\n3 4\n5 6\n7 8")
    assert by_regressor.draft.ar[1] == (("5", "7"), ("6", "8"))
    assert stacked.draft.ar[1] == (("5", "6"), ("7", "8"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2\n3 4\n5 6\n7 8", "two readings"),
        ("[1, -0.5, 0.3]", "two readings"),
        ("diag(0.5, 2)", "two readings"),
        ("phi = 0.5, sigma = 2", "two readings"),
        ("Phi1 = 0.5\nPhi3 = 0.2", "Φ₂ is missing"),
        ("Phi2 = [0.5 0; 0 0.2]", "Φ₁ is missing"),
        ("delta = [0.5, 0.3]", "only the intercept"),
        ("Phi1 = 0.5\nPhi1 = 0.2", "twice"),
        ("Phi1 = 0.5\nK = 0.2", "which matrix K"),
        ("Phi1 = eye(2)\nSigma = eye(3)", "one size"),
        ("0.1 0.2 0.3\n0.4 0.5 0.6", "2 by 3"),
        ("   a b c d\nx 1 2 3 4\ny 5 6 7 8", "neither"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ParseError, match=message):
        read_model(text)


@pytest.mark.parametrize(
    ("text", "diagonal"),
    [
        ("eye(2)", [1, 1]),
        ("np.identity(3)", [1, 1, 1]),
        ("diag(2)", [1, 1]),
        ("0.5 * np.eye(2)", ["1/2", "1/2"]),
        ("np.eye(2) / 4", ["1/4", "1/4"]),
        ("eye(2, 2)*3", [3, 3]),
        ("matrix S = 2*I(2)", [2, 2]),
        ("S <- diag(3, 2)", [3, 3]),
        ("diag(0.5, nrow = 2)", ["1/2", "1/2"]),
        ("diag(c(1, 2), 2)", [1, 2]),
        ("diag(0.5, 0.25)", ["1/2", "1/4"]),
        ("2*diag([1 2])", [2, 4]),
        ("np.zeros((2, 2))", [0, 0]),
        ("matrix A = (1, 0 \\ ///\n 0, 2)", [1, 2]),
        ("A[2,2]\n    c1  c2\nr1   1   0\nr2   0   2", [1, 2]),
        ("  pi inf\npi 1 0\ninf 0 2", [1, 2]),
        ("gap e\n1 0\n0 2", [1, 2]),
        ("A\n##      [,1] [,2]\n## [1,]    1    0\n## [2,]    0    2", [1, 2]),
        ("# 9 9\n1 0\n0 2", [1, 2]),
        (r"\begin{pmatrix} 2\left(1 - 3\right) & 0 \\ 0 & 1 \end{pmatrix}", [-4, 1]),
    ],
)
def test_shorthand_for_matrices(text, diagonal):
    assert parse_matrix(text) == sympy.diag(*map(sympy.Rational, diagonal))


def test_a_triangle_is_completed_only_where_it_is_known_to_be_symmetric():
    assert read_square("2\n1 3", "Σ") == [["2", "1"], ["1", "3"]]
    with pytest.raises(ParseError, match="ragged"):
        parse_matrix("2\n1 3")


@pytest.mark.parametrize(
    ("above", "below", "kept"),
    [
        ("0.3172", "0.31724", "0.31724"),
        ("3.17e-01", "0.31724", "0.31724"),
        ("3172", "3172.4", "3172.4"),
        ("0.30000000000000004", "0.3", "0.30000000000000004"),
        ("0.3172", "0.31727", None),
        ("0.3172", "0.3173", None),
        ("0", "0.4", None),
        ("0.5", "0.45", None),
        ("1/3", "0.3333", None),
    ],
)
def test_sigma_is_symmetrised_only_within_its_printed_digits(above, below, kept):
    sigma, notes = symmetrise_rounded([["1", above], [below, "1"]])
    assert (sigma[0][1], sigma[1][0]) == (kept or above, kept or below)
    assert len(notes) == bool(kept)
