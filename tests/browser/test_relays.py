def test_every_view_draws_and_the_margin_moves_the_verdict(visit):
    visitor = visit("relays")
    assert "Use Gamma-Gamma" not in visitor.text()
    assert all(name in visitor.text() for name in ("Fenton-Wilkinson", "Monte Carlo", "Rare events"))
    assert visitor.verdict().startswith("Meets")
    visitor.type("Power margin (dB)", 2)
    assert visitor.verdict().startswith("Misses an outage of 10⁻⁶ by 1.4 dB. Use 3 relays")
    for tab, charts in {"How many": 2, "Where": 2, "Signal": 1}.items():
        visitor.tab(tab)
        assert visitor.charts() == charts
    for view in ("Fade rate and duration", "Errors and capacity"):
        visitor.click(view)
        assert visitor.charts() == 2
    visitor.tab("What if")
    visitor.tab("Model")
    visitor.click("Fading")
    assert visitor.charts() == 1


def test_one_click_leaves_a_lognormal_law_that_is_out_of_range(visit):
    visitor = visit("relays?example=published-5-km")
    assert "outside its range" in visitor.text()
    assert visitor.figures()["Without relays"] == "29.0 dB"
    visitor.click("Use Gamma-Gamma")
    assert "outside its range" not in visitor.text()
    assert visitor.figures()["Without relays"] == "37.0 dB"


def test_slow_work_waits_to_be_asked_for(visit):
    visitor = visit("relays?relays.topology=parallel&relays.power=optimal")
    assert "still to be found" in visitor.verdict()
    visitor.click("Find the best layout")
    visitor.page.get_by_text("still to be found").wait_for(state="detached")
    visitor.settle()
    assert "Rare events" not in visitor.text()
    visitor.click("Simulate down to 10⁻¹²")
    assert "Rare events" in visitor.text()
