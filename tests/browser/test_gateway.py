"""The radio gateway page in real Chromium."""

import models


def test_a_spare_cures_a_gateway_that_misses_and_every_tab_draws(visit):
    visitor = visit("gateway")
    assert visitor.verdict().startswith("Misses 99.9 %: Athens")
    visitor.apply()
    assert visitor.verdict().startswith("Meets")
    visitor.click(visitor.page.locator(".st-key-undo button:visible p").inner_text())
    assert visitor.verdict().startswith("Misses")
    visitor.click("Loop delay")
    visitor.click("Add a delay of 0.5 s")
    assert visitor.charts() == 2 and visitor.figures()["Loop margin"] == "0.43 dB"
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


def test_a_network_that_takes_seconds_waits_for_its_button(visit, tmp_path):
    rows = [{"latitude_deg": 36 + number, "longitude_deg": 20} for number in range(15)]
    scenario = models.example("gateway").with_changes({"gateways": rows, "network.required_sites": 13})
    (path := tmp_path / "sixteen.toml").write_text(scenario.to_toml(), encoding="utf-8")
    visitor = visit("gateway")
    visitor.open_scenario(path)
    assert "Fewer spares would be quicker" in visitor.text() and not visitor.figures()
    visitor.click("Run the network")
    assert "13 gateways and 3 spares" in visitor.verdict()
