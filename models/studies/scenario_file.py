"""Scenario files: TOML text to a checked scenario."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..errors import AmbiguousFile, InputError, quoted
from ..files import toml_arrays
from ..files.tabular import budget
from ..files.tabular.source import DataFile, listed_choices
from ..schema import Reading, Scenario, Section, file_warnings
from ..schema.toml_text import FORMAT
from . import find_study, study_names


def open_scenario(file: DataFile) -> Scenario:
    """A scenario from a file's content alone. It reads no path, so it is the one to use on an upload."""
    kind, tables = _parse(file)
    try:
        return _build(kind, tables, {})
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None


def load_scenario(path: Path, changes: Mapping[str, Any]) -> Scenario:
    """A scenario from disk, with the data files that its tables name, then `table.key` changes."""
    kind, tables = _parse(DataFile.from_path(path))
    changes, warnings = dict(changes), {}
    try:
        for name, section in kind.sections().items():
            if section.table.upload:
                named_later = f"{name}.file" in changes
                _take_file_changes(name, tables, changes)
                if isinstance(given := tables.get(name), dict) and "file" in given:
                    files, reading = _read_files(name, section, tables, path.parent)
                    overrides = {} if named_later else _overrides(kind, name, given)
                    tables[name], warnings[name] = _filled(given, reading, overrides), reading.warnings_naming(files)
        scenario = _build(kind, tables, warnings)
        return scenario.with_changes(changes) if changes else scenario
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _build(kind: type[Scenario], tables: dict[str, Any], warnings: Mapping[str, list[str]]) -> Scenario:
    """`warnings` are those of the files just read. They replace any that were saved with the scenario."""
    saved = tables.pop(file_warnings.KEY, {})
    if not isinstance(saved, dict) or not all(
        name in kind.sections() and isinstance(saved[name], list) for name in saved
    ):
        raise InputError(f"[{file_warnings.KEY}] must hold a list of texts under a table's name. Remove it.")
    scenario = kind.build(tables)
    for name, told in {**saved, **warnings}.items():
        scenario = scenario.with_file_warnings(name, [str(warning)[:1000] for warning in told[:50]])
    return scenario


def _parse(file: DataFile) -> tuple[type[Scenario], dict[str, Any]]:
    try:
        with budget.for_reading([file]):
            tables = toml_arrays.loads(file.text())
    except (ValueError, RecursionError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{file.name} is not a scenario file in valid TOML: {error}.") from None
    version, study = tables.pop("format", FORMAT), tables.pop("study", None)
    if version != FORMAT:
        raise InputError(
            f"{file.name} has format = {quoted(version)}, and this release reads format {FORMAT}. "
            "If a later release saved it, upgrade Fadeline."
        )
    if not isinstance(study, str):
        raise InputError(f'{file.name} names no study. Start it with study = "...", one of {", ".join(study_names())}.')
    return find_study(study).scenario, tables


def _take_file_changes(name: str, tables: dict[str, Any], changes: dict[str, Any]) -> None:
    """Move `name.file` and `name.file_options.*` into the table. Such a path starts at the working folder."""
    if (path := changes.pop(f"{name}.file", None)) is not None:
        held = tables.get(name)
        tables[name] = {**(held if isinstance(held, dict) else {}), "file": str(Path(path).resolve())}
    for key in [key for key in changes if key.startswith(f"{name}.file_options.")]:
        if isinstance(tables.get(name), dict) and isinstance(tables[name].setdefault("file_options", {}), dict):
            tables[name]["file_options"][key.rpartition(".")[2]] = changes.pop(key)


def _read_files(name: str, section: Section, tables: dict[str, Any], folder: Path) -> tuple[list[DataFile], Reading]:
    """The keys that name the files are taken out of the table."""
    upload, given = section.table.upload, tables[name]
    assert upload
    paths, options = given.pop("file"), given.pop("file_options", {})
    paths = paths if isinstance(paths, list) else [paths]
    if not paths or not all(isinstance(path, str) for path in paths) or not isinstance(options, dict):
        raise InputError(f"{name}.file must be a path in quotes or a list of them, and file_options a table.")
    files = [DataFile.from_path(folder / path) for path in paths]
    try:
        return files, upload.read(
            files, {**upload.context(tables), **{key: str(value) for key, value in options.items()}}
        )
    except AmbiguousFile as asked:
        raise InputError(
            f'{asked.question} Add file_options = {{ {asked.option} = "..." }} to [{name}], or use '
            f"--set {name}.file_options.{asked.option}=..., with one of: {listed_choices(asked)}."
        ) from None


def _overrides(kind: type[Scenario], name: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """Beside `file`, a name or a single number corrects the file's, unless it is left over from an example."""
    inputs = kind.sections()[name].table.inputs()
    if kind.sections()[name].kind == "rows":
        return dict(given)
    own = {key: value for key, value in given.items() if key in inputs and (inputs[key].numeric or key == "name")}
    examples = [example.scenario for example in find_study(kind.study).examples.values()] if own else []
    return {key: value for key, value in own.items() if all(e.get(f"{name}.{key}") != value for e in examples)}


def _filled(given: Mapping[str, Any], reading: Reading, overrides: Mapping[str, Any]) -> Any:
    """What a file gives wins over what the table held."""
    if isinstance(reading.values, Mapping):
        return {**given, **reading.values, **overrides}
    return [{**given, **row, **overrides} for row in reading.values]
