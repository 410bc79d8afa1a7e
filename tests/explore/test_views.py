"""Chart data, pins, the report and CSV text."""

import base64
import csv
import io
import re

import numpy as np
import pytest
from pytest import approx

import charts
import models
from charts import comparison, what_if
from charts.chart import Axis, Chart
from charts.chart_data import chart_table
from charts.terrestrial import availability, record
from models.explore.quantities import Dial, Output
from models.files.export.csv_text import csv_text
from models.files.tabular.source import DataFile
from models.studies.scenario_file import open_scenario


def points(figure):
    headings, rows = chart_table(figure)
    return [dict(zip(headings, row, strict=True)) for row in rows]


def test_csv_keeps_formulas_as_text_and_numbers_as_numbers():
    given = ["=SUM(A1)", " @x", "-2+3", "\tx", "-30", -1.5, 1e-12, np.float32(0.1), None, np.nan, [1.0, 2], "a\rb"]
    heading, row = csv.reader(io.StringIO(csv_text(["+h"], [given]), newline=""))
    assert heading == ["'+h"]
    assert row == ["'=SUM(A1)", "' @x", "'-2+3", "'\tx", "-30", "-1.5", "1e-12", "0.1", "", "", "1; 2", "a\rb"]


def test_chart_data_has_the_availability_that_the_axis_shows(link):
    result = models.run(link)
    (own,) = [row for row in points(availability.against_range(result)) if row["Series"] == "This link"]
    assert (own["Range (km)"], own["Availability (%)"]) == approx((link.link.range_km, result.availability_pct))


def test_chart_data_of_a_map_has_a_row_a_cell():
    chart = Chart("Map", Axis("East", "km"), Axis("North", "km"))
    rows = points(chart.field([1, 2, 3], [10, 20], [[1, 2, 3], [4, 5, 6]], Axis("Level", "dB")).figure())
    assert len(rows) == 6 and list(rows[3].items())[1:] == [("East (km)", 1), ("North (km)", 20), ("Level (dB)", 4)]


def test_the_contour_of_the_target_lies_between_what_meets_it_and_what_does_not(link):
    dials = (Dial.of(link, "link.range_km"), Dial.of(link, "transmitter.power_dbm"))
    grid = np.array([[100, 99.95, 99.0], [100, 99.99, 99.85]])
    figure = what_if.contour(dials, [0.1, 1, 2], [0, 10], Output.of(link, "availability_pct"), grid, 99.9)
    line = next(trace.to_plotly_json() for trace in figure.data if trace.name == "Target 99.9 %")
    assert ((line["z"] > line["contours"]["start"]) == (grid > 99.9)).all()


def test_a_tiny_probability_keeps_its_decades_and_zero_stays_on_the_chart(link):
    reading = what_if.Reading(Output.of(link, "rytov_variance"), [0.1, 1e-12, 1e-300, 0], [1e-9])
    low, high = reading.axis.range
    placed = reading.place([0.1, 1e-12, 0])
    assert reading.axis.log and 1e-20 < low < placed[2] < placed[1] == 1e-12 and high > 0.1


def test_only_the_inputs_that_differ_are_listed(link):
    other = link.with_changes({"link.range_km": 7, "weather.visibility_km": 0.1})  # a station overrides the weather
    assert comparison.differences([link, link, other]) == [["Range (km) · Link", "1", "1", "7"]]


@pytest.mark.parametrize("draw", [availability.against_range, record.by_month])
def test_a_pin_adds_its_own_main_trace(link, draw):
    now, pinned = (draw(models.run(link.with_changes({"transmitter.power_dbm": power}))) for power in (20, -5))
    both = comparison.overlaid(now, {0: ("<b>A", pinned), 1: ("B", "No such chart.")})
    curve, *marks = both.data[len(now.data) :]
    assert curve.name == "&lt;b&gt;A" and len(marks) == (draw is availability.against_range)
    assert np.array_equal(curve.y, next(trace.y for trace in pinned.data if trace.meta == "main"))


def test_the_report_carries_its_scenario_and_keeps_names_as_text(link):
    name = "</script><script>alert(1)</script>"
    page = charts.report(models.run(link), {name: models.run(link.with_changes({"link.range_km": 0.3}))})
    assert "<script>alert" not in page and "&lt;script&gt;alert(1)" in page
    carried = re.search(r'download="terrestrial.toml" href="[^,]*,([^"]*)"', page)[1]
    assert open_scenario(DataFile("carried.toml", base64.b64decode(carried))) == link
    assert "Fadeline 0." in page and "ITU-R P." in page


def test_a_label_that_leans_on_its_neighbours_gains_its_noun():
    output = Output.of(models.example("path"), "committed_availability_pct")
    assert (output.short_label, output.label) == ("At the committed rate", "Availability at the committed rate")


@pytest.mark.parametrize(("margins_db", "side"), [([-30, -20, -10, 1], "left"), ([1, -10, -20, -30], "right")])
def test_the_target_is_named_at_the_end_that_the_curve_keeps_clear_of(link, margins_db, side):
    dial, output = Dial.of(link, "transmitter.power_dbm"), Output.of(link, "margin_db")
    figure = what_if.curves(dial, [0, 10, 20, 30], output, {"": np.array(margins_db)}, target=0)
    assert [label.xanchor for label in figure.layout.annotations] == [side]
