import pickle

import flint
import pytest
import sympy

import varlib
from tests.models import LECTURE
from tests.varapp.jobs import chores
from varapp.jobs.pickling import dumps
from varlib import VARMA
from varlib.algebra import precision
from varlib.grammar import parse_cell
from varlib.letters import ParametricAR


def sent(value):
    return pickle.loads(dumps(value))


@pytest.mark.parametrize(
    "cell", ["-1/3", "1e-100", "2*(1+sqrt(2))", "cos(1)^2/pi", "(1-a)^3*b - 0.5", "12^(2/7)"]
)
def test_an_expression_arrives_as_it_was(cell):
    value = parse_cell(cell)
    assert sympy.srepr(sent(value)) == sympy.srepr(value)
    assert {value: 1}[sent(value)] == 1


def test_an_expression_is_not_simplified_again():
    unsimplified = sympy.Pow(4, sympy.S.Half, evaluate=False)
    assert sent(unsimplified).args == (4, sympy.S.Half)


def test_a_fraction_may_be_longer_than_python_prints():
    long = flint.fmpq(3**20000, 2**30000)
    assert sent(long) == long


def test_a_ball_keeps_all_its_bits_at_any_working_precision():
    with precision(2000):
        ball = flint.acb(-2, 3).sqrt()
    arrived = sent(ball)
    with precision(2000):
        assert arrived.mid() == ball.mid()
        assert arrived.contains(ball)
        assert arrived.rel_accuracy_bits() > 1990


def test_models_and_results_arrive_whole():
    model = VARMA(["sqrt(2)/2"], sigma="1/3", names=["gdp"])
    assert sent(model) == model
    assert not sent(model).ar.flags.writeable
    assert sent(varlib.stationarity(model)) == varlib.stationarity(model)
    comparison = varlib.compare_methods(LECTURE, 2)
    assert list(sent(comparison).results) == list(varlib.METHODS)


def test_a_slice_leaves_its_algebra_behind():
    part = ParametricAR.of(varlib.Family(["a", "b"]).expressions.ar)
    conditions = part.algebra.conditions
    assert sent(part).algebra.conditions == conditions


@pytest.mark.parametrize(
    "function", [varlib.mean, varlib.stationarity.result, chores.echo, chores.echo.__wrapped__]
)
def test_a_function_arrives_as_itself_and_not_as_its_wrapper(function):
    assert pickle.loads(dumps(function)) is function
