"""A result's document, as an A4 PDF."""

import io
import threading
from collections.abc import Mapping
from datetime import date
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from reportlab import platypus
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from models.data import VERSION
from models.schema import Result
from models.wording import MONTHS

from ..gallery import charts_of
from . import fonts, general, model
from .layout import Layout
from .pen import Pen

_SIDE, _TOP, _BOTTOM = 17 * mm, 15 * mm, 18 * mm
_WIDTH = A4[0] - 2 * _SIDE
_ONE_AT_A_TIME = threading.Lock()
"""Documents share their fonts, which reportlab reads from one position."""


def document_of(result: Result[Any]) -> model.Document:
    own = f"{charts_of(result.scenario.study).__name__}.document"
    document: model.Document = (import_module(own) if find_spec(own) else general).document(result)
    return document


def document_pdf(result: Result[Any]) -> bytes:
    return laid_out(document_of(result))


def laid_out(document: model.Document) -> bytes:
    """It is set twice, since each page's foot gives the number of pages."""
    with _ONE_AT_A_TIME:
        fonts.load()
        return _set(document, _set(document, 0)[1])[0]


def _set(document: model.Document, pages: int) -> tuple[bytes, int]:
    layout, today, story = Layout(), date.today(), list[Any]()
    for sheet in document:
        story += [platypus.PageBreak()] * bool(story)
        story += layout.head(sheet, f"{today.day} {MONTHS[today.month - 1]} {today.year}", _WIDTH)
        story += [flowable for section in sheet.sections for flowable in layout.section(section, _WIDTH)]
    title, grey = document[0].title, {"size": 6.8, "color": fonts.MUTED}

    def foot(canvas: Canvas, template: Any) -> None:
        pen = Pen(canvas)
        pen.text(_SIDE, 11 * mm, _shortened(title, grey, 0.7 * _WIDTH), grey, "left")
        pen.text(_SIDE + _WIDTH, 11 * mm, f"Fadeline {VERSION} · Page {template.page} of {pages}", grey, "right")
        if layout.lacks_characters:
            pen.text(
                _SIDE, 7.5 * mm, f"{fonts.MISSING} stands for a character that cannot be printed here.", grey, "left"
            )

    file = io.BytesIO()
    frame = platypus.Frame(_SIDE, _BOTTOM, _WIDTH, A4[1] - _TOP - _BOTTOM, 0, 0, 0, 0)
    template = platypus.BaseDocTemplate(
        file, pagesize=A4, pageTemplates=[platypus.PageTemplate(frames=[frame], onPage=foot)], title=title,
        author="", subject=document[0].subtitle, creator=f"Fadeline {VERSION}", lang="en-GB",
        initialFontName=fonts.REGULAR,
    )  # fmt: skip
    template.build(story)
    return file.getvalue(), template.page


def _shortened(text: str, font: Mapping[str, Any], width: float) -> str:
    while fonts.width_of(text, font["size"]) > width:
        text = f"{text[:-2]}…"
    return text
