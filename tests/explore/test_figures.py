"""Charts as plotly figures, and the difference between two maps."""

import numpy as np
import plotly.graph_objects as go
import pytest
from pytest import approx

import charts
import models
from charts.chart import Axis, Chart
from charts.gallery import charts_of, leading_chart
from charts.map_difference import map_difference
from models.studies import study_names


@pytest.mark.parametrize("study", study_names())
def test_every_chart_of_a_study_is_a_valid_figure_or_says_why_not(study):
    figures = charts.figures(models.run(models.example(study)))
    assert len(figures) >= len(charts_of(study).CHARTS)
    for name, figure in figures.items():
        assert isinstance(figure, go.Figure) and (figure.data or figure.layout.annotations[0].text), name


def test_an_unknown_chart_is_refused_with_the_nearest(link):
    figures = charts.figures(models.run(link))
    assert "reference.mie" in figures and figures.get("waterfall") is None
    with pytest.raises(models.InputError, match=r"^\"waterfall\" .* Did you mean budget.waterfall"):
        figures["waterfall"]


def test_three_decibels_more_raise_the_whole_margin_map_by_three():
    cell = models.run(models.example("lmds_coverage"))
    stronger = cell.with_changes({"transmitter.power_dbm": cell.scenario.get("transmitter.power_dbm") + 3})
    field = charts.figures(stronger, {"Before": cell})["plan.margin_map"].data[0]
    change = np.asarray(field.z)
    assert change[np.isfinite(change)] == approx(3, abs=1e-4) and np.isfinite(change).mean() > 0.5
    assert field.colorbar.title.text == "Change (dB)"


def plane(x, slope, unit="dBm"):
    y = np.arange(3.0)
    chart = Chart("Level", Axis("East"), Axis("North"))
    return chart.field(x, y, slope * np.array(x) + 10 * y[:, None], Axis("Level", unit)).figure()


def test_maps_on_different_grids_are_compared_where_both_have_values():
    field = map_difference(plane([0, 1, 2, 3], 5), "A", plane([0.5, 2.5], 1)).data[0]
    assert np.asarray(field.z) == approx(np.array([[np.nan, 4, 8, np.nan]] * 3), nan_ok=True)
    assert map_difference(plane([0, 1], 5), "A", plane([2, 3], 1)) is None
    assert map_difference(plane([0, 1], 5), "A", plane([0, 1], 1, "dBi")) is None


def test_a_map_of_classes_has_no_difference():
    network = models.run(models.example("lmds_interference"))
    figures = charts.figures(network.with_changes({"cell.radius_km": 2}), {"Before": network})
    assert figures["service.modes"].layout.title.text == "Best mode in clear sky"


def test_the_leading_chart_is_drawn_once_and_those_after_it_never(monkeypatch):
    calls, figure = [], object()
    draws = [lambda _, given=given: calls.append(given) or given for given in ("None here.", figure, "Unseen.")]
    monkeypatch.setattr("charts.rain.CHARTS", draws)
    assert leading_chart(models.run(models.example("rain"))) == (draws[1], figure)
    assert calls == ["None here.", figure]
