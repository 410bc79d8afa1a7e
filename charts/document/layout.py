"""Each block of a document as reportlab's flowables."""

from collections.abc import Iterator, Sequence
from html import escape
from typing import Any

import numpy as np
from reportlab import platypus
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm

from .. import style
from . import model
from .drawing import Drawing
from .fonts import BOLD, INK, MISSING, MUTED, REGULAR, RULE, in_font, width_of
from .pen import colour
from .traces import printable

SIZE = 8.0
GAP = 5
_PAD = 4
_STATUS = {"good": style.GOOD, "marginal": style.ORANGE, "bad": style.BAD}


class _Chart(platypus.Flowable):  # type: ignore[misc]
    def __init__(self, picture: model.Picture, width: float) -> None:
        super().__init__()
        self.figure, self.width, self.height, self.spaceAfter = picture.drawn, width, picture.height_mm * mm, 2 * GAP

    def draw(self) -> None:
        Drawing(self.canv, self.figure, self.width, self.height).draw()


class Layout:
    def __init__(self) -> None:
        self.lacks_characters = False

    def markup(self, words: str) -> str:
        printed = in_font(words)
        self.lacks_characters |= printed.count(MISSING) > words.count(MISSING)
        return escape(printed, quote=False)

    def paragraph(self, words: str, size: float = SIZE, ink: str = INK, *, bold: bool = False, **look: Any) -> Any:
        font = {"fontName": BOLD if bold else REGULAR, "fontSize": size, "leading": 1.3 * size, "textColor": ink}
        return platypus.Paragraph(self.markup(words), ParagraphStyle("", **font, bulletFontName=REGULAR, **look))

    def head(self, sheet: model.Sheet, date: str, width: float) -> Iterator[Any]:
        yield self.paragraph(sheet.title, 17 if len(sheet.title) < 80 else 12, bold=True, spaceAfter=2)
        yield self.paragraph(sheet.subtitle, 10, MUTED, spaceAfter=GAP)
        facts = {label: text for label, text in sheet.facts.items() if text} | {"Date": date}
        cells = [[self.paragraph(label, 6.8, MUTED), self.paragraph(text, 8.5)] for label, text in facts.items()]
        rules = [("LINEABOVE", (0, 0), (-1, 0), 1.2, style.BLUE), ("TOPPADDING", (0, 0), (-1, 0), 5)]
        yield _grid(
            [cells],
            _widths([list(facts), list(facts.values())], width, 8.5),
            *rules,
            ("LEFTPADDING", (0, 0), (0, 0), 0),
        )

    def section(self, section: model.Section, width: float) -> Iterator[Any]:
        made = [flowable for block in section.blocks for flowable in self.block(block, width)]
        if made and section.heading:
            first = made[0].wrap(width, 1e6)[1]
            yield platypus.CondPageBreak(30 + (first if first < 260 else 60))
            yield self.paragraph(section.heading, 10.5, "#1D5F93", bold=True, spaceBefore=9, spaceAfter=4)
        yield from made

    def block(self, block: model.Block, width: float) -> list[Any]:
        match block:
            case model.Text(words, aside):
                return [self.paragraph(words, *((7, MUTED) if aside else ()), spaceAfter=GAP)]
            case model.Bullets(items):
                return [self.paragraph(item, leftIndent=10, bulletText="•", spaceAfter=2) for item in items]
            case model.Notice(status, finding, advice):
                lines = [self.paragraph(finding, 9.5, bold=True), *([self.paragraph(advice, 8.5)] if advice else [])]
                ground = ("BACKGROUND", (0, 0), (0, 0), colour(style.faint(_STATUS[status], 0.12)))
                return [_grid([[lines]], [width], ground, ("LINEBEFORE", (0, 0), (0, 0), 3, _STATUS[status]), pad=7)]
            case model.KeyFigures(values):
                size = min(
                    11.5, (width - 12 * len(values)) / max(sum(width_of(v, 1, True) for v in values.values()), 1)
                )
                cells = [[self.paragraph(k, 6.8, MUTED), self.paragraph(v, size, bold=True)] for k, v in values.items()]
                needed = np.array([max(width_of(k, 6.8), width_of(v, size, True)) + 12 for k, v in values.items()])
                box = ("GRID", (0, 0), (-1, -1), 0.5, RULE)
                return [_grid([cells], needed * width / needed.sum(), box, pad=5)] if values else []
            case model.Table():
                return [self._table(block, width)] if block.rows else []
            case model.Picture(drawn):
                return [_Chart(block, width)] if printable(drawn) else []
            case model.Beside(left, right, share):
                widths = [share * width - 8, 16, (1 - share) * width - 8]
                row = [self.block(left, widths[0]) or "", "", self.block(right, widths[2]) or ""]
                return [_grid([row], widths, pad=0, splitInRow=0)]
            case model.Signatures(names):
                return [self._signatures(names, width)]

    def _table(self, table: model.Table, width: float) -> Any:
        head, labelled = int(bool(table.headings)), not (table.headings and table.headings[0])
        cells = [
            [
                self.paragraph(text, ink=MUTED if labelled and not column else INK, bold=row == table.marked)
                for column, text in enumerate(texts)
            ]
            for row, texts in enumerate(table.rows)
        ]
        looks: list[tuple[Any, ...]] = [("LINEBELOW", (0, 0), (-1, -1), 0.4, RULE)]
        if head:
            cells.insert(0, [self.paragraph(text, SIZE - 0.5, bold=True) for text in table.headings])
            looks.append(("BACKGROUND", (0, 0), (-1, 0), "#EDF1F5"))
        texts = [*([table.headings] * head), *table.rows]
        heavy = [*range(head), *([] if table.marked is None else [head + table.marked])]
        return _grid(cells, _widths(texts, width, SIZE, heavy), *looks, repeatRows=head, down=1.9)

    def _signatures(self, names: Any, width: float) -> Any:
        share, rows = (width - 20 * (len(names) - 1)) / len(names), list[list[Any]]([[], []])
        for role, name in names.items():
            rows[0] += [[self.paragraph(role, 6.8, MUTED), self.paragraph(name or "\xa0"), platypus.Spacer(0, 20)], ""]
            rows[1] += [self.paragraph("Signature and date" if name else "Name, signature and date", 6.8, MUTED), ""]
        rules = (("LINEBELOW", (2 * index, 0), (2 * index, 0), 0.6, INK) for index in range(len(names)))
        widths = ([share, 20] * len(names))[:-1]
        return _grid([row[:-1] for row in rows], widths, *rules, pad=0, down=2, splitByRow=0, splitInRow=0)


def _grid(cells: Any, widths: Any, *looks: Any, pad: float = _PAD, down: float | None = None, **options: Any) -> Any:
    whole, down = ((0, 0), (-1, -1)), pad if down is None else down
    pads = {"LEFT": pad, "RIGHT": pad, "TOP": down, "BOTTOM": down}
    base = [
        ("VALIGN", *whole, "TOP"),
        ("FONT", *whole, REGULAR, 1),
        *((f"{s}PADDING", *whole, p) for s, p in pads.items()),
    ]
    return platypus.Table(cells, list(widths), style=[*base, *looks], spaceAfter=GAP + 1, **options)


def _widths(rows: Sequence[Sequence[str]], width: float, size: float, heavy: Sequence[int] = ()) -> list[float]:
    """Narrow columns get all that they need, and the wide ones share the rest and wrap. `heavy` rows are bold."""
    each = [[width_of(text, size, index in heavy) for text in row] for index, row in enumerate(rows)]
    needed = np.max(each, axis=0).clip(30) + 2 * _PAD + 1
    if (spare := width - needed.sum()) >= 0:
        gap = min(spare / len(needed), 60)
        return [*(needed[:-1] + gap), width - (needed[:-1] + gap).sum()]
    ordered = np.sort(needed)
    caps = (width - np.cumsum(ordered) + ordered) / np.arange(len(ordered), 0, -1)
    return list(np.minimum(needed, caps[np.argmax(caps < ordered)]))
