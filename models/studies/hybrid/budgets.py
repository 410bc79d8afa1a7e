"""The clear-sky budgets that give each branch its margin."""

from ...geo.geodesy import slant_range_km
from ...link.antennas import dish_gain_dbi
from ...link.budget import Budget
from ...link.radio import free_space_loss_db
from ...numerics import Values, lazy
from ...propagation.gases import gas_db_km, slant_gas_db
from ..terrestrial.result import TerrestrialResult
from .scenario import HybridScenario
from .weather import PathWeather


class Budgets:
    def __init__(self, weather: PathWeather) -> None:
        self.weather, self.link = weather, weather.link
        self.scenario: HybridScenario = weather.scenario

    @lazy
    def range_km(self) -> float:
        link = self.link
        if not link.slant:
            return link.range_km
        return float(slant_range_km(link.elevation_deg, link.orbit_km, self.scenario.site.altitude_m / 1000))

    @lazy
    def gas_loss_db(self) -> float:
        link = self.link
        if link.slant:
            return slant_gas_db(link.frequency_ghz, link.elevation_deg, self.scenario.site.altitude_m)
        return gas_db_km(link.frequency_ghz) * link.range_km

    @lazy
    def optical(self) -> Budget:
        budget = TerrestrialResult(self.scenario.optical_link()).budget
        spreading_db, pointing_db = budget.beam_losses_db(self.range_km)
        losses: dict[str, Values] = {
            "system": budget.system_loss_db,
            "spreading": spreading_db,
            "pointing": pointing_db,
        }
        if self.link.slant:
            losses["clear sky"] = self.scenario.optical.zenith_loss_db * self.weather.airmass
        else:
            losses["scintillation"] = budget.scintillation_loss_db(self.range_km)
            losses["clear air"] = budget.clear_air_db_km * self.range_km
        return Budget(budget.power_dbm, {}, budget.sensitivity_dbm).less(losses)

    @lazy
    def radio(self) -> Budget:
        radio, frequency_ghz = self.scenario.radio, self.link.frequency_ghz
        dishes_db = sum(float(dish_gain_dbi(m, frequency_ghz)) for m in (radio.transmit_dish_m, radio.receive_dish_m))
        # Between dishes in each other's near field, Friis's law would deliver more than was sent.
        spreading_db = max(float(free_space_loss_db(frequency_ghz, self.range_km)), dishes_db)
        gains = {"dishes": dishes_db, "spreading": -spreading_db, "gases": -self.gas_loss_db}
        return Budget(radio.power_dbm, gains | {"system": -radio.system_loss_db}, radio.sensitivity_dbm)
