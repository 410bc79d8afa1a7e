"""The modes of DVB-S2 and DVB-S2X: information bits a symbol, and the ideal Es/N0.

For frames of 64 800 bits without pilots, on a linear channel with white noise: ETSI EN 302 307-1 V1.4.1, table 13
(packet errors of 1e-7), and EN 302 307-2, table 20a (frame errors of 1e-5). The values are as public link-budget
tools transcribe them, and were not checked against the standards' own text. Pilots cost about 2 % of the rate, and
the high modes need several decibels more through a saturated amplifier.
"""

from .modes import Mode, Modes

_Table = dict[str, dict[str, tuple[float, float]]]

_S2: _Table = {
    "QPSK": {
        "1/4": (0.4902, -2.35), "1/3": (0.6564, -1.24), "2/5": (0.7894, -0.30), "1/2": (0.9889, 1.00),
        "3/5": (1.1883, 2.23), "2/3": (1.3223, 3.10), "3/4": (1.4875, 4.03), "4/5": (1.5872, 4.68),
        "5/6": (1.6547, 5.18), "9/10": (1.7886, 6.42),
    },
    "8PSK": {"3/5": (1.7800, 5.50), "2/3": (1.9806, 6.62), "3/4": (2.2281, 7.91)},
    "16APSK": {"2/3": (2.6372, 8.97), "3/4": (2.9667, 10.21), "4/5": (3.1656, 11.03), "5/6": (3.3002, 11.61)},
    "32APSK": {
        "3/4": (3.7033, 12.73), "4/5": (3.9516, 13.64), "5/6": (4.1195, 14.28), "8/9": (4.3979, 15.69),
        "9/10": (4.4530, 16.05),
    },
}  # fmt: skip
_EXTENSION: _Table = {
    "QPSK": {"13/45": (0.5678, -2.03), "9/20": (0.8891, 0.22), "11/20": (1.0886, 1.45)},
    "8APSK": {"5/9-L": (1.6472, 4.73), "26/45-L": (1.7136, 5.13)},
    "16APSK": {
        "1/2-L": (1.9723, 5.97), "8/15-L": (2.1049, 6.55), "5/9-L": (2.1932, 6.84), "3/5-L": (2.3700, 7.41),
        "28/45": (2.4584, 8.10), "23/36": (2.5247, 8.38), "2/3-L": (2.6352, 8.43), "25/36": (2.7457, 9.27),
        "13/18": (2.8562, 9.71), "7/9": (3.0772, 10.65),
    },
    "32APSK": {"2/3-L": (3.2920, 11.10), "32/45": (3.5102, 11.75), "11/15": (3.6205, 12.17), "7/9": (3.8412, 13.05)},
    "64APSK": {
        "32/45-L": (4.2064, 13.98), "11/15": (4.3387, 14.81), "7/9": (4.6031, 15.47), "4/5": (4.7354, 15.87),
        "5/6": (4.9366, 16.55),
    },
    "256APSK": {
        "29/45-L": (5.0657, 16.98), "2/3-L": (5.2415, 17.24), "31/45-L": (5.4173, 18.10), "32/45": (5.5932, 18.59),
        "11/15-L": (5.7690, 18.84), "3/4": (5.9009, 19.57),
    },
}  # fmt: skip


def _modes(*tables: _Table) -> Modes:
    return Modes.useful(
        Mode(f"{modulation} {code}", threshold_db, bits)
        for table in tables
        for modulation, codes in table.items()
        for code, (bits, threshold_db) in codes.items()
    )


DVB_MODES = {"dvb_s2": _modes(_S2), "dvb_s2x": _modes(_S2, _EXTENSION)}
