"""A product from a catalogue, as the tables of a hop. What its data sheet lacks stays the user's, and is named."""

from typing import Any

from ....link.antennas import dish_gain_dbi
from ....link.equipment import LaserProduct, RadioProduct
from .hop import HopLaser, HopRadio

DISHES_M = (0.3, 0.6, 0.9, 1.2, 1.8, 2.4, 3.0)
"""The sizes that are sold."""
USUAL_DISH_M = 0.6
_MOST_GAIN_DBI = 53
"""A narrower beam cannot be held on a mast."""
_LACKING = {
    "power_dbm": "power", "sensitivity_dbm": "sensitivity", "rate_gbps": "rate", "gain_dbi": "antenna",
    "divergence_mrad": "divergence", "receive_aperture_m": "receiver diameter",
}  # fmt: skip


def dishes_m(frequency_ghz: float, above_dbi: float) -> list[float]:
    """The sizes that gain more than this and can still be held on a mast, the smallest first."""
    return [size_m for size_m in DISHES_M if above_dbi < dish_gain_dbi(size_m, frequency_ghz) <= _MOST_GAIN_DBI]


def lacking(product: RadioProduct | LaserProduct) -> str:
    """In words; empty if the source gives every figure."""
    return " and ".join(_LACKING[key] for key in product.missing)


def _source(product: RadioProduct | LaserProduct) -> str:
    assumed = f". Not from that source: the {lacking(product)}" if product.missing else ""
    return product.citation[: 400 - len(assumed)] + assumed


def radio_tables(product: RadioProduct, present: HopRadio | None = None) -> dict[str, Any]:
    """[radio] and [modes]. The present radio gives the clearance rules, and any power or dishes that are lacking."""
    present = present or HopRadio()
    powered = product.with_power(present.power_dbm) if "power_dbm" in product.missing else product
    robust, modes = powered.robust_mode, powered.modes
    radio = present.values() | {
        "name": product.name[:200],
        "source": _source(product),
        "frequency_ghz": product.frequency_ghz,
        "power_dbm": robust.power_dbm,
        "sensitivity_dbm": robust.sensitivity_dbm,
        "rate_gbps": float(f"{robust.rate_gbps:.12g}"),
        "mode_names": [mode.name for mode in modes],
    }
    for end in "ab":
        dish_m = product.dish_m or radio[f"dish_{end}_m"] or USUAL_DISH_M
        radio[f"dish_{end}_m"] = dish_m if product.gain_dbi is None else None
        radio[f"gain_{end}_dbi"] = HopRadio().gain_a_dbi if product.gain_dbi is None else product.gain_dbi
    faster = {
        "rate_factor": [float(f"{rate / modes.rates[0]:.12g}") for rate in modes.rates[1:]],
        "extra_db": modes.thresholds_db[1:].tolist(),
    }
    return {"radio": radio, "modes": faster if len(modes) > 1 else None}


def laser_tables(product: LaserProduct, present: HopLaser | None = None) -> dict[str, Any]:
    """[laser]. The present one gives the clearance rule, and whatever is lacking."""
    stated = {key: value for key in HopLaser.inputs() if (value := getattr(product, key, None)) is not None}
    return {
        "laser": (present or HopLaser()).values() | stated | {"name": product.name[:200], "source": _source(product)}
    }
