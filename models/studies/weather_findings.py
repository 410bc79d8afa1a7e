"""An availability whose weather is uncertain: its interval, and what a verdict says of it."""

from collections.abc import Iterable
from typing import Any

from ..climate.weather import Weather
from ..schema import Verdict, figure
from ..schema.result import Figure
from ..schema.verdict import Remedy
from ..wording import against_target, availability, exact

Interval = tuple[float, float]
"""The low and the high end of an availability's 80 % interval, in percent."""


def availability_interval(outage: tuple[float, float] | None) -> Interval | None:
    """From that of the outage's probability."""
    return (100 - 100 * outage[1], 100 - 100 * outage[0]) if outage else None


def interval_figures() -> tuple[Figure[float | None], Figure[float | None]]:
    """The figures for the low and the high end, of a result that has an `interval`."""

    @figure("Availability, low end", show=availability)
    def low(result: Any) -> float | None:
        """Of the 80 % interval: from the error of a site's fog, or from a record's weeks. A map's rain adds none."""
        return result.interval[0] if result.interval else None

    @figure("Availability, high end", show=availability)
    def high(result: Any) -> float | None:
        """Of the same interval. Typed weather, and a station that is only statistics, have none."""
        return result.interval[1] if result.interval else None

    return low, high


def target_inside(interval: Interval | None, target_pct: float) -> str:
    """A sentence to follow the finding, or nothing."""
    if interval is None or not interval[0] < target_pct <= interval[1]:
        return ""
    return f" The target lies inside the 80 % interval, {_span(interval, target_pct)}."


def guessed(weather: Weather, availability_pct: float, interval: Interval | None, target_pct: float) -> Verdict:
    """The verdict where `weather.guessed`. No change could be shown to meet the target, so none is offered."""
    assert weather.site_fog and interval
    finding = (
        f"Cannot confirm {exact(target_pct)} %: nothing near {weather.site_fog.place.name} is known about fog. "
        f"A guess from distant stations is {availability(availability_pct)} ({_span(interval, target_pct)})."
    )
    return Verdict("bad" if interval[1] < target_pct else "marginal", finding, "Use a local weather record.")


def barely_met(finding: str, surer: Iterable[Remedy | None]) -> Verdict:
    """For a target that is met but lies inside the interval, with changes that meet it at the low end too."""
    return Verdict.offering("marginal", finding, surer, lead="to be surer, ")


def _span(interval: Interval, target_pct: float) -> str:
    return f"{against_target(interval[0], target_pct).removesuffix(' %')} to {availability(interval[1])}"
