from playwright.sync_api import expect

from tests.browser.test_lmds_interference import click_map
from tests.lmds_codes.test_study import LIST


def test_a_target_is_costed_a_user_chosen_and_subscribers_loaded(visit, tmp_path):
    visitor = visit("lmds_codes")
    assert visitor.figures()["Power rise"] == "1.9 dB" and visitor.charts() == 3
    visitor.click("Code tree")
    click_map(visitor, 0.5, 0.2)
    assert "terminal.x_km=" in visitor.page.url
    expect(visitor.page.locator(".js-plotly-plot").nth(1)).to_contain_text("is sent 1 code")
    visitor.type("Target CIR (dB)", 18)
    assert "No assignment meets 18 dB: the best target is 17.6 dB" in visitor.verdict()
    visitor.click("Your subscribers")
    for y_km in (-101, 0.2):
        (tmp_path / "list.csv").write_text(LIST.format(y_km))
        visitor.upload("Subscriber list", tmp_path / "list.csv")
        assert ("list.csv, line 3" in visitor.errors()) == (y_km < 0)
    assert "Near,0.5,0.2,30" in visitor.download("Results as CSV", tmp_path / "out.csv").read_text("utf-8")
    for tab in ("Target", "Schemes", "What if", "Model"):
        visitor.tab(tab)
        assert not visitor.errors() and (visitor.charts() or tab in ("What if", "Model"))


def test_the_storm_plays_without_the_server(visit):
    visitor = visit("lmds_codes")
    visitor.tab("Storm")
    visitor.click("Send a storm across")
    play = visitor.page.get_by_text("Play", exact=True)
    play.wait_for()
    visitor.settle()
    runs = visitor.page.evaluate("window.runs")
    assert visitor.play_film(3) == 0
    assert visitor.page.evaluate("window.runs") == runs
    assert "Lost to noise in the storm" in visitor.figures()
