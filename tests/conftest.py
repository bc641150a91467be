import os

# Small matrices gain nothing from BLAS threads, which fight the browser tests for cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    # In pyproject.toml, this filter would import NumPy before the setting above is made.
    config.addinivalue_line("filterwarnings", "error::varlib.errors.AccuracyWarning")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker("browser")
        if item.nodeid.startswith("tests/pages/"):
            item.add_marker("pages")
        if "require" in item.fixturenames:
            item.add_marker("slow")


@pytest.fixture(scope="session")
def require():
    """Skip a test whose program is missing, except in CI, where that is a failure."""

    def check(path, what):
        if path is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")
        return path

    return check
