"""The clear-sky budgets that give each branch its margin."""

from ...geo.path import Path
from ...link.antennas import dish_gain_dbi
from ...link.budget import Budget
from ...link.radio import radio_budget
from ...numerics import lazy
from ...propagation.gases import gas_db_km, slant_gas_db
from ..tables.optical import optical_budget
from .scenario import HybridScenario


class Budgets:
    def __init__(self, scenario: HybridScenario, path: Path) -> None:
        self.scenario, self.link, self.path, self.range_km = scenario, scenario.link, path, float(path.length_km)

    @lazy
    def gas_loss_db(self) -> float:
        link = self.link
        if link.slant:
            return slant_gas_db(link.frequency_ghz, link.elevation_deg, self.path.place.altitude_m)
        return gas_db_km(link.frequency_ghz) * link.range_km

    @lazy
    def optical(self) -> Budget:
        s = self.scenario
        tables = s.transmitter, s.receiver, s.atmosphere, s.turbulence, s.pointing
        budget = optical_budget(*tables, s.link.wavelength_nm, s.optical.system_loss_db, s.optical.fade_probability)
        air_db = {"clear sky": s.optical.zenith_loss_db * self.path.airmass} if s.link.slant else None
        return budget.itemised(self.range_km, air_db)

    @lazy
    def radio(self) -> Budget:
        radio, frequency_ghz = self.scenario.radio, self.link.frequency_ghz
        dishes_db = sum(float(dish_gain_dbi(m, frequency_ghz)) for m in (radio.transmit_dish_m, radio.receive_dish_m))
        return radio_budget(
            radio.power_dbm, radio.sensitivity_dbm, frequency_ghz=frequency_ghz, range_km=self.range_km,
            antennas_dbi=dishes_db, gases_db=self.gas_loss_db, other_db=radio.system_loss_db,
        )  # fmt: skip
