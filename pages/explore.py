"""The whole stationary region, as one or two letters or entries vary."""

from varapp.shell import frame
from varapp.topics.explore import view

view.show(frame.current())
