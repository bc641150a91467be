"""The covariance of a stretch of the series, its banded inverse, and the likelihood."""

from varapp.shell import frame
from varapp.topics.inverse import view

view.show(frame.current())
