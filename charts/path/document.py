"""The customer's document for a link, and the installer's sheet."""

from collections.abc import Iterator, Sequence

from models.link.budget import Budget
from models.studies.path import PathAnalysis, tables
from models.studies.path.result import metres_text
from models.studies.path.scenario import Project, Target
from models.studies.tables.polarisation import polarisation_name
from models.wording import at_rate, bit_rate, distance, exact, with_unit

from ..document.general import caveats, key_figures
from ..document.model import (
    Beside,
    Block,
    Bullets,
    Document,
    Notice,
    Picture,
    Section,
    Sheet,
    Signatures,
    Table,
    Text,
)  # fmt: skip
from . import availability, plan, profile

Row = Sequence[str]

MOST_OBSTACLES = 8
_STEPS = {"other": "System loss", "system": "System loss", "antennas": "Both antennas"}
_TO_FILL = ""
"""A cell for the installer's pen."""


def document(result: PathAnalysis) -> Document:
    s = result.scenario
    ends = f"{s.end_a.name or 'A'} to {s.end_b.name or 'B'}" if s.end_a.name or s.end_b.name else ""
    link = f"{_kind(result)} of {distance(result.distance_km)}" + f": {ends}" * bool(ends)
    sections = [
        Section("", [_verdict(result), key_figures(result), Picture(profile.profile(result), 78)]),
        Section("Sites", list(_sites(result))),
        Section("Equipment, at each end", _equipment(result)),
        Section("Availability", list(_availability(result)) if result.equipped else []),
        Section("To bear in mind", [Bullets(caveats(result))]),
        Section("Assumptions and sources", [Table(list(_assumptions(result)))]),
        approval(s.project),
    ]
    people, needed = parties(s.project), requirement(s.target) if result.equipped else "Line of sight"
    return [
        Sheet(s.project.name or "Link plan", link, sections, people | {"Requirement": needed}),
        Sheet("Installer's sheet", link, _installation(result), {"Project": s.project.name} | people),
    ]


def parties(project: Project) -> dict[str, str]:
    return {"Customer": project.customer, "Prepared by": project.prepared_by}


def requirement(target: Target) -> str:
    return f"{exact(target.availability_pct)} % of the year{at_rate(target.rate_gbps)}"


def approval(project: Project) -> Section:
    return Section("Approval", [Signatures({"Prepared by": project.prepared_by, "Accepted for the customer": ""})])


def _kind(result: PathAnalysis) -> str:
    s = result.scenario
    kinds = ["laser"] * bool(s.laser) + ([f"{s.radio.frequency_ghz:g} GHz radio"] if s.radio else [])
    words = f"{' and '.join(kinds)} link" if kinds else "path"
    return words[0].upper() + words[1:]


def _verdict(result: PathAnalysis) -> Notice:
    """With the cures that were run, or the doubt about a pass. Other advice is for the planner at the page."""
    verdict = result.verdict
    told = {"bad": bool(verdict.remedies), "marginal": bool(result.ground), "good": False}[verdict.status]
    return Notice(verdict.status, verdict.finding, verdict.advice if told else "")


def _ends(result: PathAnalysis, *labels: str) -> tuple[Row, list[Row]]:
    """The headings, and these rows of the page's table of ends, with a column for each end."""
    a, b = tables.ends(result)
    return ("", a["End"], b["End"]), [(label, a[label], b[label]) for label in labels]


def _sites(result: PathAnalysis) -> Iterator[Block]:
    headings, (position, ground, mast) = _ends(result, "Position", "Ground", "Mast")
    rows = [
        ("Latitude", *(text.partition(", ")[0] for text in position[1:])),
        ("Longitude", *(text.partition(", ")[2] for text in position[1:])),
        ("Ground above sea level", *ground[1:]),
        ("Antenna above ground", *mast[1:]),
        ("Least that clears, the other as planned", *map(result.to_text, ("least_height_a_m", "least_height_b_m"))),
    ]
    table = Table(rows, headings)
    yield Beside(table, Picture(plan.plan(result), 54), 0.66) if result.plan.mosaic else table
    if obstacles := result.scenario.obstacles:
        listed = [
            f"{row.name or 'one'}, {row.height_m:g} m high, {distance(row.distance_km)} from A"
            for row in obstacles[:MOST_OBSTACLES]
        ]
        more = [f"and {len(obstacles) - MOST_OBSTACLES} more"] * (len(obstacles) > MOST_OBSTACLES)
        yield Text(f"Obstacles allowed for: {'; '.join(listed + more)}.")


def _antennas(result: PathAnalysis) -> list[str]:
    radio = result.scenario.radio
    assert radio
    return [
        (f"{dish_m:g} m dish, " if dish_m else "") + with_unit(gain_dbi, "dBi")
        for dish_m, gain_dbi in zip((radio.dish_a_m, radio.dish_b_m), radio.gains_dbi, strict=True)
    ]


def _equipment(result: PathAnalysis) -> list[Block]:
    s, made = result.scenario, []
    if (radio := s.radio) and result.hop.radios:
        rates, (at_a, at_b) = result.hop.radios.modes.rates, _antennas(result)
        rows = [
            ("Frequency", f"{radio.frequency_ghz:g} GHz, {polarisation_name(radio)} polarisation"),
            ("Rate", " to ".join(dict.fromkeys(map(bit_rate, (rates[0], rates[-1]))))),
            ("Antenna", at_a if at_a == at_b else f"A: {at_a}; B: {at_b}"),
            *_levels(radio.power_dbm, radio.sensitivity_dbm, ", most robust mode" * (len(rates) > 1)),
        ]
        made.append(Table(rows, ("", radio.name or "Radio")))
    if laser := s.laser:
        rows = [
            ("Wavelength", f"{laser.wavelength_nm:g} nm"),
            ("Rate", bit_rate(laser.rate_gbps)),
            ("Optics", f"{laser.divergence_mrad:g} mrad beam, {1000 * laser.receive_aperture_m:g} mm receiver"),
            *_levels(laser.power_dbm, laser.sensitivity_dbm),
        ]
        made.append(Table(rows, ("", laser.name or "Laser")))
    return _abreast(made)


def _levels(power_dbm: float, sensitivity_dbm: float, when: str = "") -> list[tuple[str, str]]:
    return [("Power", with_unit(power_dbm, "dBm") + when), ("Sensitivity", with_unit(sensitivity_dbm, "dBm") + when)]


def _abreast(made: Sequence[Table]) -> list[Block]:
    return [Beside(made[0], made[1])] if len(made) == 2 else list(made)


def _availability(result: PathAnalysis) -> Iterator[Block]:
    hop, committed, rows = result.hop, result.scenario.target.rate_gbps, tables.by_rate(result)
    both = hop.radios and hop.lasers
    intervals = [tables.interval_text(hop.interval_pct(rate)) for rate in hop.rates_gbps]
    if any(" to " in text for text in intervals):
        rows = [row | {"80 % interval": text} for row, text in zip(rows, intervals, strict=True)]
    marked = next((i for i, rate in enumerate(hop.rates_gbps) if committed and rate >= committed * (1 - 1e-9)), None)
    yield Beside(
        Picture(availability.by_rate(result), 58), Table.of(tables.side_by_side(result)), 0.38 if both else 0.58
    )
    yield Table.of(rows, marked)
    notes = ["Each row is the share of an average year with at least that rate; single years vary widely."]
    notes += ["The row in bold carries the committed rate."] * (marked is not None)
    notes += ["The interval reflects how well the fog is known."] * hop.laser_works
    notes += ["The ITU-R states no interval for its rain and multipath methods."] * bool(hop.radios)
    yield Text(" ".join(notes), aside=True)


def _assumptions(result: PathAnalysis) -> Iterator[Row]:
    s, hop = result.scenario, result.hop
    yield from tables.sources(result).items()
    if credit := getattr(result.weather.measured, "credit", None):
        yield "Credit", f"Weather: {credit}."
    rules = []
    if s.radio and hop.radio:
        rules.append(
            f"Radio: {100 * s.radio.fresnel_fraction:g} % of the first Fresnel zone at k = {hop.radio_k_factor:.3g}, "
            f"and {100 * s.radio.low_fresnel_fraction:g} % at k = {hop.radio.low_k_factor:.2f}."
        )
    if s.laser:
        rules.append(f"Laser: {s.laser.clearance_m:g} m of room beside the beam, at k = {s.laser.k_factor:.3g}.")
    yield "Clearance rule", " ".join(rules) or f"Bare line of sight at k = {hop.k_factor:.3g}."
    methods = ["Gases by ITU-R P.676-12, and diffraction by the delta-Bullington method of P.526."] * bool(s.radio)
    if s.laser:
        fog_law = s.input("atmosphere.fog_model").options[s.atmosphere.fog_model]
        methods.append(f"The laser's budget follows ITU-R P.1814. Fog model: {fog_law}.")
    methods += ["The laser carries the traffic while it is up, and the radio otherwise."] * bool(s.radio and s.laser)
    if methods:
        yield "Method", " ".join(methods)
    left_out = "Trees and buildings that are not in the profile: confirm the line of sight on site."
    if result.equipped:
        left_out += " Equipment and power failures, interference, and snow or ice on the terminals."
    yield "Not included", left_out


def _installation(result: PathAnalysis) -> list[Section]:
    verdict, hop = result.verdict, result.hop
    stop = [Notice("bad", "Not for installation as planned.", verdict.finding)] * (verdict.status == "bad")
    if verdict.status == "marginal":
        stop = [_verdict(result)]
    headings, rows = _ends(result, "Position", "Ground", "Mast", "True azimuth")
    rows = [
        ("Position (WGS 84)", *rows[0][1:]),
        ("Ground above sea level", *rows[1][1:]),
        ("Antenna above ground", *rows[2][1:]),
        ("Antenna above sea level", *map(metres_text, result.line.antennas_m)),
        rows[3],
        ("Tilt", *map(_tilt, (result.elevation_a_deg, result.elevation_b_deg))),
    ]
    if hop.radios and hop.lasers:
        tilts = tuple(map(_tilt, result.line.elevations_deg(hop.lasers.k_factor)))
        rows += [("Tilt of the laser", *tilts)] * (tilts != tuple(rows[-1][1:]))
    levels = list(_receive_levels(result))
    note = (
        "Azimuths run clockwise from true north: for a compass, subtract the magnetic declination, east being positive."
        " Heights are to the centre of the antenna, and include any building."
        + " Levels are for clear air, and any reserve within the system loss will show as a higher reading."
        * bool(levels)
        + " Measure the radio in its most robust mode, with automatic power control off." * bool(hop.radios)
    )
    budgets = {"Radio": hop.radio and hop.radio.budget, "Laser": hop.laser_budget if _beam_passes(result) else None}
    return [
        Section("", stop),
        Section("Mounting, pointing and receive level", [Table(rows + levels, headings), Text(note, aside=True)]),
        Section("Link budget", _abreast([_budget(name, budget) for name, budget in budgets.items() if budget])),
        Section("The sun in the laser's receivers", [Table.of(tables.sun(result))]),
        Section("Handover", [Signatures({"Installed by": "", "Checked by": ""})]),
    ]


def _tilt(degrees: float) -> str:
    return f"{abs(degrees):.2f}° {'up' if degrees > 0 else 'down'}" if abs(degrees) >= 0.005 else "level"


def _receive_levels(result: PathAnalysis) -> Iterator[Row]:
    s, hop = result.scenario, result.hop
    if s.radio:
        setting = f"{s.radio.frequency_ghz:g} GHz, {polarisation_name(s.radio)}, {with_unit(s.radio.power_dbm, 'dBm')}"
        yield "Radio set to", setting, setting
        yield "Antenna", *_antennas(result)
        yield "Radio level, expected", *[result.to_text("received_power_dbm")] * 2
        yield "Radio level, measured", _TO_FILL, _TO_FILL
    if hop.laser_budget:
        level = with_unit(_mean_dbm(hop.laser_budget), "dBm") if _beam_passes(result) else "none: the beam is blocked"
        yield "Laser level, expected", level, level
        yield "Laser level, measured", _TO_FILL, _TO_FILL


def _beam_passes(result: PathAnalysis) -> bool:
    return (result.hop.laser_clearance_m or 0) >= 0


def _mean_dbm(budget: Budget) -> float:
    """What a meter reads. Scintillation is an allowance for fades about it."""
    return budget.received_dbm - budget.gains_db.get("scintillation", 0)


def _budget(name: str, budget: Budget) -> Table:
    steps = {
        _STEPS.get(step, step.capitalize()): "+" * (gain_db >= 0.05) + with_unit(gain_db, "dB")
        for step, gain_db in budget.gains_db.items()
    }
    allowance = steps.pop("Scintillation", None)
    rows = [
        ("Sent", with_unit(budget.power_dbm, "dBm")),
        *steps.items(),
        ("Received", with_unit(_mean_dbm(budget), "dBm")),
        *([("Allowance for scintillation", allowance)] if allowance else []),
        ("Sensitivity", with_unit(budget.sensitivity_dbm, "dBm")),
        ("Margin for the weather", with_unit(budget.margin_db, "dB")),
    ]
    return Table(rows, ("", name), len(rows) - 1)
