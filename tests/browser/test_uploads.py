from tests.files.resave import zipped
from tests.files.writers import hours, iem, plain


def with_own_record(visit):
    visitor = visit("terrestrial")
    visitor.choose("Weather", "Your own record")
    return visitor


def test_an_ambiguous_upload_is_asked_about_and_then_gives_the_figures_of_the_clear_one(visit, tmp_path):
    rows = hours(20)
    lines = [f"{row.time:%d/%m/%Y %H:%M};{row.metres}" for row in rows]
    (unclear := tmp_path / "unclear.csv").write_text("\n".join(["Time;Visibility", *lines]))
    (clear := tmp_path / "clear.csv").write_text(plain([row._replace(mm=0) for row in rows]))
    visitor = with_own_record(visit)

    visitor.upload("Weather record", unclear)
    assert "In which order are day and month?" in visitor.text() and lines[0] in visitor.text()
    visitor.click("Load")
    assert 'a unit that Fadeline knows for "Visibility"' in visitor.text()
    visitor.choose("Read it as", "metres")
    visitor.click("Load")
    assert "2011-01-12 to 2011-01-12" in visitor.text() and "visibility in metres" in visitor.text()
    answered = visitor.figures()

    visitor.upload("Weather record", clear)
    assert "visibility in kilometres" in visitor.text() and visitor.figures() == answered


def test_an_upload_shows_what_was_understood_and_a_broken_one_changes_nothing(visit, tmp_path):
    rows = hours(100)
    (archive := tmp_path / "airport.zip").write_bytes(zipped({"a.txt": iem(rows[:60]), "b.txt": iem(rows[50:])}))
    (broken := tmp_path / "broken.csv").write_text("time,visibility_km\n2024-01-31 16:00,foggy\n")
    visitor = with_own_record(visit)
    assert visitor.page.get_by_role("link", name="GHCNh").count()

    visitor.upload("Weather record", archive)
    for fact in ("IEM ASOS", "100 used of 110", "10 repeating a time", "100 % of the period", "statute miles", "10 km"):
        assert fact in visitor.page.locator(".fl-facts").first.inner_text()
    figures = visitor.figures()
    visitor.upload("Weather record", broken)
    assert 'broken.csv, line 2: visibility_km "foggy"' in visitor.errors() and visitor.figures() == figures
