"""The PDF, read back with an independent reader."""

import io
import re

import numpy as np
import pytest
from pypdf import PdfReader
from pytest import approx

import models
from charts.chart import Axis, Chart, nines_axis
from charts.document import model
from charts.document.general import caveats
from charts.document.pdf import document_pdf, laid_out
from cli import main
from models.studies import find_study, study_names

KEY = re.compile(r"\b[a-z]+(\.[a-z]+)?(_[a-z0-9]+)*_(km|m|db|dbm|dbi|pct|deg|ghz|gbps|factor)\b")


def pages_of(content):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


def planned(example="rooftop-pair", **changes):
    return models.run(models.example("path", example).with_changes(changes))


@pytest.mark.parametrize("example", find_study("path").examples)
def test_a_link_takes_three_pages_that_agree_with_its_result(example):
    result = planned(example)
    first, second, installer = pages = pages_of(document_pdf(result))
    assert result.verdict.finding in first and "Path profile" in first
    assert all(warning in first + second for warning in result.warnings) and "Accepted for the customer" in second
    assert f"True azimuth {result.azimuth_a_deg:.2f}° {result.azimuth_b_deg:.2f}°" in installer
    assert f"Tilt {abs(result.elevation_a_deg):.2f}° {'up' if result.elevation_a_deg > 0 else 'down'}" in installer
    assert not result.scenario.radio or f"expected {result.to_text('received_power_dbm')}" in installer
    assert "Page 3 of 3" in installer
    assert ("Not for installation" in installer) == (not result.meets_target)
    assert not KEY.search(" ".join(pages))


def test_the_lasers_expected_level_is_the_geometric_one():
    result = planned(radio=None, modes=None)
    spot_m = 0.05 + 0.5 * result.distance_km
    level_dbm = 20 - 3 + 20 * np.log10(0.1 / spot_m)
    text = " ".join(pages_of(document_pdf(result)))
    assert f"Laser level, expected {level_dbm:.1f} dBm".replace("-", "−") in text
    low, high = result.availability_interval_pct
    assert f"{low:.1f} to {high:.2f} %" in text


def test_names_print_as_typed_in_an_embedded_font():
    names = {"project.name": "Ζεύξη <b>&amp; <img src='x'/>", "project.customer": "ООО «Ветер»", "end_a.name": "Łódź"}
    content = document_pdf(planned(**names))
    assert all(name in pages_of(content)[0] for name in names.values()) and "□" not in pages_of(content)[0]
    fonts = PdfReader(io.BytesIO(content)).pages[0]["/Resources"]["/Font"].values()
    assert all("/FontFile2" in font["/FontDescriptor"] for font in fonts)


def test_a_script_that_cannot_be_printed_is_marked_and_explained():
    first = pages_of(document_pdf(planned(**{"project.customer": "東京 Ltd שלום"})))[0]
    assert "□□ Ltd □□□□" in first and "cannot be printed" in first


def test_the_longest_names_wrap_whole():
    keys = ("project.name", "project.customer", "project.prepared_by", "end_a.name", "end_b.name", "radio.name")
    names = {key: letter * 200 for key, letter in zip(keys, "WЖMΩQШ", strict=True)}
    text = "".join(pages_of(document_pdf(planned(**names)))).replace(" ", "")
    assert all(name in text for name in names.values())


def test_a_path_with_no_equipment_and_no_terrain_still_has_its_document():
    pages = pages_of(document_pdf(planned(radio=None, modes=None, laser=None, terrain={})))
    assert all("no terrain was read" in page for page in (pages[0], pages[-1])) and "Availability" not in " ".join(
        pages
    )


def test_warnings_name_inputs_by_their_labels_and_leave_out_idle_ones():
    result = planned("sea-crossing", **{"atmosphere.contrast_pct": 4})
    assert len(caveats(result)) == len(result.warnings) - 1
    result.warnings = ["Set the water level (terrain.water_altitude_m), or radio.power_dbm. See itu.int."]
    assert caveats(result) == ["Set the water level, or “Radio power”. See itu.int."]


@pytest.mark.parametrize("study", study_names())
def test_every_study_has_a_document(study):
    result = models.run(models.example(study))
    assert " ".join(result.verdict.finding.split()) in pages_of(document_pdf(result))[0]


def test_a_point_is_drawn_at_its_ticks():
    """Each axis is read as a person would, from where its labels stand."""
    chart = Chart("Check", Axis("Range", log=True, range=(0.1, 1000)), nines_axis(1e-4))
    chart.points([10], [0.01], "", "#000000", mode="markers+text", text=["Here"])
    content = laid_out([model.Sheet("", "", [model.Section("", [model.Picture(chart.figure())])])])
    places = {}
    PdfReader(io.BytesIO(content)).pages[0].extract_text(
        visitor_text=lambda text, matrix, *_: places.update({text.strip(): matrix[4:]})
    )
    assert places["Here"] == approx([places["10"][0], places["99.99"][1]])
    assert places["99.999"][1] > places["99.99"][1] and places["100"][0] > places["10"][0]


def test_the_command_writes_a_pdf_by_the_names_ending(saved, tmp_path, capsys):
    out = tmp_path / "link.PDF"
    assert main(["report", saved, "-o", str(out)]) == 0
    assert "Terrestrial FSO" in pages_of(out.read_bytes())[0]
    assert main(["report", saved, "-o", str(out), "--pin", saved]) == 2
    assert "Leave out --pin" in capsys.readouterr().err


def test_a_network_of_one_hop_and_one_customer_says_so_in_the_singular():
    sites = [{"name": name, "latitude_deg": 38, "longitude_deg": east} for name, east in (("A", 23.7), ("B", 23.72))]
    tables = {
        "sites": [sites[0] | {"uplink": True}, sites[1]],
        "hops": [{"a": "A", "b": "B", "outage_pct": 0.001}],
        "customers": [{"latitude_deg": 38.01, "longitude_deg": 23.7}],
    }
    result = models.run(find_study("network").scenario.build(tables))
    assert "2 sites and 1 hop, for 1 customer " in pages_of(document_pdf(result))[0]
