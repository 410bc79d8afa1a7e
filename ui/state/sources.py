"""Which file a table's data came from. It is looked up by the data itself, so it cannot describe another file."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from charts.comparison import value_text
from models.schema import Scenario
from ui.state.snapshot import Snapshot, Source


def data_of(scenario: Scenario, name: str) -> Any:
    """A table's rows, or its lists and long values by key: what a file fills it with. Empty if it has none."""
    section, held = scenario.sections()[name], getattr(scenario, name)
    if section.kind == "rows":
        return held
    if held is None or not section.table.upload:
        return {}
    return {
        key: value
        for key, spec in held.inputs().items()
        if (spec.bulk or spec.kind in ("numbers", "text"))
        and (value := getattr(held, key))
        and value != section.defaults.get(key, section.table.model_fields[key].default)
    }


def has_own_data(scenario: Scenario, example: Scenario) -> bool:
    """Rows that no file can fill are inputs like any other."""
    names = (name for name, section in scenario.sections().items() if section.table.upload)
    return any((data := data_of(scenario, name)) and data != data_of(example, name) for name in names)


def with_sources(snapshot: Snapshot, known: Iterable[Snapshot], file: str | None) -> Snapshot:
    """Each table's data with the source that is known for it, or else the scenario `file` that it came in."""
    sources, scenario = dict(snapshot.sources), snapshot.scenario
    candidates = [source for other in known for source in other.sources.values()]
    for name in scenario.sections():
        if data := data_of(scenario, name):
            found = next((source for source in candidates if source.data == data), None)
            if found or file:
                sources[name] = found or Source(data, {"File": str(file), **_contents(scenario, name)})
    return replace(snapshot, sources=sources)


def source_in_use(snapshot: Snapshot, name: str, example: Scenario) -> Source | None:
    scenario, source = snapshot.scenario, snapshot.sources.get(name)
    if not (data := data_of(scenario, name)) or name in scenario.unused():
        return None
    if isinstance(data, tuple):
        if source and source.data != data:
            unchanged = len(set(source.data) & set(data))
            since = {"Since then": f"edited; {unchanged} of the {len(data)} rows are the file's"}
            return replace(source, facts={**source.facts, **since}) if unchanged else None
        return source
    if not any(scenario.applies(f"{name}.{key}") for key in data):
        return None
    if source and source.data == data:
        return source
    if not any(scenario.input(f"{name}.{key}").bulk for key in data):
        return None
    origin = "the example" if data == data_of(example, name) else "a link or another page"
    return Source(data, {"From": origin, **_contents(scenario, name)})


def _contents(scenario: Scenario, name: str) -> dict[str, str]:
    data = data_of(scenario, name)
    if isinstance(data, tuple):
        return {"Rows": str(len(data))}
    specs = {key: scenario.input(f"{name}.{key}") for key in data if key != "warnings"}
    return {
        spec.label: f"{len(data[key])} values" if spec.kind == "numbers" else value_text(spec, data[key])
        for key, spec in specs.items()
    }
