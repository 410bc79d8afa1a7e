"""Who interferes with whom, and by how much: the one description that clear sky, rain and storms all work from."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from ...geo.plane import Places, bearing_deg, length_km, towards
from ...link.antennas import Pattern, wrapped_deg
from ...numerics import DB_PER_E_FOLD, Array, Values

HIGHEST_CIR_DB = 200.0
"""Stands for "no interference at all", so that maps and sums stay finite."""
_MOST_DB = 300.0


def linear(db: Values) -> Array:
    """A power ratio, capped so that products of a few stay finite."""
    return np.asarray(np.exp(np.minimum(db, _MOST_DB) / DB_PER_E_FOLD))


def cir_db(interference: Values) -> Array:
    """The carrier-to-interference ratio, from interference as a share of the carrier."""
    return np.asarray(-10 * np.log10(np.maximum(interference, 10 ** (-HIGHEST_CIR_DB / 10))))


@dataclass(frozen=True)
class Exposure:
    """Many links, each with a wanted path and interfering paths that all start at one place, its hub.

    Downstream the hub is the terminal, and upstream the base station. Arrays have a column for each link; those that
    describe interferers have a row for each of them.
    """

    hub: Array
    heading_deg: Array
    """The bearing of the wanted path."""
    wanted_km: Array
    distance_km: Array
    angle_deg: Array
    """Clockwise from the wanted path, within ±180°."""
    ratio: Array
    """Interference over carrier in clear sky, as a power ratio; 0 where this interferer does not count."""
    cross: Array
    """Whether the interferer is on the other polarisation."""
    source: Array
    """The interferer's number in the list that it came from."""
    floor: float = 0.0
    """Interference that fades exactly as the carrier does, such as that from other codes of the same sector."""

    @classmethod
    def between(cls, hub: Places, wanted_end: Places, sources: Array) -> Self:
        """The geometry alone, with equal powers, no antennas and loss as distance squared."""
        hub, wanted_end = np.broadcast_arrays(np.atleast_1d(hub), wanted_end)
        wanted, offsets = wanted_end - hub, (sources[:, None] if sources.ndim == 1 else sources) - hub
        heading_deg, wanted_km, distance_km = bearing_deg(wanted), length_km(wanted), length_km(offsets)
        return cls(
            hub, heading_deg, wanted_km, distance_km, wrapped_deg(bearing_deg(offsets) - heading_deg),
            np.square(wanted_km / distance_km), np.broadcast_to(False, offsets.shape),
            np.broadcast_to(np.arange(len(offsets))[:, None], offsets.shape),
        )  # fmt: skip

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        """The links of all parts. Those with fewer interferers are filled up with silent ones."""
        rows = max(len(part.ratio) for part in parts)

        def filled(values: Array) -> Array:
            missing = rows - len(values) if values.ndim == 2 else 0
            return np.pad(values, ((0, missing), (0, 0))) if missing else values

        names = [name for name in vars(parts[0]) if name != "floor"]
        arrays: dict[str, Any] = {name: np.hstack([filled(getattr(part, name)) for part in parts]) for name in names}
        return replace(parts[0], **arrays)

    def through(self, antenna: Pattern, cross: Array, xpd_db: float, level_db: Values = 0.0) -> Self:
        """As heard by an antenna at the hub aimed along the wanted path, with each interferer `level_db` stronger."""
        gain_db = antenna.gain_db(self.angle_deg)
        if antenna.cross_gains_db is None:
            gain_db += level_db - xpd_db * cross
        else:
            gain_db = level_db + np.where(cross, antenna.cross_gain_db(self.angle_deg, xpd_db), gain_db)
        return replace(self, ratio=self.ratio * linear(gain_db), cross=np.broadcast_to(cross, gain_db.shape))

    def __len__(self) -> int:
        return len(self.wanted_km)

    @property
    def clear_cir_db(self) -> Array:
        return cir_db(self.floor + self.ratio.sum(axis=0))

    def faded_cir_db(self, wanted_db: Array, interfering_db: Array, cross_factor: float = 1.0) -> Array:
        """The CIR given each path's rain attenuation at the link's polarisation; leading axes broadcast.

        A cross-polar path suffers `cross_factor` times that attenuation.
        """
        faded = self.ratio * linear(-np.where(self.cross, cross_factor, 1.0) * interfering_db)
        return cir_db(self.floor + faded.sum(axis=-2) * linear(np.minimum(wanted_db, HIGHEST_CIR_DB)))

    def path_ends(self) -> Array:
        """The far end of the wanted path (row 0) and of each interfering one."""
        lengths = np.vstack([self.wanted_km, self.distance_km])
        angles = np.vstack([np.zeros(len(self)), self.angle_deg])
        return np.asarray(self.hub + lengths * towards(self.heading_deg + angles))

    def links(self, chosen: Array | slice) -> Self:
        """Some of the links."""
        arrays = {name: value[..., chosen] for name, value in vars(self).items() if name != "floor"}
        return replace(self, **arrays)

    def polarised(self, cross: bool) -> Self:
        """Only the cross-polar, or only the co-polar, interference."""
        return replace(self, ratio=self.ratio * (self.cross == cross), floor=0.0 if cross else self.floor)

    def strongest(self, most: int) -> Self:
        """At most so many interferers a link, strongest first. The last one carries the power of all the weaker."""
        heard = int((self.ratio > 0).sum(axis=0).max(initial=0))
        count = min(most, max(heard, 1), len(self.ratio))
        order = np.argsort(-self.ratio, axis=0, kind="stable")[:count]
        names = ("distance_km", "angle_deg", "ratio", "cross", "source")
        cells = order * len(self) + np.arange(len(self))
        kept: dict[str, Any] = {name: getattr(self, name).take(cells) for name in names}
        if heard > count:
            kept["ratio"][-1] = np.maximum(self.ratio.sum(axis=0) - kept["ratio"][:-1].sum(axis=0), kept["ratio"][-1])
        return replace(self, **kept)

    def with_noise(self, snr_db: Array) -> Self:
        """Noise as one more interferer, on a path of no length so that it never fades."""
        added: dict[str, Any] = {
            "distance_km": 0.0,
            "angle_deg": 0.0,
            "ratio": linear(-snr_db),
            "cross": False,
            "source": -1,
        }
        rows: dict[str, Any] = {
            name: np.vstack([getattr(self, name), np.broadcast_to(row, len(self))]) for name, row in added.items()
        }
        return replace(self, **rows)
