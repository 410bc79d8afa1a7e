"""Every result of the coverage study."""

from itertools import count

import models
from benchmarks.measure import report, seconds


def main() -> None:
    step = count(1)
    for name in ("athens", "singapore-diversity"):
        scenario = models.example("lmds_coverage", name)

        def results(scenario: models.Scenario = scenario) -> object:
            result = models.run(scenario.with_changes({"link.frequency_ghz": 28 + next(step) / 100}))
            return result.to_dict(), result.verdict, result.warnings

        report(f"Cell coverage: every result of `{name}`", 1000 * seconds(results), "ms", under=50)


if __name__ == "__main__":
    main()
