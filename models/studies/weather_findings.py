"""What a verdict says of an availability whose weather is uncertain."""

from collections.abc import Iterable

from ..climate.weather import Weather
from ..schema import Verdict
from ..schema.verdict import Remedy
from ..wording import against_target, availability, exact

Interval = tuple[float, float]
"""The low and the high end of an availability's 80 % interval, in percent."""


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
