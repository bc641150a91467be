import numpy as np
import plotly.graph_objects as go

from varapp.ui.components import as_json
from varapp.ui.figures.description import Axis, Curve, Figure, Panel, band, lag_grid
from varapp.ui.figures.renderers import to_plotly, to_svg
from varapp.ui.figures.style import REFERENCE

LAGS, VALUES = np.arange(3), np.array([1.0, 1e200, -2.0])
NAME = "<b>$x$ %{y}"


def plotly(figure):
    return go.Figure(as_json(to_plotly(figure)))


def test_both_renderers_draw_the_same_description():
    curves = [
        Curve(NAME, LAGS, VALUES, REFERENCE, 2, 5),
        band("Band", LAGS, VALUES - 1, VALUES + 1, REFERENCE, 0.25),
        Curve("Bars", LAGS, np.ones(3), REFERENCE, fill="bars", base=np.full(3, 2.0)),
    ]
    figure = lag_grid([Panel(curves, ("a", str(k))) for k in range(4)], "Lag", Axis("Value"))
    svg, chart = as_json(to_svg(figure)), plotly(figure)
    line, shaded, bars = svg["panels"][3]["curves"]
    assert (svg["lags"], svg["columns"], line["name"]) == ([0, 1, 2], 2, NAME)
    assert line["values"] == list(chart.data[9].y) == [1, None, -2]
    assert (shaded["base"], shaded["values"]) == ([0, None, -3], [2, None, -1])
    assert (chart.data[10].x, chart.data[10].y) == ((0, 2, 2, 0), (2, -1, -3, 0))
    assert bars["base"] == list(chart.data[11].base) == [2, 2, 2]
    assert [trace.showlegend for trace in chart.data] == [True] * 3 + [False] * 9
    assert [axis.title.text for axis in chart.select_xaxes()] == ["", "", "Lag", "Lag"]


def test_plotly_gets_a_users_text_only_as_text():
    panel = Panel([Curve(NAME, LAGS, VALUES, REFERENCE, 2)], (NAME, ""))
    chart = plotly(Figure([panel], Axis(NAME), Axis(NAME), 300))
    layout = chart.layout
    titles = {layout.xaxis.title.text, layout.yaxis.title.text, layout.annotations[0].text}
    assert titles == {chart.data[0].name} == {"&lt;b&gt;&#36;x&#36; &#37;{y}"}


def test_the_range_of_a_log_axis_is_given_in_its_values():
    panel = Panel([Curve("Error", LAGS, np.ones(3), REFERENCE, 2)])
    figure = Figure([panel], Axis(), Axis(is_log=True, range=(1e-3, 100)), 300)
    assert plotly(figure).layout.yaxis.range == (-3, 2)


def test_a_grid_on_a_log_scale_is_not_drawn_on_a_linear_one():
    panels = [Panel([Curve("Size", LAGS, np.ones(3), REFERENCE, 2)])]
    renderers = [lag_grid(panels, "Lag", Axis(is_log=x)).renderer for x in (False, True)]
    assert renderers == ["svg", "plotly"]


def test_a_ghost_shows_around_a_curve_that_it_equals_and_is_listed_once():
    own = Curve("Own", LAGS, VALUES, REFERENCE, 2, 7)
    ghosts = [own.as_ghost(NAME), band("", LAGS, LAGS, LAGS + 1, REFERENCE, 0.2).as_ghost(NAME)]
    figure = lag_grid([Panel([*ghosts, own])], "Lag", Axis())
    behind, _, front = to_svg(figure)["panels"][0]["curves"]
    assert behind["width"] > front["width"] + 4 and behind["size"] > front["size"] + 4
    assert 0 < behind["paleness"] < 0.5 and "paleness" not in front
    behind, outline, front = plotly(figure).data
    assert behind.line.width > front.line.width + 4
    assert (behind.marker.symbol, outline.fillcolor[-4:]) == ("circle-open", ", 0)")
    assert [trace.showlegend for trace in (behind, outline, front)] == [True, False, True]
