"""A planner's whole job, from the home page."""

from tests.support import sample


def test_two_places_a_tile_equipment_and_the_advice(visit, tmp_path):
    visitor = visit("")
    with visitor.acting():
        visitor.page.locator(".st-key-jobs a[href^='path']").click()
    assert "Blocked" in visitor.verdict() and visitor.charts() == 2

    visitor.type("End A", "44.4515, -71.5708")
    assert "Now choose the other end" in visitor.text() and not visitor.errors()
    visitor.type("End B", "44.294, -71.78")
    assert "no terrain was read" in visitor.text()
    visitor.upload("Elevation tiles", sample("terrain/dem/N44W072.hgt"))
    visitor.type("Mast at B (m)", 5)
    visitor.choose("Radio", "Cambium PTP 800 (ETSI), 13 GHz, 14 MHz")
    assert visitor.figures()["Distance"] == "24.2 km" and "Meets" not in visitor.verdict()
    with visitor.acting():
        visitor.page.get_by_text("Apply:").first.click()
    assert "Meets 99.99 %" in visitor.verdict()

    kml, before = visitor.download("KML", tmp_path / "link.kml"), visitor.figures()
    plan = visitor.page.locator(".st-key-plot-path-plan .nsewdrag").bounding_box()
    with visitor.acting():
        visitor.page.mouse.click(plan["x"] + 0.4 * plan["width"], plan["y"] + 0.8 * plan["height"])
    assert visitor.figures()["Distance"] != before["Distance"] and "no terrain" not in visitor.text()
    visitor.reload()
    visitor.click("Ends from a file")
    visitor.upload("KML, KMZ", kml)
    assert visitor.figures() == before and "load tiles" not in visitor.text()
