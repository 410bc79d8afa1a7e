"""What each listed subscriber gets."""

from typing import Any

import numpy as np

from ...files.export.csv_text import csv_text
from ...files.export.geojson import geojson_points
from ...geo.geodesy import from_local_km
from ...numerics import Array, lazy
from ...systems.cells.coverage.diversity import best_second_station
from ...systems.cells.coverage.service import Service
from ...systems.cells.hills import Hills
from ...wording import availability, distance, exact, with_unit
from .scenario import CoverageScenario, Subscriber

_COMPASS = ("east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east")


def _where(known: Array, values: Any) -> list[Any]:
    return [value if kept else None for kept, value in zip(known, np.asarray(values).tolist(), strict=True)]


class Subscribers:
    def __init__(self, scenario: CoverageScenario, service: Service, hills: Hills | None) -> None:
        self._hills = hills
        self._scenario, self._service, self._rows = scenario, service, scenario.subscribers
        self._mast = (scenario.site.latitude_deg, scenario.site.longitude_deg)
        self.names = [row.name or f"Subscriber {number}" for number, row in enumerate(self._rows, start=1)]
        self.places = scenario.subscriber_places
        self.range_km = np.maximum(np.abs(self.places), 1e-3)
        gain_dbi, trees = scenario.receiver.gain_dbi, scenario.vegetation
        foliage_db = trees.loss_db(self._own("depth_m", trees.depth_m)) - trees.loss_db(trees.depth_m)
        sector_db = scenario.transmitter.sector_db(self.places)
        self._extra_db = self._own("gain_dbi", gain_dbi) - gain_dbi - foliage_db + sector_db
        self.rates_mbps = [row.rate_mbps or scenario.target.rate_mbps for row in self._rows]
        thresholds_db = {rate: service.threshold_db(rate) for rate in set(self.rates_mbps)}
        self._threshold_db = np.array([thresholds_db[rate] for rate in self.rates_mbps])
        self.inside = scenario.cell.holds(self.places)

    @lazy
    def least_height_m(self) -> Array:
        """For sight of the mast over the terrain, rounded up to a decimetre; NaN where the ground is not known."""
        if self._hills is None:
            return np.full(len(self.places), np.nan)
        return np.asarray(
            np.ceil(10 * self._hills.least_height_m(0j, self._scenario.transmitter.height_m, self.places)) / 10
        )

    @lazy
    def hidden(self) -> Array:
        """By the terrain. These get no service."""
        return np.asarray(self.least_height_m > self._own("height_m", self._scenario.receiver.height_m))

    @lazy
    def outage(self) -> Array:
        return np.where(self.hidden, 1.0, self._service.outage(self.range_km, self._threshold_db, self._extra_db))

    @lazy
    def passes(self) -> Array:
        return np.asarray(self.outage <= self._scenario.target.outage)

    def spare_db(self, service: Service) -> Array:
        """What each has over its committed rate's threshold in the target's rain."""
        held_db = service.held_snr_db(self.range_km, self._scenario.target.outage)
        return np.asarray(held_db + self._extra_db - self._threshold_db)

    def _own(self, key: str, usual: float) -> Array:
        return np.array([usual if (value := getattr(row, key)) is None else value for row in self._rows])

    @lazy
    def throughput_mbps(self) -> Array:
        return np.where(self.hidden, 0.0, self._service.throughput_mbps(self.range_km, self._extra_db))

    @lazy
    def sight(self) -> list[float]:
        """1 or 0 by the terrain; where that is not known, the chance over the roofs."""
        mast_m, usual_m = self._scenario.transmitter.height_m, self._scenario.receiver.height_m
        paths = zip(self.range_km.clip(max=100), self._own("height_m", usual_m), strict=True)
        town, unknown = self._scenario.buildings.town, np.isnan(self.least_height_m)
        return [
            town.probability(range_km, mast_m, height_m) if unknown[index] else float(not self.hidden[index])
            for index, (range_km, height_m) in enumerate(paths)
        ]

    def shared_mbps(self) -> tuple[float, float]:
        """What one channel carries among those who are ever up: with equal airtime, and with equal rates."""
        rates = self.throughput_mbps[self.throughput_mbps > 0]
        return (float(rates.mean()), float(1 / (1 / rates).mean())) if len(rates) else (0.0, 0.0)

    @lazy
    def table(self) -> dict[str, list[Any]]:
        """Columns by key. The second station is the neighbouring site of a square grid that helps most."""
        service, radius_km = self._service, self._scenario.cell.radius_km
        sites, both = best_second_station(service, radius_km, self.places, self._extra_db)
        columns: dict[str, Any] = {
            "name": self.names,
            "passes": self.passes,
            "availability_pct": (100 - 100 * self.outage).round(7),
            "fade_margin_db": service.margin_db(self.range_km, None, self._extra_db).round(2),
            "mean_throughput_mbps": self.throughput_mbps.round(2),
            "range_km": self.range_km.round(3),
            "los_probability": np.round(self.sight, 4),
            "second_station": [_COMPASS[round(np.angle(site) * 4 / np.pi)] for site in sites],
            "diversity_availability_pct": (100 - 100 * both).round(7),
            "x_km": self.places.real.round(6),
            "y_km": self.places.imag.round(6),
        }
        if self._hills:
            known = np.isfinite(self.least_height_m)
            columns["in_sight"] = _where(known, ~self.hidden)
            columns["least_height_m"] = _where(known, self.least_height_m)
            for key in ("fade_margin_db", "second_station", "diversity_availability_pct"):
                columns[key] = _where(~self.hidden, columns[key])
        return {key: column if isinstance(column, list) else column.tolist() for key, column in columns.items()}

    def report_rows(self) -> list[dict[str, str]]:
        """As text, the worst first."""
        margins_db = self._service.margin_db(self.range_km, None, self._extra_db)
        return [
            {
                "Subscriber": self.names[index],
                "Target": "Passes" if self.passes[index] else "Fails",
                "Up": availability(100 - 100 * self.outage[index]),
                "At": f"{exact(rate)} Mbit/s" if (rate := self.rates_mbps[index]) else "any rate",
                "Margin": f"Hidden below {self.least_height_m[index]:g} m"
                if self.hidden[index]
                else with_unit(margins_db[index], "dB"),
                "Distance": distance(self.range_km[index]),
                "Own figures": self._own_text(self._rows[index]),
            }
            for index in np.argsort(-self.outage, kind="stable").tolist()
        ]

    @staticmethod
    def _own_text(row: Subscriber) -> str:
        own = {"m high": row.height_m, "dBi": row.gain_dbi, "m of foliage": row.depth_m}
        return ", ".join(f"{exact(value)} {unit}" for unit, value in own.items() if value is not None)

    def csv(self) -> str:
        """It loads again as a subscriber list."""
        own = {
            key: [getattr(row, key) for row in self._rows] for key in ("height_m", "gain_dbi", "depth_m", "rate_mbps")
        }
        columns = self.table | own
        return csv_text(columns, zip(*columns.values(), strict=True))

    def geojson(self) -> str:
        rows = (dict(zip(self.table, cells, strict=True)) for cells in zip(*self.table.values(), strict=True))
        return geojson_points(*from_local_km(self.places.real, self.places.imag, *self._mast), rows)
