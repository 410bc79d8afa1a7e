"""A catalogue's product as the inputs of a study that has no table for it, with what could not be set."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ....errors import InputError
from ....link.antennas import dish_gain_dbi
from ....link.equipment import LaserProduct, RadioProduct
from ....schema import Scenario
from ....wording import some_of
from .equipment import radio_tables

BEAM_KEYS = {
    "wavelength_nm": "link.wavelength_nm", "power_dbm": "transmitter.power_dbm",
    "divergence_mrad": "transmitter.divergence_mrad", "transmit_aperture_m": "transmitter.aperture_m",
    "receive_aperture_m": "receiver.aperture_m", "sensitivity_dbm": "receiver.sensitivity_dbm",
}  # fmt: skip
LASER_KEYS: Mapping[str, Mapping[str, str]] = {
    "terrestrial": BEAM_KEYS
    | {"field_of_view_mrad": "receiver.field_of_view_mrad", "system_loss_db": "link.system_loss_db"},
    "hybrid": BEAM_KEYS | {"rate_gbps": "optical.rate_gbps", "system_loss_db": "optical.system_loss_db"},
    "relays": {
        "wavelength_nm": "link.wavelength_nm",
        "transmit_aperture_m": "terminal.aperture_m",
        "receive_aperture_m": "terminal.receiver_m",
        **{key: f"terminal.{key}" for key in ("power_dbm", "divergence_mrad", "sensitivity_dbm", "system_loss_db")},
    },
}
"""Each study's key for each figure of a laser."""
_COUNTS = {"relays": ("terminal.beams", "terminal.apertures")}
"""A catalogue's laser has one beam and one aperture."""


@dataclass(frozen=True)
class Fitting:
    changes: Mapping[str, Any]
    note: str
    """Which inputs the product says nothing of, and so stay as they were; empty if there are none."""

    def holds_in(self, scenario: Scenario) -> bool:
        try:
            return scenario.with_changes(self.changes) == scenario
        except InputError:
            return False


def fitting(product: RadioProduct | LaserProduct, scenario: Scenario) -> Fitting:
    if isinstance(product, LaserProduct):
        values = {key: getattr(product, name) for name, key in LASER_KEYS[scenario.study].items()}
        tables: dict[str, Any] = {"optical.margin_from": "budget"} if scenario.study == "hybrid" else {}
        tables |= dict.fromkeys(_COUNTS.get(scenario.study, ("transmitter.beams", "receiver.apertures")), 1)
    else:
        values, tables = _RADIOS[scenario.study](product, scenario)
    kept = [scenario.input(key).label.lower() for key, value in values.items() if value is None]
    changes = {key: value for key, value in values.items() if value is not None} | tables
    return Fitting(changes, f"Not set by it, so still yours: {some_of(kept, 6)}." if kept else "")


def may_hold(product: RadioProduct | LaserProduct, scenario: Scenario) -> bool:
    """A quick first test, so that a long catalogue is not fitted whole."""
    key = "wavelength_nm" if isinstance(product, LaserProduct) else "frequency_ghz"
    return bool(getattr(product, key) == scenario.get(f"link.{key}"))


def _hybrid(product: RadioProduct, scenario: Any) -> tuple[dict[str, Any], dict[str, Any]]:
    """Its antennas are dishes, so a stated gain becomes the dish that has it."""
    robust, dish_m = product.robust_mode, product.dish_m
    if product.gain_dbi is not None:
        dish_m = round(10 ** ((product.gain_dbi - float(dish_gain_dbi(1, product.frequency_ghz))) / 20), 4)
    hop = radio_tables(product)
    values = {
        "link.frequency_ghz": product.frequency_ghz, "radio.power_dbm": robust.power_dbm,
        "radio.sensitivity_dbm": robust.sensitivity_dbm, "radio.rate_gbps": hop["radio"]["rate_gbps"],
        "radio.transmit_dish_m": dish_m, "radio.receive_dish_m": dish_m,
    }  # fmt: skip
    return values, {"radio.margin_from": "budget", "modes": hop["modes"]}


def _cell(product: RadioProduct, scenario: Any) -> tuple[dict[str, Any], dict[str, Any]]:
    """Its modes count Es/N0 and bits a symbol, so the sheet's levels and rates are restated over this noise."""
    robust, gain_dbi = product.robust_mode, product.antenna_gain_dbi()
    link = scenario.link.model_copy(update={"bandwidth_mhz": product.channel_mhz or scenario.link.bandwidth_mhz})
    bits = 1000 * product.modes.rates / link.symbol_rate_mbaud
    if not product.channel_mhz and bits[-1] > scenario.input("modem.bits_per_symbol").limits[1]:
        raise InputError(f"{product.name} states no channel width, and its rates do not fit in yours. Widen it first.")
    assert robust.sensitivity_dbm is not None
    least_db = robust.sensitivity_dbm - link.radio(scenario.transmitter, scenario.receiver).noise_dbm
    values = {
        "link.frequency_ghz": product.frequency_ghz, "link.bandwidth_mhz": product.channel_mhz,
        "transmitter.power_dbm": robust.power_dbm, "transmitter.gain_dbi": None,
        "receiver.gain_dbi": gain_dbi and round(gain_dbi, 2),
    }  # fmt: skip
    modem = {
        "modem.scheme": "custom",
        "modem.thresholds_db": (least_db + product.modes.thresholds_db).round(2).tolist(),
        "modem.bits_per_symbol": [math.ceil(1e4 * each - 1e-6) / 1e4 for each in bits],
    }
    return values, modem


_RADIOS = {"hybrid": _hybrid, "lmds_coverage": _cell}
