"""The one reader under every table that users bring."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...errors import AmbiguousFile, InputError, quoted
from ...numerics import Array
from ..export.csv_text import unescaped
from . import budget, cell_numbers, cell_times
from .cell_numbers import DECIMAL_MARKS, MISSING
from .delimited import Cells, Header, cut, find_header, first_lines, matches
from .headings import canonical, name_and_unit, simplified, unit_named
from .source import CODE_PAGES, DataFile, chosen

__all__ = ["MISSING", "NoKnownHeader", "TextTable", "read_table", "simplified"]

DATE_NAMES = ("date", "datum", "fecha", "data", "day")
CLOCK_NAMES = ("time", "time of day", "hour", "hh", "zeit", "uhrzeit", "heure", "hora", "ora", "tijd", "uur")
HAS_DATE = r"^\d{5}|\pL.*\d{4}\b.*:|\w[-/.]\w+[-/.]\d|\d \pL{3,}\.? \d|^\pL{3,}\.? \d"
_LONGEST_MISSING = max(len(mark.encode()) for mark in MISSING)
_SIGNS = "¡-¯±³¶¸¹¼-¿†‡ˆ‰‹›ƒ„‚˜™\ufffd"
_NOT_WESTERN = re.compile(
    rf"[^\0-\x7f]{{3}}|[A-Za-z][{_SIGNS}]|[{_SIGNS}][a-z]|"
    r"[a-z][ŠŒŽŸÀ-Þ]|[A-Z][ŠŒŽŸÀ-Þ][a-z]|[ðþø][ìíý]"
)
"""What other code pages look like when they are read as Western European."""


class NoKnownHeader(InputError):
    """The file is not a table of the kind that was looked for."""


@dataclass(frozen=True, eq=False)
class TextTable:
    """Cells as text under their headings as written. A column is converted only when it is asked for."""

    name: str
    columns: Mapping[str, Cells]
    lines: Array
    """Each row's line in the file."""
    options: Mapping[str, str]
    delimiter: str = ","
    preview: Sequence[str] = ()
    """The header and the first rows."""
    code_page_guessed: bool = False
    row_word: str = "line"
    """What `lines` counts."""

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def headings(self) -> list[str]:
        return list(self.columns)

    def find(self, *spellings: str) -> str | None:
        """The heading of the first of these spellings that the table has. Units may be spelt in any usual way."""
        for form in (simplified, canonical):
            for key in filter(None, map(form, spellings)):
                if found := [h for h in self.columns if form(re.sub(r" \(column \d+\)$", "", h)) == key]:
                    if len(found) > 1:
                        raise InputError(
                            f"{self.name} has two columns called {quoted(found[0])}. Rename or remove one."
                        )
                    return found[0]
        return None

    def find_named(self, *names: str) -> list[str]:
        """The headings with one of these names, whatever unit follows it."""
        keys = set(map(simplified, names))
        return [h for h in self.columns if name_and_unit(re.sub(r" \(column \d+\)$", "", h))[0] in keys]

    def require(self, *spellings: str) -> str:
        if (heading := self.find(*spellings)) is None:
            found = ", ".join(heading[:40] for heading in self.headings[:12])
            raise InputError(f"{self.name} has no {spellings[0]} column. Add or rename one; its columns are: {found}.")
        return heading

    def strings(self, heading: str) -> Cells:
        """A column as a pyarrow array of trimmed strings."""
        budget.check_time()
        return (
            pc.utf8_trim_whitespace(self.columns[heading]).combine_chunks() if len(self) else pa.array([], pa.string())
        )

    def texts(self, heading: str) -> list[str]:
        """A column of names. Their letters matter, so a code page in doubt is asked about."""
        budget.spend(len(self), "rows", budget.TEXT_BYTES)
        texts: list[str] = self.strings(heading).to_pylist()
        if self.code_page_guessed and (odd := next(filter(_NOT_WESTERN.search, texts), None)):
            written = odd[:40].encode("cp1252", errors="replace")
            choices = {page: f"{written.decode(page, errors='replace')} ({name})" for page, name in CODE_PAGES.items()}
            self.answer("encoding", "is not in Unicode. Which of these spellings is right?", choices)
        return list(map(unescaped, texts))

    def mapped(self, heading: str, meaning: Callable[[str], float]) -> Array:
        """A column of codes or words as floats. `meaning` is called once for each distinct cell."""
        return each_distinct(self.strings(heading), meaning)

    def numbers(self, heading: str, words: Mapping[str, float] | None = None, flags: str = "") -> Array:
        """A column as floats, nan where a cell is empty or marked missing.

        `words` gives the values of other marks, in lower case. `flags` are letters that may follow a number.
        """
        coded = self.strings(heading).dictionary_encode()
        distinct, rows = coded.dictionary, coded.indices.to_numpy()
        plain = matches(distinct, r"^-?\d{1,15}(\.\d+)?$")
        if self.delimiter != "," or "decimal" in self.options or not plain.all():
            plain &= ~matches(distinct, r"^-?[1-9]\d{0,2}\.\d{3}$")
        values = pc.cast(pc.if_else(plain, distinct, "nan"), pa.float64()).to_numpy().copy()
        others = np.flatnonzero(~plain)
        budget.spend(len(others), "different cells", budget.TEXT_BYTES)
        texts = [_bare(text, heading, flags) for text in budget.paced(distinct.take(others).to_pylist())]
        pointed = bool(matches(distinct.filter(plain), r"\.").any())
        mark = self._decimal_mark(heading, texts, pointed)
        marks = {**dict.fromkeys(MISSING, np.nan), **(words or {})}
        for place, text in budget.paced(zip(others, texts, strict=True)):
            value = marks.get(text.lower(), cell_numbers.number(text, mark))
            if value is None and (value := cell_numbers.number(text, "comma" if mark == "point" else "point")) is None:
                complaint = "is not a number. Write digits only, with the unit in the heading, or leave it empty."
                raise self.refusal(heading, rows == place, complaint)
            values[place] = value
        return np.asarray(values[rows])

    def times(self, heading: str, order: str | None = None) -> Array:
        """A column as UTC `datetime64[s]`, NaT where a cell is empty.

        Dates and times of day in two columns are joined, whichever is named. `order` is for a format that fixes it.
        """
        clocks = self._clocks()
        if heading in clocks and (dates := self.find_named(*DATE_NAMES)):
            heading, clocks = dates[0], [heading]
        if clocks and heading not in clocks and self._is_bare_date(heading):
            return np.asarray(self.dates(heading, order) + self.time_of_day(clocks[0]))
        return self.dates(heading, order)

    def dates(self, heading: str, order: str | None = None) -> Array:
        """As `times`, but from this column alone."""
        cells = self.strings(heading)
        filled = pc.greater(pc.binary_length(cells), _LONGEST_MISSING).to_numpy(zero_copy_only=False)
        short = pc.utf8_lower(cells.filter(~filled))
        filled[~filled] = ~pc.is_in(short, pa.array([*MISSING, "nat"])).to_numpy(zero_copy_only=False)
        readings = cell_times.readings(cells if filled.all() else cells.filter(filled))
        order = order or chosen(self.options, "date_order", cell_times.DATE_ORDERS)
        if order not in readings:
            stated = "".join(dict.fromkeys(name_and_unit(heading)[1]))  # As in "Date (MM/DD/YYYY)".
            unread = {order: int(np.isnat(times).sum()) for order, times in readings.items()}
            order, *rivals = [order for order, count in unread.items() if count == min(unread.values())]
            if stated[:3] in (order, *rivals):
                order = stated[:3]
            elif not unread[order] and (rivals := [r for r in rivals if (readings[r] != readings[order]).any()]):
                row = int(np.argmax(readings[rivals[0]] != readings[order]))
                choices = {o: f"{cell_times.DATE_ORDERS[o]}: {str(readings[o][row])[:10]}" for o in (order, *rivals)}
                example = quoted(cells.filter(filled)[row].as_py())
                self.answer("date_order", f"has dates such as {example}. In which order are day and month?", choices)
                raise InputError(
                    f"{self.name} has no dates in that order. Set date_order to one of: {', '.join(choices)}."
                )
        times = np.full(len(self), cell_times.NO_TIME)
        times[filled] = readings[order]
        if (wrong := filled & np.isnat(times)).any():
            raise self.refusal(heading, wrong, "is not a date and time. Write it like 2024-01-31 16:00.")
        return times

    def answer(self, option: str, question: str, choices: Mapping[str, str]) -> str:
        """The user's choice for an option. Until there is one, the question is raised, after the file's name."""
        if (answer := chosen(self.options, option, choices)) is None:
            raise AmbiguousFile(f"{self.name} {question}", option, choices, self.preview)
        return answer

    def error(self, row: int, message: str) -> InputError:
        """An error that names the line of a row, counted from 0."""
        return InputError(f"{self.name}, {self.row_word} {self.lines[row]}: {message}")

    def refusal(self, heading: str, wrong: Array, complaint: str) -> InputError:
        """An error that quotes a column's first wrong cell."""
        row = int(np.argmax(wrong))
        return self.error(row, f"{heading[:60]} {quoted(self.columns[heading][row].as_py().strip())} {complaint}")

    def unused(self, used: Collection[str]) -> list[str]:
        """A warning, if any column is not read."""
        others = [heading[:30] for heading in self.columns if heading not in used]
        return [f"Columns not used: {', '.join(others[:12])}."] * bool(others)

    def rows(self, which: slice | Array) -> "TextTable":
        """A table of a run of rows, or of those marked true."""
        columns = {h: c[which] if isinstance(which, slice) else c.filter(which) for h, c in self.columns.items()}
        return replace(self, columns=columns, lines=self.lines[which])

    def _decimal_mark(self, heading: str, texts: Sequence[str], pointed: bool) -> str:
        """Only cells such as 1,234 need it. Their column settles it, or else the rest of the table, or the user."""
        doubtful = next(filter(cell_numbers.is_ambiguous, texts), None)
        if doubtful is None:
            return "point"
        shown = cell_numbers.marks_shown(texts) | ({"point"} if pointed else set())
        if not shown and self.delimiter == "," and not any("," in text for text in texts):
            shown = {"point"}
        shown = shown or cell_numbers.marks_shown(t.strip() for c in self.columns.values() for t in c[:500].to_pylist())
        if not shown and self.delimiter != ";" and not any("," in text for text in texts):
            shown = {"point"}
        if len(shown) == 1 and "decimal" not in self.options:
            return shown.pop()
        question = f"has {quoted(doubtful)} under {heading[:60]}. Is its decimal mark a point or a comma?"
        return self.answer("decimal", question, DECIMAL_MARKS)

    def _sample(self, heading: str) -> Cells:
        cells = self.rows(slice(0, 500)).strings(heading)
        return cells.filter(matches(cells, r"\d"))

    def _clocks(self) -> list[str]:
        """The columns that hold a time of day alone."""
        samples = {heading: self._sample(heading) for heading in self.find_named(*CLOCK_NAMES)}
        return [heading for heading, cells in samples.items() if len(cells) and not matches(cells, HAS_DATE).any()]

    def _is_bare_date(self, heading: str) -> bool:
        """A spreadsheet gives its dates a time of midnight."""
        sample = self._sample(heading)
        return not (matches(sample, r":|^\d{9}|^\d{5}[.,]") & ~matches(sample, r"[ T]0?0:00(:00)?$")).any()

    def time_of_day(self, heading: str) -> Array:
        """A column as `timedelta64[s]` after midnight."""
        cells = written = self.strings(heading)
        if matches(cells, r"^\d{3,4}$").any():
            cells = pc.replace_substring_regex(pc.utf8_lpad(cells, 4, "0"), r"^(\d\d)(\d\d)$", r"\1:\2")
        seconds = cell_times.clock_seconds(cells)
        if (wrong := np.isnan(seconds)).any():
            raise self.refusal(heading, wrong, "is not a time of day. Write it like 16:00.")
        if (minutes := self.find("minute", "minutes")) and matches(cells, r"^\d{0,2}$").all():
            seconds += 60 * np.clip(np.nan_to_num(self.numbers(minutes)), 0, 60)
        return np.where(matches(written, "."), np.round(seconds).astype("timedelta64[s]"), np.timedelta64("NaT", "s"))


def each_distinct(cells: Cells, meaning: Callable[[str], float]) -> Array:
    coded = cells.dictionary_encode()
    values = np.array([meaning(text) for text in budget.paced(coded.dictionary.to_pylist())], dtype=float)
    return np.asarray(values[coded.indices.to_numpy()])


def _bare(text: str, heading: str, flags: str) -> str:
    """A cell without its flags, or a unit that only repeats the heading's."""
    text = text.rstrip(flags) or text
    parts = re.fullmatch(r"(.*\d) ?(\D{1,12})", text[:80])
    return parts[1] if parts and unit_named(parts[2]) == name_and_unit(heading)[1] else text


def read_table(file: DataFile, known: Collection[str], options: Mapping[str, str] | None = None) -> TextTable:
    """Read a delimited table or a workbook. Its header is the line with most of the `known` column names."""
    file = file.single(options)
    content = file.utf8(options)
    if not content.strip():
        raise InputError(f"{file.name} is empty. Choose the file that has the data.")
    if (header := find_header(first_lines(content), known)) is None:
        names = ", ".join(list(known)[:6])
        raise NoKnownHeader(
            f"{file.name} has no header line with a column that Fadeline knows. Add one, such as: {names}."
        )
    return replace(table_under(header, file.name, content, options), code_page_guessed=not file.encoding(options))


def table_under(header: Header, name: str, content: bytes, options: Mapping[str, str] | None) -> TextTable:
    """The table under a header that has been found already, in UTF-8 content."""
    columns, lines = cut(name, content, header)
    preview = [line[:160] for line in first_lines(content)[max(header.line - 1, 0) :] if line.strip()][:6]
    return TextTable(name, columns, lines, options or {}, header.delimiter, preview)
