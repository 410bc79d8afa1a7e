"""The curves and maps that a cell's charts draw."""

from dataclasses import replace

import numpy as np

from ...geo.plane import centres, mesh
from ...link import modes
from ...link.antennas import WAVELENGTH_M_GHZ
from ...link.budget import Budget
from ...link.power_control import LOOPS
from ...numerics import Array, lazy
from ...propagation.gases import gas_db_km
from ...propagation.radio import impairments
from ...propagation.rain.specific import TILT_DEG
from ...propagation.turbulence.horizontal import itu_scintillation_db
from ...stats.time_series import event_series
from ...systems.cells.coverage import line_of_sight
from ...systems.cells.coverage import service as coverage
from ...systems.cells.coverage.diversity import best_second_station
from ...wording import distance, with_unit
from .result import CoverageResult

Family = tuple[Array, dict[str, Array]]
PHYSICAL, ITU = "Physical model", "ITU-R P.530"
EVENT_STEP_S = 2.0


class Curves:
    def __init__(self, result: CoverageResult) -> None:
        self._result, self._service = result, result.service

    def margin_and_fade(self) -> Family:
        result, service = self._result, self._service
        range_km = np.linspace(0, 1.4 * max(result.range_km, result.max_range_km), 101)[2:]
        fade = service.rain_on(range_km)
        curves = {"margin": service.margin_db(range_km), PHYSICAL: fade.model.level(result.probability)}
        if result.standard or service.method == "itu":
            curves[ITU] = fade.itu.level(result.probability)
        return range_km, curves

    def mode_reaches_km(self) -> dict[str, float]:
        """How far the lowest, a middle and the highest mode meet the target."""
        result, modes = self._result, self._service.modes
        picks = [modes[i] for i in sorted({len(modes) // 2, len(modes) - 1} - {0})]
        faster = {mode.name: self._service.reach_km(result.probability, mode.threshold_db) for mode in picks}
        return {modes[0].name: result.max_range_km, **faster}

    @lazy
    def horizontal_reach_km(self) -> float | None:
        """The lowest mode's, if this cell is vertical but some sectors were horizontal."""
        s = self._result.scenario
        if s.link.polarisation != "vertical" or not s.applies("link.polarisation"):
            return None
        k, alpha = map(float, s.rain.coefficients(s.link.frequency_ghz, TILT_DEG["horizontal"]))
        return replace(self._service, k=k, alpha=alpha).reach_km(self._result.probability)

    def waterfall(self) -> Budget:
        """In the target's rain, with the foliage on a line of its own."""
        result, service, vegetation = self._result, self._service, self._result.scenario.vegetation
        foliage_db, rain_db = float(vegetation.loss_db(vegetation.depth_m)), result.rain_attenuation_db
        radio = replace(service.radio, loss_db=service.radio.loss_db - foliage_db)
        control_db = min(service.reserve_db, rain_db) * (result.fade_margin_db >= 0)
        losses_db = {"foliage": foliage_db, "rain": rain_db, "power control": -control_db}
        return radio.budget(result.range_km, result.thresholds_db[0]).less(losses_db)

    def radius_against_outage(self) -> Family:
        outage, service = np.geomspace(1e-5, 1e-2, 13), self._service
        reaches = {PHYSICAL: service.by("model").reach_km, ITU: service.by("itu").reach_km}
        corner = self._result.scenario.cell.corner
        return 100 * outage, {name: np.array([reach(p) / corner for p in outage]) for name, reach in reaches.items()}

    def radius_against_frequency(self) -> Family:
        """With the same powers and gains."""
        result, service = self._result, self._service
        frequency = np.array([10, 13, 16, 19, 22, 25, 28, 33, 38, 44, 50, 53, 55, 57, 60, 63, 65, 67, 70, 77, 86.0])

        def radius_km(ghz: float, polarisation: str) -> float:
            k, alpha = map(float, result.scenario.rain.coefficients(ghz, TILT_DEG[polarisation]))
            radio = replace(service.radio, frequency_ghz=ghz, gas_db_km=gas_db_km(ghz))
            return (
                replace(service, radio=radio, k=k, alpha=alpha).reach_km(result.probability)
                / result.scenario.cell.corner
            )

        return frequency, {
            p.title(): np.array([radius_km(f, p) for f in frequency]) for p in ("vertical", "horizontal")
        }

    def coverage_against_time(self) -> tuple[Array, dict[str, tuple[Array, Array]]]:
        """For three radii: the share by subscriber, and by the ITU-R area method."""
        result, cell, outage = self._result, self._result.scenario.cell, np.geomspace(1e-5, 1e-2, 16)
        reach_km = np.array([self._service.reach_km(p) for p in outage])
        return 100 * outage, {
            distance(radius): (
                100 * coverage.share_within(reach_km / radius, cell.shape),
                np.array([result.area_coverage_pct(radius, p) for p in outage]),
            )
            for radius in cell.radius_km * np.array([2 / 3, 1, 1.5])
        }

    def sight_against_radius(self) -> Family:
        result = self._result
        radius_km = np.linspace(0.05, 2, 40) * result.scenario.cell.radius_km
        one = np.array([result.town.coverage(radius, *result.heights_m) for radius in radius_km])
        curves = {
            name: 100 * line_of_sight.seen_by_any(one, count)
            for name, count in (("1 mast", 1), ("2 masts", 2), ("4 masts", 4))
        }
        edge = [100 * result.town.probability(radius, *result.heights_m) for radius in radius_km]
        return radius_km, {**{name: np.asarray(curve) for name, curve in curves.items()}, "At the edge": np.array(edge)}

    def sight_against_heights(self) -> Family:
        result, (mast_m, terminal_m) = self._result, self._result.heights_m
        masts = np.linspace(5, max(80, 1.2 * mast_m), 12 if result.hills else 40)
        return masts, {
            f"Terminal at {height:.3g} m": 100 * np.array([result.share_in_sight(mast, height) for mast in masts])
            for height in (terminal_m / 2, terminal_m, terminal_m + 5)
        }

    def least_heights(self) -> tuple[Array, Array]:
        """Coordinates, and the antenna height that sees the mast over the terrain; NaN outside the cell."""
        result, cell = self._result, self._result.scenario.cell
        assert result.hills
        km = centres(-cell.radius_km, cell.radius_km, 200)
        places = km + 1j * km[:, None]
        return km, np.where(cell.holds(places), result.hills.least_height_m(0j, result.heights_m[0], places), np.nan)

    def cell_map(self, kind: str) -> tuple[Array, Array]:
        """Coordinates, and the "margin", "outage", "throughput" or "diversity" outage. One quarter mirrors the rest."""
        cell, service = self._result.scenario.cell, self._service
        half = centres(0, cell.radius_km, 14 if kind == "diversity" else 40)
        places = mesh(half, half)
        range_km, extra_db = np.abs(places), self._result.scenario.transmitter.sector_db(places)
        if kind == "diversity":
            values = 100 * best_second_station(service, cell.radius_km, places, extra_db)[1]
        elif kind == "outage":
            values = 100 * service.outage(range_km, self._result.committed_threshold_db, extra_db)
        elif kind == "margin":
            values = service.margin_db(range_km, None, extra_db)
        else:
            values = service.throughput_mbps(range_km, extra_db)
        quarter = np.where(range_km <= cell.corner * cell.radius_km, values, np.nan).reshape(len(half), -1)
        return np.concatenate([-half[::-1], half]), np.pad(quarter, (len(half), 0), mode="symmetric")

    def error_rates(self) -> Family:
        """Bit error rates, and the percent of the year for which each uncoded modulation exceeds them."""
        snr_db = np.linspace(-5, 35, 161)
        exceeded = 100 * self._service.outage(self._result.range_km, snr_db)
        return exceeded, {name: modes.bit_error_rate(snr_db, order) for order, name in modes.QAM_NAMES.items()}

    def committed_rates(self) -> tuple[Array, Array]:
        """Each mode's rate, and the percent of the year without it."""
        return self._service.rates_mbps, 100 * self._service.mode_outages(self._result.range_km)

    @lazy
    def event(self) -> tuple[Array, Array, Array, Array] | None:
        """Minutes, the fade, the power added and the rate, through an hour around a peak. None if it never rains."""
        result, service, given = self._result, self._service, self._result.scenario.event
        law = service.fade(result.range_km)
        score = float(law.score(given.peak_db or max(1.1 * result.fade_margin_db, 3)))
        if service.climate.dry or not abs(score) < 30:
            return None
        count, random = int(3600 / EVENT_STEP_S) + 1, np.random.default_rng(given.seed)
        dynamic_per_s = result.scenario.rain.dynamic_on(service.climate, service.alpha, result.range_km)
        fade_db = law.at_score(event_series(count, EVENT_STEP_S, dynamic_per_s, np.eye(1), random, score)[0])
        clear_db = result.clear_sky_snr_db
        boost_db = LOOPS[given.loop].boost_db(
            fade_db, EVENT_STEP_S, service.reserve_db, clear_db - result.thresholds_db[0]
        )
        bits = service.modes.rate(clear_db + np.minimum(boost_db - fade_db, 0))
        return np.arange(count) * EVENT_STEP_S / 60, fade_db, boost_db, service.radio.symbol_rate_mbaud * bits

    def gases(self) -> tuple[Array, Array]:
        frequency = np.linspace(10, 86, 153)
        return frequency, np.array([gas_db_km(ghz) for ghz in frequency.tolist()])

    def depolarisation(self) -> tuple[Array, Array]:
        outage = np.geomspace(1e-5, 1e-2, 40)
        fade_db = self._service.path_fade_db(self._result.range_km, outage)
        return 100 * outage, impairments.rain_xpd_db(fade_db, self._service.radio.frequency_ghz)

    def multipath(self) -> Family:
        fade_db, own = np.linspace(25, 45, 21), self._service.radio.frequency_ghz
        return fade_db, {
            f"{f:g} GHz": impairments.multipath_pct(fade_db, self._result.range_km, f) for f in sorted({own, 28, 42})
        }

    def fast_fading(self) -> Family:
        fade_db = np.linspace(0, 6, 61)
        return fade_db, {f"{rate} mm/h": 100 * impairments.rice_fade_exceedance(fade_db, rate) for rate in (0, 50, 100)}

    @property
    def fresnel_clearance_m(self) -> float:
        """60 % of the first zone, mid-way to the subscriber examined."""
        half_km = self._result.range_km / 2
        return float(0.6 * line_of_sight.fresnel_radius_m(half_km, half_km, self._service.radio.frequency_ghz))

    def path_facts(self) -> dict[str, str]:
        result, ghz = self._result, self._service.radio.frequency_ghz
        scintillation_db = float(itu_scintillation_db(1e-13, 1e9 * WAVELENGTH_M_GHZ / ghz, result.range_km)) / 2
        facts = {"Scintillation at Cn² = 10⁻¹³, rms": f"{scintillation_db:.2f} dB"}
        if 7 <= ghz <= 50:
            other = 28 if ghz > 35 else 42
            scaled_db = float(
                impairments.scaled_fade_db(self._service.path_fade_db(result.range_km, result.probability), ghz, other)
            )
            facts[f"The target's fade, scaled to {other} GHz"] = with_unit(scaled_db, "dB")
        return facts
