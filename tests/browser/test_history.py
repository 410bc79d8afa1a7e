"""Nothing that a visitor entered is lost or changed unasked: in a reload, a race, a carry or a grid."""

import re

from playwright.sync_api import expect

from tests.browser.test_terrestrial import FOGGY_QUARTER


def test_an_upload_and_a_pin_survive_a_carry_back_a_reload_and_an_example(visit, tmp_path):
    (tmp_path / "fog.csv").write_text(FOGGY_QUARTER)
    visitor = visit("")
    visitor.go_to("Optical", "Terrestrial FSO")
    assert visitor.page.url.endswith("?example=new-york-rooftops")
    visitor.back()
    assert visitor.page.url == f"{visitor.url}/"
    visitor.go_to("Optical", "Terrestrial FSO")
    example = visitor.chosen("Example")
    visitor.click("Pin")
    visitor.type("Range (km)", 1.5)
    assert visitor.chosen("Example") == f"Edited: {example}"
    visitor.choose("Weather", "Your own record")
    visitor.upload("Weather record", tmp_path / "fog.csv")
    figures, address = visitor.figures(), visitor.page.url

    def all_is_there():
        assert (visitor.figures(), visitor.errors(), visitor.page.url) == (figures, "", address)
        assert "fog.csv" in visitor.page.locator(".fl-facts").first.inner_text()
        assert visitor.chosen("Example") == "Your own data" and "Compare (1)" in visitor.text()

    visitor.click("Add a radio back-up")
    assert visitor.chosen("Example") == "Carried from Terrestrial FSO" and "fog.csv" in visitor.text()
    visitor.back()
    all_is_there()
    visitor.reload()
    all_is_there()
    visitor.undo("carry")
    visitor.redo()
    assert "/hybrid" in visitor.page.url and visitor.value("Range (km)") == "1.5"
    visitor.undo("carry")
    all_is_there()
    visitor.choose("Example", example)
    assert "fog.csv" not in visitor.text()
    visitor.back()
    all_is_there()

    assert visitor.page.evaluate("sessionStorage['fadeline-visit']") not in address
    other = visit(address)
    assert "does not fit in a link" in other.errors()
    assert "fog.csv" not in other.text() and "Compare (1)" not in other.text()


def test_widgets_that_are_drawn_late_or_answered_late_change_no_input(visit):
    visitor, held = visit("validation", has_touch=False), []  # an option gives a new browser context
    page = visitor.page
    page.route(re.compile(r"static/js/(Slider|TextInput)"), lambda route: held.append(route))
    page.goto(f"{visitor.url}/lmds_coverage")
    page.wait_for_function("window.runs > 0")
    runs = page.evaluate("window.runs")
    page.get_by_role("tab", name="Model").click()
    page.wait_for_function(f"window.runs > {runs}")
    assert held and not page.get_by_role("slider").count()
    for route in held:
        route.continue_()
    visitor.settle()
    visitor.tab(visitor.tabs()[0])
    assert re.search(r"\?example=[\w-]+$", page.url)

    def answered(action):
        runs = page.evaluate("window.runs")
        action()
        page.wait_for_function(f"window.runs > {runs}")

    box = page.get_by_role("textbox", name="Frequency (GHz)", exact=True)
    opening = box.input_value()
    with visitor.answers_held_back():
        box.fill("26")
        answered(lambda: box.press("Enter"))
        answered(page.get_by_role("tab", name="Model").click)
    assert box.input_value() == "26" and page.url.endswith("link.frequency_ghz=26")
    visitor.type("Frequency (GHz)", 32)
    with visitor.answers_held_back():
        for _ in range(2):
            answered(page.locator(".st-key-undo button:visible").click)
    assert box.input_value() == opening
    visitor.redo()
    assert box.input_value() == "26"


def test_typed_stations_wait_while_half_typed_and_outlive_a_bad_paste_and_an_upload(visit, tmp_path):
    visitor = visit("ground_network", height=1000, permissions=["clipboard-read", "clipboard-write"])
    visitor.tab("Your data")
    page = visitor.page
    grid = page.get_by_test_id("stDataFrame")

    def lists(*names):
        expect(grid.locator("tbody td").filter(has_text=re.compile(r"^[A-Z]"))).to_have_text(names)

    def click_row(number):
        box = grid.bounding_box()
        page.mouse.click(box["x"] + 80, box["y"] + 33 * (number + 0.5))
        visitor.settle()

    click_row(1)
    grid.evaluate("grid => grid.original = true")
    top = grid.bounding_box()["y"]
    for column, text in enumerate(["Teide", "28.3", "-16.5"]):
        if column:
            page.keyboard.press("Enter")
        page.locator("#portal :is(input, textarea)").fill(text)
        with visitor.acting():
            page.keyboard.press("Tab")
        assert not visitor.errors() and grid.evaluate("grid => grid.original")
        if column < 2:
            assert '"Teide" is not used yet' in visitor.text() and grid.bounding_box()["y"] == top
            assert not re.search(r"sites\.\d|_pct|_deg|cloud\.model", str(page.locator(".fl-notice").all_inner_texts()))
    assert "Teide" in page.url and "not used yet" not in visitor.text()

    click_row(2)
    page.keyboard.press("Escape")
    visitor.settle()
    rows = "\n".join(f"S{n}\t{30 + n}\t{'' if n == 3 else 10 * n}" for n in range(6))
    page.evaluate("rows => navigator.clipboard.writeText(rows)", rows)
    with visitor.acting():
        page.keyboard.press("Control+v")
    expect(page.get_by_test_id("stApp")).to_contain_text('"S3" is not used yet')  # a paste may take two runs
    visitor.settle()
    assert not visitor.errors()
    assert visitor.page.url.count("%22name%22") == 6
    visitor.undo("Sites")
    lists("Teide")

    (tmp_path / "sites.csv").write_text("name,lat,lon,clear_pct\nSkinakas,35,25,70\n")
    visitor.upload("Sites (CSV)", tmp_path / "sites.csv")
    lists("Skinakas", "Teide")
    assert visitor.chosen("Example") == "Your own data"


def test_on_a_phone_no_button_covers_a_charts_title(visit):
    visitor = visit("terrestrial", width=390, height=844, has_touch=True, is_mobile=True)
    for plot in visitor.page.locator("[class*=st-key-plot-]").all():
        title = plot.locator(".gtitle").bounding_box()
        for tools in (plot.locator(".modebar"), plot.locator(".stDownloadButton button:visible")):
            box = tools.bounding_box()
            assert box["y"] + box["height"] <= title["y"] + 1
        assert title["y"] + title["height"] <= plot.locator(".nsewdrag").first.bounding_box()["y"]
