"""Planning a network on its page."""

from playwright.sync_api import expect


def beside_the_map(visitor, name):
    with visitor.acting():
        visitor.page.get_by_role("radio", name=name, exact=True).click()


def test_a_hop_is_clicked_changed_as_a_link_and_brought_back_and_own_lists_replace_the_example(visit, tmp_path):
    visitor = visit("network")
    assert "5 of 10 sites miss" in visitor.verdict()
    on_fourth_hop = """() => {
        const chart = document.querySelector(".js-plotly-plot"), {xaxis, yaxis} = chart._fullLayout;
        const hops = chart._fullData.find(trace => trace.opacity === 0), at = hops.customdata.indexOf(4) + 4;
        const {left, top} = chart.getBoundingClientRect();
        return [left + xaxis._offset + xaxis.d2p(hops.x[at]), top + yaxis._offset + yaxis.d2p(hops.y[at])];
    }"""
    x, y = visitor.page.evaluate(on_fourth_hop)
    visitor.page.mouse.move(x, y, steps=3)
    with visitor.acting():
        visitor.page.mouse.click(x, y, delay=120)
    visitor.click("Open in Plan a link")
    expect(visitor.page.locator("h1")).to_have_text("Plan a link")
    expect(visitor.page.get_by_text("A: Water tank, 40 m")).to_be_visible()
    visitor.settle()
    visitor.type("Target availability (%)", "99.9")
    visitor.choose("Radio", "Cambium PTP 800 ODU-B (FCC), 18 GHz, 10 MHz")
    visitor.click("Back to the network")
    expect(visitor.page.get_by_text("Every site meets 99.99 %")).to_be_visible()
    expect(visitor.page.get_by_text("your changes under Target")).to_be_visible()
    visitor.settle()
    visitor.undo("Water tank - Exchange")
    visitor.tab("What to change")
    with visitor.acting():
        visitor.page.locator(".st-key-network-apply-0 button").click()
    expect(visitor.page.get_by_text("Every site meets 99.99 %")).to_be_visible()

    visitor.tab("Map")
    (tmp_path / "sites.csv").write_text("name,lat,lon,uplink\nCore,45.46,9.19,yes\nNorth,45.49,9.2,no\n")
    (tmp_path / "hops.csv").write_text("from,to\nCore,Nort\n")
    beside_the_map(visitor, "Sites")
    visitor.upload("Sites", tmp_path / "sites.csv", tmp_path / "hops.csv")
    expect(visitor.page.get_by_text('There is no site "Nort"')).to_be_visible()
    expect(visitor.page.get_by_role("radio", name="Hops", exact=True)).to_be_visible()
