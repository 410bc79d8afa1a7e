"""A linear polarisation at any tilt, in every study that has a radio in rain."""

import pytest
from pytest import approx

import models
from models.studies import find_study

FIGURES = {
    "rain": ("athens-backhaul", "link", "required_margin_db"),
    "hybrid": ("city-e-band", "link", "radio_outage_probability"),
    "gateway": ("athens-v-band", "link", "outage_pct"),
    "satellite_interference": (None, "link", "required_ebn0_db"),
    "lmds_coverage": (None, "link", "max_radius_km"),
    "lmds_interference": (None, "link", "fade_margin_db"),
    "lmds_codes": (None, "link", "required_margin_db"),
    "path": (None, "radio", "rain_001_db"),
}


def tilted(tilt_deg, table="link"):
    return {f"{table}.polarisation": "tilted", f"{table}.polarisation_tilt_deg": tilt_deg}


@pytest.mark.parametrize("study", FIGURES)
def test_the_named_polarisations_are_tilts_of_0_and_90_degrees_and_others_lie_between(study):
    example, table, key = FIGURES[study]
    start = models.run(models.example(study, example))
    named = [start.with_changes({f"{table}.polarisation": name}).get(key) for name in ("horizontal", "vertical")]
    flat, between, upright = (start.with_changes(tilted(tilt, table)).get(key) for tilt in (0, -30, 90))
    assert [flat, upright] == approx(named, rel=1e-9)
    assert min(named) < between < max(named)


@pytest.mark.parametrize(("tilt_deg", "elevation_deg"), [(20, 0), (-67.5, 35), (135, 60)])
def test_a_tilted_wave_has_the_coefficients_of_p838_as_itur_computes_them(tilt_deg, elevation_deg):
    from itur.models.itu838 import rain_specific_attenuation_coefficients

    result = models.run(models.example("rain").with_changes(tilted(tilt_deg) | {"link.elevation_deg": elevation_deg}))
    assert [result.k, result.alpha] == approx(list(rain_specific_attenuation_coefficients(28, elevation_deg, tilt_deg)))


@pytest.mark.parametrize(
    ("source", "onto"),
    [("rain", "gateway"), ("gateway", "rain"), ("path", "rain"), ("lmds_coverage", "lmds_interference")],
)
def test_the_tilt_is_carried_to_another_study(source, onto):
    design = models.example(source).with_changes(tilted(20, FIGURES[source][1]))
    link = find_study(onto).accepts[source](design).scenario.link
    assert (link.polarisation, link.polarisation_tilt_deg) == ("tilted", 20)
