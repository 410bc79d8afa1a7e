"""The rules that rest on Streamlit's and plotly's private markup still have something to style."""

import re

from tests.support import ROOT


def selectors(*sheets):
    text = "".join((ROOT / "ui" / "styles" / sheet).read_text("utf-8") for sheet in sheets)
    found = re.findall(r"([^{}]+)\{", re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL))
    return {re.sub(r"::after|:hover$", "", selector.strip()) for selector in found if "@media" not in selector}


def test_every_selector_of_a_librarys_markup_finds_an_element(visit, tmp_path):
    unmatched = selectors("streamlit.css", "plotly.css")

    def look():
        unmatched.intersection_update(
            visitor.page.evaluate("all => all.filter(one => !document.querySelector(one))", list(unmatched))
        )

    visitor = visit("")
    look()
    visitor.open("lmds_interference")
    look()
    visitor.open("terrestrial")
    visitor.click("Pin")
    visitor.click("Compare (1)")
    visitor.page.get_by_label("Name of pin A").fill("first")
    visitor.settle()
    look()
    visitor.page.keyboard.press("Escape")
    visitor.tab("What if")
    visitor.click("Batch")
    (tmp_path / "links.csv").write_text("link.range_km\n1\n")
    with visitor.acting():
        visitor.page.get_by_role("tabpanel").locator("input[type=file]").set_input_files(tmp_path / "links.csv")
    visitor.page.get_by_test_id("stSidebar").hover()
    visitor.page.get_by_test_id("stSidebarCollapseButton").get_by_role("button").click()
    visitor.settle()
    look()
    assert not unmatched
