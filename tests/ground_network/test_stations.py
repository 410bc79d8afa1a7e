"""A station that gives only its position, and stations added by name."""

import numpy as np
from pytest import approx

import models
from models.climate.world.cloud import CloudCover
from models.data import DATA
from models.files.tabular.source import DataFile
from models.geo.observatories import observatories
from models.geo.place import Place
from models.studies.ground_network.scenario import GroundNetworkScenario
from models.studies.tables.ground.sites import Candidate, joined

ATHENS = Place(37.98, 23.73, 70, "Athens")


def run(**tables):
    return models.run(GroundNetworkScenario.build(tables))


def test_a_position_alone_takes_each_month_from_the_world_map_and_says_so():
    result = run(sites=[Candidate.at(ATHENS)])
    assert 100 - 100 * result.monthly_outage == approx(CloudCover(ATHENS).monthly_clear_pct)
    assert result.worst_month in ("December", "January", "February")
    (warning,) = result.warnings
    assert "Athens" in warning and "ERA5" in warning


def test_a_given_share_is_kept_beside_mapped_ones():
    given = {"name": "Mine", "latitude_deg": 0, "longitude_deg": 0, "clear_pct": 12}
    result = run(sites=[Candidate.at(ATHENS), given])
    assert result.candidates.periods[0][1] == approx(np.full(12, 0.88))
    assert not any("Mine" in warning for warning in result.warnings)


def test_a_summit_is_warned_of_with_or_without_its_altitude():
    teide = Candidate.at(observatories()["ESA Optical Ground Station"].place)
    for site in (teide, teide.model_copy(update={"altitude_m": None})):
        assert "above the low cloud" in run(sites=[site]).warnings[1]


def test_adding_keeps_names_apart_and_never_doubles_a_site():
    sites = joined(joined(joined([], ATHENS), Place(33.96, -83.38, 190, "Athens")), ATHENS)
    assert [(site.name, site.altitude_m) for site in sites] == [("Athens", 70), ("Athens 2", 190)]


def test_a_site_switched_off_leaves_later_sites_on():
    rows = [{"name": name, "latitude_deg": 40, "longitude_deg": east} for east, name in enumerate("ABC")]
    result = run(sites=rows[:2], network={"skip": ["A"]}).with_changes({"sites": rows})
    assert result.selected_sites == ["B", "C"] and "(1 switched off)" in result.verdict.finding
    assert "leaves out A and C" in " ".join(run(sites=rows, network={"use": ["B"]}).warnings)


def test_a_list_of_positions_with_altitudes_is_enough():
    file = DataFile("sites.csv", b"name,lat,lon,altitude_m\nTeide,28.3,-16.51,2390\nAthens,37.98,23.73,\n")
    result = run(sites=Candidate.upload.read([file], {}).values)
    assert [site.altitude_m for site in result.candidates.sites] == [2390, None]
    assert result.availability_pct > 80


def test_the_german_lesson_counts_the_sites_as_its_chart_does():
    sizes, _, independent = run().curves.growth
    lesson = (DATA / "lessons" / "ground_network-ceiling.toml").read_text("utf-8")
    assert f"{sizes[np.argmax(independent <= 0.01)]} well-spread candidates" in lesson


def test_a_near_miss_does_not_read_as_the_target():
    result = run(sites=[{"name": "A", "latitude_deg": 0, "longitude_deg": 0, "clear_pct": 98.996}])
    assert result.verdict.finding.endswith("99 %: the one candidate gives 98.996 %.")
