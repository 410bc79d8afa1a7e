"""Delimited text cut into cells: where the header is, what parts the cells, and which lines are rows."""

import csv
import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ...errors import InputError, quoted
from ...numerics import Array
from . import budget, limits
from .headings import canonical, name_and_unit, simplified
from .units import known_unit, split_unit

Cells: TypeAlias = Any
"""A pyarrow array of strings."""

_HEAD_BYTES = 200_000
_HEAD_LINES = 600
_PROCESSING = re.compile(r"_(Tot|TOT|Avg|AVG)$")
_DATE_PATTERN = re.compile(r"[\[(]?(ts|(yy|mm|dd|hh|ss|[-/.: t])+)[\])]?", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    line: int
    """Counted from 1; 0 where the format has no header line."""
    delimiter: str
    headings: Sequence[str]


def first_lines(content: bytes) -> list[str]:
    return content[:_HEAD_BYTES].decode(errors="ignore").split("\n")[:_HEAD_LINES]


def split_line(line: str, delimiter: str) -> list[str]:
    return [cell.strip() for cell in next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True), [])]


def find_header(lines: Sequence[str], known: Collection[str]) -> Header | None:
    """The line with the most known column names, since a title above it may hold one as well."""
    names = {form(name) for name in known for form in (simplified, canonical)} - {""}
    best, best_score = None, (0, 0, 0)
    first = _badc_preamble(lines)
    for number, line in enumerate(lines[first : first + 200], start=first + 1):
        if not re.search(r"[^\W\d]", line) or (best and number > best.line + 40):
            continue
        for delimiter in [mark for mark in ",;\t|" if mark in line] or [",", " "]:
            cells = split_line(line.strip(" ").lstrip("#"), delimiter)
            words = [cell for cell in cells if cell[:1] not in "0123456789"]
            matches = {w for w in words if not names.isdisjoint((simplified(w), canonical(w), name_and_unit(w)[0]))}
            below = next((text for text in lines[number:] if text.strip()), "")
            if delimiter == " " and (len(matches) < 2 or len(below.split()) != len(cells)):
                continue
            score = (len(matches), delimiter in below, len(words))
            if matches and (score[0] > best_score[0] or (score > best_score and _outranks(cells, best, number))):
                best, best_score = Header(number, delimiter, cells), score
    return best


def _badc_preamble(lines: Sequence[str]) -> int:
    """How many lines describe the columns of a BADC-CSV file. They name them all, and end with the word "data"."""
    if not any("BADC-CSV" in line for line in lines[:10]):
        return 0
    return next((number for number, line in enumerate(lines, start=1) if line.strip(',;\t" ') == "data"), 0)


def _outranks(cells: Sequence[str], best: Header | None, number: int) -> bool:
    """Of lines with as many known names, a later one wins only if it is fuller, as a header is than a title."""
    return best is None or best.line == number or sum(map(bool, cells)) > sum(map(bool, best.headings))


def cut(name: str, content: bytes, header: Header) -> tuple[dict[str, Cells], Array]:
    """The untrimmed columns under their headings, and the line that each row starts on."""
    if len(header.headings) > limits.MOST_COLUMNS:
        raise InputError(f"{name} has more than the limit of {limits.MOST_COLUMNS:,} columns. Remove some.")
    start = 0
    for _ in range(header.line):
        start = content.find(b"\n", start) + 1 or len(content)
    if header.delimiter == " ":
        content, start = re.sub(rb"(?m)^ +| +$|(?<= ) +", b"", content[start:]), 0
    elif (padded := header.delimiter.encode() + b' "') in content[start : start + _HEAD_BYTES]:
        content, start = content[start:].replace(padded, padded.replace(b" ", b"")), 0
    count = content.count(b"\n", start) + (start < len(content) and not content.endswith(b"\n"))
    limits.check_rows(name, count)
    if not count:
        return _named(header.headings, [pa.array([], pa.string())] * len(header.headings)), np.zeros(0, np.int64)
    columns, overflowing = _parse(name, content, start, header)
    lines = header.line + 1 + np.arange(len(columns[0]))
    if len(lines) != count or (content.count(b'"', start) % 2 and any("\n" in c[-1].as_py() for c in columns)):
        lines += _lines_within_cells(name, columns, lines, header.delimiter)
    kept = ~_not_data(columns, header.headings)
    for column in columns[len(header.headings) :]:
        overflowing += np.flatnonzero(matches(column, r"\S")).tolist()
    if overflowing := [row for row in overflowing if kept[row]]:
        cure = "Put quotes round a cell that has a comma in it" if header.delimiter == "," else "Name every column"
        raise InputError(
            f"{name}, line {lines[min(overflowing)]}: there are more cells than the {len(header.headings)} headings. "
            f"{cure}, or remove the extra cells."
        )
    headings = list(header.headings)
    if header.line and kept.any():
        first = int(kept.argmax())
        units = [column[first].as_py().strip() for column in columns[: len(headings)]]
        if units[0] == "TS" and kept.sum() > 1:  # Campbell's TOA5: units, then how each value was processed.
            kept[np.flatnonzero(kept)[:2]] = False
            headings = [_PROCESSING.sub("", heading) for heading in headings]
            headings = [_with_unit(name, *pair) for pair in zip(headings, units, strict=True)]
        elif _are_units(units):
            kept[first] = False
            headings = [_with_unit(name, *pair) for pair in zip(headings, units, strict=True)]
    if not kept.all():
        columns = [column.filter(kept) for column in columns]
    return _named(headings, columns), lines[kept]


def matches(cells: Cells, pattern: str) -> Array:
    return np.asarray(pc.match_substring_regex(cells, pattern).to_numpy(zero_copy_only=False))


def group_of(cells: Cells, pattern: str) -> Cells:
    """What the pattern's one named group matches in each cell, or ""."""
    return pc.struct_field(pc.extract_regex(cells, pattern), 0).fill_null("")


def all_lines(name: str, content: bytes) -> Cells:
    """The lines of UTF-8 text, for the formats that are not tables."""
    limits.check_rows(name, content.count(b"\n"))
    return pc.split_pattern(pa.array([content], pa.binary()), b"\n").flatten().view(pa.string())


def _parse(name: str, content: bytes, start: int, header: Header) -> tuple[list[Cells], list[int]]:
    """Columns with short rows padded, and the rows that overflow them."""
    sample = [line for line in first_lines(content[start : start + _HEAD_BYTES])[:30] if line]
    usual = Counter(len(split_line(line, header.delimiter)) for line in sample).most_common(1)
    width = min(max(len(header.headings), usual[0][0] if usual else 0), limits.MOST_COLUMNS + 1)
    if content.count(b"\n", start) * width > max(limits.MOST_PADDED_CELLS, 4 * len(content)):
        raise InputError(f"{name} has {width:,} columns, but most of its lines are far shorter. Remove what is unused.")
    names, ragged = [str(number) for number in range(width)], {}

    room = budget.room_for(row_bytes := budget.ITEM_BYTES + budget.NUMBER_BYTES * width)

    def set_aside(row: Any) -> str:
        ragged[row.number - 1] = row.text
        return "skip" if len(ragged) <= room else "error"

    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(content).slice(start)),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=1 << 22),
            pyarrow.csv.ParseOptions(
                delimiter=header.delimiter,
                newlines_in_values=True,
                ignore_empty_lines=False,
                invalid_row_handler=set_aside,
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
        budget.spend(sum(text.count(header.delimiter) for text in ragged.values()), "cells", budget.NUMBER_BYTES)
        rows = [next(csv.reader([text], delimiter=header.delimiter), []) for text in budget.paced(ragged.values())]
    except (pa.ArrowInvalid, csv.Error):
        budget.spend(len(ragged), "rows with cells missing or to spare", row_bytes)
        raise InputError(f"{name} has a very long line, or a quotation mark that is never closed. Mend it.") from None
    if ragged:
        mended = pa.table({names[n]: [row[n] if n < len(row) else "" for row in rows] for n in range(width)})
        is_ragged = np.zeros(len(table) + len(rows), dtype=bool)
        is_ragged[list(ragged)] = True
        order = np.where(is_ragged, len(table) + np.cumsum(is_ragged), np.cumsum(~is_ragged)) - 1
        table = pa.concat_tables([table, mended]).take(order)
    overflowing = [number for number, row in zip(ragged, rows, strict=True) if "".join(row[width:]).strip()]
    if swallowed := [number for number in overflowing if "\n" in ragged[number]]:
        raise _unclosed(name, header.line + 1 + swallowed[0])
    return list(table.columns), overflowing


def _lines_within_cells(name: str, columns: Sequence[Cells], lines: Array, delimiter: str) -> Array:
    """How far quoted line breaks push each row down. A cell that holds what look like rows has swallowed them."""
    breaks, swallows = np.zeros(len(lines), np.int64), np.zeros(len(lines), bool)
    for column in columns:
        breaks += pc.count_substring(column, "\n").to_numpy()
        swallows |= matches(column, rf"\n(.*[{delimiter}]){{{min(len(columns) - 1, 5)}}}|\n(.*[{delimiter}].*\n){{2}}")
    swallows[-1] |= any(column[-1].as_py().endswith("\n") for column in columns)
    pushed = np.cumsum(breaks) - breaks
    if swallows.any():
        raise _unclosed(name, (lines + pushed)[swallows.argmax()])
    return np.asarray(pushed)


def _unclosed(name: str, line: int) -> InputError:
    return InputError(f"{name}, line {line}: a quotation mark is opened and not closed. Close or remove it.")


def _not_data(columns: Sequence[Cells], headings: Sequence[str]) -> Array:
    """Empty rows, comments, and the header again where files were joined."""
    first = pc.utf8_trim(columns[0], " \t\xa0#")
    comment = np.asarray(pc.starts_with(pc.utf8_ltrim_whitespace(columns[0]), "#").to_numpy())
    empty, repeat = (np.asarray(pc.equal(first, text).to_numpy()) for text in ("", headings[0]))
    rows = np.flatnonzero(comment | empty | repeat)
    found = np.zeros(len(first), dtype=bool)
    comment, empty, repeat = comment[rows], empty[rows], repeat[rows]
    for column, heading in zip(columns[1:], headings[1:], strict=False):
        if not (comment | empty | repeat).any():
            break
        cells = pc.utf8_trim_whitespace(column.take(rows))
        comment &= ~matches(cells, r"^[-+]?[\d.,]+$")
        empty &= pc.equal(cells, "").to_numpy()
        repeat &= pc.equal(cells, heading).to_numpy()
    found[rows] = comment | empty | repeat
    return found


def _are_units(cells: Sequence[str]) -> bool:
    """Whether a row under the header gives units. A lone letter could as well be a name or a missing mark."""
    named = [cell for cell in cells if (cell not in ("", "-") and not _DATE_PATTERN.fullmatch(cell)) or cell == "mm"]
    return all(map(known_unit, named)) and any(len(cell) > 1 or cell in "m%°" for cell in named)


def _with_unit(name: str, heading: str, unit: str) -> str:
    own = name_and_unit(heading)[1] or split_unit(heading)[1]
    below, own = known_unit(unit), known_unit(own) or own
    if below and own not in ("", below):
        raise InputError(f"{name} has the unit {quoted(unit)} under the heading {quoted(heading)}. Make the two agree.")
    return f"{heading} ({unit.strip('()[]')})" if below and not own else heading


def _named(headings: Sequence[str], columns: Sequence[Cells]) -> dict[str, Cells]:
    """A repeated heading gets a number, and a column without one is kept only if it has something in it."""
    named: dict[str, Cells] = {}
    for number, (heading, column) in enumerate(zip(headings, columns, strict=False), start=1):
        if heading in named:
            same = pc.utf8_trim_whitespace(column).equals(pc.utf8_trim_whitespace(named[heading]))
            named |= {} if same else {f"{heading} (column {number})": column}
        elif heading or matches(column, r"\S").any():
            named[heading or f"column {number}"] = column
    return named
