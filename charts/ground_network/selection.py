"""The heuristics for choosing sites, beside the best that can be done."""

import numpy as np

from models.studies.ground_network import GroundNetworkAnalysis
from models.wording import counted

from .. import style
from ..chart import LEFT, Axis, Chart, Drawn, as_text, count_axis
from .network import OutageChart, outage_bars

_COLOURS = (style.TOTAL, style.GREEN, style.BLUE, style.ORANGE)
NO_CHOICE = "There is nothing to choose: every candidate is needed. Add candidates, or require fewer clear at once."


def methods(result: GroundNetworkAnalysis) -> Drawn:
    if (size := result.curves.compared_size) == len(result.candidates):
        return NO_CHOICE
    sets = result.curves.by_method(size)
    outage_pct = 100 * np.array([result.planner.outage(sites) for sites in sets.values()])
    losses = [
        f" (+{100 * (own / outage_pct[0] - 1):.0f} %)" if own > 1.005 * outage_pct[0] > 0 else "" for own in outage_pct
    ]
    x = Axis("Outage", "%", range=(0, 2.1 * outage_pct.max() or 1))
    chart = Chart(f"Each method's choice of {counted(size, 'site')}", x, Axis("", hover=""))
    members = ["<br>".join(as_text(result.candidates.names[site]) for site in sites) for sites in sets.values()]
    labels = list(sets)
    if not result.planner.ranking(size, 1).proven:
        labels[0] = "Best found"
    text = [f"{own:.3g} %{loss}" for own, loss in zip(outage_pct, losses, strict=True)]
    hover = "%{customdata}<extra></extra>"
    return outage_bars(chart, outage_pct, labels, _COLOURS, text=text, customdata=members, hovertemplate=hover)


def against_size(result: GroundNetworkAnalysis) -> Drawn:
    if len(result.candidates) == result.required:
        return NO_CHOICE
    sizes, outages = result.curves.against_size
    *rules, (clearest, independent) = outages.items()
    x = count_axis("Sites", sizes[0], sizes[-1])
    chart = OutageChart("Availability by selection method", x, result, [outage for _, outage in rules], **LEFT)
    for index, (name, outage) in enumerate(rules):
        chart.curve(
            sizes, outage, name, _COLOURS[index], width=2 if index else 5, dash="dash" if index == 1 else "solid"
        )
    if result.scenario.model != "independent":
        chart.curve(sizes, independent, clearest, style.GUIDE, dash="dot", width=2)
    return chart.figure()
