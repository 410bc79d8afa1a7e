"""The rain page and the site picker, as a planner uses them."""

from urllib.parse import parse_qs, urlsplit

from pytest import approx

VIEWS = {
    "Fade": ["Range", "Frequency", "Drop sizes", "Table"],
    "Rain rate": ["Other places", "Your data"],
    "In time": ["Count and duration", "Slope and spectrum"],
}


def click_map(visitor, longitude, latitude):
    chart = visitor.page.get_by_role("dialog").locator(".js-plotly-plot")
    (west, east), (south, north) = chart.evaluate("c => [c.layout.xaxis.range, c.layout.yaxis.range]")
    box = chart.locator(".nsewdrag").bounding_box()
    x = box["x"] + box["width"] * (longitude - west) / (east - west)
    y = box["y"] + box["height"] * (north - latitude) / (north - south)
    for _ in range(40):  # A chart that is still being drawn misses the pointer.
        visitor.page.mouse.move(x + 9, y)
        visitor.page.mouse.move(x, y, steps=2)
        visitor.page.wait_for_timeout(250)
        if chart.locator(".hovertext").count():
            break
    with visitor.acting():
        visitor.page.mouse.click(x, y)


def test_every_view_draws_and_a_series_downloads(visit, tmp_path):
    visitor = visit("rain")
    assert visitor.verdict().startswith("Meets 99.99 %")
    assert visitor.figures()["Needed by ITU-R"] == "11.2 dB"
    for tab, views in VIEWS.items():
        if tab != "Fade":
            visitor.tab(tab)
        if tab == "In time":
            assert len(visitor.download("Every sample as CSV", tmp_path / "series.csv").read_text().split()) == 722
        for view in views:
            visitor.click(view)
            assert visitor.charts(), view
    visitor.tab("Diversity")
    visitor.click("Add a second path")
    assert visitor.charts() == 2 and "Joint outage" in visitor.figures()
    visitor.click("Combining")
    visitor.choose("Combining", "Maximal ratio")
    assert visitor.charts() == 1 and "Diversity gain" in visitor.figures()
    visitor.tab("Rain rate")
    visitor.click("Older maps")
    visitor.click("Use these rates")
    assert "rain.rate_mm_h" in visitor.page.url and not visitor.errors()


def test_the_map_a_city_typed_coordinates_and_an_upload_each_set_the_rain(visit, tmp_path):
    visitor = visit("rain")
    visitor.click("Map")
    click_map(visitor, 24, 2)
    visitor.page.wait_for_function("document.querySelector('[role=dialog] .js-plotly-plot').layout.xaxis.range[0] > 0")
    click_map(visitor, 25.5, 0.5)
    visitor.click("Use this place")
    visitor.page.get_by_role("dialog").wait_for(state="hidden")
    visitor.settle()
    query = {key: float(value) for key, (value,) in parse_qs(urlsplit(visitor.page.url).query).items() if "." in key}
    assert query.pop("rain.correlation_km") == 1
    assert query == {"site.latitude_deg": 0.5, "site.longitude_deg": 25.5, "site.altitude_m": approx(450, abs=80)}
    assert visitor.verdict().startswith("Misses 99.99 %")

    visitor.type("Place", "San Jose")
    visitor.click("Or San José, San Jose, Costa Rica")
    assert "site.altitude_m=1161" in visitor.page.url
    visitor.click("Site")
    visitor.type("Latitude (°)", 51.5)
    visitor.type("Longitude (°)", -0.14)
    assert visitor.value("Place") == "London, United Kingdom" and "site.altitude_m=31" in visitor.page.url
    visitor.type("Place", "Xyzzyq")
    assert "No place called" in str(visitor.errors()) and "site.latitude_deg=51.5" in visitor.page.url

    visitor.type("Place", "Aswan")
    assert visitor.verdict().startswith("No measurable rain at Aswān")

    visitor.click("Map")
    visitor.type("Latitude (°N)", 103.85)
    visitor.click("Use this place")
    assert "Latitude: 103.85" in visitor.page.get_by_role("dialog").inner_text()
    for label, value in (("Latitude (°N)", "41°54′N"), ("Longitude (°E)", "12.49")):
        box = visitor.page.get_by_role("dialog").get_by_label(label)
        box.fill(value)
        with visitor.acting():
            box.press("Enter")
    visitor.click("Use this place")
    visitor.page.get_by_role("dialog").wait_for(state="hidden")
    visitor.settle()
    visitor.tab("Rain rate")
    assert visitor.figures()["Rain at 0.01 %"] == "33.9 mm/h"

    (tmp_path / "gauge.csv").write_text("exceedance_pct,rate_mm_h\n1,3\n0.1,15\n0.01,52\n")
    visitor.click("Your data")
    visitor.upload("Gauge record or percentiles", tmp_path / "gauge.csv")
    visitor.click("Fitted law")
    assert visitor.figures()["Rain at 0.01 %"] == "52 mm/h"
