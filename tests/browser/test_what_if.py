"""The What if tab, pins, downloads and the report, as a visitor uses them."""

import csv
import re
from xml.etree import ElementTree

from playwright.sync_api import expect

import models


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_sweep_solve_and_sensitivity(visit, tmp_path):
    visitor = visit("terrestrial")
    visitor.tab("What if")
    rows = rows_of(visitor.download("CSV", tmp_path / "sweep.csv"))
    point = {key: rows[320][key] for key in ("link.range_km", "transmitter.power_dbm")}
    expected = models.run(models.example("terrestrial").with_changes(point)).availability_pct
    assert (len(rows), float(rows[320]["availability_pct"])) == (600, expected)
    visitor.type("Points", "1e9")
    assert "from 2 to 2000" in visitor.errors()
    visitor.click("Sensitivity")
    assert visitor.charts() == 1 and "moved by 1 of" in visitor.text()
    visitor.click("Solve")
    visitor.type("Target", 99.9)
    assert "moves in steps" in visitor.text()
    visitor.click("Apply 0.2805 km")
    expect(visitor.page.get_by_role("textbox", name="Range (km)", exact=True)).to_have_value("0.2805")


def test_pins_overlay_survive_other_pages_and_reach_the_report(visit, tmp_path):
    visitor, name = visit("terrestrial"), "<script>=SUM(A1)"
    visitor.click("Pin")
    visitor.type("Range (km)", 0.4)
    assert "points from A" in visitor.text()
    chart = visitor.page.locator(".js-plotly-plot").first.bounding_box()
    assert chart["y"] + chart["height"] <= 768
    visitor.go_to("Optical", "Relays")
    assert "Compare (1)" not in visitor.text()
    visitor.go_to("Optical", "Terrestrial FSO")
    visitor.click("Compare (1)")
    visitor.type("Name of pin A", name)
    table = visitor.page.locator(".fl-compare tbody").first
    assert table.locator("td, th").all_inner_texts()[2:] == [f"A: {name}", "Range (km) · Link", "0.4", "1"]
    visitor.page.keyboard.press("Escape")
    visitor.settle()
    assert f"A: {name}" in {row["Series"] for row in rows_of(visitor.download("CSV", tmp_path / "chart.csv"))}

    faults = []
    visitor.page.on("pageerror", faults.append)
    report = visitor.download("Report", tmp_path / "report.html")
    visitor.context.set_offline(True)
    visitor.page.goto(report.as_uri())
    expect(visitor.page.locator(".js-plotly-plot")).to_have_count(visitor.page.locator("figure").count())
    expect(visitor.page.locator(".legend").first).to_contain_text(name)
    assert name in "".join(
        ElementTree.parse(visitor.download("Figure as SVG", tmp_path / "a.svg")).getroot().itertext()
    )
    assert not faults


def test_a_pinned_map_gives_its_difference_and_a_dark_page_a_white_svg(visit, tmp_path):
    visitor = visit("lmds_interference", dark=True)
    visitor.click("Pin")
    visitor.type("Cell radius (km)", 2)
    svg = ElementTree.parse(visitor.download("SVG", tmp_path / "map.svg")).getroot()
    title = next(text for text in svg.iterfind(".//{*}text") if text.get("class") == "gtitle")
    assert "".join(title.itertext()).endswith("change from Pin A") and "fill: rgb(27, 37, 48)" in title.get("style")
    assert "fill: rgb(255, 255, 255)" in svg.find("{*}rect").get("style")
    visitor.click("Difference from pin A")
    expect(visitor.page.locator(".gtitle").first).to_contain_text("on target")


def test_a_long_batch_can_be_stopped_and_leaves_others_free(visit, tmp_path):
    links = tmp_path / "links.csv"
    rows = (f"L{n},{800 + n / 1e3}\n" for n in range(100_000))  # Wavelengths that all differ go row by row.
    links.write_text("name,link.wavelength_nm\n=SUM(A1),red\n" + "".join(rows))
    visitor, other = visit("terrestrial"), visit("terrestrial")
    visitor.tab("What if")
    visitor.click("Batch")
    visitor.upload("Links, one a row", links)
    visitor.page.get_by_role("button", name="Run").click()
    stop = visitor.page.get_by_role("button", name=re.compile("Stop$")).and_(visitor.page.locator("[class*=stop-] *"))
    expect(stop).to_be_visible()
    other.type("Range (km)", 0.1)
    assert other.verdict().startswith("Meets")
    stop.click()
    expect(visitor.page.get_by_text("Stopped after")).to_be_visible()
    visitor.settle()
    bad, *good = rows_of(visitor.download("Download results", tmp_path / "results.csv"))
    assert (bad["name"], "not a number" in bad["error"]) == ("'=SUM(A1)", True)
    assert 0 < len(good) < 100_000 and all(row["availability_pct"] and not row["error"] for row in good)
