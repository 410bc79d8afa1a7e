"""The radio of a cell: channel, transmitter, receiver and modem."""

from typing import Any

from ....errors import InputError
from ....link.modes import Mode, Modes, qam_modes
from ....link.radio import Radio
from ....numerics import lazy
from ....propagation.gases import gas_db_km
from ....schema import Table, choice, numbers, quantity
from ..polarisation import polarisation_choice, polarisation_tilt


class Transmitter(Table):
    power_dbm: float = quantity(20, "Power", span=(-10, 45), limits=(-60, 70), help="Into the antenna, in clear sky.")
    gain_dbi: float = quantity(17, "Sector gain", span=(5, 30), limits=(-10, 70), help="A 90° horn has about 17 dBi.")


class Receiver(Table):
    gain_dbi: float = quantity(
        35, "Terminal gain", span=(15, 45), limits=(-10, 70), help="A subscriber's dish has 30 to 40 dBi."
    )
    noise_figure_db: float = quantity(7, "Noise figure", span=(2, 15), limits=(0, 40), help="Of the whole receiver.")


class RadioLink(Table):
    frequency_ghz: float = quantity(
        28, "Frequency", span=(10, 66), limits=(1, 100), help="The usual bands are 24 to 30 and 40.5 to 43.5 GHz."
    )
    polarisation: str = polarisation_choice("vertical")
    polarisation_tilt_deg: float = polarisation_tilt()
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

    def radio(self, transmitter: Transmitter, receiver: Receiver, processing_gain_db: float = 0.0) -> Radio:
        gases_db_km = gas_db_km(self.frequency_ghz) if self.gas_db_km is None else self.gas_db_km
        return Radio(
            self.frequency_ghz, transmitter.power_dbm, transmitter.gain_dbi, receiver.gain_dbi,
            self.loss_db - processing_gain_db, gases_db_km, self.symbol_rate_mbaud, receiver.noise_figure_db,
        )  # fmt: skip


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
