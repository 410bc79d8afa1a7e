from tests.hybrid.test_records import WATER_CSV

MIAMI = "station.name=miami-typical&site.latitude_deg=25.8&site.longitude_deg=-80.3"


def test_the_city_hop_opens_and_its_advice_works(visit):
    visitor = visit("hybrid")
    assert "Misses 99.999 %" in visitor.verdict()
    assert visitor.figures()["Availability"] == "99.9975 %"
    assert visitor.charts() == 2
    visitor.type("Radio margin (dB)", 42.7)
    assert "Meets 99.999 %" in visitor.verdict()
    for tab in visitor.tabs()[1:]:
        visitor.tab(tab)
        assert visitor.charts() or tab == "Model"
        assert not visitor.errors()
    visitor.choose("Weather", "Bundled station")
    assert "Hourly rain understates short downpours" in visitor.text()


def test_a_gateway_warns_of_oxygen_and_takes_a_record_of_cloud_water(visit, tmp_path):
    visitor = visit("hybrid?example=lyon-gateway&link.frequency_ghz=60")
    assert "oxygen absorbs strongly" in visitor.text()
    (tmp_path / "water.csv").write_text(WATER_CSV)
    visitor.choose("Weather", "Your own record")
    visitor.upload("Weather record", tmp_path / "water.csv")
    assert visitor.figures()["Optical outage"] == "50 %"
    visitor.choose("Weather", "Climate statistics")
    assert visitor.figures()["Optical outage"] == "43.7 %"


def test_miami_carried_over_keeps_its_rain_in_the_climate_statistics(visit):
    visitor = visit(f"terrestrial?link.range_km=2.8&target.availability_pct=99.9&{MIAMI}")
    visitor.click("Add a radio back-up")
    visitor.choose("Weather", "Climate statistics")
    assert "25.8" in visitor.value("Place")
    assert "rain.source=site" in visitor.page.url and "fog.source=site" in visitor.page.url
