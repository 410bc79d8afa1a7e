"""The terrestrial page in real Chromium, and through it what every page shares."""

import gzip

from tests.browser import driver
from tests.terrestrial.test_measured import log, received

FOGGY_QUARTER = "time,visibility_km\n" + "".join(f"2024-01-01 {h:02}:00,{0.1 if h < 6 else 10}\n" for h in range(24))


def test_a_link_straight_to_the_page_on_a_fresh_server_gets_the_whole_dashboard(visit):
    with driver.server() as fresh:
        visitor = visit("terrestrial", at=fresh)
        assert "Optical" in visitor.page.get_by_test_id("stHeader").inner_text()
        assert visitor.verdict().startswith("Misses 99.5 %")
        chart = visitor.page.locator(".js-plotly-plot").first.bounding_box()
        assert chart["y"] + chart["height"] <= 768
        for tab in ("Budget", "Outages", "Beam and sun", "Model"):
            visitor.tab(tab)
            assert visitor.charts() == 2, tab


def test_changing_the_range_changes_the_figures_and_the_url_reopens_them(visit):
    visitor = visit("terrestrial")
    opening = visitor.figures()
    visitor.type("Range (km)", 0.437)
    typed = visitor.figures()
    assert typed["Availability"] != opening["Availability"]
    assert visitor.page.url.endswith("/terrestrial?example=new-york-rooftops&link.range_km=0.437")
    assert visit(visitor.page.url).figures() == typed
    with visitor.acting():
        visitor.page.get_by_role("slider", name="Range (km)").press("ArrowRight")
    assert visitor.value("Range (km)") == "0.5"
    assert visitor.figures()["Margin"] != typed["Margin"]


def test_bad_input_is_explained_and_the_other_inputs_stay(visit):
    visitor = visit("terrestrial?link.range_km=2&transmitter.power_dbm=<b>x</b>&link.wavelenth_nm=850")
    assert '"<b>x</b>" is not a number' in visitor.errors()
    assert "Did you mean wavelength_nm?" in visitor.errors()
    figures = visitor.figures()
    visitor.type("Divergence (mrad)", -3)
    assert "transmitter.divergence_mrad" in visitor.errors()
    assert (visitor.value("Range (km)"), visitor.figures()) == ("2", figures)
    visitor.undo("Divergence")
    assert (visitor.errors(), visitor.value("Divergence (mrad)")) == ("", "1.5")


def test_a_refused_value_is_accepted_once_another_change_cures_it(visit):
    visitor = visit("terrestrial")
    visitor.click("Pointing")
    visitor.type("Pointing jitter (mrad)", 0.2)
    assert "Gaussian" in visitor.errors()
    visitor.click("Transmitter")
    visitor.choose("Beam shape", "Gaussian")
    assert visitor.errors() == ""
    assert "pointing.jitter_mrad=0.2" in visitor.page.url


def test_one_click_carries_a_link_that_misses_its_target_to_the_hybrid_page(visit):
    visitor = visit("terrestrial?link.range_km=1.3")
    figures = visitor.figures()
    visitor.click("Add a radio back-up")
    assert "/hybrid" in visitor.page.url
    assert visitor.value("Range (km)") == "1.3"
    visitor.go_to("Optical", "Terrestrial FSO")
    assert visitor.figures() == figures


def test_a_chart_keeps_its_zoom_under_a_slider_and_fills_the_screen(visit):
    visitor = visit("terrestrial")
    chart = visitor.page.locator(".js-plotly-plot").first
    view = "chart => [chart._fullLayout.xaxis.range, chart._fullLayout.width, chart.data[0].y]"
    whole, width, curve = chart.evaluate(view)
    box = chart.bounding_box()
    visitor.page.mouse.move(box["x"] + 150, box["y"] + 100)
    visitor.page.mouse.down()
    visitor.page.mouse.move(box["x"] + 300, box["y"] + 200, steps=4)
    visitor.page.mouse.up()
    visitor.type("Power (dBm)", 21)
    zoomed, _, redrawn = chart.evaluate(view)
    assert whole[0] < zoomed[0] < zoomed[1] < whole[1] and redrawn != curve
    chart.hover()
    chart.locator('[data-title="Full screen"]').click()
    visitor.page.wait_for_function(f"document.querySelector('.js-plotly-plot')._fullLayout.width > {2 * width}")
    visitor.page.evaluate("document.exitFullscreen()")


def test_upload_save_and_open(visit, tmp_path):
    (tmp_path / "fog.csv.gz").write_bytes(gzip.compress(FOGGY_QUARTER.encode()))
    (tmp_path / "broken.csv").write_text(FOGGY_QUARTER.replace("03:00,0.1", "03:00,thick"))
    visitor = visit("terrestrial?link.range_km=0.6")
    visitor.choose("Weather", "Your own record")
    visitor.upload("Weather record", tmp_path / "fog.csv.gz")
    figures = visitor.figures()
    assert figures["Availability"] == "75 %"
    assert "does not fit in this page's link" in visitor.text()

    visitor.upload("Weather record", tmp_path / "broken.csv")
    assert "broken.csv, line 5" in visitor.errors()
    visitor.choose("Weather", "One condition")
    visitor.choose("Weather", "Your own record")
    assert visitor.figures() == figures

    visitor.page.get_by_role("textbox", name="Wavelength (nm)", exact=True).fill("1310")  # and no Enter
    saved = visitor.download("Save", tmp_path / "saved.toml")
    visitor.settle()
    figures = visitor.figures()
    colleague = visit("terrestrial")
    assert colleague.figures() != figures
    colleague.open_scenario(saved)
    assert (colleague.figures(), colleague.value("Range (km)")) == (figures, "0.6")
    assert colleague.value("Wavelength (nm)") == "1310"

    colleague.page.get_by_role("textbox", name="Range (km)", exact=True).fill("0.7")
    with colleague.page.expect_download() as download:  # a click so slow that the page has run again before it ends
        colleague.page.get_by_text("Save", exact=True).locator("visible=true").first.click(delay=100)
    assert "range_km = 0.7 " in download.value.path().read_text("utf-8")


def test_a_place_brings_its_own_fog_and_a_record_its_own_place(visit, tmp_path):
    visitor = visit("terrestrial")
    visitor.type("Place", "Nairobi")
    assert visitor.chosen("Weather") == "Climate statistics" and "Availability, low end" in visitor.figures()
    for view, charts in (("Stations used", 2), ("World map", 1)):
        visitor.click(view)
        assert visitor.charts() == charts
    reports = "".join(f"2024010{day}1200 METAR SBSP 0{day}1200Z 00000KT 0800 FG 18/18 Q1018=\n" for day in range(1, 9))
    (tmp_path / "metar.txt").write_text(reports)
    visitor.choose("Weather", "Your own record")
    visitor.upload("Weather record", tmp_path / "metar.txt")
    assert "site.latitude_deg=-23.6" in visitor.page.url


def test_an_uploaded_log_stands_beside_the_model_and_follows_the_range(visit, tmp_path):
    (tmp_path / "link.csv").write_text(log("Rx power (dBm)", received("LOS")))
    visitor = visit("terrestrial")
    visitor.click("Measured")
    visitor.upload("Laser log", tmp_path / "link.csv")
    assert visitor.charts() == 2 and visitor.figures()["Availability, as measured"] == "99.3 %"
    visitor.type("Range (km)", 0.8)
    assert "scaled from 1 km to 800 m" in visitor.text()
