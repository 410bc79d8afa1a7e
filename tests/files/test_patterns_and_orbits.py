"""Makers' antenna files against the pattern they were written from, and OMM against the sgp4 package's own reader."""

import json

import numpy as np
import pytest
from pytest import approx
from sgp4 import omm
from sgp4.api import Satrec

from models.errors import AmbiguousFile, InputError
from models.files.equipment.antenna_pattern import read_pattern
from models.files.inspection import describe
from models.files.sites.tle import read_elements
from models.studies import find_study
from models.studies.scenario_file import open_scenario
from tests.files.support import file


def gain_db(angle, width=40, peak=10):
    return -min(12 * (((angle - peak + 180) % 360 - 180) / width) ** 2, 28)


def nsma(*cuts):
    lines = ["REVNUM:,NSMA WG16.99.050", "MODNUM:,Made up", "GUNITS:,DBI/DBR", "PATFRE:,26000"]
    for plane, polarisation, gain in cuts:
        lines += [f"PATCUT:,{plane}", f"POLARI:,{polarisation}", "NUPOIN:,181", "FSTLST:,-180,180"]
        lines += [f"{angle},{gain(angle):.3f}," for angle in range(-180, 181, 2)]
    return "\n".join([*lines, "ENDFIL:,EOF"])


def planet(name, width):
    rows = [f"{angle} {-gain_db(angle, width):.3f}" for angle in range(360)]
    return "\n".join([f"NAME {name}", "HORIZONTAL 360", *rows, "VERTICAL 360", *rows, ""])


NSMA = nsma(("EL", "V/V", lambda angle: gain_db(angle, 8)), ("AZ", "V/V", gain_db), ("AZ", "V/H", lambda _: -33))
PATTERNS = {
    "NSMA": NSMA,
    "Radio Mobile": "\n".join(f"{gain_db(angle, width):.2f}" for width in (40, 8) for angle in range(360)),
    "table of angle and gain": "\n".join(f"{angle},{gain_db(angle):.3f}" for angle in range(-180, 180, 2)),
}


@pytest.mark.parametrize("kind", PATTERNS)
def test_the_azimuth_cut(kind):
    facts = describe([file(PATTERNS[kind])], {})
    assert (facts["format"], facts["peak_deg"], facts["beamwidth_deg"]) == (kind, 10, approx(40, abs=0.2))


def test_nsma_has_its_cross_polar_cut_and_is_not_cut_short():
    assert set(read_pattern([file(NSMA)], {}).pattern.cross_gains_db) == {-33}
    with pytest.raises(InputError, match="cut short"):
        read_pattern([file("\n".join(NSMA.splitlines()[:-20]))], {})


@pytest.mark.parametrize(
    "text", [planet("A", 20) + planet("B", 40), nsma(("H", "H/H", lambda a: gain_db(a, 20)), ("H", "V/V", gain_db))]
)
def test_several_patterns_get_a_question(text):
    with pytest.raises(AmbiguousFile, match="2 patterns"):
        describe([file(text)], {})
    assert describe([file(text)], {"pattern": "2"})["beamwidth_deg"] == approx(40, abs=0.2)


ABOUT = {"OBJECT_NAME": "MADE UP [B]", "OBJECT_ID": "2026-001A"}
ELEMENTS = {
    "EPOCH": "2026-02-03T04:05:06.789012", "MEAN_MOTION": 14.91234567, "ECCENTRICITY": 0.00123456,
    "INCLINATION": 53.0512, "RA_OF_ASC_NODE": 201.3456, "ARG_OF_PERICENTER": 88.1, "MEAN_ANOMALY": 272.02,
    "EPHEMERIS_TYPE": 0, "CLASSIFICATION_TYPE": "U", "NORAD_CAT_ID": 799500123, "ELEMENT_SET_NO": 999,
    "REV_AT_EPOCH": 12, "BSTAR": -0.00031415, "MEAN_MOTION_DOT": 1.2e-5, "MEAN_MOTION_DDOT": 0,
}  # fmt: skip
MESSAGE = ABOUT | ELEMENTS


def tags(values):
    return "".join(f"<{key}>{value}</{key}>" for key, value in values.items())


OMM = {
    "CSV": ",".join(MESSAGE) + "\n" + ",".join(map(str, MESSAGE.values())),
    "JSON": json.dumps([MESSAGE]),
    "XML": f"<ndm><omm><body><segment><metadata>{tags(ABOUT)}</metadata><data><meanElements>{tags(ELEMENTS)}"
    "</meanElements></data></segment></body></omm></ndm>",
    "KVN": "CCSDS_OMM_VERS = 2.0\n" + "\n".join(f"{key:20}= {value}" for key, value in MESSAGE.items()),
}


@pytest.mark.parametrize("kind", OMM)
def test_an_omm_reaches_a_saved_scenario_whole(kind):
    scenario, files = find_study("uplink").example().scenario, [file(OMM[kind])]
    saved = scenario.with_reading("satellite", scenario.satellite.upload.read(files, {}), files).to_toml()
    assert all(f"{key} = {value}" in saved for key, value in MESSAGE.items())
    elements = open_scenario(file(saved)).satellite.elements
    assert (elements.name, elements.number, describe(files, {})["format"]) == ("MADE UP [B]", "799500123", "OMM")
    theirs, ours = Satrec(), Satrec.twoline2rv(*elements.lines)
    omm.initialize(theirs, MESSAGE | {"NORAD_CAT_ID": 1})
    two_days_on = theirs.jdsatepoch + 2, theirs.jdsatepochF
    assert np.linalg.norm(np.subtract(ours.sgp4(*two_days_on)[1], theirs.sgp4(*two_days_on)[1])) < 0.01  # km


def test_one_of_several_messages_is_chosen_and_a_bad_one_left_out():
    files = [file(json.dumps([MESSAGE, MESSAGE | {"NORAD_CAT_ID": 100001}, MESSAGE | {"ECCENTRICITY": 1.5}]))]
    with pytest.raises(AmbiguousFile, match="2 satellites"):
        read_elements(files, {})
    elements, warnings = read_elements(files, {"satellite": "100001"})
    assert elements.number == "100001" and "ECCENTRICITY" in warnings[0]
