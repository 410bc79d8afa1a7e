"""Derive fog.npz, counted.npz and cloud.npz in data/world. docs/climate.md gives the method.

python -m scripts.derive_world_climate FOLDER

The folder holds the station tables and the cloud grid that data/world/README.md describes.
"""

import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import expit, logit

from models.climate.world import accuracy, cloud, stations
from models.climate.world.accuracy import LEAST_SHARE, Counted
from models.climate.world.fog import SEASON_EDGES_KM
from models.climate.world.stations import SAME_SITE_KM, SEASON_STEP, Stations
from models.climate.world.visibility import FOG, KNOTS_KM, MONTH_SHARE, rising
from models.geo.geodesy import great_circle_km
from models.numerics import Array

THICK_DAY, OTHER_FOG_DAY, FOG_FREE = 1.0, 0.10654, 0.0014
"""The share of hours under 1 km is linear in the shares of days, as fitted at 954 records with both."""
POOLED_KM = 3.0
"""Hourly records this close are one station. The tables' own sites hold records up to 52 km apart."""
PRIOR_HOURS = 5.0
"""A count of hours is drawn towards what is usual, as if so many usual ones had been seen too."""
HAZE = range(FOG + 1, len(KNOTS_KM) - 1)
"""The knots above fog and within every station's limit of reporting."""


def read(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype={"id": str, "daily_id": str}, keep_default_na=False, na_values=[""])


def monthly_share(counts: pd.DataFrame, chosen: "pd.Series[bool]", ids: "pd.Series[str]") -> Array:
    """The chosen rows' share of each month, a row a station."""
    months = counts.filter(regex="^[a-z]{3}_(h|days)$")
    part, whole = months.mul(chosen, axis=0).groupby(counts["id"]).sum(), months.groupby(counts["id"]).sum()
    return (part / whole).reindex(ids).to_numpy()


def hourly_records(folder: Path) -> tuple[pd.DataFrame, Array, Counted]:
    """The records, their shares by month and knot, and their year."""
    records, hours = read(folder / "hourly-stations.csv"), read(folder / "hourly-visibility.csv.gz")
    monthly = np.stack([monthly_share(hours, hours["visibility_km"] < km, records["id"]) for km in KNOTS_KM], -1)
    below = MONTH_SHARE @ monthly
    below[records["source"] == "TMY3", 0] = np.nan  # automatic stations stop near 400 m
    below[(records["commonest_km"] < KNOTS_KM[-1]) | (records["source"] == "TMY3"), -1] = np.nan
    columns = records[["latitude_deg", "longitude_deg", "height_m", "mean_cloud_pct", "at_most_4_oktas_pct"]]
    north, east, height, cover, clear = columns.to_numpy(float).T
    return records, monthly, Counted(north, east, height, below.round(5), cover.round(1), clear.round(1))


def logistic(share: Array, part: Array, whole: Array) -> Callable[[Array], Array]:
    """part / whole as a logistic function of a share's log odds, held level beyond the shares seen."""
    known = ~np.isnan(share + part + whole)
    x, part, whole = logit(np.maximum(share[known], LEAST_SHARE)), part[known], whole[known]

    def deviance(line: Array) -> float:
        log_odds = line[0] + line[1] * x
        return float((whole * np.logaddexp(0, log_odds) - part * log_odds).sum() / whole.sum())

    intercept, slope = minimize(deviance, [0.0, 0.0], method="Nelder-Mead", tol=1e-9).x
    return lambda at: np.asarray(expit(intercept + slope * np.clip(logit(at), x.min(), x.max())))


class Shape:
    """The usual distribution for a share of fog and of hazy days, fitted to the hourly records."""

    def __init__(self, below: Array, hazy_days: Array) -> None:
        fog = below[:, FOG]
        self.denser = [logistic(fog, below[:, knot], below[:, knot + 1]) for knot in range(FOG)]
        explained = np.maximum(hazy_days, fog[:, None])
        self.hazier = {k: logistic(fog, below[:, k] - explained[:, k], 1 - explained[:, k]) for k in HAZE}
        self.clearest = logistic(below[:, -2], below[:, -1] - below[:, -2], 1 - below[:, -2])

    def below(self, fog: Array, hazy_days: Array, seen: Array | None = None, hours: Array | float = 0.0) -> Array:
        """Built outwards from 1 km. Where shares were seen over so many hours, they prevail."""
        below = np.empty(hazy_days.shape)
        below[..., FOG] = fog
        for knot in (*range(FOG - 1, -1, -1), *HAZE, -1):
            if knot == -1:
                usual = below[..., -2] + (1 - below[..., -2]) * self.clearest(below[..., -2])
            elif knot < FOG:
                usual = below[..., knot + 1] * self.denser[knot](fog)
            else:
                explained = np.maximum(hazy_days[..., knot], fog)
                usual = explained + (1 - explained) * self.hazier[knot](fog)
            if seen is not None:
                drawn = (seen[..., knot] * hours + PRIOR_HOURS) / (hours + PRIOR_HOURS / usual)
                usual = np.where(np.isnan(drawn), usual, drawn)
            below[..., knot] = np.minimum(usual, 0.995)
        return np.asarray(expit(rising(logit(below))))


def season(monthly_below: Array) -> Array:
    """Each band's share in each month over its share of the year, drawn a little towards no season."""
    bands = np.diff(monthly_below[..., np.searchsorted(KNOTS_KM, SEASON_EDGES_KM)], prepend=0, append=1)
    year = (MONTH_SHARE @ bands)[:, None]
    ratio = (bands + 0.05 * year + LEAST_SHARE) / (1.05 * year + LEAST_SHARE)
    return np.asarray(np.round(np.log(ratio) / SEASON_STEP).astype(np.int8))


def fog_stations(folder: Path, records: pd.DataFrame, monthly: Array, truth: Counted) -> Stations:
    daily, days = read(folder / "daily-stations.csv"), read(folder / "daily-visibility.csv.gz")
    daily = daily[(daily["reports_fog"] == "yes") & daily["height_m"].notna()]
    thick, other = (monthly_share(days, days["kind"] == kind, daily["id"]) for kind in ("thick", "fog"))
    fog = np.minimum(THICK_DAY * thick + OTHER_FOG_DAY * other + FOG_FREE, 0.99)
    hazy = np.stack([monthly_share(days, days["mean_visibility_from_km"] < km, daily["id"]) for km in KNOTS_KM], -1)
    paired = pd.DataFrame(MONTH_SHARE @ hazy, daily["id"]).reindex(records["daily_id"]).to_numpy()
    shape = Shape(truth.below, paired)
    north, east = truth.latitude_deg, truth.longitude_deg
    together = great_circle_km(north[:, None], east[:, None], north, east) < POOLED_KM
    site = (together & (np.abs(truth.altitude_m[:, None] - truth.altitude_m) < 100)).argmax(axis=1)

    def by_site(values: Array) -> Array:
        means = pd.DataFrame(values.reshape(len(values), -1)).groupby(site).mean()
        return means.to_numpy().reshape(-1, *values.shape[1:])

    sites, seen = records.groupby(site).first(), by_site(truth.below)
    hours = records.groupby(site)["hours"].sum().to_numpy()
    counted = shape.below(np.maximum(seen[:, FOG], LEAST_SHARE), np.zeros_like(seen), seen, hours)
    both = pd.concat([daily, sites])
    return Stations(
        name=np.array([name.encode() for name in both["name"]]),
        country=both["country"].fillna("").to_numpy().astype("S2"),
        latitude_deg=both["latitude_deg"].to_numpy(float),
        longitude_deg=both["longitude_deg"].to_numpy(float),
        altitude_m=both["height_m"].to_numpy(float),
        counted=np.arange(len(both)) >= len(daily),
        no_fog_reported=np.append((thick + other).sum(axis=1) == 0, np.zeros(len(sites), bool)),
        log_odds=logit(np.vstack([shape.below(fog @ MONTH_SHARE, MONTH_SHARE @ hazy), counted])).round(3),
        season=np.vstack([season(shape.below(fog, hazy)), season(by_site(monthly))]),
        error_coefficients=np.empty(0),
        error_by_knot=np.empty(0),
    )


def with_errors(table: Stations, truth: Counted) -> Stations:
    """Fit the 80th percentile of the leave-one-out error, by quantile regression.

    Hourly records are predicted from all stations and from daily ones alone, near and far. Daily stations are predicted
    from each other too, since only they show how the error differs abroad; their own level of error is fitted apart.
    """
    by_row = {key: value for key, value in vars(table).items() if not key.startswith(("_", "error"))}
    daily = replace(table, **{key: value[~table.counted] for key, value in by_row.items()})
    true = logit(np.clip(truth.below, LEAST_SHARE, 0.995))
    at = truth.latitude_deg, truth.longitude_deg, truth.altitude_m
    trials = [
        (table.blend(*at, km), true, 0, weight) for km, weight in ((SAME_SITE_KM, 9), (60, 3), (200, 3), (600, 3))
    ]
    trials += [(daily.blend(*at, km), true, 0, 3) for km in (0, SAME_SITE_KM)]
    foggy = ~daily.no_fog_reported
    at = daily.latitude_deg[foggy], daily.longitude_deg[foggy], daily.altitude_m[foggy]
    trials += [(daily.blend(*at, km), daily.log_odds[foggy], 1, 1) for km in (SAME_SITE_KM, 300)]
    terms = np.vstack([np.insert(blend.error_terms, 0, apart, axis=1) for blend, _, apart, _ in trials])
    errors = np.concatenate([np.abs(blend.log_odds - known)[:, FOG] for blend, known, _, _ in trials])
    weights = np.concatenate([np.full(len(known), weight) for _, known, _, weight in trials])

    def pinball(coefficients: Array) -> float:
        beyond = np.log(errors + 1e-6) - terms @ coefficients
        return float(np.average(np.maximum(0.8 * beyond, -0.2 * beyond), weights=weights))

    bounds = [(None, None)] * 2 + [(0, None)] * (terms.shape[1] - 2)
    coefficients = minimize(pinball, np.zeros(terms.shape[1]), bounds=bounds, tol=1e-12).x[1:]
    first = trials[0][0]
    scaled = np.abs(first.log_odds - true) / np.exp(first.error_terms @ coefficients)[:, None]
    by_knot = np.nanquantile(scaled, 0.8, axis=0)
    return replace(table, error_coefficients=coefficients.round(3), error_by_knot=(by_knot / by_knot[FOG]).round(2))


def fit_cloud(folder: Path) -> None:
    with np.load(folder / "cloud-era5-2014-2023.npz") as stored:
        cover = np.moveaxis(stored["cloud_pct"].astype(float), 0, -1)
    coefficients = np.round(cover @ np.linalg.pinv(cloud.HARMONICS).T).astype(np.int8)
    np.savez_compressed(cloud.FILE, coefficients_pct=coefficients)
    print(f"Cloud: the fit is {np.std(coefficients @ cloud.HARMONICS.T - cover):.1f} points rms from the grid's months")


def main(folder: Path) -> None:
    records, monthly, truth = hourly_records(folder)
    table = with_errors(fog_stations(folder, records, monthly, truth), truth)
    np.savez_compressed(stations.FILE, **vars(table))
    np.savez_compressed(accuracy.FILE, **vars(truth))
    fit_cloud(folder)
    print(f"{len(table.name)} stations; error model {table.error_coefficients}, by knot {table.error_by_knot}")
    for under_km in KNOTS_KM.tolist():
        print(f"Under {under_km:g} km: {accuracy.fog_accuracy(under_km)}")
    print(accuracy.cloud_accuracy(), accuracy.cloud_accuracy(clear_sky=True))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
