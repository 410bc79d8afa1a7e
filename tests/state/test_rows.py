"""What is typed into a grid is used or waits, and is never wiped."""

import re

from tests.lmds_interference.test_files import LIST
from tests.state.support import files, workspace
from ui.state.rows import table_rows


def site(name, number=0, **cells):
    return {"name": name, "latitude_deg": 30 + number, "longitude_deg": 10 * number, "clear_pct": 60} | cells


def names(work, table="sites"):
    """Those in the scenario, and those in the grid."""
    return [row.name for row in getattr(work.scenario, table)], [row["name"] for row in table_rows(work.now, table)]


def test_a_row_is_no_error_at_any_cell_and_its_notice_has_no_keys():
    for study, table, row in [
        ("ground_network", "sites", {"name": "my_site (a.b)", "latitude_deg": 28, "longitude_deg": -16}),
        ("lmds_interference", "sectors", {"name": "my_site (a.b)", "x_km": 1, "y_km": 2}),
    ]:
        work = workspace(study)
        work.type_rows(table, [{}])
        assert not work.history.done
        for count in range(1, len(row)):
            work.type_rows(table, [dict(list(row.items())[:count])])
            draft = work.now.drafts[table]
            assert not (draft.errors or work.refused or work.messages)
            assert draft.incomplete[0].startswith('"my_site (a.b)" is not used yet.')
            assert not re.search(r"_|\[|\w\.\w", draft.incomplete[0].replace("my_site (a.b)", ""))
        work.type_rows(table, [row])
        assert not work.now.drafts and len(getattr(work.scenario, table)) == 1


def test_an_impossible_cell_is_an_error_that_spares_the_other_rows():
    work = workspace("ground_network")
    work.type_rows("sites", [site("A", latitude_deg=95), site("B")])
    assert work.now.drafts["sites"].errors[0].startswith('"A" is not used yet. Latitude: 95 is too large.')
    assert names(work) == (["B"], ["A", "B"])


def test_a_paste_with_a_blank_cell_uses_the_other_rows_and_undo_keeps_the_typed_ones():
    work = workspace("ground_network")
    work.change({"network.required_sites": 2})
    pasted = [site(f"S{n}", n, longitude_deg=None if n == 3 else n) for n in range(1, 7)]
    work.type_rows("sites", pasted)
    assert names(work)[0] == ["S1", "S2", "S4", "S5", "S6"]
    work.history.undo()
    work.type_rows("sites", [site("A")])
    assert names(work) == ([], ["A"])
    work.change({"network.required_sites": 1})
    work.type_rows("sites", [site("A"), *pasted])
    work.history.undo()
    assert names(work) == (["A"], ["A"])


def test_a_copy_and_an_upload_replace_all_but_the_typed_rows():
    work = workspace("ground_network")
    work.type_rows("sites", [site("Typed"), {"name": "Half"}])
    work.fill("sites", [site("Copied", 1)], "copy")
    assert names(work) == (["Copied", "Typed"], ["Copied", "Typed", "Half"])
    for name in ("First", "Second"):
        work.upload("sites", files("sites.csv", f"name,lat,lon,clear_pct\n{name},35,25,70\n"), {})
        assert names(work) == ([name, "Typed"], [name, "Typed", "Half"])
        assert "Typed" in work.now.notes[0]


def test_a_station_added_by_name_outlives_an_upload():
    work = workspace("ground_network")
    work.add_row("sites", [site("Catalogue"), site("Chosen", 1)], "station")
    work.upload("sites", files("sites.csv", "name,lat,lon,clear_pct\nListed,35,25,70\n"), {})
    assert names(work)[0] == ["Listed", "Chosen"]


def test_a_typed_row_that_does_not_suit_an_upload_waits_in_the_grid():
    work = workspace("lmds_interference")
    work.type_rows("sectors", [{"name": "Typed", "latitude_deg": 38, "longitude_deg": 23.7}])
    work.upload("sectors", files("list.csv", LIST.format(80)), {})
    assert names(work, "sectors") == (["A", "B"], ["A", "B", "Typed"])


def test_half_a_row_of_lists_waits():
    work, keys = workspace("lmds_interference"), ["sector_antenna.angles_deg", "sector_antenna.gains_db"]
    rows = [dict(zip(keys, cells, strict=True)) for cells in [(0, 0), (90, None), (180, -30)]]
    work.type_columns(keys, rows)
    assert work.scenario.get(keys[0]) == (0, 180) and not work.refused
    assert work.now.drafts[keys[0]].rows == rows
