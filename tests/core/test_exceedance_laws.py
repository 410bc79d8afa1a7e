"""The laws of `Exceedance`, over a specimen of every kind there is."""

import importlib
import inspect
import pkgutil
from functools import cache

import numpy as np
import pytest
from pytest import approx

import models
from models.climate.visibility import VisibilityTable
from models.propagation.radio.multipath import MultipathFading
from models.propagation.turbulence import fading
from models.stats.exceedance import Empirical, Exceedance
from models.stats.fade_distribution import FadeDistribution
from models.stats.intermittent import Intermittent, RainFade
from models.stats.parametric import Gamma, Lognormal, PowerLaw
from models.systems.relays.simulation import importance_sample

PROBABILITIES = np.array([[8e-3, 3e-3, 1e-3], [3e-4, 1e-4, 2e-5]])
TABLE = np.array([0.05, 0.5, 2, 10]), np.array([2e-4, 5e-3, 0.025, 0.25])
DISTRIBUTIONS = {"station": None, "visibility": {}, "rain": {}}
SPREAD = {"atmosphere.visibility_steps": "spread"}
JOINED = {"atmosphere.measured_rain": "site"}


def run(study, example=None, changes=None):
    return models.run(models.example(study, example).with_changes(changes or {}))


SPECIMENS = {
    "equal samples": lambda: Empirical(np.random.default_rng(1).lognormal(size=100_000)),
    "weighted ties": lambda: Empirical(np.array([3.0, 1, 3, 7, 0]), np.array([1e-3, 0.1, 1e-3, 2e-4, 0.5])),
    "lognormal": lambda: Lognormal(0.02, 2),
    "gamma": lambda: Gamma(0.006, 42),
    "uniform rain": lambda: PowerLaw(Gamma(0.006, 42), 3, 0.67),
    "dry spells": lambda: RainFade(Lognormal(0.1, 1.5), 0.05),
    "cloud water": lambda: Intermittent.lognormal(0.4, 0.25, 0.65),
    "visibility table": lambda: VisibilityTable(*TABLE),
    "visibility table, clear above": lambda: VisibilityTable(*TABLE, clear_above=True),
    "P.530": lambda: run("rain").path.fade.itu_curve,
    "P.618": lambda: run("rain", "alphasat-beacon").path.fade.itu_curve,
    "P.530 over the whole year": lambda: run("rain").path.fade.itu,
    "wet antennas": lambda: run("rain", None, {"rain.wet_antenna_db": 2.5}).path.fade.model,
    "total attenuation": lambda: run("gateway").link.attenuation,
    "optical loss at a station": lambda: run("terrestrial").loss,
    "optical loss, steps spread": lambda: run("terrestrial", "newark-campus").loss,
    "radio branch, steps spread": lambda: run("hybrid", "new-york-rooftops", SPREAD).fades.of("radio"),
    "airport fog with the place's rain": lambda: run("terrestrial", None, JOINED).loss,
    "the same, clear above the ceiling": lambda: run("terrestrial", None, JOINED).loss.lower_bound,
    "optical loss in distributions": lambda: run("terrestrial", None, DISTRIBUTIONS).loss,
    "optical loss, rain in fog": lambda: (
        run("terrestrial", None, DISTRIBUTIONS | {"weather_model.rain_in_fog": True}).loss
    ),
    "optical branch": lambda: run("hybrid", "lyon-gateway").fades.of("optical"),
    "radio branch while the laser is out": lambda: run("hybrid", "lyon-gateway").fades.of("radio", 10),
    "radio branch at a station": lambda: run("hybrid", "new-york-rooftops").fades.of("radio"),
    "multipath": lambda: MultipathFading(30, 6),
    "lognormal turbulence": lambda: fading.Lognormal(0.2),
    "gamma-gamma turbulence": lambda: fading.GammaGamma(4, 2),
    "jittered turbulence": lambda: fading.Jittered(fading.Lognormal(0.2), 3),
    "uplink fades": lambda: FadeDistribution(np.linspace(0, 30, 50), np.linspace(-7, 7, 50)).with_scintillation(0.1),
    "relay draws": lambda: importance_sample(run("relays").network, 5000, np.random.default_rng(1)),
    "relay margin": lambda: run("relays").curve,
    "differential rain": lambda: run("satellite_interference").downlink.fades.differentials[0],
    "Eb/N0 needed": lambda: run("satellite_interference").downlink.demand(1e-6),
}


@cache
def specimen(name):
    return SPECIMENS[name]()


def kinds(base):
    return {kind for child in base.__subclasses__() for kind in (child, *kinds(child))}


def test_every_kind_has_a_specimen():
    for module in pkgutil.walk_packages(models.__path__, "models."):
        importlib.import_module(module.name)
    concrete = {
        kind for kind in kinds(Exceedance) if not inspect.isabstract(kind) and kind.__module__.startswith("models.")
    }
    assert concrete - {type(specimen(name)) for name in SPECIMENS} == set()


@pytest.mark.parametrize("name", SPECIMENS)
def test_both_methods_fall_and_probabilities_stay_within_0_and_1(name):
    law = specimen(name)
    levels = law.level(PROBABILITIES.ravel())
    assert (np.diff(levels) >= 0).all() and levels[0] < levels[-1]
    shares = law.exceedance(np.sort([-1, 0, *np.linspace(levels[0] / 10, 3 * levels[-1], 60)]))
    assert (np.diff(shares) <= 1e-12).all()
    assert 0 <= shares[-1] < shares[0] <= 1


@pytest.mark.parametrize("name", SPECIMENS)
def test_the_level_fed_back_is_the_least_that_meets_the_probability(name):
    """Stated as a bracket, so that it also holds across the steps of a record."""
    law = specimen(name)
    levels = law.level(PROBABILITIES)
    nudge = 1e-4 * np.abs(levels)
    assert (law.exceedance(levels + nudge) <= PROBABILITIES).all()
    assert (law.exceedance(levels - nudge) >= PROBABILITIES).all()


@pytest.mark.parametrize("name", SPECIMENS)
def test_an_array_gives_what_a_loop_does(name):
    law = specimen(name)
    for method, arguments in ((law.level, PROBABILITIES), (law.exceedance, law.level(PROBABILITIES))):
        looped = [[float(method(one)) for one in row] for row in arguments.tolist()]
        assert method(arguments) == approx(np.array(looped), rel=1e-9)
