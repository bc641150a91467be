"""The verdict, the determinant, and its roots against the unit circle."""

from varapp.shell import frame
from varapp.topics.stationarity import view

view.show(frame.current())
