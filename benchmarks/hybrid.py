"""The hybrid study: its statistics, and long synthetic series through the switch."""

from functools import partial

import models
from benchmarks.measure import peak_megabytes, report, seconds
from models.studies.hybrid import STUDY
from models.studies.hybrid.result import HybridResult
from models.studies.hybrid.timeline import synthetic_timeline

STATISTICS = (
    "optical_outage_probability", "radio_outage_probability", "outage_probability", "optical_attenuation_db",
    "radio_attenuation_db", "required_radio_margin_db", "mean_throughput_gbps",
)  # fmt: skip


def statistics(example: str) -> object:
    result = models.run(STUDY.example(example).scenario)
    return result.to_dict(STATISTICS), result.verdict, result.warnings


def switched_series(count: int) -> object:
    result = HybridResult(STUDY.example("lyon-gateway").scenario)
    series = synthetic_timeline(result.scenario, result.weather, count)
    switch = result.switch_on(series)
    return (
        switch.count,
        switch.availability_pct,
        switch.throughput_gbps(10, result.modes.rate(result.radio_margin_db - series.radio_db)),
    )


def main() -> None:
    for name, example in STUDY.examples.items():
        report(f"Hybrid statistics: {example.title}", 1000 * seconds(partial(statistics, name)), "ms", under=30)

    million, ten_million = (partial(switched_series, count) for count in (10**6, 10**7))
    time_s, memory_mb = seconds(million), peak_megabytes(million)
    report("A million samples of rain and cloud on both branches, with switching", time_s, "s", under=0.5)
    report("The same: memory", memory_mb, "MB", under=200)
    report("Ten million samples against one million: time", seconds(ten_million, 3) / time_s, "×", under=15)
    report("The same: memory", peak_megabytes(ten_million) / memory_mb, "×", under=11)


if __name__ == "__main__":
    main()
