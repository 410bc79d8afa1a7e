"""The radio gateway page in real Chromium."""


def test_a_spare_cures_a_gateway_that_misses_and_every_tab_draws(visit):
    visitor = visit("gateway")
    assert visitor.verdict().startswith("Misses 99.9 %: Athens")
    visitor.apply()
    assert visitor.verdict().startswith("Meets")
    visitor.click(visitor.page.locator(".st-key-undo button:visible p").inner_text())
    assert visitor.verdict().startswith("Misses")
    visitor.type("Place", "Barcelona")
    assert "Barcelona holds 1 Gbit/s" in visitor.verdict()
    for tab, charts in {"Attenuation": 1, "Budget": 2, "Diversity": 1}.items():
        visitor.tab(tab)
        assert visitor.charts() == charts, tab
    visitor.choose("Add a gateway", "Berlin")
    assert visitor.verdict().startswith("Meets 99.9 %: 1 gateway and 1 spare")
    assert visitor.charts() == 2
    assert visit(visitor.page.url).figures()["Availability"] == visitor.figures()["Availability"]
    visitor.type("Satellite longitude (°)", -120)
    assert "below the horizon" in visitor.errors()
