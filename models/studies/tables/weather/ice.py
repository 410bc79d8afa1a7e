"""The inputs that describe ice cloud, for any table of cloud."""

from typing import Any

from ....propagation.cloud.mix import CIRRUS_DB
from ....schema import quantity
from ....schema.inputs import When


def ice_share(default: float, when: When | None = None) -> Any:
    return quantity(
        default, "Ice cloud", span=(0, 60), limits=(0, 95), when=when,
        help="The share of the cloudy time with ice cloud (cirrus) alone. 20 % is an illustration, not a measurement.",
    )  # fmt: skip


def ice_loss(when: When) -> Any:
    return quantity(
        CIRRUS_DB, "Median ice loss", span=(0.3, 30), limits=(0.01, 100), log=True, when=when,
        help="At the zenith, while there is ice cloud. An optical depth of 1 is 4.3 dB.",
    )  # fmt: skip
