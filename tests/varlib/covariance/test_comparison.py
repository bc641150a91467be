import varlib
from tests.models import named, random_model


def test_one_method_failing_leaves_the_others(monkeypatch):
    monkeypatch.setattr(varlib.limits, "MAX_ARRAY_BYTES", 2**20)
    results = varlib.compare_methods(random_model(0, 9, 3, 0, radius=0.3), 2).results
    assert "memory limit" in results["mcelroy"].failure
    assert results["companion"].digits > 13


def test_comparison_measures_against_the_exact_value():
    comparison = varlib.compare_methods(named("(1 - 0.9z)^8"), 4)
    assert comparison.is_exact
    assert comparison.reference[0, 0, 0] == 110413585318641.69
    assert comparison.results["yule_walker"].digits < 3
