"""Which input each column of a batch sets, and in what unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..errors import InputError, quoted
from ..files.tabular.headings import simplified
from ..files.tabular.units import Conversion, conversion, split_unit, unit_key
from ..schema import Input, Scenario
from ..studies import find_study

_LIKE_A_KEY = re.compile(r"[a-z_]{3,}(\.\d+)?\.[a-z]\w*", re.IGNORECASE)
_ANY_NUMBER = Input("number", "", "")
_POLARISATIONS = {"h": "horizontal", "v": "vertical"}
_SYNONYMS = {
    "distance": "range", "length": "range", "pathlength": "range", "linklength": "range", "freq": "frequency",
    "polarization": "polarisation", "pol": "polarisation", "lat": "latitude", "lon": "longitude", "lng": "longitude",
    "long": "longitude",
}  # fmt: skip


@dataclass(frozen=True)
class Column:
    key: str
    spec: Input
    convert: Conversion | None = None

    def value(self, cell: Any) -> Any:
        """A cell as its input takes it. One that makes no sense is left for the input to refuse."""
        if self.key.endswith("polarisation"):
            return _POLARISATIONS.get(str(cell).strip().lower(), cell)
        try:
            return float(self.convert(_ANY_NUMBER.clean(cell))) if self.convert else cell
        except InputError:
            return cell


def _inputs(scenario: Scenario) -> dict[str, Input]:
    places = {name: section.table for name, section in scenario.sections().items() if section.kind != "rows"}
    places |= {place: type(table) for place, table in scenario.tables()}
    return {f"{place}.{name}": spec for place, table in places.items() for name, spec in table.inputs().items()}


def spellings(scenario: Scenario) -> dict[str, list[str]]:
    """The keys that a simplified heading may mean. A number with a unit can go without its table."""
    figures, found = find_study(scenario.study).result.figures(), dict[str, list[str]]()
    for key, spec in _inputs(scenario).items():
        found[simplified(key)] = [key]
        if spec.numeric and spec.unit and (name := key.rpartition(".")[2]) not in figures:
            found.setdefault(simplified(name), []).append(key)
    return found


def quantities(scenario: Scenario) -> dict[str, list[str]]:
    """The keys in use that a heading may mean once its unit is taken off, by their names and their labels."""
    found: dict[str, list[str]] = {}
    for key, spec in scenario.active_inputs().items():
        if key.count(".") == 1 and ((spec.numeric and spec.unit) or key.endswith("polarisation")):
            for name in {split_unit(key)[0], split_unit(key.partition(".")[2])[0], simplified(spec.label)}:
                found.setdefault(name, []).append(key)
    return found


def input_columns(scenario: Scenario, name: str, headings: Sequence[str]) -> dict[str, Column]:
    """A misspelt key is refused, since ignoring it would give wrong results. A key outranks a looser name for it."""
    exact, named, columns = spellings(scenario), quantities(scenario), dict[str, Column]()
    results = set(map(simplified, find_study(scenario.study).result.figures()))
    for heading in headings:
        if column := _by_key(scenario, name, heading, exact):
            _add(name, columns, heading, column)
    by_key = {column.key for column in columns.values()}
    for heading in (h for h in headings if h not in columns and simplified(h) not in results):
        stem, unit = split_unit(re.sub(r" \(column \d+\)$", "", heading))
        keys = [key for key in named.get(stem) or named.get(_SYNONYMS.get(stem, ""), []) if key not in by_key]
        fitting = [found for key in keys if (found := _by_name(key, scenario.input(key), unit))]
        if len(fitting) > 1:
            raise _ambiguous(name, heading, [column.key for column in fitting])
        if fitting:
            _add(name, columns, heading, fitting[0])
        elif len(keys) == 1 and (wanted := scenario.input(keys[0]).unit) and stem in ("range", "frequency"):
            raise InputError(
                f"{name}: column {quoted(heading)} has no unit that Fadeline knows. "
                f"Add one, as in {stem} ({wanted}), or give it another name if it is not an input."
            )
    if not columns:
        cure = f"Head a column with a scenario key, such as {usual_key(scenario)}."
        raise InputError(f"{name} has no column that is an input of {scenario.study}. {cure}")
    return columns


def _add(name: str, columns: dict[str, Column], heading: str, column: Column) -> None:
    if any(column.key == other.key for other in columns.values()):
        raise InputError(f"{name} has two columns for {column.key}. Remove one.")
    columns[heading] = column


def _ambiguous(name: str, heading: str, keys: Sequence[str]) -> InputError:
    return InputError(f"{name}: column {quoted(heading)} could be {' or '.join(keys[:4])}. Rename it to one.")


def _by_key(scenario: Scenario, name: str, heading: str, exact: dict[str, list[str]]) -> Column | None:
    written = re.sub(r" \(column \d+\)$", "", heading)
    if with_unit := re.fullmatch(rf"({_LIKE_A_KEY.pattern}) *[(\[](?P<unit>.*)[)\]]", written, re.IGNORECASE):
        written = with_unit[1]
    if len(meant := exact.get(simplified(written), [])) > 1:
        raise _ambiguous(name, heading, meant)
    if not meant and not _LIKE_A_KEY.fullmatch(written):
        return None
    key = meant[0] if meant else written
    try:
        spec = scenario.input(key)
    except InputError as error:
        raise InputError(f"{name}, header: {error} A column of your own needs a name with no dot.") from None
    if not with_unit or unit_key(with_unit["unit"]) == unit_key(spec.unit):
        return Column(key, spec)
    if not spec.numeric or (convert := conversion(unit_key(with_unit["unit"]), unit_key(spec.unit))) is None:
        raise InputError(f"{name}: column {quoted(heading)} must be in {spec.unit or 'no unit'}. Convert its values.")
    return Column(key, spec, convert)


def _by_name(key: str, spec: Input, unit: str) -> Column | None:
    """A name alone proves little, so the unit has to fit too."""
    if spec.options:
        return Column(key, spec)
    if spec.axis and unit in ("", "deg"):
        return Column(key, spec) if key.startswith("site.") else None
    return Column(key, spec, convert) if (convert := conversion(unit, unit_key(spec.unit))) else None


def usual_key(scenario: Scenario) -> str:
    return find_study(scenario.study).question(scenario).vary
