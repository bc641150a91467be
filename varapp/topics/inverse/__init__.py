"""The Inverse covariance page: Wilson's banded inverse and the likelihood."""
