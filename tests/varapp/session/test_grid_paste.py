import pytest

from tests.models import LECTURE, random_model
from varapp.session import grid_paste
from varapp.session.sheet import Sheet
from varapp.session.slots import INTERCEPT, SIGMA, Slot
from varlib import VARMA, VarlibError
from varlib.formats import Draft

PHI = Slot("ar", 1)
THREE = (("0.1", "0.2", "0.3"), ("0", "-0.5", "0"), ("0", "0", "0.25"))


def entered(text, model=LECTURE, slot=PHI, at=(0, 0), is_pasted=True):
    sheet = Sheet.of(Draft.of(model))
    grid_paste.enter_text(sheet, slot, *at, text, is_pasted)
    return sheet


@pytest.mark.parametrize("is_pasted", [True, False])
@pytest.mark.parametrize("at", [(0, 0), (1, 1)])
@pytest.mark.parametrize(
    "text",
    [
        "0.1\t0.2\t0.3\r\n0\t-0.5\t0\r\n0\t0\t0.25\r\n",
        "0,1\t0,2\t0,3\n0\t-0,5\t0\n0\t0\t0,25",
        "0.1 0.2 0.3; 0 -0.5 0; 0 0 0.25",
        "[[0.1, 0.2, 0.3], [0, -0.5, 0], [0, 0, 0.25]]",
        "matrix(c(0.1, 0, 0, 0.2, -0.5, 0, 0.3, 0, 0.25), 3, 3)",
        r"\begin{pmatrix} 0.1 & 0.2 & 0.3 \\ 0 & -0.5 & 0 \\ 0 & 0 & 0.25 \end{pmatrix}",
    ],
)
def test_a_matrix_fills_the_grid_and_sets_its_size(text, at, is_pasted):
    assert entered(text, at=at, is_pasted=is_pasted).draft().ar == (THREE,)


def test_labels_name_the_series():
    draft = entered("\tgdp\trate\ngdp\t0.5\t0.1\nrate\t0.2\t0.3\n").draft()
    assert (draft.names, draft.ar[0][1]) == (("gdp", "rate"), ("0.2", "0.3"))


def test_a_later_matrix_that_changes_the_size_says_so():
    sheet = Sheet.of(Draft.of(LECTURE))
    (note,) = grid_paste.enter_text(sheet, SIGMA, 0, 0, "diag(c(1, 2, 3))", True)
    assert "now has 3 series" in note
    assert sheet.cells(PHI)[0] == ("1", "-0.6", "0")


@pytest.mark.parametrize(
    ("text", "at", "expected"),
    [
        ("0.3\t-0.2", (1, 0), (("1", "-0.6"), ("0.3", "-0.2"))),
        ("0.3 -0.2", (0, 0), (("0.3", "-0.2"), ("0.5", "-0.7"))),
        ("1\n-2\n", (0, 1), (("1", "1"), ("0.5", "-2"))),
        ("0,3\t-0,2\r\n", (0, 0), (("0.3", "-0.2"), ("0.5", "-0.7"))),
        ("1/2 −1/3", (0, 0), (("1/2", "-1/3"), ("0.5", "-0.7"))),
        ("1 -1.2L", (0, 1), (("1", "1 -1.2L"), ("0.5", "-0.7"))),
        ("[1,2;3,4]", (0, 0), (("1", "2"), ("3", "4"))),
        ("0,25\n", (0, 1), (("1", "0,25"), ("0.5", "-0.7"))),
        ("1 - a", (0, 1), (("1", "1 - a"), ("0.5", "-0.7"))),
    ],
)
def test_part_of_a_matrix_goes_in_from_the_cell(text, at, expected):
    assert entered(text, at=at).cells(PHI) == expected


@pytest.mark.parametrize("text", ["0. 5", "1,234", "1 -0.6", "0..2", "1, 5"])
def test_a_slip_in_typing_never_reaches_another_cell(text):
    assert entered(text, is_pasted=False).cells(PHI) == ((text, "-0.6"), ("0.5", "-0.7"))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("1\n-2", "2 by 1, which does not fit"),
        ("1\t-2", "1 by 2, which does not fit"),
        ("1 -2", "1 by 2, which does not fit"),
        ("0,5\n-0,25", "two readings"),
        ("0,5;-0,25", "two readings"),
        ("1 2\n3", "ragged"),
        ("a\tb\n1\t2\n3\t4\n5\t6", "not square"),
        ("\n".join(["\t".join("0" * 11)] * 11), "limit of m ≤ 10"),
    ],
)
def test_a_table_with_no_place_is_refused_and_cannot_pass_for_a_number(text, reason):
    sheet = entered(text, at=(1, 1))
    assert reason in sheet.fault(PHI, in_cells=True)
    assert sheet.cells(PHI)[0] == ("1", "-0.6")
    with pytest.raises(VarlibError):
        sheet.draft().model()


@pytest.mark.parametrize("text", ["0.5\t-0.3\t0.1", "0.5\n-0.3\n0.1", "c(0.5, -0.3, 0.1)"])
def test_one_series_takes_a_list_as_its_lags(text):
    assert (
        entered(text, random_model(0, 1, 5, 0)).draft().ar == Draft.of(VARMA([0.5, -0.3, 0.1])).ar
    )


@pytest.mark.parametrize("slot", [PHI, INTERCEPT])
def test_a_name_beside_one_number_is_not_dropped(slot):
    assert entered("theta = 0.5", VARMA([0.1]), slot).cells(slot) == (("theta = 0.5",),)


@pytest.mark.parametrize(
    "text",
    [
        "0.9\t\t\r\n\t0.8\t\r\n\t\t0.7\r\n",
        "0.9\t\t0.7",
        "2\t\r\n\t3",
        "1\n\n2",
        "\t0.5",
        "a = c(1, 2)",
    ],
)
def test_a_blank_or_a_name_is_never_dropped_to_make_a_part_fit(text):
    model = random_model(0, 3, 1, 0)
    sheet = entered(text, model)
    assert sheet.cells(PHI)[1:] == Draft.of(model).ar[0][1:]
    with pytest.raises(VarlibError):
        sheet.draft().model()


def test_a_smaller_square_goes_where_it_fits_and_from_the_corner_sets_the_size():
    sheet = Sheet.of(Draft.of(VARMA([THREE])))
    assert grid_paste.enter_text(sheet, PHI, 1, 1, "1\t2\n3\t4", True) == ()
    assert sheet.cells(PHI) == (THREE[0], ("0", "1", "2"), ("0", "3", "4"))
    assert "now has 2 series" in grid_paste.enter_text(sheet, PHI, 0, 0, "1\t2\n3\t4", True)[0]


def test_the_intercept_takes_a_row():
    assert entered("3\t4", slot=INTERCEPT, at=(1, 0)).draft().intercept == ("3", "4")


def test_an_entry_of_sigma_sets_its_twin():
    assert entered("0.3", slot=SIGMA, at=(1, 0)).cells(SIGMA) == (("1", "0.3"), ("0.3", "1"))
    assert entered("2\t0.3", slot=SIGMA).cells(SIGMA) == (("2", "0.3"), ("0.3", "1"))
    assert entered("2 0.3; 0.4 1", slot=SIGMA).cells(SIGMA) == (("2", "0.3"), ("0.4", "1"))
