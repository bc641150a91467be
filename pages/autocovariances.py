"""Γ(h) by every method, against the true value."""

from varapp.shell import frame
from varapp.topics.autocovariances import view

view.show(frame.current())
