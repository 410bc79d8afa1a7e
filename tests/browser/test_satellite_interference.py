"""The adjacent-satellite page in real Chromium."""


def test_closing_the_spacing_breaks_the_mask_and_every_tab_draws(visit):
    visitor = visit("satellite_interference")
    assert visitor.verdict().startswith("Meets the error mask")
    visitor.type("Spacing (°)", 1)
    assert "clear sky" in visitor.verdict()
    assert visit(visitor.page.url).figures() == visitor.figures()
    for tab, charts in {"Compare": 2, "Spacing": 1, "Rain": 2}.items():
        visitor.tab(tab)
        assert visitor.charts() == charts, tab
    assert visitor.chosen("Example").startswith("Edited: Athens")
    visitor.undo("Spacing")


def test_a_satellite_below_the_horizon_is_explained_and_can_be_moved_back(visit):
    visitor = visit("satellite_interference?site.longitude_deg=-100")
    assert "below this site's horizon" in visitor.errors()
    visitor.type("Satellite longitude (°)", -95)
    assert visitor.errors() == ""
    assert visitor.value("Spacing (°)") == "2"
