"""Running the app without a browser."""

import json
from xml.etree import ElementTree

import plotly.graph_objects as go
from streamlit.testing.v1 import AppTest

from tests.browser.driver import ROOT
from varlib import VARMA
from varlib.formats import Draft, write_link


def open_app(page="stationarity", model=None, **query):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=90)
    if model is not None:
        model = Draft.of(model) if isinstance(model, VARMA) else model
        query["model"] = model if isinstance(model, str) else write_link(model)
    app.query_params.update({name: str(value) for name, value in query.items()})
    return checked(app.switch_page(f"pages/{page}.py").run())


def checked(app):
    assert [exception.value for exception in app.exception] == []
    return app


def widget(app, kind, label):
    return next(w for w in getattr(app, kind) if w.label.replace("*", "").startswith(label))


def put(app, kind, label, value):
    return checked(widget(app, kind, label).set_value(value).run())


def parts(app, kind):
    """The data of each of the browser's parts of this kind."""
    sent = (json.loads(element.proto.json) for element in app.get("bidi_component"))
    return [data for data in sent if data.get("part") == kind]


def send(app, address, message):
    """A message, as from the browser."""
    widgets = app.session_state["session"].widgets
    app.session_state[widgets.inbox] = {"messages": [[widgets.acknowledged + 1, address, message]]}
    return checked(app.run())


def cell(app, label):
    rows = (row for matrix in parts(app, "grid")[0]["matrices"] for row in matrix["cells"])
    return next(each for row in rows for each in row if each["label"].startswith(label))


def type_in(app, label, typed):
    return send(app, cell(app, label)["address"], typed)


def paste_in(app, label, pasted):
    return send(app, f"{cell(app, label)['address']}-paste", pasted)


def text(app):
    """Everything in the main area that is written, as its Markdown source."""
    kinds = ("markdown", "caption", "success", "info", "warning", "error")
    return "\n".join(element.value for kind in kinds for element in getattr(app.main, kind))


def messages(boxes):
    return " ".join(box.value for box in boxes).replace("\\", "").replace("\u2060", "")


def figures(app):
    """The page's figures, put through Plotly's validation, which the app skips."""
    return [go.Figure(chart["figure"]) for chart in parts(app, "chart")]


def linked(app):
    return {
        name: value if isinstance(value, str) else value[0]
        for name, value in app.query_params.items()
    }


def curves(app, panel):
    return {curve["name"]: curve for curve in parts(app, "panels")[0]["panels"][panel]["curves"]}


def table(app):
    """The rows of the page's table, with those of its header."""
    (html,) = [x.proto.body for x in app.get("html") if x.proto.body.startswith("<table")]
    return [[cell.text or "" for cell in row] for row in ElementTree.fromstring(html).iter("tr")]


def column(*entries):
    return r"\begin{pmatrix} " + r" \\ ".join(entries) + r" \end{pmatrix}"


def click(app, label):
    return checked(widget(app, "button", label).click().run())
