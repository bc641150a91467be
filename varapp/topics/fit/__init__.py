"""The Fit to data page: from data to a model, and the tests on it."""
