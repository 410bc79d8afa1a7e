"""Every step can be undone, the file named is the one in use, and what is kept is bounded."""

from dataclasses import replace

import pytest

from charts.comparison import PIN_LOOKS
from models.studies import study_names
from tests.lmds_interference.test_files import LIST, PLANET
from tests.state.support import files, weather, workspace
from tests.support import ROOT
from ui.state import history, keeper
from ui.state.sources import has_own_data, source_in_use


def facts(work, table):
    source = source_in_use(work.now, table, work.study.example(work.example).scenario)
    return source and source.facts


@pytest.mark.parametrize("study", study_names())
def test_undo_retraces_every_example_and_refusal_and_redo_repeats_them(study):
    work = workspace(study)
    trail = [work.now]
    for name, example in work.study.examples.items():
        work.replace(example.scenario, name, step="example")
        trail += [work.now] * (work.now != trail[-1])
        work.change({next(key for key, spec in work.scenario.active_inputs().items() if spec.numeric): "x"})
        trail.append(work.now)
    for earlier in trail[-2::-1]:
        assert (work.history.undo(), work.now) == (study, earlier)
    assert work.history.undo() is None
    for later in trail[1:]:
        assert (work.history.redo(), work.now) == (study, later)


def test_a_plan_written_into_the_list_and_two_changes_are_three_steps_each_way():
    work = workspace("lmds_interference")
    work.upload("sectors", files("mine.csv", LIST.format(80)), {})
    listed = work.scenario
    work.replace(work.scenario.with_changes({"sectors.1.channel": "7"}), step="plan")
    work.change({"link.frequency_ghz": 26})
    work.change({"target.cir_db": 15})
    last = work.scenario
    assert [step.label for step in work.history.done] == ["upload", "plan", "Frequency", "Target CIR"]
    assert "1 of the 2 rows" in facts(work, "sectors")["Since then"]
    assert [work.history.undo() for _ in range(3)] and work.scenario == listed
    assert [work.history.redo() for _ in range(3)] and work.scenario == last


def test_a_refused_button_says_why_and_leaves_nothing_behind():
    work = workspace("terrestrial")
    work.change({"link.range_km": 2, "transmitter.divergence_mrad": -1}, "Apply")
    assert "too small" in work.messages[0] and not work.refused and not work.history.done


def test_the_file_named_is_the_one_in_use_after_open_undo_and_an_example():
    sender, work = workspace("terrestrial"), workspace("terrestrial")
    sender.upload("record", weather("theirs.csv", fog_km=0.2), {})
    work.upload("record", weather("mine.csv"), {})
    assert has_own_data(work.scenario, work.study.example().scenario)
    work.replace(sender.scenario, origin="Opened from saved.toml", file="saved.toml")
    assert {"saved.toml", "theirs.csv"} <= set(facts(work, "record").values())
    work.history.undo()
    work.change({"record.max_gap_h": 2})
    assert facts(work, "record")["File"] == "mine.csv"
    work.replace(work.study.example().scenario, work.study.opening)
    assert facts(work, "record") is None
    work.switch({"record": True})
    assert facts(work, "record")["File"] == "mine.csv"


def test_an_antenna_file_is_not_named_over_another_pattern():
    work = workspace("lmds_interference")
    work.upload("terminal", files("dish.msi", PLANET), {})
    assert facts(work, "terminal")["File"] == "dish.msi"
    other = workspace("lmds_interference")
    other.upload("terminal", files("other.msi", PLANET.replace(" 40\n", " 45\n")), {})
    work.replace(other.scenario)
    assert facts(work, "terminal") is None
    work.history.undo()
    work.replace(other.scenario, file="saved.toml")
    assert facts(work, "terminal")["File"] == "saved.toml"


def test_a_history_counts_shared_data_once_and_drops_its_oldest_steps(monkeypatch):
    work = workspace("terrestrial")
    work.upload("record", weather(hours=700), {})
    one = sum(work.history.sizes.values())
    assert one >= 2 * 700 * 8
    monkeypatch.setattr(history, "MOST_BYTES", 2.9 * one)
    for range_km in range(11, 16):
        work.change({"link.range_km": range_km})
    assert (len(work.history.done), sum(work.history.sizes.values())) == (6, one)
    for fog_km in (0.2, 0.3, 0.4):
        work.upload("record", weather(hours=700, fog_km=fog_km), {})
    assert (len(work.history.done), sum(work.history.sizes.values())) == (1, 2 * one)
    work.change({"record.max_gap_h": 2})
    assert sum(work.history.sizes.values()) == 2 * one + work.scenario.record.weather.nbytes


def test_visits_are_kept_for_a_stated_time_in_bounded_memory(monkeypatch):
    hour = 0
    kept, work = keeper.Keeper(lambda: 3600 * hour), workspace("terrestrial")
    work.change({"link.range_km": 2})
    third = keeper.MOST_BYTES // 3
    sizes = {
        "small": {},
        "old": {1: 2 * third},
        "new": {2: 2 * third},
        "reloaded": {2: 2 * third},
        "vast": {3: 4 * third},
    }
    for secret, held in sizes.items():
        kept.keep(secret, replace(work.history, sizes=held))
    assert [secret for secret in (*sizes, "unknown") if kept.find(secret)] == ["small", "new", "reloaded"]
    hour = keeper.KEPT_HOURS - 1
    kept.keep("small", work.history)
    hour += 2
    assert [secret for secret in sizes if kept.find(secret)] == ["small"]
    monkeypatch.setattr(keeper, "MOST_VISITS", 1)
    kept.keep("newest", work.history)
    assert kept.find("newest") and not kept.find("small")


def test_a_duplicated_tab_goes_its_own_way():
    first, second = workspace("terrestrial"), workspace("terrestrial")
    first.change({"link.range_km": 2})
    second.history.continue_from(first.history)
    second.history.undo()
    assert first.scenario.link.range_km == 2 != second.scenario.link.range_km and first.history.done


def test_no_chart_draws_a_line_like_a_pins():
    pins = {dash for _, dash, _ in PIN_LOOKS}
    sources = "".join(path.read_text("utf-8") for path in (ROOT / "charts").rglob("*.py"))
    assert len(pins) == len(PIN_LOOKS) and all("px" in dash and sources.count(f'"{dash}"') == 1 for dash in pins)
