"""What an interference result means, in a planner's words."""

from collections.abc import Iterator

from ...geo.geodesy import great_circle_km
from ...numerics import HOURS_PER_YEAR
from ...schema import Verdict
from ...systems.cells.path_rain import RAINING_DB
from ...wording import at_most_db, distance, duration, exact, significant, with_unit
from .result import InterferenceResult


def verdict(result: InterferenceResult) -> Verdict:
    target = result.scenario.target
    wanted = f"{exact(target.cir_db)} dB".replace("-", "−")
    if not result.served:
        return Verdict("neutral", "No sector reaches the terminal.", "Click a coloured part of the map to move it.")
    if result.cir_clear_db is None or result.cir_rain_db is None:
        cure = "Only noise limits it." if result.layout else "Add a ring of cells, or count every site."
        return Verdict(
            "neutral", "No other sector on this channel reaches the terminal, so it has no interference.", cure
        )
    source = f", mostly from {result.strongest_interferer}" if _from_other_sectors(result) else ""
    if result.cir_clear_db < target.cir_db:
        finding = (
            f"Fails in clear sky: the CIR is {_short_of(result.cir_clear_db, target.cir_db)} against {wanted}{source}."
        )
        return Verdict("bad", finding, _clear_sky_cure(result))
    if result.cir_rain_db < target.cir_db:
        lost, allowed = (
            duration(pct / 100 * HOURS_PER_YEAR) for pct in (result.interference_pct or 0, target.exceedance_pct)
        )
        finding = f"Rain takes this link below {wanted} for {lost} a year; {allowed} is allowed."
        return Verdict("marginal", finding, _rain_cure(result))
    spare = with_unit(result.cir_rain_db - target.cir_db, "dB")
    finding = f"This link holds {wanted} even in rain, with {spare} to spare."
    if result.clear_coverage_pct < 100:
        short = significant(100 - result.clear_coverage_pct, 2)
        return Verdict("good", finding, f"But {short} % of the map misses it; click there to see why.")
    return Verdict("good", finding, "So does the whole map in clear sky; look at it in rain too.")


def _short_of(level_db: float, target_db: float) -> str:
    """Rounded, but never up to the target that it misses."""
    return with_unit(level_db, "dB") if round(level_db, 1) < target_db else at_most_db(level_db)


def _from_other_sectors(result: InterferenceResult) -> bool:
    return bool(result.link.floor < result.link.ratio.sum())


def _clear_sky_cure(result: InterferenceResult) -> str:
    s = result.scenario
    if not _from_other_sectors(result):
        return "Most interference comes from the sector's own codes: lower the load, or make them more orthogonal."
    if s.cdma and s.upstream:
        control = ", control the power for distance" * (s.terminal.power_control == "none")
        return f"Lower the load{control}, or use better dishes."
    worst = result.interferers[0]
    in_beam = s.terminal.pattern.gain_db(worst.off_axis_deg) > -3
    if s.sectors:
        plan = "Try the automatic channel plan" if s.network.assignment == "listed" else "Add a channel"
        return f"{plan}, or turn that sector away." if in_beam else f"{plan}, or use a dish with lower sidelobes."
    if worst.cross:
        return "It is on the other polarisation: raise the discrimination, or use four bands."
    if not in_beam:
        return f"It is {worst.off_axis_deg:.0f}° off the dish's axis, so lower sidelobes would help."
    if s.upstream:
        return "The victim is in its main beam, where no antenna helps: give the two terminals different time slots."
    level = at_most_db(result.cir_clear_db or 0)
    other = "lower the load" if s.cdma else "use more bands" if s.plan in ("1f", "1f2p") else "use another site"
    return f"It is in the dish's main beam, where no antenna helps: {other}, or a mode that needs {level}."


def _rain_cure(result: InterferenceResult) -> str:
    s = result.scenario
    level = at_most_db(result.cir_rain_db or 0)
    if s.tdma_upstream and s.terminal.power_control == "rain":
        return f"Cap the interferer's power control, or use a mode that needs {level}."
    fall_back = f"use a mode that needs {level}"
    if not s.upstream and s.terminal.pattern.gain_db(result.interferers[0].off_axis_deg) > -3:
        return f"Shorten the link, or {fall_back}."
    return f"Cut the sidelobes, or {fall_back}."


def warnings(result: InterferenceResult) -> Iterator[str]:
    yield from _about_the_rain(result)
    yield from _about_the_network(result) if result.layout else _about_the_grid(result)


def _about_the_rain(result: InterferenceResult) -> Iterator[str]:
    s, target = result.scenario, result.scenario.target
    if result.rains[0].dry:
        yield "This climate has no measurable rain, so the figures in rain are those of clear sky."
        return
    if s.rain.joint_model == "lognormal":
        yield (
            "Jointly lognormal paths let a long path fade less than a short one that it contains. That invents up to "
            "8 dB of rain penalty for terminals in line with an interferer. Plan with the rain field."
        )
    yield from s.rain.caveats(min(target.exceedance_pct, target.noise_outage_pct))
    if result.fade_margin_db is not None and result.fade_margin_db <= RAINING_DB:
        yield "The fade margin is under 0.5 dB, so any rain worth the name counts as noise outage, not interference."
    if result.cir_clear_db is not None and result.cir_clear_db < target.cir_db:
        yield "The time below target counts rainy hours only. This link is below its target in dry weather too."


def _about_the_grid(result: InterferenceResult) -> Iterator[str]:
    s = result.scenario
    movers = [("terminal", s.terminal, result.terminal)] + [
        ("interferer", s.interferer, result.marker)
    ] * s.tdma_upstream
    for name, given, place in movers:
        x_km, y_km = given.x_km, given.y_km
        if s.applies(f"{name}.x_km") and (x_km not in (None, place.real) or y_km not in (None, place.imag)):
            yield (
                f"The {name} is set outside its sector, so it is taken at the edge: {exact(place.real)} km east and "
                f"{exact(place.imag)} km north."
            )
    if s.applies("cell.interferers") and result.grid.dominant:
        yield "Only the dominant interferers count. That flatters the plan by several dB between the wedges."
    if s.cdma and s.upstream and s.terminal.power_control == "rain":
        yield "Power control for rain is modelled for TDMA only, so here it makes up for distance alone."


def _about_the_network(result: InterferenceResult) -> Iterator[str]:
    s = result.scenario
    assert result.layout
    if s.link.direction == "upstream" or s.link.access == "cdma":
        yield "Your own sectors are modelled downstream, on their channels. Upstream and CDMA need the square grid."
    if (origin := result.layout.origin) and s.rain.source == "site":
        site = s.site.place
        away_km = float(
            great_circle_km(origin.latitude_deg, origin.longitude_deg, site.latitude_deg, site.longitude_deg)
        )
        if away_km > 100:
            yield f"The rain is that of {site.name}, {distance(away_km)} from your sectors. Choose a nearer place."
    if result.served and result.here.wanted_km[0] > 1.5 * result.reach_km:
        yield f"The terminal is {distance(result.here.wanted_km[0])} from its site. Click the map to bring it nearer."
    if (unserved := 100 * float((~result.maps.served).mean())) > 0.5:
        yield f"No sector reaches {significant(unserved, 2)} % of the area, which counts as missing the target."
    if result.maps.area.pixel_km2 > (result.reach_km / 6) ** 2:
        yield "The map's pixels are coarse beside the cells, so narrow wedges of interference may be missed."
