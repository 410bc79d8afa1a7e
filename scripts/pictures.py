"""Draw the home page's picture of each study, and the README's screenshot: `python -m scripts.pictures`."""

from importlib import import_module
from typing import Any

import models
from charts.gallery import leading_chart
from charts.style import GREY
from models.studies import find_study, study_names
from tests.browser import driver

WIDTH, HEIGHT = 240, 160


def picture_html(study: str) -> str:
    """The study's first chart without its words, on a clear background that suits light and dark."""
    result = models.run(models.example(study, find_study(study).entry.example))
    drawn: Any = leading_chart(result)[1]
    figure = drawn.to_dict()
    for trace in figure["data"]:
        trace |= {"showscale": False, "text": None}
        trace.get("marker", {})["showscale"] = False
    bare = {"title": None, "showticklabels": False, "automargin": False, "constraintoward": "center"}
    layout = figure["layout"]
    layout |= {"title": None, "showlegend": False, "annotations": [], "width": WIDTH, "height": HEIGHT}
    layout |= {"margin": dict.fromkeys("lrtb", 3), "paper_bgcolor": "rgba(0,0,0,0)", "plot_bgcolor": "rgba(0,0,0,0)"}
    layout |= {axis: layout[axis] | bare for axis in ("xaxis", "yaxis")} | {"font": {"color": GREY}}
    return str(import_module("plotly.io").to_html(figure, validate=False, config={"staticPlot": True}))


def main() -> None:
    with driver.chromium() as browser:
        page = browser.new_page(device_scale_factor=2)
        for study in study_names():
            page.set_content(picture_html(study))
            path = driver.ROOT / "ui" / "pictures" / f"{study}.png"
            page.locator(".main-svg").first.screenshot(path=path, omit_background=True)
        with driver.server() as url:
            driver.Visitor(browser, url).open("path").screenshot(driver.ROOT / "docs" / "screenshot.png")


if __name__ == "__main__":
    main()
