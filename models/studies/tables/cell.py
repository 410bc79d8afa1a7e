"""The cell, antennas, radio and weather that the three LMDS studies share.

A study adds keys by subclassing. A key that two studies both have carries from one page to the other.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ...climate.rain import Percentiles
from ...errors import InputError
from ...files.equipment.antenna_pattern import (
    DEEPEST_DB,
    MOST_POINTS,
    PatternFile,
    aimed,
    beamwidth_deg,
    peak_deg,
    read_pattern,
)
from ...files.tabular.source import DataFile
from ...link.antennas import TERMINAL_MASKS, Pattern
from ...link.modes import Mode, Modes, qam_modes
from ...link.radio import Radio
from ...numerics import Array, lazy
from ...propagation.gases import gas_db_km
from ...propagation.rain.correlation import LinCorrelation
from ...schema import Reading, Table, Upload, choice, numbers, quantity
from ...stats.parametric import Lognormal
from ...systems.cells.path_rain import PathRain
from ...systems.cells.rain_map import RainTarget
from ...systems.cells.storm import RainCell
from .rain import Rain, polarisation_choice
from .site import Site

_REFIT_PCT = (0.1, 0.03, 0.01, 0.003, 0.001)
PATTERN_HELP = (
    "An MSI/Planet file (`.msi`, `.pln`), or a table with the columns `angle_deg`, `gain_db` and optionally "
    "`cross_gain_db`, over a whole turn or from 0° to 180°."
)


class Link(Table):
    frequency_ghz: float = quantity(
        28, "Frequency", span=(10, 66), limits=(1, 100), help="The usual bands are 24 to 30 and 40.5 to 43.5 GHz."
    )
    polarisation: str = polarisation_choice("vertical", "vertical", "horizontal")


class Transmitter(Table):
    power_dbm: float = quantity(20, "Power", span=(-10, 45), limits=(-60, 70), help="Into the antenna, in clear sky.")
    gain_dbi: float = quantity(17, "Sector gain", span=(5, 30), limits=(-10, 70), help="A 90° horn has about 17 dBi.")


class Receiver(Table):
    gain_dbi: float = quantity(
        35, "Terminal gain", span=(15, 45), limits=(-10, 70), help="A subscriber's dish has 30 to 40 dBi."
    )
    noise_figure_db: float = quantity(7, "Noise figure", span=(2, 15), limits=(0, 40), help="Of the whole receiver.")


class RadioLink(Link):
    bandwidth_mhz: float = quantity(
        28, "Channel width", span=(1, 2200), limits=(0.01, 20000), log=True, help="Noise grows in proportion."
    )
    roll_off: float = quantity(
        0.25, "Roll-off", span=(0, 0.5), limits=(0, 1), help="The symbol rate is the channel width over 1 + roll-off."
    )
    loss_db: float = quantity(
        3, "Other losses", span=(0, 15), limits=(0, 100), help="Feeders, pointing and a wet radome, which takes 1-3 dB."
    )
    gas_db_km: float | None = quantity(
        None, "Own gas loss", span=(0.01, 16), limits=(0, 100), log=True,
        help="Unless set, oxygen and water vapour at sea level by ITU-R P.676.",
    )  # fmt: skip

    @property
    def symbol_rate_mbaud(self) -> float:
        return self.bandwidth_mhz / (1 + self.roll_off)

    def radio(self, transmitter: Transmitter, receiver: Receiver) -> Radio:
        return Radio(
            frequency_ghz=self.frequency_ghz,
            power_dbm=transmitter.power_dbm,
            transmit_gain_dbi=transmitter.gain_dbi,
            receive_gain_dbi=receiver.gain_dbi,
            loss_db=self.loss_db,
            gas_db_km=gas_db_km(self.frequency_ghz) if self.gas_db_km is None else self.gas_db_km,
            symbol_rate_mbaud=self.symbol_rate_mbaud,
            noise_figure_db=receiver.noise_figure_db,
        )


def _is_custom(modem: Any) -> bool:
    return bool(modem.scheme == "custom")


class Modem(Table):
    scheme: str = choice(
        "reed_solomon", "Coding",
        {
            "reed_solomon": "Reed-Solomon", "uncoded": "Uncoded",
            "reed_solomon_symbols": "Reed-Solomon as published", "custom": "My own modes",
        },
        help="QPSK, 16-QAM and 64-QAM. The published thresholds credit the code with up to 3 dB too much.",
    )  # fmt: skip
    ber: float = quantity(
        1e-6, "Bit error rate", span=(1e-12, 1e-3), limits=(1e-15, 0.02), log=True,
        help="Sets each mode's threshold.", when=lambda modem: not _is_custom(modem),
    )  # fmt: skip
    thresholds_db: tuple[float, ...] = numbers(
        (13.5, 20.4, 26.6), "Threshold", limits=(-30, 60), length=(1, 32), column=True, when=_is_custom,
        help="The least Es/N0 for each mode.",
    )  # fmt: skip
    bits_per_symbol: tuple[float, ...] = numbers(
        (2, 4, 6), "Bits a symbol", limits=(0.001, 20), length=(1, 32), column=True, when=_is_custom,
        help="What each mode carries, after coding.",
    )  # fmt: skip

    def check(self) -> None:
        if len(self.thresholds_db) != len(self.bits_per_symbol):
            counts = f"{len(self.thresholds_db)} values and bits_per_symbol has {len(self.bits_per_symbol)}"
            raise InputError(f"thresholds_db has {counts}. Give both for each mode.")

    @lazy
    def modes(self) -> Modes:
        """The most robust first."""
        if not _is_custom(self):
            return qam_modes(self.scheme, self.ber)
        pairs = zip(self.thresholds_db, self.bits_per_symbol, strict=True)
        return Modes.useful(Mode(f"{bits:.3g} bit/symbol", threshold_db, bits) for threshold_db, bits in pairs)


class Cell(Table):
    radius_km: float = quantity(
        3, "Cell radius", span=(0.2, 10), limits=(0.01, 50),
        help="Half the side of a square cell, so its corners are 41 % farther.",
    )  # fmt: skip


class GridCell(Cell):
    """A cell among its mirror images."""

    rings: int = quantity(
        2, "Rings of cells", span=(1, 4), limits=(1, 4), whole=True, help="Two rings make a network of 5 × 5 sites."
    )
    interferers: str = choice(
        "all", "Interferers", {"all": "Every site", "dominant": "Dominant only"},
        help="The published analysis counts only the sites nearest to the terminal's boresight, which flatters a plan.",
    )  # fmt: skip
    load_pct: float = quantity(
        100, "Load", span=(1, 100), limits=(0.01, 100), help="The share of each CDMA sector's codes in use."
    )


def pattern_reading(read: PatternFile, pattern: Pattern, **more: Any) -> Reading:
    """The keys of a table that holds a pattern, with what the file said."""
    values = {"angles_deg": pattern.angles_deg, "gains_db": pattern.gains_db, **more}
    facts = {"Format": read.format, **read.facts, "Half-power width": f"{beamwidth_deg(pattern):g}°"}
    turn_deg = peak_deg(read.pattern) - peak_deg(pattern)
    turned = [f"The peak was at {turn_deg:g}°. The pattern is turned to aim it at the site."] * (abs(turn_deg) > 1)
    return Reading(values, facts, [*read.warnings, *turned])


def _read_terminal_pattern(files: Sequence[DataFile], options: Mapping[str, str]) -> Reading:
    read = read_pattern(files, options)
    pattern = aimed(read.pattern)
    return pattern_reading(read, pattern, antenna="custom", cross_gains_db=pattern.cross_gains_db)


def check_pattern(angles_deg: Sequence[float], **cuts: Sequence[float] | None) -> None:
    for key, gains_db in cuts.items():
        if gains_db is not None and len(gains_db) != len(angles_deg):
            counts = f"{len(angles_deg)} values and {key} has {len(gains_db)}"
            raise InputError(f"angles_deg has {counts}. Give one gain for each angle.")
    for position, (before, after) in enumerate(pairwise(angles_deg), start=2):
        if after <= before:
            raise InputError(f"angles_deg must rise, but value {position} is {after:g} after {before:g}. Reorder it.")
    if angles_deg[0] not in (0, -180) or angles_deg[-1] != 180:
        raise InputError(
            f"angles_deg runs from {angles_deg[0]:g} to {angles_deg[-1]:g}. Run it from 0 to 180 for a symmetric "
            "pattern, or from -180 to 180."
        )


def _has_own_pattern(terminal: Any) -> bool:
    return bool(terminal.antenna == "custom")


PATTERN_LENGTH = (2, 2 * MOST_POINTS + 2)


class TerminalAntenna(Table):
    upload = Upload("Terminal antenna pattern", PATTERN_HELP, _read_terminal_pattern)

    antenna: str = choice(
        "narrow", "Terminal antenna",
        {"narrow": "Narrow, ETSI-like", "wide": "Wide, ETSI-like", "custom": "My own pattern"},
        help="The narrow mask is for 24-30 GHz and the wide one for 40.5-43.5 GHz. Real dishes are better than either.",
    )  # fmt: skip
    angles_deg: tuple[float, ...] = numbers(
        (0, 1, 5, 10, 20, 50, 100, 180), "Off axis", limits=(-180, 180), length=PATTERN_LENGTH, column=True,
        help="Rising from 0 to 180, or from −180 to 180 for a lopsided pattern.", when=_has_own_pattern,
    )  # fmt: skip
    gains_db: tuple[float, ...] = numbers(
        (0, 0, -20, -26, -32, -38, -50, -50), "Gain", limits=(-DEEPEST_DB, 0), length=PATTERN_LENGTH, column=True,
        help="Below that on boresight, so 0 at 0°.", when=_has_own_pattern,
    )  # fmt: skip
    cross_gains_db: tuple[float, ...] | None = numbers(
        None, "Cross-polar gains", limits=(-DEEPEST_DB, 0), length=PATTERN_LENGTH, when=_has_own_pattern,
        help="One for each angle. If given, they replace the cross-polar discrimination.",
    )  # fmt: skip

    def check(self) -> None:
        check_pattern(self.angles_deg, gains_db=self.gains_db, cross_gains_db=self.cross_gains_db)
        if (ahead_db := float(np.interp(0, self.angles_deg, self.gains_db))) < 0:
            raise InputError(f"gains_db is {ahead_db:g} at 0°. Gains count from boresight, so make it 0 there.")

    @lazy
    def pattern(self) -> Pattern:
        return TERMINAL_MASKS.get(self.antenna) or Pattern(self.angles_deg, self.gains_db, self.cross_gains_db)


class CellRain(Rain):
    """Rain on many paths at once."""

    correlation_km: float = quantity(
        1.5, "Correlation distance", span=(0.5, 3), limits=(0.2, 100), help=Rain.inputs()["correlation_km"].help
    )
    joint_model: str = choice(
        "field", "Rain on several paths", {"field": "One rain field", "lognormal": "Jointly lognormal (published)"},
        help="In one field, paths that overlap share their rain. Jointly lognormal paths do not, which invents losses.",
    )  # fmt: skip

    def on_paths(self, site: Site, frequency_ghz: float, polarisation: str) -> PathRain:
        """Gamma rain is refitted as lognormal, from 0.1 % to 0.001 %."""
        points = self.percentiles(site)
        law = points.fit("lognormal") if points else self.rate_distribution(site)
        if not isinstance(law, Lognormal):
            rates = law.level(np.divide(_REFIT_PCT, 100))
            law = Percentiles(_REFIT_PCT, tuple(np.where(rates > 0.1, rates, 0).tolist())).fit("lognormal")
        assert isinstance(law, Lognormal)
        other = "horizontal" if polarisation == "vertical" else "vertical"
        (k, alpha), (k_other, alpha_other) = (self.coefficients(frequency_ghz, name) for name in (polarisation, other))
        cross_factor = k_other / k * (float(law.level(1e-4)) or 1.0) ** (alpha_other - alpha)
        correlation = LinCorrelation(self.correlation_km, self.cell_diameter_km)
        return PathRain(law, correlation, float(k), float(alpha), float(cross_factor), self.joint_model == "field")

    def unused_keys(self) -> set[str]:
        """For `Scenario.unused`. Add `rain.dynamic_per_s` unless a random storm is on."""
        never = {"rain.height_km", "rain.rate_001_mm_h", "rain.decay_per_sqrt_km", "site.altitude_m"}
        return never | self.unused_site_keys()


class CirTarget(Table):
    cir_db: float = quantity(
        13, "Target CIR", span=(0, 40), limits=(-30, 100),
        help="The least carrier-to-interference ratio: uncoded QPSK needs 13.5 dB, 16-QAM 20.4 and 64-QAM 26.6.",
    )  # fmt: skip
    exceedance_pct: float = quantity(
        0.001, "Time below it", span=(1e-4, 0.1), limits=(1e-5, 1), log=True,
        help="The share of the year for which rain may take the CIR below its target while the link is otherwise up.",
    )  # fmt: skip
    noise_outage_pct: float = quantity(
        0.01, "Noise outage", span=(1e-4, 0.1), limits=(1e-5, 1), log=True,
        help="The share of the year lost to rain alone. It sets each link's fade margin.",
    )  # fmt: skip

    @property
    def in_rain(self) -> RainTarget:
        return RainTarget(self.exceedance_pct, self.noise_outage_pct)


class Storm(Table):
    kind: str = choice(
        "cell", "Storm", {"cell": "One travelling cell", "field": "A random field"},
        help="The field is the climate's own, made to reach the peak rate halfway along the track.",
    )  # fmt: skip
    peak_mm_h: float = quantity(60, "Peak rate", span=(1, 200), limits=(0.1, 500), help="At the storm's centre.")
    radius_km: float = quantity(
        1, "Storm radius", span=(0.2, 10), limits=(0.05, 100), log=True,
        help="Over which the rate falls to 37 %.", when=lambda storm: storm.kind == "cell",
    )  # fmt: skip
    x_km: float = quantity(-5, "Starts east", span=(-20, 20), limits=(-1000, 1000), help="Where its centre starts.")
    y_km: float = quantity(1, "Starts north", span=(-20, 20), limits=(-1000, 1000), help="Where its centre starts.")
    speed_m_s: float = quantity(10, "Speed", span=(0, 40), limits=(0, 100), help="Storms mostly move at 5 to 20 m/s.")
    heading_deg: float = quantity(
        0, "Heading", span=(0, 360), limits=(-360, 360), help="Anticlockwise from east, so 90° is northwards."
    )
    duration_s: float = quantity(1000, "Duration", span=(100, 3600), limits=(1, 86400), help="Of the whole run.")
    seed: int = quantity(
        1, "Seed", span=(1, 100), limits=(0, 2**31), whole=True,
        help="Another seed gives another storm.", when=lambda storm: storm.kind == "field",
    )  # fmt: skip

    @property
    def track(self) -> RainCell:
        start = complex(self.x_km, self.y_km)
        return RainCell(self.peak_mm_h, self.radius_km, start, self.speed_m_s, self.heading_deg)

    def frame_times_s(self, frames: int) -> Array:
        return np.linspace(0, self.duration_s, frames)
