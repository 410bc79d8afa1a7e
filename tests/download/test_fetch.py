"""`fadeline fetch`, from a place to a file that a scenario reads."""

from datetime import date

import numpy as np
import pytest

import cli
import models
from models.climate.world.summary import known_places
from models.files.download import terrain, weather
from models.files.tabular.source import DataFile
from models.files.terrain.elevation import read_tiles
from models.files.terrain.terrarium import MOST_TILES
from models.files.weather.reader import read_weather
from models.geo.place import Place
from models.geo.terrain.profile import Profile
from models.geo.terrain.track import Track
from models.studies import find_study
from models.studies.path.tables import sources
from tests.download.services import HOURS
from ui.state.history import History
from ui.state.workspace import Workspace


@pytest.fixture
def fetch(tmp_path, capsys):
    def run(*words, to="record.csv"):
        status = cli.main(["fetch", *words, "-o", str(tmp_path / to)])
        assert (tmp_path / to).exists() == (status == 0)
        return DataFile.from_path(tmp_path / to) if status == 0 else None, capsys.readouterr().err

    return run


@pytest.mark.parametrize("to", ["record.csv", "record.csv.gz", "record.zip"])
def test_the_nearest_airports_years_make_one_record(fetch, server, to):
    file, said = fetch("Mumbai", "--years", "2020-2021", to=to)
    assert len(read_weather([file], {}).time) == 2 * HOURS
    assert "(VABB)" in said and "2020-2021" in said
    assert server.asked[0] == (
        "/iem/cgi-bin/request/asos.py?station=VABB&data=all&year1=2020&month1=1&day1=1&year2=2021&month2=1&day2=1"
        "&tz=Etc%2FUTC&format=onlycomma&latlon=yes&missing=M&trace=T&report_type=3&report_type=4"
    )


@pytest.mark.parametrize("study", ["terrestrial", "hybrid", "relays", "path"])
def test_a_page_loads_the_record_and_says_whose_it_is(study):
    bundle, workspace = (
        weather.fetch_record(known_places("NBO")[0], [2020, 2021]),
        Workspace(find_study(study), History()),
    )
    workspace.upload("record", [bundle.as_file()], {}, bundle.notes)
    assert workspace.question is None, workspace.question.asked
    assert len(workspace.scenario.record.time_h) == 2 * HOURS
    assert list(workspace.now.notes) == bundle.notes and "(HKJK)" in bundle.notes[0]


def test_a_past_year_is_downloaded_once_and_this_year_each_time(fetch, server):
    years = f"2020,{date.today().year}"
    assert fetch("BOM", "--years", years)[0] == fetch("BOM", "--years", years)[0]
    assert ["year1=2020" in path for path in server.asked] == [True, False, False]


def test_noaa_is_asked_by_fips_code_when_the_mesonet_has_nothing(fetch, server):
    server.lacking = {"iem"}
    file, said = fetch("EDDM", "--years", "2020")
    assert server.asked[1].endswith("/hourly/access/by-year/2020/psv/GHCNh_GMI0000EDDM_2020.psv")
    assert "NOAA" in said and len(read_weather([file], {}).time) == HOURS


def test_the_next_airport_is_tried_and_missing_years_are_named(fetch, server):
    server.lacking = {"EGLL", "2019"}
    _, said = fetch("EGLL", "--years", "2019-2020")
    assert "Nothing was found for the nearer EGLL" in said and "It has none for 2019" in said
    assert "km from London Heathrow" in said


def test_an_error_page_is_neither_used_nor_kept_and_the_other_service_takes_over(fetch, server, tmp_path):
    server.answer = lambda h: h.send(b"<html>Station down</html>") if h.path.startswith("/iem") else h.as_usual()
    _, said = fetch("-33.9,18.4", "--years", "2020")
    assert "not a weather record" in said and "from NOAA" in said
    assert [path.name[:5] for path in (tmp_path / "cache/downloads").iterdir()] == ["GHCNh"]


def test_a_failure_half_way_writes_nothing_and_the_next_try_resumes(fetch, server):
    server.answer = lambda h: h.send(b"", 500) if "year1=2021" in h.path else h.as_usual()
    words = "BOM", "--years", "2020-2021", "--source", "iem"
    assert "HTTP 500" in fetch(*words)[1]
    server.answer = None
    assert fetch(*words)[0] and len(server.asked) == 3


def test_nothing_anywhere_names_the_airports_tried(fetch, server):
    server.lacking = {"2020"}
    assert "No reports of visibility were found for EGLL, " in fetch("EGLL", "--years", "2020")[1]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["-40,-130"], "No airport lies within 200 km"),
        (["BOM", "--years", "1990-2020"], "up to 10"),
        (["BOM", "--years", "2999"], "cannot be fetched"),
        (["New", "York"], "in quotes"),
        (["BOM", "--terrain"], "Name a .zip"),
    ],
)
def test_a_request_that_cannot_be_met_asks_nothing(fetch, server, words, cause):
    assert cause in fetch(*words)[1] and server.asked == []


def test_fetched_terrain_gives_a_path_its_ground(fetch, server, tmp_path):
    scenario = models.example("path")
    ends = [f"{end.latitude_deg},{end.longitude_deg}" for end in (scenario.end_a, scenario.end_b)]
    file, said = fetch("--terrain", *ends, to="tiles.zip")
    assert "Mapzen" in said
    result = models.run(scenario.with_changes({"terrain": {"tiles": read_tiles([file])}}))
    assert np.allclose(result.line.profile.ground_m, 321) and "Mapzen" in sources(result)["Terrain"]
    asked = len(server.asked)
    fetch("--terrain", *ends, to="again.zip")
    assert len(server.asked) == asked


@pytest.mark.parametrize(
    "ends", [(45, 7, 45.001, 7), (45, 7, 46.8, 9.5), (-16.8, 179.9, -16.7, -179.9), (78, 15, 79, 12)]
)
def test_any_path_is_covered_by_a_bounded_number_of_tiles(ends):
    track = Track.between(Place(*ends[:2]), Place(*ends[2:]))
    tiles = terrain.tiles_for_path(track)
    assert len(tiles) <= MOST_TILES
    assert np.allclose(Profile.from_tiles(read_tiles(terrain.fetch_tiles(tiles).files), track).ground_m, 321)


def test_a_picture_in_a_tiles_place_is_refused(fetch, server):
    server.answer = lambda h: h.send(b"<Error>AccessDenied</Error>")
    assert "not an elevation tile" in fetch("--terrain", "Athens", to="tiles.zip")[1]
