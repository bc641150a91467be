"""From data to a model in the editor, and how sure its roots are."""

from varapp.shell import frame
from varapp.topics.fit import view

view.show(frame.current())
