"""Numbers as people read them: units from key names, and honest precision."""

import math
from collections.abc import Sequence

_UNITS = {
    "_db_km": "dB/km", "_db_m": "dB/m", "_db_k": "dB/K",
    "_mm_h": "mm/h", "_m_s": "m/s", "_mrad_s": "mrad/s", "_kg_m2": "kg/m²",
    "_per_km2": "per km²", "_per_sqrt_km": "1/√km", "_per_s": "1/s", "_per_year": "a year", "_km": "km",
    "_mm": "mm", "_nm": "nm", "_m": "m", "_dbm": "dBm", "_dbi": "dBi", "_db": "dB", "_pct": "%", "_deg": "°",
    "_mrad": "mrad", "_urad": "µrad", "_ghz": "GHz", "_mhz": "MHz", "_hz": "Hz", "_gbps": "Gbit/s",
    "_mbps": "Mbit/s", "_tb": "TB",
    "_hpa": "hPa", "_c": "°C", "_temperature_k": "K", "_noise_k": "K", "_h": "h", "_min": "min", "_ms": "ms",
    "_s": "s",
}  # fmt: skip
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
SHORT_MONTHS = tuple(month[:3] for month in MONTHS)


def unit_of(key: str) -> str:
    """The unit that a key's name ends in: `range_km` is in km."""
    return next((unit for ending, unit in _UNITS.items() if key.endswith(ending)), "")


def difference_unit(unit: str) -> str:
    """Of the difference between two values in a unit."""
    return {"%": "points", "dBm": "dB", "dBi": "dB"}.get(unit, unit)


def exact(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0").replace("e-0", "e-")


def significant(value: float, digits: int = 3) -> str:
    """A number to so many significant digits, with a power of ten only when it is very small or large."""
    if not math.isfinite(value):
        return "no limit"
    if value == 0:
        return "0"
    if 1e-4 <= abs(value) < 1e7:
        rounded = float(f"{value:.{digits}g}")
        text = f"{value:,.0f}".replace(",", "\u202f") if abs(rounded) >= 1e4 else f"{rounded:g}"
    else:
        mantissa, exponent = f"{value:.{min(digits, 2) - 1}e}".split("e")
        power = "10" + str(int(exponent)).translate(_SUPERSCRIPT)
        text = power if float(mantissa) == 1 else f"{mantissa}×{power}"
    return text.replace("-", "−")


def with_unit(value: float, unit: str) -> str:
    """Decibels to a tenth, anything else to three digits."""
    if unit in ("dB", "dBm", "dBi") and abs(value) < 1e4:
        return f"{round(value, 1) + 0.0:.1f} {unit}".replace("-", "−")
    gap = "" if unit in ("", "°") else " "
    return f"{significant(value)}{gap}{unit}" if math.isfinite(value) else "no limit"


def availability(percent: float) -> str:
    """A percentage with two digits of its shortfall from 100: 98.7 %, 99.97 %, 99.9984 %."""
    shortfall = 100 - percent
    if shortfall <= 0:
        return "100 %"
    if shortfall < 1e-7:
        return "over 99.9999999 %"
    decimals = max(1, 1 - math.floor(math.log10(shortfall)))
    return f"{percent:.{decimals}f}".rstrip("0").rstrip(".") + " %"


def against_target(availability_pct: float, target_pct: float) -> str:
    """An availability, with enough digits to tell it from a target that it misses."""
    text = availability(availability_pct)
    if availability_pct >= target_pct or float(text.split()[-2]) < target_pct:
        return text
    shorter = (f"{availability_pct:.{decimals}f}" for decimals in range(2, 15))
    return f"{next((one for one in shorter if float(one) < target_pct), exact(availability_pct))} %"


def probability(value: float, floor: float = 1e-15) -> str:
    """To two digits, down to the least that the model resolves."""
    return f"under {significant(floor)}" if value <= floor else significant(value, 2)


def bit_rate(gbps: float) -> str:
    """In whichever unit from kbit/s to Tbit/s reads best."""
    for unit, size in (("Tbit/s", 1e3), ("Gbit/s", 1), ("Mbit/s", 1e-3), ("kbit/s", 1e-6)):
        if gbps >= size:
            return with_unit(gbps / size, unit)
    return "under 1 kbit/s"


def throughput(gbps: float) -> str:
    return bit_rate(gbps) if gbps else "none"


def at_rate(gbps: float | None) -> str:
    """To follow an availability: the committed rate, if there is one."""
    return f" at {bit_rate(gbps)}" if gbps else ""


def distance(km: float) -> str:
    """Metres below one kilometre."""
    return with_unit(km * 1000, "m") if 0 < km < 0.9995 else with_unit(km, "km")


def reach(km: float) -> str:
    """A longest distance, rounded down so that the distance shown does work."""
    if not 0 < km < math.inf:
        return distance(km)
    step = 10.0 ** (math.floor(math.log10(km)) - 2)
    return distance(math.floor(km / step + 1e-9) * step)


def needed_db(db: float) -> str:
    """A least margin, rounded up so that the margin shown does work."""
    return with_unit(math.ceil(db * 10 - 1e-9) / 10 if math.isfinite(db) else db, "dB")


def needed_dbm(dbm: float) -> str:
    """A least power, likewise."""
    return needed_db(dbm).replace("dB", "dBm")


def duration(hours: float) -> str:
    """In seconds, minutes, hours or days, whichever reads best."""
    for unit, per_hour, below in (("s", 3600, 90), ("min", 60, 60), ("h", 1, 240)):
        if 0 < (count := hours * per_hour) < below:
            return f"{significant(count, 2 if count < 100 else 3)} {unit}"
    return f"{significant(hours / 24)} days" if hours else "0 h"


def at_most_db(level_db: float) -> str:
    """Rounded down, so that it can be typed in as a target."""
    return with_unit(math.floor(10 * level_db) / 10, "dB")


def counted(number: int, thing: str) -> str:
    """As in "1 site" and "2 sites"."""
    return f"{number} {thing}{'s' * int(number != 1)}"


def some_of(names: Sequence[str], most: int = 4) -> str:
    """As a list in a sentence: "A, B and C", or "A, B, C, D and 3 more"."""
    *first, last = [*names[:most], f"{len(names) - most} more"] if len(names) > most + 1 else names
    return f"{', '.join(first)} and {last}" if first else last
