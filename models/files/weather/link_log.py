"""A link's own log: which column holds its fades, and a received level as attenuation below the clear-air level."""

import math
from collections.abc import Mapping

import numpy as np

from ...errors import InputError, quoted
from ...numerics import Array
from ...wording import significant, with_unit
from ..tabular.headings import simplified
from ..tabular.table import TextTable
from ..tabular.units import split_unit
from .precipitation import MISSING_CODES

ATTENUATION = ("attenuation_db", "fade_db")
_RECEIVED = (
    "received", "received power", "received level", "received signal", "received signal level", "receive power",
    "rx", "rx power", "rx level", "rx optical power", "optical rx power", "rsl", "rssi",
)  # fmt: skip
_SENT = ("transmitted", "transmitted power", "transmit power", "tx", "tx power", "tx level", "tsl")
RECEIVED = tuple(f"{name} {unit}" for name in _RECEIVED for unit in ("dbm", "mw", "uw", "μw", ""))
"""For finding the header line."""
_UNITS = {"dbm": "dBm", "mw": "milliwatts", "uw": "microwatts"}
_NO_SIGNAL = dict.fromkeys(("los", "loss of signal", "no signal", "-inf", "-infinity"), -math.inf)
_DEEP_DB = 10


def _named(table: TextTable, names: tuple[str, ...]) -> list[str]:
    keys = set(map(simplified, names))
    return [heading for heading in table.headings if _name_and_unit(heading)[0] in keys]


def _name_and_unit(heading: str) -> tuple[str, str]:
    name, unit = split_unit(heading.partition(" (column ")[0])
    if not unit and (ending := next(filter(name.endswith, _UNITS), None)):
        return name.removesuffix(ending), ending
    return name, unit


def has_fades(table: TextTable) -> bool:
    return bool(table.find(*ATTENUATION) or _named(table, _RECEIVED))


def fade_heading(table: TextTable) -> str:
    """An attenuation before a received level."""
    if heading := table.find(*ATTENUATION):
        return heading
    if len(found := _named(table, _RECEIVED)) > 1:
        return table.answer("level_column", "has several received levels. Which should be used?", {h: h for h in found})
    if not found:
        columns = ", ".join(heading[:40] for heading in table.headings[:12])
        raise InputError(
            f"{table.name} has no attenuation_db column, nor a received_dbm. Add or rename one; its columns are: "
            f"{columns}."
        )
    return found[0]


def is_level(heading: str) -> bool:
    return _name_and_unit(heading)[0] in map(simplified, _RECEIVED)


def levels_db(table: TextTable, heading: str) -> Array:
    """The received level, less the transmitted one if that is logged; minus infinity where there was no signal."""
    levels = _dbm(table, heading)
    if len(sent := _named(table, _SENT)) != 1 or "clear_dbm" in table.options:
        return levels
    sent_dbm = _dbm(table, sent[0])
    on = np.isfinite(sent_dbm)
    return np.asarray(levels - np.where(on, sent_dbm, np.nan)) if on.any() else levels


def _dbm(table: TextTable, heading: str) -> Array:
    """Without a unit, a column of mostly negative numbers can only be in decibels."""
    values, unit = table.numbers(heading, _NO_SIGNAL), _name_and_unit(heading)[1]
    values[np.isfinite(values) & ((values <= -999) | np.isin(values, MISSING_CODES))] = np.nan
    if not unit and (values < 0).sum() < (values >= 0).sum():
        unit = table.answer("level_unit", f"gives no unit for {quoted(heading)}. Which is it in?", _UNITS)
    if unit in ("mw", "uw", "w"):
        milliwatts = np.maximum(values, 0) * {"mw": 1, "uw": 1e-3, "w": 1e3}[unit]
        with np.errstate(divide="ignore"):
            return np.asarray(10 * np.log10(milliwatts))
    if unit not in ("", "db", "dbm", "dbw"):
        raise InputError(f"{table.name} has {quoted(heading)}, in a unit that is not known. Use dBm, mW or µW.")
    return values + 30 * (unit == "dbw")


def below_clear_level(name: str, levels: Array, options: Mapping[str, str]) -> tuple[Array, list[str]]:
    """Attenuation in dB, and warnings. The clear-air level is the median, unless the option `clear_dbm` gives it."""
    known = levels[np.isfinite(levels)]
    if not len(known):
        raise InputError(f"{name} has no received level in any row. Check the column, and the unit in its heading.")
    if "clear_dbm" in options:
        return _clear_dbm(options["clear_dbm"]) - levels, []
    median, high = np.percentile(known, [50, 95])
    unsteady = (
        f"The median level is taken as clear air, but a twentieth of the log is {with_unit(high - median, 'dB')} or "
        "more above it, so the fades come out too small. Use a longer log, or one of attenuation_db."
    )
    return median - levels, [unsteady] * bool(high - median > 3)


def _clear_dbm(text: str) -> float:
    try:
        if abs(level := float(text)) <= 200:
            return level
    except ValueError:
        pass
    raise InputError(f"The option clear_dbm is {quoted(text)}. Give the level in clear air as a number, such as -12.5.")


def with_lost_signal(fades_db: Array) -> tuple[Array, list[str]]:
    """Steps marked as without signal, and gaps between two deep fades, take the deepest fade of the log.

    Left out as missing, they would take the worst weather with them and overstate the availability.
    """
    seen = np.flatnonzero(~np.isnan(fades_db))
    deep = fades_db[seen] >= _DEEP_DB
    between = np.repeat(deep[:-1] & deep[1:], np.diff(seen))
    lost = np.isposinf(fades_db)
    if len(seen):
        lost[seen[0] : seen[-1]] |= between & np.isnan(fades_db[seen[0] : seen[-1]])
    if not lost.any():
        return fades_db, []
    deepest_db = fades_db[np.isfinite(fades_db)].max(initial=0)
    share_pct = 100 * lost.sum() / (lost | np.isfinite(fades_db)).sum()
    warning = (
        f"For {significant(share_pct)} % of the time the signal is lost, or is missing between fades of {_DEEP_DB} dB "
        f"or more. That time counts at the deepest fade, {with_unit(deepest_db, 'dB')}."
    )
    return np.where(lost, deepest_db, fades_db), [warning]
