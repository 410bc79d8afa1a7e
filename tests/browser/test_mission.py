def test_every_view_draws_a_named_station_cures_the_loss_and_long_work_waits(visit):
    visitor = visit("mission")
    assert "Misses the target" in visitor.verdict() and visitor.charts() == 2
    for tab, other in {"Buffer": "Size and season", "Worth": "How many"}.items():
        visitor.tab(tab)
        assert visitor.charts() == 1
        visitor.click(other)
        assert visitor.charts() == 2
    visitor.type("Add a station", "Paranal")
    assert "Meets the target" in visitor.verdict() and "Paranal" in visitor.page.url
    visitor.open("mission?example=best-three&series.runs=60")
    assert "This takes about" in visitor.text() and not visitor.charts()
    visitor.click("Run the mission")
    assert "Chosen stations" in visitor.text() and not visitor.errors()
