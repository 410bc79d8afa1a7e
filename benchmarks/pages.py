"""In real Chromium, the time from moving a slider to the last redrawn chart, beside a bare Streamlit page.

`python -m benchmarks.pages [STUDY...]`. Both servers have the same settings. Moves alternate between the two pages, and
each goes to a value not seen before, so no cache of results can answer it.
"""

import json
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.measure import report
from tests.browser import driver
from ui.menu import STUDY_TITLES

MOVES = 9
STARTS = 5
WIDGETS = (
    "stSlider", "stTextInput", "stSelectbox", "stCheckbox", "stButtonGroup", "stExpander", "stButton", "stPopover",
    "stDownloadButton", "stTab",
)  # fmt: skip
VIEWS = {title: (name, 1.5) for name, title in STUDY_TITLES.items()}
BARE = (sys.executable, "-m", "streamlit", "run", Path(__file__).with_name("bare_page.py"), "--server.headless=true")

WATCH = """() => {
    document.addEventListener("keydown", () => window.movedAt = performance.now(), true);
    new MutationObserver(changes => {
        if (changes.some(change => change.target.closest?.(".main-svg"))) window.drawnAt = performance.now();
    }).observe(document, {subtree: true, childList: true, attributes: true});
}"""
FIRST_FIGURE = """() => {
    const chart = document.querySelector(".js-plotly-plot");
    const own = (key, value) => key.startsWith("_") || key === "template" ? undefined : value;
    return JSON.parse(JSON.stringify({data: chart.data, layout: {...chart.layout, width: undefined}}, own));
}"""


def bare_server():
    return driver.server(BARE, flags=("--server.port",))


def save_plan(visitor: driver.Visitor, path: Path) -> None:
    widgets = {kind: visitor.page.locator(f'[data-testid="{kind}"]:visible').count() for kind in WIDGETS}
    path.write_text(json.dumps({"widgets": widgets, "figure": visitor.page.evaluate(FIRST_FIGURE)}))


def move_ms(visitor: driver.Visitor) -> float:
    slider = visitor.page.get_by_role("slider").first
    slider.focus()
    with visitor.acting():
        slider.press("ArrowLeft")
    taken = visitor.page.evaluate("window.drawnAt - window.movedAt")
    assert taken > 0, "the move redrew nothing"
    return taken


def compare_moves(browser, url: str, bare_url: str, path: str, plan: Path) -> tuple[float, float]:
    ours = driver.Visitor(browser, url).open(path)
    save_plan(ours, plan)
    bare = driver.Visitor(browser, bare_url).open(f"?like={plan.stem}")
    for visitor in (ours, bare):
        visitor.page.evaluate(WATCH)
    times = [(move_ms(ours), move_ms(bare)) for _ in range(MOVES)]
    for visitor in (ours, bare):
        visitor.context.close()
    return statistics.median(t[0] for t in times), statistics.median(t[1] for t in times)


def first_chart_s(browser, server, path: str) -> float:
    start = time.perf_counter()
    with server() as url:
        visitor = driver.Visitor(browser, url)
        visitor.page.goto(f"{url}/{path}", wait_until="commit")
        visitor.page.locator(".js-plotly-plot .main-svg").first.wait_for()
        taken = time.perf_counter() - start
        visitor.context.close()
    return taken


def main() -> None:
    views = {
        title: view for title, view in VIEWS.items() if view[0].partition("?")[0] in sys.argv[1:] or not sys.argv[1:]
    }
    with tempfile.TemporaryDirectory() as plans, driver.chromium() as browser:
        os.environ["BARE_PLANS"] = plans
        with driver.server() as url, bare_server() as bare_url:
            for number, (title, (path, most)) in enumerate(views.items()):
                ours, bare = compare_moves(browser, url, bare_url, path, Path(plans, f"{number}.json"))
                report(f"{title}: {ours:.0f} ms against {bare:.0f} ms", ours / bare, "×", under=most)
        title, (path, _) = next(iter(views.items()))
        starts = [
            (first_chart_s(browser, driver.server, path), first_chart_s(browser, bare_server, "?like=0"))
            for _ in range(STARTS)
        ]
        ours, bare = (statistics.median(times) for times in zip(*starts, strict=True))
        report(f"A fresh server's first chart, {title}: {ours:.2f} s against {bare:.2f} s", ours / bare, "×", under=1.5)


if __name__ == "__main__":
    main()
