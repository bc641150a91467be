"""Which kind of system this is, what wanders and what stays put, and the error-correction form."""

from varapp.shell import frame
from varapp.topics.cointegration import view

view.show(frame.current())
