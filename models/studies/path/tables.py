"""A path's result as tables of text, for the page and for a document."""

from ...files.terrain.terrarium import CREDIT
from ...geo.terrain.track import position_text
from ...systems.path.hop import NEVER_UP, Outage
from ...wording import bit_rate, throughput, with_unit
from .branches import BranchFigures, date_text
from .ranking import Candidate
from .result import availability_text, downtime_text

Rows = list[dict[str, str]]


def ends(result: BranchFigures) -> Rows:
    """Where each end stands, and where it points."""
    rows = []
    for letter, end in zip("ab", (result.scenario.end_a, result.scenario.end_b), strict=True):
        rows.append(
            {
                "End": letter.upper() + f": {end.name}" * bool(end.name),
                "Position": position_text(end.latitude_deg, end.longitude_deg, 5),
                "Ground": result.to_text(f"ground_{letter}_m"),
                "Mast": f"{end.height_m:g} m",
                "Least mast": result.to_text(f"least_height_{letter}_m"),
                "True azimuth": result.to_text(f"azimuth_{letter}_deg"),
                "Tilt": result.to_text(f"elevation_{letter}_deg"),
            }
        )
    return rows


def _up(outage: Outage) -> str:
    return "never" if outage == NEVER_UP else availability_text(outage.availability_pct)


def interval_text(outages_pct: tuple[float, float] | None) -> str:
    bounds = dict.fromkeys(availability_text(100 - pct) for pct in sorted(outages_pct or (), reverse=True))
    return " to ".join(bounds).replace(" % to", " to") or "–"


def side_by_side(result: BranchFigures) -> Rows:
    """The laser alone, the radio alone and both, at the committed rate."""
    hop, rate_gbps = result.hop, result.scenario.target.rate_gbps
    hops = {"Laser": hop.without_radio} if hop.lasers else {}
    hops |= {"Radio": hop.without_laser} if hop.radios else {}
    hops |= {"Both": hop} if len(hops) == 2 else {}
    columns = {}
    for name, one in hops.items():
        outage, month_pct, interval = one.outage(rate_gbps), one.worst_month_pct(rate_gbps), one.interval_pct(rate_gbps)
        budget = {"Laser": one.laser_budget, "Radio": one.radio and one.radio.budget}.get(name)
        columns[name] = {
            "Up at any rate": _up(one.outage()),
            **({f"Up at {bit_rate(rate_gbps)}": _up(outage)} if rate_gbps else {}),
            "80 % interval of fog": interval_text(interval),
            "Worst month": "–" if month_pct is None else availability_text(100 - month_pct),
            "Down a year": downtime_text(outage.downtime_h),
            "Mean throughput": throughput(one.throughput_gbps),
            "Margin in clear air": with_unit(budget.margin_db, "dB") if budget else "–",
        }
    labels = [label for label in next(iter(columns.values()), ()) if any(c[label] != "–" for c in columns.values())]
    return [{"": label} | {name: column[label] for name, column in columns.items()} for label in labels]


def by_rate(result: BranchFigures) -> Rows:
    """A row for each rate that the equipment has."""
    hop, rows = result.hop, []
    for rate_gbps in hop.rates_gbps:
        row = {"Rate, at least": bit_rate(rate_gbps)}
        if radio := hop.radio:
            mode = radio.mode_for(rate_gbps)
            row["Radio mode"] = "–" if mode is None else radio.radios.modes[mode].name
            row["Its margin"] = "–" if mode is None else with_unit(float(radio.mode_margins_db[mode]), "dB")
        if hop.radio and hop.lasers:
            row |= {"Laser": _up(hop.laser_outage(rate_gbps)), "Radio": _up(hop.radio_outage(rate_gbps))}
        outage = hop.outage(rate_gbps)
        row["Both" if hop.radio and hop.lasers else "Availability"] = _up(outage)
        rows.append(row | {"Down a year": downtime_text(outage.downtime_h)})
    return rows


def sun(result: BranchFigures) -> Rows:
    """A row for each spell in which the sun enters a laser's receiver."""
    return [
        {
            "Receiver": f"At {letter}",
            "From": date_text(spell.first_day),
            "To": date_text(spell.last_day),
            "At about": "{:02d}:{:02d} UTC".format(*divmod(round(60 * spell.utc_h) % 1440, 60)),
            "Longest on one day": f"{spell.longest_minutes:.1f} min",
        }
        for letter, transits in zip("AB", result.hop.sun or (), strict=False)
        for spell in transits.spells
    ]


def sources(result: BranchFigures) -> dict[str, str]:
    """Where each kind of figure came from."""
    s, hop, cell_m = result.scenario, result.hop, result.line.profile.cell_m
    found = {"Terrain": "None was read"}
    if result.ground:
        named = s.sampled().terrain.source or "A profile given in the scenario"
        found["Terrain"] = named + f", in cells of {cell_m or 0:.0f} m" * bool(cell_m)
        found["Terrain"] += f". {CREDIT}" * ("terrarium" in named)
    for label, table in (("Radio", s.radio), ("Laser", s.laser)):
        if table:
            found[label] = f"{table.name or 'Figures as typed'}{'. ' * bool(table.source)}{table.source}"
    if hop.radio:
        origin = "ITU-R P.837-7" if hop.climate.given_rate_001_mm_h is None else "as given"
        wet = f", with {s.rain.wet_antenna_db:g} dB for wet antennas" * bool(s.rain.wet_antenna_db)
        found["Rain"] = f"ITU-R P.530-17{wet}; {hop.climate.rate_001_mm_h:.3g} mm/h for 0.01 % of the year ({origin})"
        if hop.radio.occurrence_pct:
            factor = with_unit(hop.radio.occurrence_pct, "%")
            found["Multipath"] = f"ITU-R {hop.climate.refractivity.edition}; occurrence factor {factor}"
    if hop.lasers:
        found["Laser's weather"] = ", ".join(result.weather.sources).capitalize()
        if fog := result.weather.site_fog:
            nearest = (f"{used.place.name} ({used.distance_km:.0f} km)" for used in fog.stations[:3])
            found["Laser's weather"] += f". The stations that weigh most: {', '.join(nearest)}"
    return found


def ranking_row(found: Candidate) -> dict[str, str]:
    result, rate_gbps, line = found.result, found.rate_at_target_gbps, found.result.line
    too_slow = (result.scenario.target.rate_gbps or 0) > result.hop.rates_gbps[-1] * (1 + 1e-9)
    masts = f"{line.height_a_m:g} and {line.height_b_m:g} m" if found.raises_masts else "as they are"
    return {
        "Equipment": found.name,
        "Meets it": "yes" if result.meets_target else "no",
        "Rate held": throughput(rate_gbps),
        "Availability": "too slow" if too_slow else _up(result.outage),
        "Mean rate": result.to_text("mean_throughput_gbps"),
        "Masts": masts if result.hop.clear else "blocked",
        "Assumed": found.assumed or "–",
    }


def two_hops(first: BranchFigures, second: BranchFigures) -> Rows:
    """End to end, their outages are added: the most that they can come to, since one storm may take both."""
    hops = {"A to the relay": first, "The relay to B": second}
    rows = [
        {"Hop": name, "Length": hop.to_text("distance_km"), "Clearance": hop.to_text("worst_clearance_m")}
        for name, hop in hops.items()
    ]
    if not first.equipped:
        return rows
    rows = [row | {"Availability": _up(hop.outage)} for row, hop in zip(rows, hops.values(), strict=True)]
    both = Outage(other_pct=min(first.outage.total_pct + second.outage.total_pct, 100))
    return [*rows, {"Hop": "End to end, at least", "Length": "", "Clearance": "", "Availability": _up(both)}]
