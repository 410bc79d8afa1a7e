"""A small operator's project, and networks of growing size: `python -m benchmarks.network [sizes] [page]`.

Times are the processor's. `page` edits one hop in real Chromium, beside a bare Streamlit page.
"""

import os
import resource
import statistics
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse.csgraph import minimum_spanning_tree

import models
from benchmarks import pages
from benchmarks.measure import report
from models.files.terrain import sample_grid
from models.geo.terrain.tiles import Mosaic
from tests.browser import driver


def fresh_tiles() -> Mosaic:
    """The same ground under another identity, so that no cache knows it."""
    return Mosaic(sample_grid.mosaic().tiles)


def grown(sites: int) -> Any:
    """1.5 hops and 25 customers a site, on the sample grid's hilltops. A quarter of the sites are towers."""
    chance, mosaic = np.random.default_rng(sites), fresh_tiles()
    box, side = mosaic.bounds, 0.94 * np.sqrt(sites / 200)
    middle, size = complex(box.west + box.east, box.south + box.north) / 2, box.north - box.south

    def scattered(*shape: int) -> np.ndarray:
        return middle + side * size * (chance.random(shape) - 0.5 + 1j * (chance.random(shape) - 0.5))

    tried = scattered(sites)[:, None] + 0.01 * (chance.random((sites, 20)) - 0.5) * np.exp(1j * np.arange(20))
    at = tried[np.arange(sites), mosaic.height_m(tried.imag, tried.real).argmax(axis=1)]
    apart = np.abs(at[:, None] - at)
    tree = [tuple(sorted(pair)) for pair in np.transpose(minimum_spanning_tree(apart).nonzero()).tolist()]
    near = [tuple(sorted((a, b))) for a, row in enumerate(np.argsort(apart)[:, 1:6].tolist()) for b in row]
    pairs = list(dict.fromkeys([*tree, *map(tuple, chance.permutation(near).tolist())]))[: 3 * sites // 2]
    tables = {
        "sites": [
            {"name": f"S{n}", "latitude_deg": z.imag, "longitude_deg": z.real, "height_m": 45, "uplink": n % 70 == 1}
            | ({"access": "5.8 GHz access"} if n % 4 == 0 else {})
            for n, z in enumerate(at.tolist())
        ],
        "hops": [{"a": f"S{a}", "b": f"S{b}", "radio": "E-band", "dish_m": 0.3} for a, b in pairs],
        "customers": [{"latitude_deg": z.imag, "longitude_deg": z.real} for z in scattered(25 * sites).tolist()],
        "terrain": {"tiles": mosaic},
    }
    return models.example("network").with_changes(tables)


def whole(scenario: Any) -> tuple[float, Any]:
    start, result = time.process_time(), models.run(scenario)
    assert result.to_dict() and result.verdict and result.warnings is not None
    return time.process_time() - start, result


def sizes() -> None:
    operator = models.example("network")
    whole(operator)
    moved = operator.with_tiles(fresh_tiles()).with_changes({"rain.wet_antenna_db": 2.4})
    report("3 towers, 12 hops and 150 customers, from loaded tiles", whole(moved)[0], "s", under=1)
    changes = [whole(moved.with_changes({"hops.2.height_a_m": 21 + n}))[0] for n in range(7)]
    report("Then one hop changed, with every figure and the advice", 1000 * statistics.median(changes), "ms")
    for sites in (25, 50, 100, 200):
        seconds, result = whole(scenario := grown(sites))
        what = f"{sites} sites, {len(scenario.hops)} hops and {len(scenario.customers)} customers"
        report(what, seconds, "s", under=20 if sites == 200 else None)
    other = models.run(scenario.with_changes({"weather.seed": 1})).site_outage_pct
    scatter = 100 * np.abs(other[other > 0] / result.site_outage_pct[other > 0] - 1) / np.sqrt(2)
    report("Scatter of those 200 sites between two seeds, r.m.s.", np.sqrt(np.mean(scatter**2)), "%", under=5)
    report("The same, at the worst site", scatter.max(), "%")
    report("Peak memory", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000, "MB", under=1000)


def hop_edits_ms(visitor: driver.Visitor) -> Any:
    """Each gives one hop new dishes, in the grid beside the map, such that its colour changes."""
    page = visitor.page
    page.evaluate(pages.WATCH)
    grid = page.get_by_test_id("stDataFrame").first
    grid.click(position={"x": 70, "y": 90})
    for _ in range(4):
        page.keyboard.press("ArrowRight", delay=150)
    for edit in range(40):
        page.keyboard.press("Enter")
        page.locator(".gdg-input, .gdg-clip-region input").first.fill(f"{(0.15, 0.55)[edit % 2] + edit / 1000:.3f}")
        with visitor.acting():
            page.keyboard.press("Enter")
        yield page.evaluate("window.drawnAt - window.movedAt")
        page.keyboard.press("ArrowUp", delay=150)


def in_the_browser() -> None:
    with tempfile.TemporaryDirectory() as folder, driver.chromium() as browser:
        os.environ["BARE_PLANS"] = folder
        with driver.server() as url, pages.bare_server() as bare_url:
            ours = driver.Visitor(browser, url).open("network")
            pages.save_plan(ours, Path(folder, "network.json"))
            with ours.acting():
                ours.page.get_by_role("radio", name="Hops", exact=True).click()
            bare = driver.Visitor(browser, bare_url).open("?like=network")
            times = list(islice(zip(hop_edits_ms(ours), pages.moves_ms(bare), strict=False), 7))
    edit_ms, bare_ms = map(statistics.median, zip(*times, strict=True))
    report(f"One hop changed on the page: {edit_ms:.0f} ms against {bare_ms:.0f} ms", edit_ms / bare_ms, "×", under=2)


if __name__ == "__main__":
    asked = {"sizes", "page"} & set(sys.argv) or {"sizes", "page"}
    if "sizes" in asked:
        sizes()
    if "page" in asked:
        in_the_browser()
