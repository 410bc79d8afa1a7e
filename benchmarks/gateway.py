"""Total attenuation at 1000 sites against itur's, and what a slider costs on the gateway page."""

import warnings
from functools import partial
from itertools import count

import numpy as np

import models
from benchmarks.measure import report, seconds
from models.climate.sky import Sky
from models.studies import find_study


def thousand_sites() -> None:
    """Both start from coordinates, with their maps in memory. itur is given the altitudes, which spares it a map."""
    import itur

    chance = np.random.default_rng(1)
    north, east, altitude_m = chance.uniform([-60, -180, 0], [60, 180, 2000], (1000, 3)).T

    def ours() -> object:
        return Sky.at(north, east, altitude_m).attenuation(40, 35, 45, 4.5, 0.6).level(0.001)

    def theirs() -> object:
        with warnings.catch_warnings(action="ignore"):
            return itur.atmospheric_attenuation_slant_path(north, east, 40, 35, 0.1, 4.5, hs=altitude_m / 1000, eta=0.6)

    our_s, their_s = seconds(ours, 15), seconds(theirs, 5)
    report("Radio gateway: total attenuation at 1000 sites", 1000 * our_s, "ms")
    report("Radio gateway: itur's time over ours", their_s / our_s, "×", at_least=10)


def sliders() -> None:
    step = count()

    def move(name: str) -> object:
        scenario = models.example("gateway", name)
        changes = {"link.frequency_ghz": scenario.link.frequency_ghz + next(step) / 1000}
        result = models.run(scenario.with_changes(changes))
        return result.to_dict(result.headline()), result.verdict, result.warnings

    for name in find_study("gateway").examples:
        report(f"Radio gateway: figures and verdict of {name}", 1000 * seconds(partial(move, name)), "ms", under=50)


def main() -> None:
    sliders()
    thousand_sites()


if __name__ == "__main__":
    main()
