"""docs/tutorial.md, followed from the home page: its tables are what is typed, and its quotations what is expected."""

import re

import numpy as np
from pypdf import PdfReader

from cli import main
from models.files.terrain.sample_grid import mosaic
from tests.support import ROOT

PAGE = (ROOT / "docs" / "tutorial.md").read_text("utf-8")
STEPS = re.split(r"(?m)^## ", PAGE)


def boxes(step):
    return re.findall(r"(?m)^\| (.+) \| `(.+)` \|$", STEPS[step])


def fill(visitor, entries):
    for label, value in entries:
        (visitor.choose if label == "Radio" else visitor.type)(label, value)


def tile_of_the_sample(path):
    """The sample's cells lie on the 3″ lattice of an SRTM tile."""
    sample, heights_m = mosaic().tiles[0], np.full((1201, 1201), -32768, ">i2")
    row, column = round(1200 * (37 - sample.origin[1])), round(1200 * (sample.origin[0] + 85))
    heights_m[row : row + sample.heights_m.shape[0], column : column + sample.heights_m.shape[1]] = sample.heights_m
    heights_m.tofile(path)
    return path


def text_of(path):
    return " ".join(word for page in PdfReader(path).pages for word in page.extract_text().split())


def test_two_places_a_tile_equipment_the_advice_and_the_document(visit, tmp_path):
    blocked, cleared = re.findall(r"(?m)^> (.+)$", PAGE)
    visitor = visit("")
    with visitor.acting():
        visitor.page.locator(".st-key-jobs a[href^='path']").click()
    fill(visitor, boxes(1))
    from_the_sample = visitor.figures()
    with visitor.acting():
        visitor.page.get_by_test_id("stPopoverButton").filter(has_text="Terrain").first.click()
    visitor.upload("Elevation tiles", tile_of_the_sample(tmp_path / "N36W085.hgt"))
    visitor.page.keyboard.press("Escape")
    visitor.settle()
    assert visitor.figures() == from_the_sample
    fill(visitor, boxes(3))
    assert blocked in visitor.verdict()
    visitor.apply()
    assert cleared in visitor.verdict()
    fill(visitor, boxes(4))
    assert visitor.page.locator(".fl-verdict.fl-good").count()

    visitor.click("PDF")
    *first, (label, last) = boxes(5)
    fill(visitor, first)
    visitor.page.get_by_role("textbox", name=label, exact=True).fill(last)  # in a hurry: no Enter before the click
    document = text_of(visitor.download("Download the document", tmp_path / "page.pdf"))
    for words in (*dict(boxes(5)).values(), "N36W085.hgt", "Meets 99.99 % at 1 Gbit/s", "above ground 15 m 35 m"):
        assert words in document

    visitor.page.keyboard.press("Escape")
    visitor.settle()
    saved = visitor.download("Save", tmp_path / "path.toml")
    assert main(["report", str(saved), "-o", str(tmp_path / "link.pdf")]) == 0
    installers = [text.partition("Installer's sheet")[2] for text in (document, text_of(tmp_path / "link.pdf"))]
    assert installers[0] == installers[1] != ""
