"""The candidate sites of a scenario, and what is known of their cloud."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

import numpy as np

from ....climate.cloud_correlation import LawFit, fit_law
from ....climate.records.cloud_record import CloudRecord
from ....climate.world.cloud import CREDIT, SUMMIT_CAVEAT
from ....errors import InputError, quoted, suggestion
from ....files.tabular.headings import simplified
from ....geo.geodesy import distance_matrix_km
from ....numerics import MONTH_DAYS, Array, lazy
from ....wording import some_of
from .sites import MOST_VALUES, Candidate, CloudCover, catalogue, refuse_repeats

_POSITION = ("latitude_deg", "longitude_deg", "altitude_m")


class Candidates:
    """The sites on offer are those of the record, or else the user's table, or else the catalogue."""

    def __init__(
        self,
        listed: tuple[Candidate, ...],
        record: CloudCover | None,
        use: tuple[str, ...],
        mask_step_min: float,
        skip: tuple[str, ...] = (),
    ) -> None:
        self.offered = offered_sites(listed, record)
        refuse_repeats(site.name for site in self.offered)
        known = {site.name.casefold(): site.name for site in self.offered}
        self.unknown = [
            f"{quoted(name)} in network.use is not a site. {suggestion(name, known.values())}"
            for name in use
            if name.casefold() not in known
        ]
        wanted = {name.casefold() for name in use if name.casefold() in known}
        wanted = (wanted or known.keys()) - {name.casefold() for name in skip}
        rows = [row for row, site in enumerate(self.offered) if site.name.casefold() in wanted]
        if not rows:
            raise InputError("No site that could be used is left switched on (network.skip). Switch one on.")
        self.sites = [self.offered[row] for row in rows]
        self.names = [site.name for site in self.sites]
        self.record = _cloud_record(record, rows) if record else _mask_record(self.sites, mask_step_min)
        self.fractional = record is not None and record.reading == "fractional"
        if self.record is not None and not len(self.record):
            raise InputError("There is no sample at which every candidate has data. Leave out the site with the gaps.")
        for site in self.sites if self.record is None else ():
            if site.clear_pct is None and site.monthly_clear_pct is None and not site.place:
                raise InputError(
                    f"The site {quoted(site.name)} has no position and no share of clear sky. "
                    "Give its latitude and longitude, or clear_pct, or load a cloud record."
                )
        self.unplaced = [site.name for site in self.sites if not site.place]
        self.fit = lru_cache(maxsize=4)(self._fit)

    def __len__(self) -> int:
        return len(self.sites)

    @lazy
    def distance_km(self) -> Array | None:
        return None if self.unplaced else distance_matrix_km([site.place for site in self.sites if site.place])

    @lazy
    def periods(self) -> tuple[Array, Array]:
        """Each site's share of cloud in each month, or in the year alone, and the periods' weights."""
        if (record := self.record) is not None:
            blocked = record.cover if self.fractional else record.cloudy
            if record.month is None or len(samples := np.bincount(record.month)) < 12 or not samples.all():
                return blocked.mean(axis=1, keepdims=True, dtype=float), np.ones(1)
            return np.array([record.by_month(row) for row in blocked]), samples
        if any(site.clear_by_month_pct for site in self.sites):
            clear_pct = np.array([site.clear_by_month_pct or (site.clear_pct,) * 12 for site in self.sites])
            return 1 - clear_pct / 100, MONTH_DAYS
        return 1 - np.array([[site.clear_pct] for site in self.sites]) / 100, np.ones(1)

    @property
    def cloudy(self) -> Array:
        """Each site's share of cloud in the year."""
        cloudy, weights = self.periods
        return np.asarray(cloudy @ weights / weights.sum())

    @property
    def middle_longitude_deg(self) -> float:
        """The whole degree nearest to the sites' mean direction."""
        east = np.radians([site.longitude_deg for site in self.sites if site.longitude_deg is not None])
        return float(np.degrees(np.arctan2(np.sin(east).sum(), np.cos(east).sum())).round())

    def map_warnings(self, rows: Iterable[int] | None = None) -> Iterator[str]:
        """Which of these sites, or of all, take their cloud from the world map, and which of those are summits."""
        sites = self.sites if rows is None else [self.sites[row] for row in rows]
        mapped = {site.name: cloud for site in sites if self.record is None and (cloud := site.mapped_cloud)}
        if mapped:
            yield (
                f"The cloud of {some_of(list(mapped))} is from the world map ({CREDIT}). It includes thin cirrus, "
                "and misses what is local. Give measured shares or a record where you have them."
            )
        if summits := [name for name, cloud in mapped.items() if cloud.on_summit]:
            yield f"High above the surroundings: {some_of(summits)}. {SUMMIT_CAVEAT}"

    def as_rows(self) -> list[Candidate]:
        """Every site on offer as a row of the table. Those of a record get its share of clear sky."""
        if self.record is None:
            return self.offered
        shares = dict(zip(self.names, (100 - 100 * np.diag(self.record.together)).round(1).tolist(), strict=True))
        return [site.model_copy(update={"clear_pct": shares.get(site.name)}) for site in self.offered]

    def _fit(self, short_km: float) -> LawFit | None:
        if self.record is None or self.distance_km is None:
            return None
        if not self.fractional:
            return fit_law(self.record.together, self.distance_km, short_km)
        together = (self.record.cover @ self.record.cover.T).astype(float) / len(self.record)
        np.fill_diagonal(together, self.record.cover.mean(axis=1, dtype=float))
        return fit_law(together, self.distance_km, short_km)


candidates_of = lru_cache(maxsize=10)(Candidates)


def offered_sites(listed: tuple[Candidate, ...], record: CloudCover | None) -> list[Candidate]:
    return _record_sites(record, listed) if record else _named(listed)


def _named(listed: tuple[Candidate, ...]) -> list[Candidate]:
    return [site.model_copy(update={"name": site.name.strip() or f"Site {n}"}) for n, site in enumerate(listed, 1)]


def _record_sites(record: CloudCover, listed: tuple[Candidate, ...]) -> list[Candidate]:
    """A site is placed by the row of the same name, or else by its file, or else by a catalogue."""
    bundled = {simplified(site.name): site for name in ("germany", "netherlands") for site in catalogue(name)}
    own = {simplified(site.name): site for site in listed if site.place}
    sites = []
    for row, name in enumerate(record.sites):
        keys = simplified(name), simplified(name.partition(" (")[0])
        place = next((own[key] for key in keys if key in own), None)
        given = [float(column.values[row]) for column in (record.latitude_deg, record.longitude_deg) if len(column)]
        if place is None and given and np.isfinite(given).all():
            place = Candidate(latitude_deg=given[0], longitude_deg=given[1])
        place = place or next((bundled[key] for key in keys if key in bundled), Candidate())
        sites.append(Candidate(name=name, **{key: getattr(place, key) for key in _POSITION}))
    return sites


def _cloud_record(record: CloudCover, rows: list[int]) -> CloudRecord:
    cover_pct = record.cover_by_site_pct[rows]
    return CloudRecord.from_cover(cover_pct, record.threshold_pct, record.step_min, record.start_time())


def _mask_record(sites: list[Candidate], step_min: float) -> CloudRecord | None:
    lengths = [len(site.cloud_mask or "") for site in sites]
    if not any(lengths):
        return None
    if min(lengths) != max(lengths):
        short, long = (sites[lengths.index(extreme(lengths))].name for extreme in (min, max))
        raise InputError(
            f"The cloud_mask of {quoted(short)} has {min(lengths)} samples and that of {quoted(long)} has "
            f"{max(lengths)}. Give every site as many, with - for no data."
        )
    if sum(lengths) > MOST_VALUES:
        raise InputError(f"The masks have {sum(lengths):,} samples in all. The limit is {MOST_VALUES:,}.")
    return CloudRecord.from_cover(np.array([site.cover_pct() for site in sites]), 50, step_min)
