import numpy as np
import pytest
from pytest import approx

import models
from models.files.equipment import antenna_pattern
from models.files.equipment.antenna_pattern import read_pattern
from models.files.inspection import describe
from models.files.sites import sectors
from models.files.sites.sectors import read_sectors
from models.files.tabular.source import DataFile
from tests.lmds_interference.support import run, text_file
from tests.support import sample

HEADER = "name,x_km,y_km,azimuth_deg,beamwidth_deg,channel,polarisation,eirp_dbm\n"
LIST = HEADER + "A,0,0,45,90,1,H,37\nB,-6,0.5,{},65,2,V,40\n"
PLANET = "NAME Dish\nHORIZONTAL 360\n" + "".join(f"{a} {min(a, 2 * (360 - a), 40)}\n" for a in range(360))


def test_a_sector_list_is_read_whatever_its_separator_and_spellings():
    plain = read_sectors(text_file(LIST.format(120)), {}).rows
    assert list(plain[1].values()) == ["B", -6, 0.5, 120, 65, "2", "vertical", 40]
    spreadsheet = "Sector;X (km);Y (km);Azimuth (°);Beamwidth;Channel;Polarization;EIRP (dBm)\nB;-6;0,5;120;65;2;v;40\n"
    assert read_sectors(text_file(spreadsheet), {}).rows == plain[1:]


@pytest.mark.parametrize(("azimuth", "words"), [("400", "400"), ("north", "not a number"), ("", "missing")])
def test_a_bad_azimuth_is_named_by_its_line(azimuth, words):
    with pytest.raises(models.InputError, match=f"given.csv, line 3: azimuth_deg.*{words}"):
        read_sectors(text_file(LIST.format(azimuth)), {})


def test_other_faults_of_a_sector_list_are_named():
    with pytest.raises(models.InputError, match=r"line 3: polarisation .*H or V"):
        read_sectors(text_file(LIST.format(0).replace(",V,", ",slant,")), {})
    with pytest.raises(models.InputError, match="no longitude_deg column"):
        read_sectors(text_file("lat,azimuth\n45,10\n"), {})
    with pytest.raises(models.InputError, match=r"eirp_v.*dBm"):
        read_sectors(text_file("lat,lon,azimuth,eirp_v\n45,9,10,7\n"), {})
    assert "every sector has the default" in read_sectors(text_file("lat,lon,azimuth\n45,9,10\n"), {}).warnings[0]


def test_a_planet_table_is_loss_and_wraps_at_a_full_turn():
    assert read_pattern(text_file(PLANET), {}).pattern.gain_db(np.array([0, 10.5, -10, 180])) == approx(
        [0, -10.5, -20, -40]
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("\n".join(PLANET.split("\n")[:102]), "line 102: the HORIZONTAL table stops after 100 of its 360 rows"),
        (PLANET.replace("\n50 40\n", "\n50\n"), 'line 53: "50" is not an angle and a loss'),
        ("angle,gain\n0,30\n10,5\n60,0\n", "line 4: the angles, 0° to 60°, leave a gap"),
        ("angle,gain\n0,30\n10,\n180,0\n", "line 3: gain is missing"),
        ("angle,gain\n0,30\n10,4\n10,5\n180,0\n", "line 4: 10° has two different gains"),
    ],
)
def test_a_truncated_or_damaged_pattern_is_named_by_its_line(text, words):
    with pytest.raises(models.InputError, match=words):
        read_pattern(text_file(text), {})


def test_a_table_in_dbi_is_normalised_to_its_peak_with_its_cross_polar_cut():
    pattern = read_pattern(text_file("angle_deg,gain_dbi,cross_gain_dbi\n0,36,6\n10,16,0\n180,-14,-14\n"), {}).pattern
    assert (pattern.gain_db(-5), pattern.cross_gain_db(0, 16)) == (-10, -30)
    bare = read_pattern(text_file("0,36\n10,16\n180,-14\n"), {})
    assert bare.pattern.gains_db == pattern.gains_db and "no header" in bare.warnings[0]


@pytest.mark.parametrize(
    ("name", "peak_deg", "width_deg", "warned"),
    [
        ("amphenol_B800A065-18-4E.pln", 1, 65, False),
        ("huawei_AMB4520R8v06_1845_M45_04T_y1.msi", 32, 40, False),
        ("terragraph_sample_60GHz.txt", 0, 2.2, True),
    ],
)
def test_real_planet_files_are_read_and_aimed(name, peak_deg, width_deg, warned):
    files = [DataFile.from_path(sample(f"antennas/{name}"))]
    about = antenna_pattern.describe(files, {})
    assert (about["format"], about["rows"], bool(about["warnings"])) == ("MSI/Planet", 360, warned)
    assert (about["peak_deg"], about["beamwidth_deg"]) == (approx(peak_deg, abs=2), approx(width_deg, rel=0.1))
    result = run({"terminal": run().scenario.terminal.upload.read(files, {}).values})
    assert result.scenario.terminal.pattern.gain_db(0) == 0 and result.cir_clear_db <= 20 * np.log10(5)


def test_each_reader_describes_only_its_own_kind():
    listing, pattern, other = (
        text_file(LIST.format(0)),
        text_file(PLANET),
        text_file("time,visibility_km\n2024-01-01,3\n"),
    )
    kinds = [describe(files, {})["kind"] for files in (listing, pattern, other)]
    assert kinds == ["sectors", "antenna pattern", "weather"] and not sectors.recognises(pattern, {})
    assert sectors.describe(listing, {})["sites"] == 2


def test_a_scenario_file_names_its_sectors_and_pattern_and_saves_them(tmp_path):
    (tmp_path / "sites.csv").write_text(LIST.format(120))
    (tmp_path / "dish.msi").write_text(PLANET)
    tables = '[sectors]\nfile = "sites.csv"\n[terminal]\nfile = "dish.msi"\n'
    (tmp_path / "own.toml").write_text(f'format = 1\nstudy = "lmds_interference"\n{tables}')
    scenario = models.load(tmp_path / "own.toml")
    assert (len(scenario.sectors), scenario.terminal.antenna) == (2, "custom")
    (tmp_path / "saved.toml").write_text(scenario.to_toml(), "utf-8")
    assert models.load(tmp_path / "saved.toml") == scenario
