"""The catalogue against the figures of its sources, and users' own files."""

import re

import pytest
from pytest import approx

from models.data import DATA
from models.errors import InputError
from models.files.equipment.catalogue import bundled, describe, read_catalogue, recognises
from models.files.tabular.source import DataFile
from tests.support import sample


def own(text):
    return read_catalogue([DataFile("mine.csv", text.encode())])


def test_a_mode_costs_its_lost_sensitivity_plus_its_cut_in_power():
    radio = bundled().radio("Cambium PTP 800 (ETSI), 13 GHz, 7 MHz")
    assert (radio.robust_mode.power_dbm, radio.robust_mode.sensitivity_dbm) == (26, -90.9)
    assert radio.modes.thresholds_db == approx([0, 6.7 + 3, 11.6 + 8, 14 + 8])
    assert radio.modes.rates == approx([0.01, 0.02, 0.03, 0.0344])
    assert radio.missing == ["gain_dbi"] and radio.antenna_gain_dbi(0.6) == approx(36.4, abs=0.05)
    assert radio.citation.endswith("table 137 (2012)")


def test_a_mode_that_a_faster_one_beats_is_dropped_and_a_missing_power_is_not_guessed():
    radio = bundled().radio("IEEE 802.11ad single carrier, 60 GHz, 2160 MHz")
    assert [int(mode.name.split()[1]) for mode in radio.modes] == [1, 2, 3, 4, 6, 7, 8, 9, 10, 11, 12]
    assert radio.missing == ["power_dbm", "gain_dbi"] and radio.robust_mode.power_dbm is None
    assert radio.with_power(10).robust_mode.power_dbm == 10 and radio.with_power(10).modes == radio.modes


def test_every_entry_has_a_source_or_says_that_it_is_generic():
    assert not bundled().warnings
    for item in (*bundled().radios.values(), *bundled().lasers.values()):
        assert (item.name.startswith("Generic") and not item.missing) if item.generic else item.source
    assert all(len(radio.modes) >= 3 for radio in bundled().radios.values())


def test_the_makers_figures_are_those_of_the_data_sheets():
    sheets = read_catalogue([DataFile.from_path(sample(f"equipment/{name}.csv")) for name in ("radios", "lasers")])
    for name, radio in bundled().radios.items():
        assert radio.maker in ("Generic", "Terragraph") or set(radio.listed_modes) <= set(
            sheets.radio(name).listed_modes
        )
    for name, laser in sheets.lasers.items():
        figures = [key for key, value in vars(laser).items() if isinstance(value, float)]
        assert len(figures) == 9 and all(getattr(bundled().laser(name), key) == getattr(laser, key) for key in figures)
    with pytest.raises(InputError, match="airFiber 5X.* has no mode with"):
        sheets.radio("Ubiquiti airFiber 5X, 5 GHz, 50 MHz").modes  # noqa: B018


def test_the_documented_example_joins_the_catalogue():
    example = re.search(r"```csv\n(.*?)```", (DATA / "equipment" / "README.md").read_text("utf-8"), re.DOTALL)[1]
    radio = (bundled() | own(example)).radio("Example Radio, 23 GHz, 56 MHz")
    assert radio.modes.thresholds_db == approx([0, 25]) and not radio.missing and radio.year == 2025
    assert describe([DataFile("mine.csv", example.encode())], {})["radios"] == [radio.name]
    assert not recognises([DataFile("plan.csv", b"name,frequency_ghz\nA,38")], {})


def test_units_come_from_the_headings():
    laser = own("Model;Wavelength (nm);Tx power [dBm];Rate (Mbit/s);Aperture (mm)\nΦως;850;13,5;1250;80").laser("Φως")
    assert (laser.power_dbm, laser.rate_gbps, laser.receive_aperture_m) == (13.5, 1.25, 0.08)
    assert laser.missing == ["sensitivity_dbm", "divergence_mrad"]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("product,frequency_ghz,sensitivity_dbm\nA,18,75", 'line 2: sensitivity_dbm "75" is outside -130 to 0 dBm'),
        ("product,frequency_ghz,power (mW)\nA,18,10", "unit that is not known"),
        ("product,frequency_ghz,rate\nA,18,10", "rate_unit"),
        ("product,power_dbm\nA,18", "either frequency_ghz"),
        ("product,frequency_ghz\n,18", "product is missing"),
        ("product,wavelength_nm\nA,850\nA,1550", "line 3.*listed twice"),
    ],
)
def test_a_bad_file_is_refused_at_its_line(text, complaint):
    with pytest.raises(InputError, match=complaint):
        own(text)
