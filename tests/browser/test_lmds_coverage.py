"""The coverage page in real Chromium."""


def test_a_smaller_cell_meets_the_target_and_carries_to_the_interference_page(visit):
    visitor = visit("lmds_coverage")
    assert "of the cell meets 99.99 %" in visitor.verdict()
    visitor.type("Cell radius (km)", 2.7)
    assert visitor.figures()["Area on target"] == "100 %"
    for tab in ("Throughput", "Diversity"):
        visitor.tab(tab)
        assert visitor.charts() == 2, tab
    visitor.carry("Interference maps")
    visitor.page.get_by_role("heading", name="Interference maps").wait_for()
    visitor.settle()
    assert visitor.value("Cell radius (km)") == "2.7"


def test_an_uploaded_subscriber_list_gets_pass_or_fail(visit, tmp_path):
    (tmp_path / "list.csv").write_text("name,x_km,y_km\n<b>near</b>,1,1\nfar,6,6\n")
    visitor = visit("lmds_coverage")
    visitor.tab("Subscribers")
    visitor.click("Edit the list")
    visitor.upload("Subscriber list", tmp_path / "list.csv")
    visitor.click("Results")
    rows = visitor.download("Results as CSV", tmp_path / "out.csv").read_text().lower().splitlines()
    assert [row.split(",")[:2] for row in rows[1:]] == [["<b>near</b>", "true"], ["far", "false"]]
