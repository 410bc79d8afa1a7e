"""The azimuth cuts in antenna makers' files: MSI/Planet, NSMA and Radio Mobile, and two bare columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ...errors import InputError, quoted

Row = tuple[int, float, float]
"""A line's number, an angle in degrees and a gain in dB."""

_LONGEST_LINE = 5000
_SEPARATORS = r'[\s;"]+'
_HORIZONTAL = re.compile(r'[\s"]*HORIZONTAL(?:[\s,;"]+(\d{1,9})(?:[.,]0*)?)?[\s,;"]*', re.IGNORECASE)
_PLANET_FACTS = {"NAME": "Name", "MAKE": "Maker", "FREQUENCY": "Frequency (MHz)", "GAIN": "Gain", "H_WIDTH": "width"}
_NSMA_FACTS = {"MODNUM": "Name", "ANTMAN": "Maker", "PATFRE": "Frequency (MHz)", "MDGAIN": "Gain", "AZWIDT": "width"}
_NSMA_KEYWORD = re.compile(r'[\s"]*([A-Z][A-Z0-9]{5}):[\s,;"]*([^!]*)', re.IGNORECASE)


@dataclass
class Cut:
    format: str
    rows: list[Row]
    facts: dict[str, str] = field(default_factory=dict)
    """`width` is the beamwidth that the header states."""
    warnings: list[str] = field(default_factory=list)
    cross_rows: list[Row] = field(default_factory=list)


def azimuth_cuts(name: str, lines: Sequence[str]) -> list[Cut]:
    """Each pattern in the file; none if it is in no such format."""
    return _planet(name, lines) or _nsma(name, lines) or _radio_mobile(name, lines) or _bare(lines)


def pair(line: str) -> tuple[float, float] | None:
    if len(line) > _LONGEST_LINE:
        return None
    cells = re.split(_SEPARATORS, line.strip(' \t;,"').replace("−", "-"))
    cells = cells[0].split(",") if len(cells) == 1 else [cell.strip(",").replace(",", ".") for cell in cells]
    try:
        angle, loss = (float(cell) for cell in cells if cell)
    except ValueError:
        return None
    return (angle, loss) if np.isfinite([angle, loss]).all() else None


def _filled(lines: Sequence[str], first: int = 1) -> list[tuple[int, str]]:
    return [(number, line) for number, line in enumerate(lines, start=first) if line.strip(' \t,;"')]


def _row(name: str, number: int, line: str) -> Row:
    if (found := pair(line)) is None:
        raise InputError(
            f"{name}, line {number}: {quoted(line.strip())} is not an angle and a loss. "
            "Write two numbers on each line of the table, or download the file again."
        )
    return (number, *found)


def _check_whole(name: str, table: str, start: int, rows: Sequence[Row], promised: int) -> None:
    if len(rows) < max(promised, 1):
        raise InputError(
            f"{name}, line {rows[-1][0] if rows else start}: the {table} table stops after {len(rows)} of its "
            f"{promised} rows. The file is cut short; download it again."
        )


def _planet(name: str, lines: Sequence[str]) -> list[Cut]:
    cuts, facts, promised, start = list[Cut](), dict[str, str](), 0, 0
    for number, line in _filled(lines):
        words = re.split(r"[\s,;]+", line.strip(' \t,;"')[:200], maxsplit=1)
        if cuts and len(cuts[-1].rows) < promised:
            if words[0].upper().startswith("VERTICAL"):
                break
            _, angle, loss = _row(name, number, line)
            cuts[-1].rows.append((number, angle, -loss))
        elif heading := _HORIZONTAL.fullmatch(line[:200]):
            promised, start = max(int(heading[1] or 360), 1), number
            cuts.append(Cut("MSI/Planet", [], dict(facts)))
        elif len(words) == 2 and words[0].upper() in _PLANET_FACTS:
            facts[_PLANET_FACTS[words[0].upper()]] = words[1][:100]
        elif not cuts and number > 1000:
            break
    if cuts:
        _check_whole(name, "HORIZONTAL", start, cuts[-1].rows, promised)
    for cut in cuts:
        if max(gains := [gain for *_, gain in cut.rows]) > 1 and min(gains) >= 0:
            cut.rows = [(number, angle, -gain) for number, angle, gain in cut.rows]
            cut.warnings.append("The table is negative, so it was read as gain, although this format should hold loss.")
    return cuts


def _nsma(name: str, lines: Sequence[str]) -> list[Cut]:
    """NSMA WG16.99.050. A cut whose two polarisations differ, as in H/V, is the cross-polar one of the first."""
    if not any("PATCUT:" in line.upper() for line in lines[:200]):
        return []
    keys, tables = dict[str, str](), list[tuple[dict[str, str], int, list[Row]]]()
    for number, line in _filled(lines):
        if keyword := _NSMA_KEYWORD.match(line[:200]):
            key, value = keyword[1].upper(), keyword[2].strip(' \t,;"')
            if key == "PATCUT":
                tables.append(({key: keys[key] for key in (*_NSMA_FACTS, "GUNITS") if key in keys}, number, []))
            (tables[-1][0] if tables and key in ("PATCUT", "POLARI", "NUPOIN") else keys)[key] = value
        elif tables and not line.lstrip().startswith("!"):
            tables[-1][2].append(_row(name, number, line.partition("!")[0]))
    cuts, crossed = {}, {}
    for own, start, rows in (table for table in tables if table[0]["PATCUT"].upper() in ("H", "AZ")):
        _check_whole(
            name, "azimuth", start, rows, int(count[0]) if (count := re.match(r"\d{1,9}", own.get("NUPOIN", ""))) else 1
        )
        if own.get("GUNITS", "").upper().endswith("LIN"):  # Relative field strength.
            rows = [(number, angle, 20 * float(np.log10(max(value, 1e-10)))) for number, angle, value in rows]
        port, _, source = own.get("POLARI", "").upper().partition("/")
        facts = {label: own[key] for key, label in _NSMA_FACTS.items() if own.get(key)}
        if source in ("", port):
            cuts[own.get("PATFRE"), port] = Cut("NSMA", rows, facts | ({"Polarisation": port} if port else {}))
        else:
            crossed[own.get("PATFRE"), port] = rows
    if not cuts:
        raise InputError(f"{name} has no co-polar azimuth cut, marked PATCUT H or AZ. Ask the maker for one.")
    for which, cut in cuts.items():
        cut.cross_rows = crossed.get(which, [])
    return list(cuts.values())


def _radio_mobile(name: str, lines: Sequence[str]) -> list[Cut]:
    """A gain a line: 360 in azimuth from 0°, then 360 in elevation."""
    filled = _filled(lines)
    cells = [line.strip(' \t,;"').replace(",", ".").replace("−", "-") for _, line in filled]
    if len(cells) < 100 or not all(re.fullmatch(r"[-+]?\d{0,3}\.?\d+([eE]-\d+)?", cell[:40]) for cell in cells):
        return []
    if len(cells) != 720:
        if len(cells) > 730 or not 0 >= max(map(float, cells)) > -3:
            return []
        raise InputError(f"{name} has {len(cells)} gains, and a Radio Mobile pattern has 720. Download it again.")
    return [Cut("Radio Mobile", [(filled[angle][0], angle, float(cells[angle])) for angle in range(360)])]


def _bare(lines: Sequence[str]) -> list[Cut]:
    """Two columns with no header, and nothing else."""
    rows = []
    for number, line in _filled(lines):
        if (found := pair(line)) is None:
            return []
        rows.append((number, *found))
    warning = "The file has no header, so its columns were read as the angle in degrees and the gain in dB."
    return [Cut("table of angle and gain", rows, warnings=[warning])] * bool(rows)
