"""The network study: its laws, its customers, its changes, and what enters and leaves a project."""

import json

import numpy as np
import pytest
from pytest import approx

import models
from charts.network import storm
from cli.commands import execute
from models.files.tabular.source import DataFile
from models.files.terrain import sample_grid
from models.studies.network import lists
from models.studies.network.changes import best_first, ranking
from models.studies.network.exchange import brought_back, customer_as_path, hop_as_path, lists_in
from models.studies.network.scenario import NetworkScenario
from models.studies.scenario_file import open_scenario


@pytest.fixture(scope="module")
def operator():
    return models.run(models.example("network"))


@pytest.mark.parametrize("example", ["over-a-hill", "rooftop-pair", "sea-crossing"])
def test_a_network_of_one_hop_equals_the_path(example):
    link = models.example("path", example)
    ends = [{**end.values(), "name": name} for name, end in (("A", link.end_a), ("B", link.end_b))]
    start = {"sites": [ends[0] | {"uplink": True}, ends[1]], "hops": [{"a": "A", "b": "B"}], "radios": [{"name": "x"}]}
    empty = NetworkScenario.build(start | {"target": link.target.values()})
    shared = {name: getattr(link, name) for name in empty.weather_tables}
    shared["terrain.water_altitude_m"] = link.terrain.water_altitude_m
    scenario, notes = brought_back(models.run(empty.with_changes(shared)), 0, link)
    network, outage_pct = models.run(scenario), models.run(link).outage.total_pct
    assert notes == []
    assert network.site_outage_pct == approx([0, outage_pct], rel=1e-12, abs=0)
    assert network.independent_site_outage_pct == approx([0, outage_pct], rel=1e-12, abs=0)


def test_a_chain_of_independent_hops_is_the_product_and_shared_rain_is_kinder():
    ring = models.example("network", "ring-and-spur")
    chain = models.run(ring.with_changes({"hops": ring.hops[:3] + ring.hops[4:]}))
    product_pct = 100 * (1 - np.prod(chain.hop_availability_pct[:3] / 100))
    assert chain.independent_site_outage_pct[3] == approx(product_pct, rel=1e-9)
    assert chain.site_outage_pct[3] < 0.95 * product_pct


def test_the_lesson_and_the_manual_quote_the_ring_rightly():
    ring = models.run(models.example("network", "ring-and-spur"))
    assert ring.site_outage_pct[1] * 5260 == approx(92, rel=0.03)
    assert ring.independent_site_outage_pct[1] * 5260 * 60 == approx(6, abs=0.5)


def test_a_change_to_one_hop_runs_that_hop_alone(operator):
    changed = operator.with_changes({"hops.3.dish_m": 0.9})
    assert [new.path is old.path for new, old in zip(changed.links, operator.links, strict=True)].count(False) == 1
    assert all(new is old for new, old in zip(changed.services, operator.services, strict=True))


def test_a_customer_has_the_figures_of_its_path_and_the_best_tower(operator):
    s = operator.scenario
    for number in range(0, 150, 15):
        path, service = models.run(customer_as_path(operator, number)), operator.services[number]
        assert path.hop.clear == (not service.problem)
        assert service.least_height_m == approx(path.least_height_b_m, abs=0.11)
        if not service.problem:
            assert service.outage.total_pct == approx(path.outage.total_pct)
            site_pct = operator.site_outage_pct[operator.servers[number]]
            down_pct, own_pct = 100 - operator.end_to_end_pct[number], service.outage.total_pct
            assert max(site_pct, own_pct) - 1e-12 <= down_pct <= site_pct + own_pct + 1e-12
    for tower in operator.survey.towers:
        sites = [site if site == tower.site else site.values() | {"access": ""} for site in s.sites]
        alone = operator.with_changes({"sites": sites, "customers": s.customers[::5]})
        for one, best in zip(alone.services, operator.services[::5], strict=True):
            assert best.outage.total_pct <= one.outage.total_pct + 1e-6
            assert not best.problem or best.least_height_m <= one.least_height_m


def test_the_least_height_serves_a_blocked_customer_and_each_other_reason_is_given(operator):
    blocked = next(n for n, service in enumerate(operator.services) if service.problem)
    row = operator.scenario.customers[blocked].values() | {"height_m": operator.services[blocked].least_height_m}
    tower = operator.scenario.sites[1]
    rows = [row, row | {"rate_mbps": 900}, row | {"latitude_deg": 10}, {k: getattr(tower, k) for k in list(row)[:3]}]
    result = operator.with_changes({"customers": rows})
    assert [service.problem for service in result.services] == ["", "Signal too weak", "Out of reach", ""]
    assert result.with_changes({"hops": ()}).services[0].problem == "Tower has no route"


def test_without_terrain_customers_count_as_in_sight_and_a_warning_says_so(operator):
    result = operator.with_changes({"terrain": {}, "customers": operator.scenario.customers[:20]})
    assert result.customers_served == 20
    assert any("P.1410" in warning for warning in result.warnings)


def test_loads_follow_the_route_and_too_much_is_flagged(operator):
    names = [hop.title for hop in operator.scenario.hops]
    from_uplink = [load for name, load in zip(names, operator.hop_load_gbps, strict=True) if "Exchange" in name]
    assert sum(from_uplink) == approx(operator.demands_gbps.sum())
    assert operator.overloaded_hops == []
    assert operator.with_changes({"sites.8.demand_mbps": 900}).overloaded_hops == ["Gap tower - Quarry"]


def test_ranked_changes_save_what_they_say_and_a_mast_is_offered_for_an_obstructed_hop(operator):
    low = operator.with_changes({"hops.9.height_a_m": 25, "hops.9.height_b_m": 25})
    found = best_first(ranking(low))
    assert {ranked.change.kind for ranked in found} == {"Taller mast", "Larger dishes", "Back-up radio", "One more hop"}
    after = low.with_changes(found[0].change.changes)
    assert 60 * (low.mean_downtime_h - after.mean_downtime_h) == approx(found[0].saved_min)


def test_a_saved_project_gives_the_same_figures_without_its_tiles(operator):
    few = operator.scenario.customers[::4]
    loaded = operator.scenario.with_changes({"terrain": {"tiles": sample_grid.mosaic()}, "customers": few})
    before, after = models.run(loaded), models.run(open_scenario(DataFile("n.toml", loaded.to_toml().encode())))
    assert after.ground.mosaic is None and before.customers_served < len(few)
    assert after.to_dict() == before.to_dict()
    assert lists.customers(after) == lists.customers(before)


def test_a_hop_comes_back_changed_and_the_others_keep_their_radio(operator):
    link = hop_as_path(operator, 1)
    assert brought_back(operator, 1, link) == (operator.scenario, [])
    obstacles = [{"distance_km": 1, "height_m": 5}]
    link = link.with_changes({"radio.power_dbm": 22, "end_b.height_m": 44, "obstacles": obstacles})
    scenario, _ = brought_back(operator, 1, link)
    expected = operator.hop_availability_pct.copy()
    expected[1] = models.run(link).availability_pct
    assert models.run(scenario).hop_availability_pct.tolist() == expected.tolist()
    assert "Rain" in brought_back(operator, 1, link.with_changes({"rain.wet_antenna_db": 0}))[1][0]


@pytest.mark.parametrize("kind", ["csv", "kml", "geojson"])
def test_what_is_exported_from_the_command_line_loads_again(kind, operator, tmp_path):
    s = operator.scenario.with_changes({"customers": operator.scenario.customers[:5], "sites.8.name": "Quarry"})
    (project := tmp_path / "n.toml").write_text(s.to_toml(), "utf-8")
    for name in ("sites", "hops", "customers") if kind == "csv" else ("all",):
        which = ["--list", name] * (kind == "csv")
        assert execute(["export", str(project), "-o", str(tmp_path / f"{name}.{kind}"), *which]) == 0
    found, _ = lists_in(s, [DataFile.from_path(path) for path in tmp_path.glob(f"*.{kind}")], {}, "sites")
    again = s.with_changes(found)
    assert (again.sites, again.hops) == (s.sites, s.hops)
    assert [(c.position, c.rate_mbps) for c in again.customers] == [(c.position, c.rate_mbps) for c in s.customers]


def test_a_scenario_file_names_its_lists(tmp_path):
    (tmp_path / "s.csv").write_text(
        "Site;Lat;Lon;Height (ft);Uplink;Access\nA;45,46;9,19;100;yes;\nB;45,49;9,2;100;;R\n"
    )
    (tmp_path / "h.csv").write_text("from,to,outage_pct\nA,B,0.02\n")
    (tmp_path / "c.csv").write_text("customer,latitude,longitude\nMill,45.5,9.21\n")
    files = "".join(f'{name} = {{ file = "{name[0]}.csv" }}\n' for name in ("sites", "hops", "customers"))
    (tmp_path / "n.toml").write_text(f'study = "network"\n{files}[[radios]]\nname = "R"\n')
    result = models.run(models.load(tmp_path / "n.toml"))
    assert result.scenario.sites[0].height_m == approx(30.48)
    assert result.site_outage_pct == approx([0, 0.02]) and result.customers_served == 1


def test_drawn_lines_join_the_points_at_their_ends(operator):
    def feature(kind, coordinates, name):
        return {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": {"name": name}}

    def read(end):
        shapes = [("Point", [9, 45], "A"), ("Point", [9.1, 45], "B"), ("LineString", [[9.0002, 45], end], "L")]
        text = json.dumps({"type": "FeatureCollection", "features": [feature(*shape) for shape in shapes]})
        return lists_in(operator.scenario, [DataFile("map.geojson", text.encode())], {}, "sites")[0]

    assert read([9.1, 45.0003])["hops"] == [{"a": "A", "b": "B"}]
    with pytest.raises(models.InputError, match=r'line "L" ends at 45\.00000, 9\.20000'):
        read([9.2, 45])


def test_faults_are_named(operator):
    s = operator.scenario
    with pytest.raises(models.InputError, match='Two sites are named "School"'):
        s.with_changes({"sites.1.name": "School"})
    with pytest.raises(models.InputError, match=r'no site "Qarry".*Quarry'):
        models.run(s.with_changes({"hops.10.b": "Qarry"})).to_dict()
    with pytest.raises(models.InputError, match="The limit is 400"):
        s.with_changes({"sites": [{}] * 401})
    alone = operator.with_changes({"hops": s.hops[:9] + s.hops[10:], "target.availability_pct": 99.9})
    assert alone.site_outage_pct[7] == 100
    assert alone.verdict.finding == "Quarry has no route to an uplink." and alone.verdict.remedies


def test_in_the_storm_hops_slow_down_and_the_traffic_goes_round(operator):
    passage = operator.plan.passage
    assert (passage.crossing.rates_gbps <= operator.top_rates_gbps * (1 + 1e-9)).all()
    assert not passage.up.all() and not passage.loads_gbps[~passage.up].any()
    assert passage.loads_gbps[:, operator.hop_load_gbps == 0].any()
    assert len(storm.film(operator).frames) == len(passage.up)
