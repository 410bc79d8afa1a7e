"""Positions as people write them and as maps export them, and columns in other units."""

import json

import pytest
from pytest import approx

from models.errors import AmbiguousFile, InputError
from models.explore.links import FileLinks
from models.files.export.csv_text import csv_text
from models.files.inspection import describe
from models.files.sites.features import read_features
from models.files.sites.ground_sites import read_sites
from models.files.sites.sectors import read_sectors
from models.files.sites.subscribers import read_subscribers
from models.files.tabular import markup
from models.geo.coordinates import parse_degrees, parse_position
from models.studies import find_study
from tests.files.resave import ANY_TEXT, zipped
from tests.files.support import file
from tests.support import sample

RAIN = find_study("rain").example().scenario


@pytest.mark.parametrize(
    "text",
    ["-12.5125", "−12,5125", "12.5125 S", "S12.5125°", "12°30'45\"S", "12º 30′ 45″ south", "-12 30 45", "12:30:45s",
     "S 12° 30.75'", "12d30m45sS", "-12d30m45s", "12-30-45.0 S", "123045S", "1230.75S", "12 deg 30' 45.00'' S"],
)  # fmt: skip
def test_each_notation(text):
    assert parse_degrees(text, "latitude") == -12.5125


def test_the_sign_of_less_than_a_degree_is_kept():
    assert parse_degrees("-0°30'", "longitude") == -0.5


@pytest.mark.parametrize(
    ("text", "cause"),
    [("12°30'E", "swapped"), ("12 75 00", "60 or more"), ("-12 N", "contradicts"), ("12.5 30", "not a"), ("", "not a")],
)
def test_what_is_no_latitude(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_degrees(text, "latitude")


@pytest.mark.parametrize(
    "text", ["-12.5, 130.75", "-12,5; 130,75", "12°30'S 130°45'E", "E130 45 S12 30", "-12.5 130.75"]
)
def test_both_in_one_text(text):
    assert parse_position(text) == (-12.5, 130.75)


def test_a_typed_coordinate():
    site = RAIN.with_changes({"site.latitude_deg": "12°30'S", "site.longitude_deg": "130 45 W"}).site
    assert (site.latitude_deg, site.longitude_deg) == (-12.5, -130.75)
    with pytest.raises(InputError, match="too large"):
        RAIN.with_changes({"site.latitude_deg": "95°N"})


KML = """<kml xmlns="http://www.opengis.net/kml/2.2"><Folder><name>Masts</name>
<Placemark><name>Café</name><ExtendedData><Data name="Azimuth"><value>45</value></Data></ExtendedData>
<Point><altitudeMode>relativeToGround</altitudeMode><coordinates> 130.75, -12.5, 18 </coordinates></Point></Placemark>
<Placemark><name>Hop</name><LineString><coordinates>130,-12 131,-13,0</coordinates></LineString></Placemark>
</Folder></kml>"""
GPX = """<gpx xmlns="http://www.topografix.com/GPX/1/1">
<wpt lat="-12.5" lon="130.75"><ele>18</ele><name>Café</name></wpt>
<rte><name>Hop</name><rtept lat="-12" lon="130"/><rtept lat="-13" lon="131"/></rte></gpx>"""


def geojson(*shapes):
    features = [
        {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": at}}
        for properties, kind, at in shapes
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


MAPS = {
    "KML": KML,
    "KMZ": zipped({"doc.kml": KML, "images/pin.png": b"\x89PNG\0"}),
    "GPX": GPX,
    "GeoJSON": geojson(
        ({"Name": "Café", "azimuth_deg": 45}, "Point", [130.75, -12.5, 18]),
        ({"name": "Hop"}, "LineString", [[130, -12], [131, -13]]),
    ),
}
LISTS = MAPS | {
    "sexagesimal": "name,Lat,Long,azimuth\nCafé,12°30'S,130 45 E,45",
    "one cell": 'name,Coordinates,azimuth\nCafé,"-12.5, 130.75",45',
}


@pytest.mark.parametrize("kind", MAPS)
def test_points_and_lines(kind):
    found = read_features(file(MAPS[kind]))
    (point,), (line,) = found.points, found.lines
    assert (point.name, point.latitude_deg, point.longitude_deg, point.height_m) == ("Café", -12.5, 130.75, 18)
    assert point.altitude_mode == ("above ground" if kind[0] == "K" else "absolute")
    assert (line.name, [(p.latitude_deg, p.altitude_mode) for p in line.points]) == (
        "Hop",
        [(-12, "ground"), (-13, "ground")],
    )


@pytest.mark.parametrize("way", ANY_TEXT)
@pytest.mark.parametrize("kind", ["KML", "GeoJSON"])
def test_a_map_saved_again(kind, way):
    assert read_features(file(ANY_TEXT[way](MAPS[kind]))) == read_features(file(MAPS[kind]))


@pytest.mark.parametrize("kind", LISTS)
def test_every_list_takes_every_form(kind):
    files, expected = [file(LISTS[kind])], {"name": "Café", "latitude_deg": -12.5, "longitude_deg": 130.75}
    assert read_sites(files, {}) == [expected]
    mast = {"height_m": 18} if kind[0] == "K" else {}
    assert read_subscribers(files, {})[0] == [expected | mast]
    if kind != "GPX":
        assert read_sectors(files, {}).rows == [expected | mast | {"azimuth_deg": 45}]
    if kind != "one cell":
        assert [RAIN.with_changes(point).site.longitude_deg for _, point in FileLinks(RAIN, files[0])] == [130.75]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (geojson(({}, "Point", [476000, 4204000])), "WGS 84"),
        (geojson(({}, "Polygon", [])), "no point or line"),
        ('{"features": 3}', "structure of GeoJSON"),
        (KML[:-20], "not valid XML"),
        ('<!DOCTYPE kml [<!ENTITY a "b">]>' + KML, "entities"),
    ],
)
def test_maps_that_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_features(file(text))


@pytest.mark.parametrize(
    ("name", "points", "lines"),
    [("mount_washington.kml", 0, 1), ("terragraph_square.kmz", 12, 16), ("cerknicko-jezero.gpx", 7, 7)],
)
def test_real_maps(name, points, lines):
    """One of the eight tracks in the GPX file is empty."""
    found = read_features(file(sample(f"terrain/sites/{name}").read_bytes()))
    assert (len(found.points), len(found.lines)) == (points, lines)


@pytest.mark.parametrize(
    ("answer", "position"),
    [("degrees", {"longitude_deg": 24, "latitude_deg": 38}), ("m", {"x_km": 0.024, "y_km": 0.038})],
)
def test_x_and_y_without_a_unit_get_a_question(answer, position):
    files = [file("X,Y,azimuth\n24,38,90")]
    for read in (read_subscribers, read_sectors):
        with pytest.raises(AmbiguousFile, match="without a unit"):
            read(files, {})
    assert read_subscribers(files, {"xy": answer})[0] == [position]


def test_a_list_in_other_units():
    rows, _ = read_subscribers([file("East (m),North (m),Height (ft),Gain (dBd)\n1500,-200,100,30")], {})
    assert rows == [{"x_km": 1.5, "y_km": -0.2, "height_m": 30.48, "gain_dbi": 32.15}]
    assert read_sectors([file("x_km,y_km,azimuth,EIRP (W)\n0,0,0,10")], {}).rows[0]["eirp_dbm"] == approx(40)


def test_a_batch_in_other_units_with_a_total():
    text = "Site,Latitude,Distance (mi),Frequency [MHz],Polarization,Model\nA,12°30'S,2,18000,H,XR-5\nTotal,,2,,,"
    links = FileLinks(RAIN, file(text))
    ((_, point),) = links
    changed = RAIN.with_changes(point)
    assert (changed.link.range_km, changed.link.frequency_ghz) == (3.218688, 18)
    assert (changed.link.polarisation, changed.site.latitude_deg) == ("horizontal", -12.5)
    assert len(point) == 4 and "line 3" in links.notes[0]
    with pytest.raises(InputError, match="has no unit"):
        FileLinks(RAIN, file("Range,link.frequency_ghz\n400,18"))


def test_names_like_formulas_survive_export_and_reload():
    names = ["=1+1", "'=1+1", "-north", "@home", "'t Hoekje", "-5"]
    text = csv_text(["name", "x_km", "y_km"], [(name, 1, 2) for name in names])
    assert [row["name"] for row in read_subscribers([file(text)], {})[0]] == names


def test_inspect_knows_a_list_of_places_and_asks_no_other_file_for_a_visibility():
    assert describe([file("name,latitude,longitude\nA,1,2")], {})["kind"] == "places"
    for text in ("time,wind\n2024-01-13 00:00,3", "Dear reader,\nhello"):
        with pytest.raises(InputError, match="no kind of file") as refusal:
            describe([file(text)], {})
        assert "visibility" not in str(refusal.value)


def test_a_coordinate_may_have_an_exponent_and_a_trailing_minus_is_not_dropped():
    assert parse_degrees("-1.651000000000000156e+01", "longitude") == -16.51
    assert parse_degrees("16-30-W", "longitude") == -16.5
    with pytest.raises(InputError, match="is not a longitude"):
        parse_degrees("16.51-", "longitude")


def test_inspect_parses_a_map_file_once_for_all_the_readers_that_look_at_it(monkeypatch):
    parsed, parse = [], markup.fromstring
    monkeypatch.setattr(markup, "fromstring", lambda text: parsed.append(text) or parse(text))
    kml = "<kml><Placemark><Point><coordinates>4.5,52.5</coordinates></Point></Placemark></kml>"
    assert describe([file(kml)], {})["rows"] == len(parsed) == 1
