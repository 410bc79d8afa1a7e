"""The curves that a terrestrial link's charts draw."""

from dataclasses import replace

import numpy as np

from ...climate.world.stations import Stations, station_visibility_km, stations
from ...geo import sun
from ...link.budget import Budget
from ...numerics import DB_PER_E_FOLD, Array, Values
from ...propagation import clear_air, fog, optical_weather
from ...propagation.cloud import droplets
from ...propagation.turbulence.diversity import Ring
from ...systems.optical.availability import measured_loss, optical_loss
from ...wording import counted, distance, exact, significant
from .result import TerrestrialResult

Family = tuple[Array, dict[str, Array]]
"""Values along x, and a named curve for each member."""


class Curves:
    visibility_code = np.array(fog.VISIBILITY_CODE).T
    rain_classes_mm_h = optical_weather.RAIN_CLASSES_MM_H
    laser_lines_db_km = clear_air.LASER_LINE_DB_KM

    def __init__(self, result: TerrestrialResult) -> None:
        self._result = result
        self._budget = result.budget

    def _ranges_km(self) -> Array:
        marks = (self._result.range_km, self._result.max_range_km or self._result.range_km)
        return np.geomspace(max(min(marks) / 3, 1e-3), min(max(marks) * 4, 100), 240)

    def _margin_db(self, range_km: Values) -> Array:
        """In a rain field the loss per kilometre is found at a dozen ranges, and is smooth between them."""
        result = self._result
        if not result.in_rain_field:
            return self._budget.margin_db(range_km, result.attenuation_db_km)
        known_km = np.unique(np.geomspace(np.min(range_km), np.max(range_km), 12).round(9))
        losses = (optical_loss(result.weather, result.laws, replace(result.path, length_km=km)) for km in known_km)
        levels = [float(loss.level(result.allowed_outage)) for loss in losses]
        return self._budget.margin_db(range_km, np.interp(np.log(range_km), np.log(known_km), levels))

    def exceedance(self) -> Family:
        """Percent of the time against the path's weather loss in dB, in total and by cause."""
        result, loss = self._result, self._result.loss
        assert loss
        top_db = 2 * max(result.weather_allowance_db, result.attenuation_db_km * result.range_km, 5)
        level_db = np.linspace(0, top_db, 301)[1:]
        level = level_db / result.range_km
        return level_db, {name: 100 * one.exceedance(level) for name, one in ({"total": loss} | loss.by_cause).items()}

    def outage_against_range(self) -> Family:
        range_km, outage_at = self._ranges_km(), self._result.outage_at
        return range_km, {"most": 100 * outage_at(range_km), "least": 100 * outage_at(range_km, lower_bound=True)}

    def interval_against_range(self) -> tuple[Array, Array, Array] | None:
        """Ranges, and the least and the most outage in percent that the 80 % interval holds."""
        result, range_km = self._result, np.union1d(self._ranges_km()[::8], self._ranges_km()[-1])
        if result.interval is None:
            return None
        if bounds := result.weather.bounds:
            range_km = range_km if result.in_rain_field else self._ranges_km()
            least, most = (result.outage_at(range_km, weather=weather) for weather in bounds)
        else:
            range_km = np.union1d(range_km, result.range_km)
            allowed = zip(range_km, self._budget.weather_allowance_db(range_km) / range_km, strict=True)
            others = (
                replace(result.outage, path=replace(result.path, length_km=km), allowed_db_km=a) for km, a in allowed
            )
            least, most = np.array([outage.interval for outage in others]).T
        return range_km, 100 * least, 100 * most

    def longest_links_km(self) -> tuple[Stations, Array]:
        """At every station, from its visibility alone."""
        visibility_km = station_visibility_km(1 - self._result.allowed_outage)
        return stations(), self._budget.max_ranges_km(self._result.laws.fog_db_km(visibility_km))

    def budget(self) -> Budget:
        """The losses between transmit power and sensitivity, in dB."""
        result, range_km = self._result, self._result.range_km
        weather = {"weather": result.attenuation_db_km} if result.loss else result.by_cause
        return self._budget.itemised(range_km).less({cause: loss * range_km for cause, loss in weather.items()})

    def margin_against_range(self) -> Family:
        """At half, the same and twice the power."""
        range_km = np.linspace(0, min(1.5 * max(self._result.range_km, self._result.max_range_km), 100), 151)[1:]
        margin = self._margin_db(range_km)
        milliwatts = 10 ** (self._budget.power_dbm / 10)
        return range_km, {f"{significant(milliwatts * k)} mW": margin + 10 * np.log10(k) for k in (0.5, 1, 2)}

    def margin_against_power(self) -> Family:
        """At 0.4, 1 and 1.5 times the range."""
        result, now = self._result, self._budget.power_dbm
        power = np.linspace(min(-10, now), max(40, now), 51)
        ranges = (result.range_km * k for k in (0.4, 1, 1.5))
        return power, {distance(r): self._margin_db(r) + power - now for r in ranges}

    def margin_against_divergence(self) -> Family:
        """With the scenario's pointing error and with none."""
        result, now = self._result, self._result.scenario.transmitter.divergence_mrad
        divergence = np.geomspace(min(0.05, now), max(20, now), 200)
        swept = replace(self._budget, divergence_mrad=divergence)
        budgets = {"scenario": swept, "steady": replace(swept, pointing_error_mrad=0)}
        return divergence, {k: b.margin_db(result.range_km, result.attenuation_db_km) for k, b in budgets.items()}

    def margin_against_count(self) -> Family:
        """With more beams, or more apertures, at the scenario's spacings."""
        result, transmitter, receiver = self._result, self._result.scenario.transmitter, self._result.scenario.receiver
        counts = np.arange(1, max(8, transmitter.beams, receiver.apertures) + 1)
        apart_m = max(receiver.aperture_spacing_m or 0, receiver.aperture_m)
        budgets = {
            "Beams": [replace(self._budget, beams=Ring(n, transmitter.beam_spacing_m)) for n in counts.tolist()],
            "Receive apertures": [replace(self._budget, apertures=Ring(n, apart_m)) for n in counts.tolist()],
        }
        weather = result.range_km, result.attenuation_db_km
        return counts, {name: np.array([each.margin_db(*weather) for each in row]) for name, row in budgets.items()}

    def scintillation_against_spacing(self) -> Family:
        """The allowance for several numbers of beams, the scenario's among them."""
        transmitter = self._result.scenario.transmitter
        now_m = transmitter.beam_spacing_m
        spacing_m = np.union1d([0.002, 0.005, 0.01, 0.015, 0.02, 0.03, 0.05, 0.07, 0.1, 0.2, 0.5], now_m)

        def loss_db(count: int) -> Array:
            budgets = (replace(self._budget, beams=Ring(count, m if count > 1 else 0)) for m in spacing_m.tolist())
            return np.array([budget.scintillation_loss_db(self._result.range_km) for budget in budgets])

        return spacing_m, {counted(n, "beam"): loss_db(n) for n in sorted({1, 2, 4, transmitter.beams})}

    def power_against_visibility(self) -> Family:
        """Received power after the allowances for sway and scintillation, by fog model."""
        result = self._result
        visibility = np.geomspace(0.02, 50, 200)
        clear_dbm = self._budget.sensitivity_dbm + result.weather_allowance_db
        losses = {n: replace(result.laws, fog_model=m).fog_db_km(visibility) for m, n in fog.FOG_MODELS.items()}
        return visibility, {name: clear_dbm - loss * result.range_km for name, loss in losses.items()}

    @property
    def fog_model_name(self) -> str:
        return fog.FOG_MODELS[self._result.laws.fog_model]

    def margin_series(self) -> tuple[Array, Array, Array]:
        """Time, visibility and margin for each row of the record."""
        result = self._result
        assert result.outages
        visibility, loss = measured_loss(result.weather, result.laws).in_rows(result.outages.record)
        return result.outages.record.time, visibility, result.weather_allowance_db - loss * result.range_km

    def fog_by_model(self) -> Family:
        visibility, laws = np.geomspace(0.03, 60, 300), self._result.laws
        return visibility, {n: replace(laws, fog_model=m).fog_db_km(visibility) for m, n in fog.FOG_MODELS.items()}

    def fog_by_wavelength(self) -> Family:
        visibility, laws = np.geomspace(0.03, 60, 300), self._result.laws
        wavelengths = sorted({550.0, 850.0, 1550.0, laws.wavelength_nm})
        return visibility, {f"{exact(w)} nm": replace(laws, wavelength_nm=w).fog_db_km(visibility) for w in wavelengths}

    def rain_by_law(self) -> Family:
        rate, laws = np.linspace(0, 150, 151), optical_weather.OPTICAL_RAIN_LAWS
        names = optical_weather.OPTICAL_RAIN_NAMES
        return rate, {names[key]: optical_weather.rain_db_km(rate, *law) for key, law in laws.items()}

    def snow_by_type(self) -> Family:
        rate, wavelength = np.linspace(0, 10, 101), self._budget.wavelength_nm
        return rate, {f"{t.title()} snow": optical_weather.snow_db_km(rate, wavelength, t) for t in ("wet", "dry")}

    def scintillation(self, model: str) -> Family:
        range_km = np.linspace(0.01, 2, 100)
        budget = replace(self._budget, scintillation_model=model)
        strengths = (1e-16, 1e-14, 1e-13)
        return range_km, {significant(c): replace(budget, cn2=c).scintillation_loss_db(range_km) for c in strengths}

    def droplet_spectra(self) -> Family:
        radius = np.geomspace(0.1, 60, 200)
        names = {
            name: f"{name}: {significant(s.water_g_m3, 2)} g/m³, visibility {distance(round(s.visibility_km, 2))}"
            for name, s in droplets.FOG_SPECTRA.items()
        }
        return radius, {names[name]: spectrum.density(radius) for name, spectrum in droplets.FOG_SPECTRA.items()}

    def mie_losses(self) -> dict[str, dict[float, float]]:
        return droplets.FOG_MIE_DB_KM

    def rayleigh_db_km(self) -> tuple[Array, Array]:
        wavelength = np.geomspace(400, 2000, 80)
        return wavelength, DB_PER_E_FOLD * clear_air.rayleigh_per_km(wavelength)

    def sun_paths(self) -> dict[str, tuple[Array, Array]]:
        tilt = sun.GREATEST_DECLINATION_DEG
        days = {"21 June": tilt, "Equinoxes": 0.0, "21 December": -tilt}
        return {day: sun.sun_path_deg(self._result.path.place.latitude_deg, angle) for day, angle in days.items()}
