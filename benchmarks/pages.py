"""In real Chromium, the time from moving a slider to the last redrawn chart, beside a bare Streamlit page.

`python -m benchmarks.pages [moves] [starts] [STUDY...]`. Both servers have the same settings.
Moves alternate between the two pages. They take the leading sliders in turn, each to a value not seen before, so that
no cache of results can answer.
"""

import itertools
import json
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import report
from tests.browser import driver
from ui.menu import STUDY_TITLES

MOVES = 15
STARTS = 3
WIDGETS = (
    "stSlider", "stTextInput", "stSelectbox", "stCheckbox", "stButtonGroup", "stExpander", "stButton", "stPopover",
    "stDownloadButton", "stTab",
)  # fmt: skip
MAPS = ("lmds_coverage", "lmds_interference", "lmds_codes")
VIEWS = [
    (title, name, None, 1.5 if name in MAPS else 1.25) for name, title in STUDY_TITLES.items() if name != "network"
]
"""A network is changed in its grids, which `benchmarks.network` times."""
VIEWS += [("Interference maps, in rain", "lmds_interference", "In rain", 1.5)]
BARE = (sys.executable, "-m", "streamlit", "run", Path(__file__).with_name("bare_page.py"), "--server.headless=true")

WATCH = """() => {
    document.addEventListener("keydown", () => window.movedAt = performance.now(), true);
    new MutationObserver(changes => {
        if (changes.some(change => change.target.closest?.(".main-svg"))) window.drawnAt = performance.now();
    }).observe(document, {subtree: true, childList: true, attributes: true});
}"""
IN_UPPER_HALF = "slider => 2 * slider.value > Number(slider.min) + Number(slider.max)"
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


def moves_ms(visitor: driver.Visitor) -> Iterator[float]:
    """Each slider heads for its further end. A move that redraws no chart is not counted."""
    visitor.page.evaluate(WATCH)
    sliders, keys = visitor.page.get_by_role("slider"), {}
    for move in range(5 * MOVES):
        slider = sliders.nth(move % sliders.count())
        inwards = "ArrowLeft" if slider.evaluate(IN_UPPER_HALF) else "ArrowRight"
        key = keys.setdefault(slider.get_attribute("aria-label"), inwards)
        if slider.input_value() == slider.get_attribute("min" if key == "ArrowLeft" else "max"):
            continue
        slider.focus()
        with visitor.acting():
            slider.press(key)
        if (taken := visitor.page.evaluate("window.drawnAt - window.movedAt")) > 0:
            yield taken


def compare_moves(browser, url: str, bare_url: str, path: str, click: str | None, plan: Path) -> tuple[float, float]:
    ours = driver.Visitor(browser, url).open(path)
    if click:
        ours.click(click)
    save_plan(ours, plan)
    bare = driver.Visitor(browser, bare_url).open(f"?like={plan.stem}")
    times = list(itertools.islice(zip(moves_ms(ours), moves_ms(bare), strict=False), MOVES))
    assert len(times) == MOVES, "too few moves redrew a chart"
    for visitor in (ours, bare):
        visitor.context.close()
    return statistics.median(t[0] for t in times), statistics.median(t[1] for t in times)


def first_chart_s(browser, server, path: str, plan: Path | None = None) -> float:
    """From starting the server's process, in a browser with nothing cached."""
    start = time.perf_counter()
    with server() as url:
        visitor = driver.Visitor(browser, url)
        visitor.page.goto(f"{url}/{path}", wait_until="commit")
        visitor.page.wait_for_function("document.querySelector('.js-plotly-plot .main-svg')")
        taken = time.perf_counter() - start
        if plan and not plan.exists():
            visitor.settle()
            save_plan(visitor, plan)
        visitor.context.close()
    return taken


def compare_starts(browser, path: str, plan: Path) -> tuple[float, float]:
    times = [
        (first_chart_s(browser, driver.server, path, plan), first_chart_s(browser, bare_server, f"?like={plan.stem}"))
        for _ in range(STARTS)
    ]
    return statistics.median(t[0] for t in times), statistics.median(t[1] for t in times)


def main() -> None:
    parts = {"moves", "starts"} & set(sys.argv) or {"moves", "starts"}
    views = [view for view in VIEWS if view[1] in sys.argv] or VIEWS
    with tempfile.TemporaryDirectory() as folder, driver.chromium() as browser:
        os.environ["BARE_PLANS"] = folder
        if "moves" in parts:
            with driver.server() as url, bare_server() as bare_url:
                for number, (title, path, click, most) in enumerate(views):
                    ours, bare = compare_moves(browser, url, bare_url, path, click, Path(folder, f"{number}.json"))
                    report(f"{title}: {ours:.0f} ms against {bare:.0f} ms", ours / bare, "×", under=most)
        for title, path, click, _ in views:
            if "starts" in parts and not click:
                ours, bare = compare_starts(browser, path, Path(folder, f"{path}.json"))
                report(f"{title}, fresh server: {ours:.1f} s against {bare:.1f} s", ours / bare, "×", under=1.5)


if __name__ == "__main__":
    main()
