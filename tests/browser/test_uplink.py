from tests.uplink.support import CBERS, DEBRIS


def test_every_view_draws_and_losing_the_tracking_breaks_the_link(visit):
    visitor = visit("uplink")
    assert "The uplink closes" in visitor.verdict() and visitor.charts() == 2
    visitor.click("Table")
    assert visitor.page.get_by_test_id("stDataFrame").count() == 1
    assert "Fried parameter" in visitor.figures()
    views = {
        "Fading": ["Time series"],
        "Design": ["Pre-distortion", "Elevation", "Margin map"],
        "Pass": ["Geometry"],
        "Model": [],
    }
    for tab, others in views.items():
        visitor.tab(tab)
        assert visitor.charts()
        for view in others:
            visitor.click(view)
            assert visitor.charts()
    visitor.type("Corrected modes", 0)
    assert "Add tip-tilt tracking" in visitor.verdict()
    visitor.tab("Pass")
    visitor.click("Use this orbit")
    assert "satellite.altitude_km=550" in visitor.page.url and visitor.charts() == 2


def test_a_pass_from_uploaded_elements_and_what_can_go_wrong(visit, tmp_path):
    visitor = visit("uplink?satellite.longitude_deg=-120")
    assert "below the site's horizon" in visitor.errors()
    visitor.type("Geostationary longitude (°)", -101)
    visitor.type("Place", "Denver")
    assert not visitor.errors() and visitor.figures()["Elevation"] == "43.8°"
    visitor.tab("Pass")
    visitor.click("Orbit and TLE")
    (tmp_path / "bad.tle").write_text(CBERS.replace("98.4283", "98.4288"))
    visitor.upload("Element sets", tmp_path / "bad.tle")
    assert "fails its checksum" in visitor.errors()
    (tmp_path / "two.tle").write_text(f"CBERS <b>2</b>\n{CBERS}\n{DEBRIS}")
    visitor.upload("Element sets", tmp_path / "two.tle")
    visitor.click("Load")
    visitor.type("Search from (UTC)", "2006-08-01")
    visitor.click("Through the pass")
    assert "CBERS <b>2</b>" in visitor.text() and "elements are stale" in visitor.text()
    assert visitor.charts() == 2 and "Data in the pass, at most" in visitor.figures()
    assert "the pass of CBERS <b>2</b> on 2006-08-0" in visitor.verdict()
