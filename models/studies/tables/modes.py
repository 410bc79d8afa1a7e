"""The faster modes of an adaptive radio."""

from ...link import modes
from ...schema import Table, numbers
from .columns import check_rising


class Modes(Table):
    rate_factor: tuple[float, ...] = numbers(
        (2, 3, 4), "Rate factor", limits=(1.001, 1000), length=(1, 30), column=True,
        help="Each faster mode's rate over the radio rate. The defaults are 16-, 64- and 256-QAM above QPSK.",
    )  # fmt: skip
    extra_db: tuple[float, ...] = numbers(
        (7, 13, 19), "Extra SNR", limits=(0.001, 200), length=(1, 30), column=True,
        help="How much more signal the mode needs than the most robust one.",
    )  # fmt: skip

    def check(self) -> None:
        check_rising("Give both for each mode.", **self.values())


def radio_modes(rate_gbps: float, faster: Modes | None) -> modes.Modes:
    """The most robust mode and the faster ones. Thresholds count from the sensitivity, and rates are in Gbit/s."""
    rows = [(0.0, 1.0), *(zip(faster.extra_db, faster.rate_factor, strict=True) if faster else ())]
    return modes.Modes(modes.Mode(f"× {factor:g}", extra_db, factor * rate_gbps) for extra_db, factor in rows)
