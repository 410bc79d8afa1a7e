import gzip

import numpy as np
import pytest
from pytest import approx
from sgp4.api import Satrec, jday
from skyfield.api import EarthSatellite, load, wgs84

import models
from models.errors import AmbiguousFile, InputError
from models.files.sites import tle
from models.files.tabular.source import DataFile
from models.geo.orbits import Orbit, subpoint
from models.geo.passes import Ephemeris
from models.geo.place import Place
from tests.support import sample
from tests.uplink.support import CBERS, DEBRIS, run


def as_file(text, encoding="utf-8"):
    return [DataFile("orbit.tle", text.encode(encoding))]


def elements(inclination, node, eccentricity, perigee, anomaly, turns_a_day):
    first = "1 90001U 25001A   25200.50000000  .00000000  00000-0  00000-0 0  999"
    shape = f"{inclination:8.4f} {node:8.4f} {round(eccentricity * 1e7):07} {perigee:8.4f} {anomaly:8.4f}"
    return tuple(line + str(tle.checksum(line)) for line in (first, f"2 90001 {shape} {turns_a_day:11.8f}    1"))


ORBITS = {
    "low": elements(97.6, 40, 0.001, 90, 0, 15.05),
    "medium": elements(55, 200, 0.01, 30, 100, 2.0056),
    "molniya": elements(63.4, 120, 0.73, 270, 350, 2.006),
    "transfer": elements(27, 10, 0.728, 100, 200, 2.27),
    "very eccentric": elements(58, 80, 0.81, 285, 320, 1.2),
}


def by_skyfield(lines, station, time_s):
    satellite = EarthSatellite(*lines, ts=load.timescale())
    place = wgs84.latlon(station.latitude_deg, station.longitude_deg, station.altitude_m)
    return (satellite - place).at(satellite.epoch + time_s / 86400).altaz()[0].degrees


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ORBITS)
def test_the_passes_of_any_orbit_are_those_that_skyfield_samples(name):
    station, time_s = Place(37.98, 23.73, 1500), np.arange(0, 2 * 86400 + 1, 60.0)
    result = run(link={"direction": "down"}, satellite={"tle": "\n".join(ORBITS[name])})
    sampled = by_skyfield(ORBITS[name], station, time_s)
    rises, sets = (time_s[1:][np.diff((sampled > 10).astype(int)) == sign] for sign in (1, -1))
    sets = sets[sets > rises[0]]
    passes, epoch = result.flight.passes, Orbit.from_lines(ORBITS[name]).epoch
    rise_s = np.array([(one.rise - epoch).total_seconds() for one in passes])
    set_s = rise_s + [one.duration_s for one in passes]
    assert rise_s == approx(rises[: len(sets)] - 30, abs=31) and set_s == approx(sets - 30, abs=31)
    assert by_skyfield(ORBITS[name], station, np.r_[rise_s, set_s]) == approx(10, abs=0.02)
    chosen = passes.index(result.flight.chosen)
    peak_deg = by_skyfield(ORBITS[name], station, np.linspace(rise_s[chosen], set_s[chosen], 1000)).max()
    assert result.pass_peak_elevation_deg == approx(peak_deg, abs=0.05)
    assert peak_deg > sampled[(time_s > rises[0]) & (time_s < sets[-1])].max() - 0.05
    assert result.flight.chosen.track.elevation_deg.min() > 9.98 and np.isfinite(result.pass_data_tb)


def test_a_month_of_low_passes_is_skyfields_and_a_mask_can_be_raised_afterwards():
    orbit, satellite = Orbit.from_lines(ORBITS["low"]), EarthSatellite(*ORBITS["low"], ts=load.timescale())
    found = Ephemeris(orbit, orbit.epoch, 30 * 86400).passes(Place(-33.9, 151.2, 50), 5)
    for passes, mask_deg in ((found, 5), (found.above(30), 30)):
        place = wgs84.latlon(-33.9, 151.2, 50)
        times, kinds = satellite.find_events(place, satellite.epoch, satellite.epoch + 30, mask_deg)
        time_s = 86400 * (times - satellite.epoch)
        assert passes.rise_s == approx(time_s[kinds == 0], abs=1.5)
        assert passes.set_s == approx(time_s[kinds == 2], abs=1.5)


def test_the_point_under_the_satellite_is_skyfields():
    time_s = np.linspace(0, 40_000, 30)
    orbit, satellite = Orbit.from_lines(ORBITS["molniya"]), EarthSatellite(*ORBITS["molniya"], ts=load.timescale())
    under = wgs84.geographic_position_of(satellite.at(satellite.epoch + time_s / 86400))
    expected = np.array([under.latitude.degrees, under.longitude.degrees, under.elevation.km])
    assert np.array(subpoint(orbit.states(orbit.epoch, time_s)[0])) == approx(expected, abs=0.005)


def test_a_site_and_a_longitude_set_the_geometry():
    result = run(site={"latitude_deg": 37.967, "longitude_deg": 23.717}, satellite={"longitude_deg": 39})
    assert (result.elevation_deg, result.point_ahead_urad) == approx((43.17, 18.16), abs=0.01)
    typed = run(link={"elevation_deg": result.elevation_deg}, satellite={"point_ahead_urad": result.point_ahead_urad})
    assert result.margin_db == approx(typed.margin_db)
    assert not result.scenario.applies("link.elevation_deg")


@pytest.mark.parametrize(
    ("latitude_deg", "slot_deg", "words"),
    [(38, -120, "below the site's horizon.*within 72°"), (38, 100, "only 2.*needs 5°"), (85, 24, "use a low orbit")],
)
def test_a_geostationary_satellite_out_of_sight_is_explained(latitude_deg, slot_deg, words):
    with pytest.raises(InputError, match=words):
        run(site={"latitude_deg": latitude_deg}, satellite={"longitude_deg": slot_deg})


def test_overhead_at_550_km_on_a_polar_orbit():
    result = run(satellite={"altitude_km": 550, "inclination_deg": 90}, site={"latitude_deg": 0, "altitude_m": 0})
    track = result.flight.chosen.track
    assert result.pass_peak_elevation_deg > 89
    assert (track.point_ahead_urad.max(), track.slew_mrad_s.max()) == approx((50.6, 13.8), rel=0.015)
    assert track.elevation_deg[[0, -1]] == approx(10, abs=0.1)


def test_a_pass_agrees_with_plain_sgp4_and_sidereal_time():
    chosen = run(satellite={"tle": CBERS}).flight.chosen
    track, rise = chosen.track, chosen.rise
    day, fraction = jday(*rise.timetuple()[:5], rise.second + rise.microsecond / 1e6)
    fraction += track.time_s / 86400
    _, position, velocity = Satrec.twoline2rv(*CBERS.splitlines()).sgp4_array(np.full(len(fraction), day), fraction)
    turned = np.radians(280.46061837 + 360.98564736629 * (day - 2451545 + fraction) + 23.73)
    latitude, squared = np.radians(37.98), 0.00669438
    up = np.stack(
        [np.cos(latitude) * np.cos(turned), np.cos(latitude) * np.sin(turned), 0 * turned + np.sin(latitude)], 1
    )
    normal = 6378.137 / np.sqrt(1 - squared * np.sin(latitude) ** 2)
    station = up * (normal * np.array([1, 1, 1 - squared]) + 1.5)
    distance = np.linalg.norm(position - station, axis=1)
    sight, spin = (position - station) / distance[:, None], [0, 0, 7.292115e-5]

    def across(at):
        return np.linalg.norm(np.cross(sight, velocity - np.cross(spin, at)), axis=1)

    assert track.range_km == approx(distance, abs=0.2)
    assert track.elevation_deg == approx(np.degrees(np.arcsin((sight * up).sum(axis=1))), abs=0.02)
    assert track.point_ahead_urad == approx(2e6 * across(station) / 299792.458, rel=1e-3)
    assert track.slew_mrad_s == approx(1000 * across(position) / distance, rel=1e-3)


def test_each_instant_is_the_fixed_budget_and_the_data_is_their_sum():
    terminal = {"power_dbm": 10}
    result = run(satellite={"altitude_km": 800}, transmitter=terminal, receiver={"sensitivity_dbm": -42})
    flight, track = result.flight, result.flight.chosen.track
    fixed = run(
        link={"elevation_deg": track.elevation_deg[20]},
        satellite={"altitude_km": track.altitude_km[20], "point_ahead_urad": track.point_ahead_urad[20]},
        transmitter=terminal,
    )
    assert flight.data_rate_gbps[20] == approx(fixed.data_rate_gbps, rel=0.01)
    closed_gbps = flight.data_rate_gbps * (flight.margin_db > 0)
    assert result.pass_data_tb * 8e3 == approx(closed_gbps.mean() * result.pass_duration_min * 60, rel=0.03)
    assert result.pass_closed_min / result.pass_duration_min == approx((flight.margin_db > 0).mean(), abs=0.03)
    assert 0 < result.pass_closed_min < result.pass_duration_min


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"satellite": {"altitude_km": 550, "inclination_deg": 5}}, "stays below the horizon"),
        ({"satellite": {"altitude_km": 550, "inclination_deg": 20}}, "short of the 10° mask"),
        ({"satellite": {"tle": CBERS}, "passes": {"number": 40}}, "There is no pass 40"),
        ({"satellite": {"tle": DEBRIS}, "passes": {"start": "2026-01-01"}}, "has decayed"),
    ],
)
def test_the_want_of_a_pass_is_explained_and_the_budget_stands(tables, words):
    result = run(**tables)
    assert words in result.flight and result.flight in result.warnings
    assert result.pass_data_tb is None and np.isfinite(result.margin_db)


def test_elements_are_stale_by_the_start_of_the_search_and_not_by_the_clock():
    for start in (None, "2006-06-29 12:00"):
        assert "stale" not in " ".join(run(satellite={"tle": CBERS}, passes={"start": start}).warnings)
    late = run(satellite={"tle": CBERS}, passes={"start": "2006-07-26T21:00+02:00"})
    assert "stale: their epoch, 2006-06-26, is 30 days before" in late.warnings[0]
    assert late.flight.chosen.rise.month == 7


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CBERS.replace("98.4283", "98.4288"), "line 2 fails its checksum: it ends in 0, but its digits give 5"),
        (CBERS.replace("   ", " "), "line 1 has 67 characters"),
        (CBERS.replace("0000884", "OOOO884"), "where the eccentricity belongs"),
        (CBERS.splitlines()[0], "second is missing"),
        (CBERS[:70] + DEBRIS[70:], "different satellites"),
        (f"{CBERS}\n{DEBRIS}", "more than one"),
        ("ISS", "no two-line element set"),
    ],
)
def test_bad_elements_are_explained(text, words):
    with pytest.raises(InputError, match=words):
        run(satellite={"tle": text})


def test_a_bad_start_is_explained():
    with pytest.raises(InputError, match="Write it like"):
        run(passes={"start": "tomorrow"})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_elements_survive_windows_and_web_pages(encoding):
    text = "0 CBERS 2   \r\n\r\n  " + CBERS.replace("\n", " \r\n").replace("  ", " \u00a0")
    assert tle.read_elements(as_file(text, encoding), {}) == (tle.ElementSet("CBERS 2", tuple(CBERS.split("\n"))), [])


def test_a_file_of_several_asks_which_and_leaves_out_a_damaged_one():
    with pytest.raises(AmbiguousFile) as asked:
        tle.read_elements(as_file(f"{CBERS}\n{DEBRIS}"), {})
    assert list(asked.value.choices) == ["28057", "06251"]
    assert tle.read_elements(as_file(f"{CBERS}\n{DEBRIS}"), {"satellite": "6251"})[0].text == DEBRIS
    elements, warnings = tle.read_elements(as_file(f"{CBERS}\n{DEBRIS[:-1]}0"), {})
    assert elements.text == CBERS and "line 4 fails its checksum" in warnings[0]


def test_a_scenario_file_can_name_a_file_of_elements(tmp_path):
    (tmp_path / "sets.gz").write_bytes(gzip.compress(f"CBERS\n{CBERS}\n{DEBRIS}".encode()))
    table = '[satellite]\nfile = "sets.gz"\nfile_options = { satellite = "cbers" }'
    (tmp_path / "link.toml").write_text(f'format = 1\nstudy = "uplink"\n{table}\n')
    assert models.load(tmp_path / "link.toml").satellite.tle == f"CBERS\n{CBERS}"


@pytest.mark.parametrize(("name", "rows"), [("stations", 25), ("oneweb", 651), ("geo", 574)])
def test_celestrak_files_are_read_whole(name, rows):
    found = tle.describe([DataFile.from_path(sample(f"orbits/celestrak_{name}.tle"))], {})
    assert (found["kind"], found["rows"], found["warnings"]) == ("orbits", rows, [])


def test_other_files_are_not_taken_for_elements():
    assert not tle.recognises(as_file("time,visibility_km\n1 2 3 4\n2 3 4 5\n"), {})


def test_real_geostationary_elements_stay_in_view_or_out_of_it():
    sets, _ = tle.parse(DataFile.from_path(sample("orbits/celestrak_geo.tle")).text(), "")
    flights = [run(satellite={"tle": one.text}).flight for one in sets[100::60]]
    assert any("below the horizon" in flight for flight in flights if isinstance(flight, str))
    steady = [flight.chosen for flight in flights if not isinstance(flight, str)]
    angles = np.concatenate([one.track.point_ahead_urad for one in steady])
    assert 17.4 < angles.min() <= angles.max() < 20.5  # under the satellite, and at the edge of its view
