"""How a scenario declares an input: its label, unit, limits and help, and how a raw value is checked."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, Literal

import numpy as np
from pydantic import Field

from ..errors import InputError, quoted, suggestion
from ..geo.coordinates import Axis, parse_degrees
from ..wording import exact
from .series import Series

Kind = Literal["number", "integer", "choice", "flag", "text", "numbers", "texts", "series"]
When = Callable[[Any], bool]
Bounds = tuple[float, float]

_YES_NO = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}


@dataclass(frozen=True)
class Input:
    """One input of a table. The form, the URL, the error messages and the reference docs all come from this."""

    kind: Kind
    label: str
    help: str
    unit: str = ""
    optional: bool = False
    limits: Bounds = (-math.inf, math.inf)
    """Values outside are refused."""
    span: Bounds | None = None
    """What the slider covers; a value outside can still be typed."""
    log: bool = False
    stops: tuple[float, ...] = ()
    """The slider's positions, where neither an even nor a logarithmic scale suits."""
    options: Mapping[str, str] = field(default_factory=dict)
    length: tuple[int, int] = (0, 1000)
    column: bool = False
    """A list that is edited in a grid beside its table's other columns."""
    bulk: bool = False
    """Comes from a file: saved with the scenario, but not in the form or the URL."""
    when: When | None = None
    """Given the table, whether this input applies."""
    axis: Axis | None = None
    """A latitude or longitude, which may be typed in degrees, minutes and seconds."""

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "integer")

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def clean(self, raw: Any) -> Any:
        """The checked value for what a file, a URL, a form or a program gave."""
        if raw is None or (self.optional and isinstance(raw, str) and self._means_nothing(raw)):
            if self.optional:
                return None
            raise InputError("a value is needed.")
        return getattr(self, f"_{self.kind}")(raw)

    def to_text(self, value: Any) -> str:
        """The value as it is typed in a form or a URL; `clean` reads it back."""
        if value is None:
            return ""
        if isinstance(value, bool):
            return str(value).lower()
        if isinstance(value, tuple):
            return ("; " if self.kind == "texts" else ", ").join(self.to_text(item) for item in value)
        return exact(value) if isinstance(value, float) else str(value)

    def _means_nothing(self, raw: str) -> bool:
        word = raw.strip().lower()
        return not word or (word == "none" and self.kind != "text" and word not in self.options)

    def _number(self, raw: Any) -> float:
        try:
            value = _read_number(raw)
        except InputError:
            if not (self.axis and isinstance(raw, str)):
                raise
            value = parse_degrees(raw, self.axis)
        low, high = self.limits
        if not low <= value <= high:
            unit = f" {self.unit}" if self.unit else ""
            side = "small" if value < low else "large"
            raise InputError(f"{exact(value)} is too {side}. Use a value from {exact(low)} to {exact(high)}{unit}.")
        return value

    def _integer(self, raw: Any) -> int:
        value = self._number(raw)
        if not value.is_integer():
            raise InputError(f"{exact(value)} is not a whole number. Use {math.floor(value)} or {math.ceil(value)}.")
        return int(value)

    def _choice(self, raw: Any) -> str:
        word = str(raw).strip().lower()
        for option in self.options:
            if option.lower() == word:
                return option
        raise InputError(f"{quoted(raw)} is not one of the choices. {suggestion(word, self.options)}")

    def _flag(self, raw: Any) -> bool:
        if (answer := _YES_NO.get(str(raw).strip().lower())) is None:
            raise InputError(f"{quoted(raw)} is neither true nor false. Use one of the two.")
        return answer

    def _text(self, raw: Any) -> str:
        if isinstance(raw, list | tuple | dict):
            raise InputError("a list or table was given where text is needed. Put the text in quotes.")
        text = str(raw)
        if len(text) > self.length[1]:
            raise InputError(f"the text has {len(text)} characters. Shorten it to {self.length[1]}.")
        return text

    def _items(self, raw: Any, separator: str) -> list[Any]:
        if isinstance(raw, str):
            items: list[Any] = [item.strip() for item in re.split(separator, raw) if item.strip()]
        else:
            items = list(raw) if isinstance(raw, list | tuple | np.ndarray) else [raw]
        fewest, most = self.length
        if not fewest <= len(items) <= most:
            wanted = str(most) if fewest == most else f"from {fewest} to {most}"
            raise InputError(f"the list has {len(items)} values. Give {wanted}.")
        return items

    def _numbers(self, raw: Any) -> tuple[float, ...]:
        values = []
        for position, item in enumerate(self._items(raw, r"[,;\s\[\]]+"), start=1):
            try:
                values.append(self._number(item))
            except InputError as error:
                raise InputError(f"value {position}: {error}") from None
        return tuple(values)

    def _texts(self, raw: Any) -> tuple[str, ...]:
        return tuple(str(item) for item in self._items(raw, ";"))

    def _series(self, raw: Any) -> Series:
        try:
            series = raw if isinstance(raw, Series) else Series(raw)
        except (TypeError, ValueError, OverflowError):
            raise InputError("this must be a list of numbers. Write nan for a missing one.") from None
        if not series.flat or len(series) > self.length[1]:
            raise InputError(f"this must be one flat list of at most {self.length[1]} numbers.")
        low, high = self.limits
        if series.extremes[0] < low or series.extremes[1] > high:
            values = series.values
            first = int(((values < low) | (values > high)).argmax())
            raise InputError(
                f"value {first + 1} is {exact(values[first])}. "
                f"Use values from {exact(low)} to {exact(high)}, and nan for a missing one."
            )
        return series


def _read_number(raw: Any) -> float:
    if type(raw) is float and math.isfinite(raw):
        return raw
    text = raw
    if isinstance(raw, str):
        text = raw.strip().replace("−", "-")
        if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
            raise InputError(f"{quoted(raw)} could have a decimal comma or a thousands mark. Use a decimal point.")
        text = text.replace(",", ".")
    try:
        value = float(text) if isinstance(text, str | Real) and not isinstance(text, bool) else math.nan
    except (ValueError, OverflowError):
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{quoted(raw)} is not a number. Write digits only, without a unit, like 1.5 or 2e-3.")
    return value


def _declare(default: Any, spec: Input) -> Any:
    declared = Field(default=default)
    declared.metadata.append(spec)
    return declared


def quantity(
    default: float | None,
    label: str,
    *,
    limits: Bounds,
    help: str,
    span: Bounds | None = None,
    log: bool = False,
    stops: Sequence[float] = (),
    unit: str = "",
    whole: bool = False,
    when: When | None = None,
) -> Any:
    """A number. Its unit comes from the key's ending unless given; a default of None makes it optional."""
    span = (stops[0], stops[-1]) if stops else span
    kind: Kind = "integer" if whole else "number"
    spec = Input(kind, label, help, unit, default is None, limits, span, log, tuple(stops), when=when)
    return _declare(float(default) if default is not None and not whole else default, spec)


def choice(default: str | None, label: str, options: Mapping[str, str], *, help: str, when: When | None = None) -> Any:
    """One of several words; `options` maps each to what the form shows."""
    return _declare(default, Input("choice", label, help, optional=default is None, options=options, when=when))


def flag(default: bool, label: str, *, help: str, when: When | None = None) -> Any:
    return _declare(default, Input("flag", label, help, when=when))


def text(
    default: str | None, label: str, *, help: str, most: int = 200, bulk: bool = False, when: When | None = None
) -> Any:
    spec = Input("text", label, help, optional=default is None, length=(0, most), bulk=bulk, when=when)
    return _declare(default, spec)


def texts(label: str, *, help: str, most: int = 1000, bulk: bool = False, when: When | None = None) -> Any:
    """A list of texts, empty by default; typed with semicolons between them."""
    return _declare((), Input("texts", label, help, length=(0, most), bulk=bulk, when=when))


def numbers(
    default: Sequence[float] | None,
    label: str,
    *,
    limits: Bounds,
    help: str,
    length: tuple[int, int] = (1, 1000),
    column: bool = False,
    unit: str = "",
    when: When | None = None,
) -> Any:
    """A short list of numbers."""
    spec = Input("numbers", label, help, unit, default is None, limits, length=length, column=column, when=when)
    return _declare(None if default is None else tuple(map(float, default)), spec)


def series(label: str, *, limits: Bounds, help: str, most: int = 5_000_000, when: When | None = None) -> Any:
    """A long list of numbers from a file, empty by default; nan is a missing value."""
    return _declare(Series(), Input("series", label, help, limits=limits, length=(0, most), bulk=True, when=when))
