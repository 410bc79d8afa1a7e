"""The two rain methods and wet antennas, as every radio study takes them."""

import numpy as np
import pytest
from pytest import approx

from models.data import DATA
from models.geo.path import Path
from models.studies.rain import measured_links
from models.studies.tables.site import Site
from models.studies.tables.weather.radio_rain import RadioRain
from scripts.derive_link_fades import summary, usable_fades
from tests.support import sample

LONDON = Site(latitude_deg=51.5, longitude_deg=-0.14, altitude_m=31)
ASWAN = Site(latitude_deg=24.09, longitude_deg=32.9)
SHARES = np.geomspace(1e-8, 0.5, 60)


def fade(site=LONDON, frequency_ghz=80, elevation_deg=0, **keys):
    rain = RadioRain(source="site", **keys)
    return rain.fade(rain.climate(site), Path(site.place, 2, elevation_deg, elevation_deg > 0), frequency_ghz, 90)


def test_the_itu_method_is_p530_as_itur_computes_it():
    assert 100 * fade(method="itu").chosen.exceedance(20) == approx(0.01511, rel=2e-3)


@pytest.mark.parametrize("elevation_deg", [0, 30])
@pytest.mark.parametrize("method", ["model", "itu"])
@pytest.mark.parametrize("wet_db", [0, 2.5])
def test_a_level_fed_back_gives_its_share_over_the_whole_year(elevation_deg, method, wet_db):
    law = fade(frequency_ghz=38, elevation_deg=elevation_deg, method=method, wet_antenna_db=wet_db).chosen
    assert (np.diff(law.level(SHARES)) < 0).all()
    assert law.exceedance(law.level(SHARES)) == approx(SHARES, rel=1e-4)


def test_wet_antennas_add_their_loss_only_while_it_rains():
    dry, wet = fade(), fade(wet_antenna_db=2.5)
    assert wet.model_db(0.01) - dry.model_db(0.01) == approx(2.5) == wet.itu_db(0.01) - dry.itu_db(0.01)
    assert wet.model_db(20) == dry.model_db(20)
    assert 100 * wet.model.exceedance(2) == approx(LONDON.rain.probability_pct)


@pytest.mark.parametrize("method", ["model", "itu"])
def test_nothing_fades_where_it_does_not_rain(method):
    law = fade(ASWAN, method=method, wet_antenna_db=2.5).chosen
    assert law.level(1e-4) == 0 and law.exceedance(0) == 0


def test_the_class_statistics_stand_for_the_single_gothenburg_links():
    folder = sample("measured/openmrg_links.csv").parent
    assert summary(folder) == (DATA / "measured" / "gothenburg.toml").read_text("utf-8")
    rows = usable_fades(folder)
    link = (rows[key].to_numpy() for key in ("frequency_ghz", "length_km", "exceedance_pct"))
    rms_pct = 100 * np.sqrt(np.mean(np.log(measured_links.modelled_db(*link, 2.5) / rows.fade_db) ** 2))
    assert rms_pct < 26 and rms_pct < measured_links.rms_error_pct(2.5) < rms_pct + 3
