"""The polarisation of a radio link: two inputs, which every study declares with these."""

from typing import Any, Protocol

from ...propagation.rain.specific import TILT_DEG
from ...schema import choice, quantity


class Polarised(Protocol):
    @property
    def polarisation(self) -> str: ...
    @property
    def polarisation_tilt_deg(self) -> float: ...


def polarisation_choice(default: str) -> Any:
    """The `polarisation` input."""
    options = {"vertical": "Vertical", "horizontal": "Horizontal", "circular": "Circular", "tilted": "Linear, tilted"}
    return choice(default, "Polarisation", options, help="Falling drops are flattened, so horizontal fades most.")


def polarisation_tilt() -> Any:
    """The `polarisation_tilt_deg` input."""
    return quantity(
        45, "Polarisation tilt", span=(0, 90), limits=(-180, 180), when=lambda link: link.polarisation == "tilted",
        help="Of the electric field from the horizontal, at the ground. At 45° it fades as a circular wave does.",
    )  # fmt: skip


def tilt_deg(link: Polarised) -> float:
    """The tilt that ITU-R P.838 takes."""
    return TILT_DEG.get(link.polarisation, link.polarisation_tilt_deg)


def polarisation_name(link: Polarised) -> str:
    """To stand before the word "polarisation"."""
    return link.polarisation if link.polarisation in TILT_DEG else f"{link.polarisation_tilt_deg:g}° linear"


def polarisation_keys(table: str = "link") -> set[str]:
    """For `Scenario.unused`."""
    return {f"{table}.polarisation", f"{table}.polarisation_tilt_deg"}


def same_polarisation(link: Polarised) -> dict[str, Any]:
    """The changes that give another study's [link] this polarisation."""
    tilt = {"link.polarisation_tilt_deg": link.polarisation_tilt_deg} if link.polarisation == "tilted" else {}
    return {"link.polarisation": link.polarisation} | tilt
