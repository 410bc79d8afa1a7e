"""Element sets as two lines, with or without a name above, or as OMM: as CelesTrak and Space-Track publish them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from ...errors import AmbiguousFile, InputError, quoted, suggestion
from ..tabular.budget import lines_of, paced
from ..tabular.source import DataFile
from . import omm

_LENGTH = 69
_STARTS = re.compile(r"([12]) +[0-9A-Z]?\d{1,4}[A-Z]? +\S+ +\S")
_ANGLE, _POWER = r" *\d+\.\d+", r"[-+ ]\d{5}[-+ ]\d"
_FIELDS = {
    "1": (("epoch", 18, 32, r"\d\d *\d+\.\d+"), ("decay rate", 33, 43, r"[-+ 0]\.\d{8}"),
          ("second decay term", 44, 52, _POWER), ("drag term", 53, 61, _POWER)),
    "2": (("inclination", 8, 16, _ANGLE), ("ascending node", 17, 25, _ANGLE), ("eccentricity", 26, 33, r" *\d+"),
          ("argument of perigee", 34, 42, _ANGLE), ("mean anomaly", 43, 51, _ANGLE), ("mean motion", 52, 63, _ANGLE)),
}  # fmt: skip
_COPY_AGAIN = "Copy the element set again from where it was published."


@dataclass(frozen=True)
class ElementSet:
    name: str
    lines: tuple[str, str]
    catalogue_number: str = ""
    message: str = ""
    """The whole OMM, if that is what was given."""

    @property
    def number(self) -> str:
        return self.catalogue_number or self.lines[0][2:7].strip()

    @property
    def title(self) -> str:
        return self.name or f"Satellite {self.number}"

    @property
    def epoch(self) -> datetime:
        year, day = int(self.lines[0][18:20]), float(self.lines[0][20:32])
        return datetime(year + (1900 if year >= 57 else 2000), 1, 1, tzinfo=UTC) + timedelta(days=day - 1)

    @property
    def text(self) -> str:
        return self.message or "\n".join(filter(None, (self.name, *self.lines)))


def checksum(line: str) -> int:
    """The last digit of the sum of a line's digits, each minus sign counting as one."""
    return sum(int(mark) if mark in "0123456789" else mark == "-" for mark in line[: _LENGTH - 1]) % 10


def _fault(line: str) -> str | None:
    if len(line) != _LENGTH or not line.isascii():
        cause = f"has {len(line)} characters, not {_LENGTH}" if line.isascii() else "has a character that is not ASCII"
        return f"{cause}. Every column counts, spaces included."
    if line[-1] != str(checksum(line)):
        return (
            f"fails its checksum: it ends in {line[-1]}, but its digits give {checksum(line)}, "
            "so a character was changed or mistyped."
        )
    for field, start, end, pattern in _FIELDS[line[0]]:
        if not re.fullmatch(pattern, line[start:end]):
            return f"has {quoted(line[start:end])} in columns {start + 1} to {end}, where the {field} belongs."
    if line[0] == "1" and not 1 <= float(line[20:32]) < 367:
        return f"has an epoch on day {line[20:23]} of the year."
    if line[0] == "2" and not (float(line[8:16]) <= 180 and 0.05 <= float(line[52:63]) <= 18):
        return "has an inclination or a mean motion that no Earth satellite can have."
    return None


def _scan(text: str) -> Iterator[ElementSet | str]:
    """Each set in turn, or what is wrong with it."""
    tidy = (line.replace("\u00a0", " ").replace("−", "-").strip(' \t"\ufeff\x1a') for line in lines_of(text))
    lines = [(number, line) for number, line in enumerate(tidy, start=1) if line and not line.startswith("#")]
    kinds = [match[1] if (match := _STARTS.match(line)) else "" for _, line in lines]
    for index, kind in enumerate(kinds):
        number, line = lines[index]
        if kind == "2" and kinds[index - 1 : index] != ["1"]:
            yield f"line {number} is the second line of a set whose first is missing."
        elif kind == "1" and kinds[index + 1 : index + 2] != ["2"]:
            yield f"line {number} is the first line of a set whose second is missing."
        elif kind == "1":
            second = lines[index + 1][1]
            faults = [f"line {at} {fault}" for at, part in lines[index : index + 2] if (fault := _fault(part))]
            if faults or line[2:7] != second[2:7]:
                yield faults[0] if faults else f"line {number} and the next belong to different satellites."
            else:
                named = kinds[index - 1 : index] == [""]
                yield ElementSet(lines[index - 1][1].removeprefix("0 ")[:60] if named else "", (line, second))


def _from_message(number: int, message: omm.Message) -> ElementSet | str:
    name = message.get("OBJECT_NAME", "")[:40]
    try:
        lines = omm.two_lines(message)
    except InputError as error:
        return f"message {number} {error}"
    identifier = message.get("NORAD_CAT_ID") or message.get("OBJECT_ID") or name or str(number)
    return ElementSet(name, lines, identifier[:40], omm.as_text(message))


def parse(text: str, place: str, options: Mapping[str, str] | None = None) -> tuple[list[ElementSet], list[str]]:
    """The sound sets in a text, and a warning if others were left out. `place` is its name in messages."""
    if omm.is_omm(text):
        found = [_from_message(*item) for item in paced(enumerate(omm.messages(place, text, options or {}), 1))]
    else:
        found = list(paced(_scan(text)))
    sets, faults = [s for s in found if isinstance(s, ElementSet)], [f for f in found if isinstance(f, str)]
    if not found:
        raise InputError(
            f"{place} holds no two-line element set. Give two lines of {_LENGTH} characters that start with 1 and 2, "
            "with or without a name above them, or an OMM as CSV, JSON or XML."
        )
    if not sets:
        raise InputError(f"{place}, {faults[0]} {_COPY_AGAIN}")
    return sets, [f"{place}: left out {len(faults)} of {len(found)} element sets; {faults[0]}"] if faults else []


def _read_all(files: Sequence[DataFile], options: Mapping[str, str]) -> tuple[list[ElementSet], list[str]]:
    parsed = [parse(file.text(options), file.name, options) for file in files]
    return [one for sets, _ in parsed for one in sets], [warning for _, warnings in parsed for warning in warnings]


def read_elements(files: Sequence[DataFile], options: Mapping[str, str]) -> tuple[ElementSet, list[str]]:
    """The newest set of one satellite. Where there are several, the option `satellite` gives its name or number."""
    sets, warnings = _read_all(files, options)
    if wanted := options.get("satellite", "").strip().lower():
        matching = [s for s in sets if wanted == s.name.lower() or wanted.lstrip("0") == s.number.lower().lstrip("0")]
        if not matching:
            hint = suggestion(wanted, (one.name or one.number for one in sets))
            raise InputError(" ".join([f"{files[0].name} has no satellite {quoted(wanted)}.", hint, *warnings]))
        sets = matching
    choices = {one.number: f"{one.name} ({one.number})" if one.name else one.number for one in sets}
    if len(choices) > 1:
        question = f"{files[0].name} holds {len(choices)} satellites. Which one is yours?"
        asked = AmbiguousFile(question, "satellite", choices)
        asked.args = (f"{question} Set the file option satellite to its name or number, such as {sets[0].number}.",)
        raise asked
    return max(sets, key=lambda one: one.epoch), warnings


def recognises(files: Sequence[DataFile], options: Mapping[str, str]) -> bool:
    first_line = re.compile(r'^[ \t"]*1\s[ 0-9A-Z]{5}[UCS ]\s.*\d\.\d{8}', re.MULTILINE)
    return all(first_line.search(start) or omm.is_omm(start) for start in (file.text()[:20_000] for file in files))


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    sets, warnings = _read_all(files, options)
    epochs = sorted(one.epoch for one in sets)
    return {
        "kind": "orbits",
        "format": "OMM" if sets[0].message else "two-line elements",
        "rows": len(sets),
        "satellites": len({one.number for one in sets}),
        "first_epoch": f"{epochs[0]:%Y-%m-%dT%H:%M:%SZ}",
        "last_epoch": f"{epochs[-1]:%Y-%m-%dT%H:%M:%SZ}",
        "warnings": warnings,
    }
