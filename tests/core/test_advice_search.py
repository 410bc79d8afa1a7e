"""The search for advice, the warning of unused inputs and the carry, on a link simple enough to solve by hand."""

import math

import pytest

from models.schema import Result, Scenario, Table, Verdict, choice, optional, quantity, table
from models.schema.advice import adjusted, tried
from models.schema.carry import left_behind, shared_inputs
from models.schema.unused import unused_inputs


class Link(Table):
    range_km: float = quantity(2, "Range", span=(0.1, 10), limits=(0.01, 100), log=True, help="")
    power_dbm: float = quantity(0, "Power", span=(0, 30), limits=(-50, 50), help="")
    hops: int = quantity(1, "Hops", span=(1, 9), limits=(1, 9), whole=True, help="")
    air: str = choice("clear", "Air", {"clear": "Clear", "fog": "Fog"}, help="")
    fog_db: float = quantity(3, "Fog", limits=(0, 99), help="", when=lambda link: link.air == "fog")


class Mast(Table):
    height_m: float = quantity(10, "Height", limits=(0, 99), help="")


class Toy(Scenario):
    study = "toy"
    link: Link = table(Link, "Link")
    mast: Mast | None = optional(Mast, "Mast")

    def unused(self):
        return {"mast"} if self.link.hops > 1 else ()


class Bare(Scenario):
    study = "bare"
    link: Link = table(Link, "Link")


class Margin(Result):
    runs = 0

    @property
    def meets_target(self):
        Margin.runs += 1
        link = self.scenario.link
        return link.power_dbm - 20 * math.log10(link.range_km / link.hops) >= 3


def link(**inputs):
    return Margin(Toy.build({"link": inputs}))


@pytest.mark.parametrize("guess", [None, 0.70795, 0.7, 0.72, 1.9, 50, math.nan])
def test_the_least_change_is_rounded_to_the_safe_side_whatever_the_guess(guess):
    found = adjusted(link(), "link.range_km", 0, lambda r: f"to {r.scenario.link.range_km}", guess=guess)
    assert (found.changes, found.words, found.label) == ({"link.range_km": 0.707}, "to 0.707", "Range 0.707 km")


def test_decibels_go_in_tenths_and_counts_in_ones():
    assert adjusted(link(), "link.power_dbm", 40, str).changes == {"link.power_dbm": 9.1}
    assert adjusted(link(), "link.hops", 9, str).changes == {"link.hops": 3}


def test_a_link_that_meets_its_target_is_told_what_it_can_give_up():
    assert adjusted(link(power_dbm=20), "link.power_dbm", -50, str).changes == {"link.power_dbm": 9.1}
    assert adjusted(link(power_dbm=20), "link.range_km", 100, str).changes == {"link.range_km": 7.07}
    assert adjusted(link(power_dbm=20), "link.power_dbm", 15, str).changes == {"link.power_dbm": 15}
    assert adjusted(link(power_dbm=9.1), "link.power_dbm", -50, str) is None


def test_a_good_guess_costs_two_runs():
    result, Margin.runs = link(), 0
    adjusted(result, "link.power_dbm", 40, str, guess=9.0206)
    assert Margin.runs == 1 + 2


def test_nothing_is_offered_that_does_not_work():
    assert adjusted(link(), "link.power_dbm", 9, str) is None
    assert tried(link(), "more", "More", {"link.power_dbm": 5}) is None
    assert tried(link(), "more", "More", {"link.power_dbm": 500}) is None


def test_a_verdict_offers_the_first_three_ways_that_work():
    ways = (tried(link(), f"send {dbm}", "", {"link.power_dbm": dbm}) for dbm in (5, 10, 11, 12, 13))
    assert Verdict.offering("bad", "Misses.", ways).advice == "Send 10, send 11, or send 12."
    assert Verdict.offering("bad", "Misses.", [None], otherwise="Move.") == Verdict("bad", "Misses.", "Move.")


def test_an_input_without_effect_is_named():
    assert unused_inputs(Toy.build({"link": {"air": "fog", "fog_db": 9}, "mast": {}})) == {}
    unused = unused_inputs(Toy.build({"link": {"fog_db": 9, "hops": 2}, "mast": {}}))
    assert unused == {"link.fog_db": "Fog", "mast": "Mast"}


def test_a_carry_brings_no_hidden_value_and_names_what_it_leaves():
    design = Toy.build({"link": {"range_km": 5, "fog_db": 9}, "mast": {}})
    arrived = Bare.build({}).with_changes(shared_inputs(design, Bare))
    assert (arrived.link.range_km, arrived.link.fog_db) == (5, 3)
    assert left_behind(design, arrived) == ("Not carried over: Mast.",)
    assert left_behind(design, Bare.build({}), translated=["mast"]) == ("Not carried over: Link: Range.",)
