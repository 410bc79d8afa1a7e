"""A satellite link's result with its distribution. Run it as `python -m benchmarks.uplink`."""

from itertools import count

import numpy as np

import models
from benchmarks.measure import report, seconds
from models.studies import find_study

PROBABILITIES = np.geomspace(1e-6, 0.999, 200)
_runs = count(1)


def fresh(example: str, changes: dict[str, float]) -> models.Result:
    """Each call has a slightly different turbulence, so that no cache of results can answer it."""
    scenario = find_study("uplink").example(example).scenario
    return models.run(scenario.with_changes(changes | {"turbulence.cn2": 1e-13 * (1 + next(_runs) / 1e6)}))


def answer(example: str, changes: dict[str, float]) -> object:
    result = fresh(example, changes)
    return result.to_dict(result.headline()), result.verdict, result.warnings, result.link.level_dbm(PROBABILITIES)


def main() -> None:
    for what, example, changes in (
        ("tip-tilt", "geo-feeder-link", {}),
        ("500 modes", "geo-feeder-link", {"adaptive_optics.modes": 500}),
        ("untracked", "untracked-beam", {}),
        ("untracked, eight beams", "untracked-beam", {"transmitter.beams": 8}),
    ):
        took = seconds(lambda example=example, changes=changes: answer(example, changes), 21)
        report(f"Uplink result, verdict and distribution: {what}", 1000 * took, "ms", under=20)
    for what, example in (("downlink", "leo-downlink"), ("four untracked beams", "leo-four-beams")):
        took = seconds(lambda example=example: fresh(example, {}).pass_data_tb, 3)
        report(f"The budget through a pass: {what}", 1000 * took, "ms")


if __name__ == "__main__":
    main()
