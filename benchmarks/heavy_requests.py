"""The slowest things that a visitor may ask of the dashboard, each at its stated limit."""

import asyncio

import numpy as np
import pandas as pd

from benchmarks.wire_visitor import WireVisitor
from models.explore.links import MOST_ROWS
from models.files.sites.sectors import MOST_SECTORS


def thirty_years() -> bytes:
    chance, times = np.random.default_rng(1), pd.date_range("1990-01-01", "2020-01-01", freq="5min")
    visibility = chance.choice([0.2, 0.8, 4, 10], len(times), p=[0.01, 0.02, 0.17, 0.8])
    rain = chance.choice([0, 0.5, 2.5], len(times), p=[0.9, 0.07, 0.03])
    return pd.DataFrame({"time": times, "visibility_km": visibility, "rain_mm_h": rain}).to_csv(index=False).encode()


def heavy_requests() -> dict:
    """The files are made beforehand, so that making them takes nothing from the measurement."""
    record = thirty_years()
    sectors = "x_km,y_km,azimuth_deg,channel\n" + "".join(
        f"{6 * (n // 4 % 20)},{6 * (n // 80)},{45 + 90 * (n % 4)},{n % 2}\n" for n in range(MOST_SECTORS)
    )
    links = "link.range_km\n" + "".join(f"{1 + n / MOST_ROWS}\n" for n in range(MOST_ROWS))

    async def long_record(visitor: WireVisitor) -> None:
        await visitor.open("terrestrial")
        await visitor.choose("Weather", "Your own record")
        await visitor.upload("Weather record", "thirty-years.csv", record)
        assert "thirty-years.csv" in visitor.text()

    async def large_network(visitor: WireVisitor) -> None:
        await visitor.open("lmds_interference")
        await visitor.tab("Network")
        await visitor.pick("Network", "Your sectors")
        await visitor.upload("Sector list", "sectors.csv", sectors.encode())
        await visitor.tab("Map")
        await visitor.pick("Weather", "In rain")
        await visitor.press("Compute the maps in rain")

    async def layout_search(visitor: WireVisitor) -> None:
        best = "relays.placement=optimal&relays.power=optimal"
        await visitor.open("relays", f"relays.count=10&turbulence.model=gamma_gamma&{best}")
        await visitor.press("Find the best layout")

    async def new_place(visitor: WireVisitor) -> None:
        await visitor.open("rain", "site.latitude_deg=10.3&site.longitude_deg=105.6")

    async def long_batch(visitor: WireVisitor) -> None:
        await visitor.open("terrestrial")
        await visitor.tab("What if")
        await visitor.pick("What if", "Batch")
        await visitor.upload("Links, one a row", "links.csv", links.encode())
        await visitor.press("Run")
        await asyncio.sleep(8)
        await visitor.press("Stop")

    return {
        "Thirty years of five-minute weather": long_record,
        f"The rain map of {MOST_SECTORS} sectors": large_network,
        "The best layout of ten amplifying relays": layout_search,
        "A place that loads the ITU-R maps": new_place,
        f"A batch of {MOST_ROWS} links, until stopped": long_batch,
    }
