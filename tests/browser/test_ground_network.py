from tests.support import sample


def test_choosing_sites_and_a_target_out_of_reach(visit):
    visitor = visit("ground_network")
    assert visitor.figures()["Sites needed"] == "8"
    assert visitor.charts() == 2

    with visitor.acting():
        berlin = visitor.page.locator(".js-plotly-plot").first.locator(".scatterlayer .trace").last.locator(".point")
        berlin.first.hover(force=True)
        visitor.page.wait_for_selector(".hovertext")
        berlin.first.click(force=True)
    assert "of the 21 sites" in visitor.verdict()

    visitor.type("Add a station", "Hamburg")
    assert "of the 22 sites (1 switched off)" in visitor.verdict()
    visitor.undo("add station")
    visitor.click("Feeder link")
    visitor.click("Add a geostationary satellite")
    assert visitor.charts() == 2 and "If all cloud blocked" in visitor.figures()
    visitor.undo("satellite")

    visitor.type("Target availability (%)", 99)
    assert "No network of these sites (1 switched off) reaches 99 %" in visitor.verdict()
    assert visitor.figures()["Sites needed"] == "out of reach"

    visitor.choose("Candidates", "Netherlands, 6 sites by month")
    visitor.click("Months")
    assert visitor.figures()["Worst month"] == "January"
    visitor.tab("Selection")
    assert "The best sets of 2" in visitor.text()
    assert visitor.charts() == 2


def test_own_sites_a_record_and_a_sounding(visit, tmp_path):
    visitor = visit("ground_network")
    visitor.tab("Your data")
    (tmp_path / "sites.csv").write_text("name,lat,lon,clear_pct\n<b>A</b>,28,-16,80\nB,35,25,70\nC,95,0,70\n")
    visitor.upload("Sites (CSV)", tmp_path / "sites.csv")
    assert "line 4" in visitor.errors()
    (tmp_path / "sites.csv").write_text("name,lat,lon,clear_pct\n<b>A</b>,28,-16,80\nB,35,25,70\n")
    visitor.upload("Sites (CSV)", tmp_path / "sites.csv")
    assert visitor.figures()["Availability"] == "94 %"

    visitor.click("Record")
    visitor.upload("Cloud record", *sorted(sample("cloud").glob("knmi_*")))
    visitor.click("Fit")
    assert visitor.figures()["In the record"] == "54.7 %"
    assert visitor.figures()["Fitted correlation distance"] == "494 km"

    visitor.tab("Sounding")
    visitor.upload("Sounding", sample("soundings/wyoming_perth_2010-03-22_00z.txt"))
    assert "No practical margin covers that" in visitor.text()
    assert visitor.charts() == 2
