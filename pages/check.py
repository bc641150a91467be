"""The user's own numbers, marked, with the slip that would explain wrong ones."""

from varapp.shell import frame
from varapp.topics.check import view

view.show(frame.current())
