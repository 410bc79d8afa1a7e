"""The pages, by menu. A page's name is its script in pages/ and its URL path."""

from itertools import groupby
from pathlib import Path

from models.studies import all_studies

PAGES = Path(__file__).resolve().parents[1] / "pages"

STUDY_TITLES = {study.name: study.title for study in all_studies()}
MENUS = {
    str(menu): {study.name: study.title for study in studies}
    for menu, studies in groupby(all_studies(), lambda study: study.entry.menu)
} | {"Learn": {"lessons": "Lessons", "exercises": "Exercises", "validation": "Validation"}}


def script(name: str) -> Path:
    return PAGES / f"{name}.py"
