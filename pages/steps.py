"""One method, followed with the user's numbers."""

from varapp.shell import frame
from varapp.topics.steps import view

view.show(frame.current())
