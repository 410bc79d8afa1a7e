"""The real terminals that a relay network has in real weather, and the terrestrial link that two of them make."""

from copy import copy
from typing import Any

from ...errors import InputError
from ..tables import optical
from ..terrestrial.scenario import TerrestrialScenario

TERMINAL_KEYS = {
    "power_dbm": "transmitter.power_dbm",
    "divergence_mrad": "transmitter.divergence_mrad",
    "aperture_m": "transmitter.aperture_m",
    "beam": "transmitter.beam",
    "beams": "transmitter.beams",
    "beam_spacing_m": "transmitter.beam_spacing_m",
    "apertures": "receiver.apertures",
    "aperture_spacing_m": "receiver.aperture_spacing_m",
    "receiver_m": "receiver.aperture_m",
    "sensitivity_dbm": "receiver.sensitivity_dbm",
    "system_loss_db": "link.system_loss_db",
    "jitter_mrad": "pointing.jitter_mrad",
    "offset_mrad": "pointing.offset_mrad",
    "scintillation": "turbulence.model",
    "fade_probability": "target.fade_probability",
}
"""What each key of [terminal] is called in the terrestrial study."""
SAME_KEYS = ("link.range_km", "link.wavelength_nm", "turbulence.cn2", "target.availability_pct")
WEATHER_TABLES = ("atmosphere", "site", "fog", "visibility", "rain", "weather_model", "station", "record")


def as_in_terrestrial(name: str) -> Any:
    """The terrestrial study's declaration of a table or a `table.key`."""
    table, _, key = name.partition(".")
    holder = TerrestrialScenario.sections()[table].table if key else TerrestrialScenario
    return copy(holder.model_fields[key or table])


class Terminal(optical.Transmitter):
    receiver_m: float = as_in_terrestrial("receiver.aperture_m")
    apertures: int = as_in_terrestrial("receiver.apertures")
    aperture_spacing_m: float | None = as_in_terrestrial("receiver.aperture_spacing_m")
    sensitivity_dbm: float = as_in_terrestrial("receiver.sensitivity_dbm")
    system_loss_db: float = as_in_terrestrial("link.system_loss_db")
    jitter_mrad: float = as_in_terrestrial("pointing.jitter_mrad")
    offset_mrad: float = as_in_terrestrial("pointing.offset_mrad")
    scintillation: str = as_in_terrestrial("turbulence.model")
    fade_probability: float = as_in_terrestrial("target.fade_probability")

    def check(self) -> None:
        optical.check_spacing(self.apertures, self.aperture_spacing_m, self.receiver_m)
        if (self.jitter_mrad or self.offset_mrad) and self.beam == "uniform":
            raise InputError('jitter_mrad and offset_mrad need a Gaussian beam. Set beam to "gaussian", or both to 0.')
