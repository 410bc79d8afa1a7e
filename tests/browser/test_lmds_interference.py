import json

from playwright.sync_api import expect

from tests.lmds_interference.test_files import LIST, PLANET


def click_map(visitor, east, north):
    """At shares of the map's width and height."""
    box = visitor.page.locator(".js-plotly-plot .nsewdrag").first.bounding_box()
    x, y = box["x"] + east * box["width"], box["y"] + (1 - north) * box["height"]
    visitor.page.mouse.move(x - 2, y)
    visitor.page.mouse.move(x, y)
    visitor.page.locator(".hovertext").first.wait_for()
    with visitor.acting():
        visitor.page.mouse.click(x, y)


def test_a_click_on_the_map_moves_the_terminal_and_lists_who_interferes(visit):
    visitor = visit("lmds_interference")
    assert visitor.figures()["CIR, clear sky"] == "25.8 dB"
    click_map(visitor, 0.8, 0.8)
    assert "terminal.x_km=2.4&terminal.y_km=2.4" in visitor.page.url
    assert "Fails in clear sky" in visitor.verdict() and "site (−2, −2)" in visitor.verdict()
    expect(visitor.page.locator(".js-plotly-plot").nth(1)).to_contain_text("15.6 dB, at 0°")
    visitor.click("In rain")
    click_map(visitor, 0.9, 0.3)
    assert "terminal.x_km=2.7&terminal.y_km=0.9" in visitor.page.url
    assert "CIR in rain at 0.001 %" in visitor.text()
    for tab in ("Modulation", "Network", "Model", "Rain"):
        visitor.tab(tab)
        assert not visitor.errors() and (visitor.charts() or tab == "Model")
    visitor.click("A passing storm")
    visitor.click("Send a storm across")
    assert visitor.play_film(3) == 0


def test_own_sectors_are_uploaded_planned_and_exported(visit, tmp_path):
    for name, text in {"bad.csv": LIST.format(400), "good.csv": LIST.format(80), "cut.msi": PLANET[:200]}.items():
        (tmp_path / name).write_text(text)
    visitor = visit("lmds_interference")
    visitor.tab("Network")
    visitor.click("Your sectors")
    visitor.upload("Sector list", tmp_path / "bad.csv")
    assert "bad.csv, line 3: azimuth_deg" in visitor.errors()
    assert visitor.figures()["CIR, clear sky"] == "25.8 dB"
    visitor.upload("Sector list", tmp_path / "good.csv")
    assert "no interference" in visitor.verdict()
    features = json.loads(visitor.download("Results as GeoJSON", tmp_path / "out.json").read_text())["features"]
    assert [feature["properties"]["name"] for feature in features] == ["A", "B"]
    (tmp_path / "far.csv").write_text("lat,lon,azimuth\n1.28,103.85,0\n1.30,103.85,180\n")
    visitor.upload("Sector list", tmp_path / "far.csv")
    assert "changed to suit the new list: Site" in visitor.text() and "on one channel" in visitor.text()
    visitor.click("Automatic plan")
    assert "CIR of the worst 5 % of the area" in visitor.text()
    visitor.click("Antennas")
    visitor.upload("Terminal antenna pattern", tmp_path / "cut.msi")
    assert "cut.msi, line" in visitor.errors()
