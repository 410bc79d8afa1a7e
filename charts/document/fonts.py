"""The embedded typeface, DejaVu Sans, which matplotlib installs. It has Latin, Greek and Cyrillic."""

import unicodedata
from functools import cache
from importlib.metadata import distribution

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"
INK, MUTED, RULE = "#1B2530", "#5A6672", "#D5DAE0"
MISSING = "□"


@cache
def load() -> frozenset[str]:
    """Registers both weights, and gives the characters that both have."""
    folder = distribution("matplotlib").locate_file("matplotlib/mpl-data/fonts/ttf")
    fonts = [TTFont(name, str(folder / f"{name}.ttf")) for name in (REGULAR, BOLD)]
    for font in fonts:
        pdfmetrics.registerFont(font)
    pdfmetrics.registerFontFamily(REGULAR, normal=REGULAR, bold=BOLD)
    return frozenset(map(chr, fonts[0].face.charToGlyph.keys() & fonts[1].face.charToGlyph.keys()))


def in_font(text: str) -> str:
    """With a box for each character that it lacks. Right-to-left letters get one too: they would print backwards."""
    return "".join(map(_printed, unicodedata.normalize("NFC", text)))


def _printed(character: str) -> str:
    if unicodedata.category(character) in ("Cc", "Cf", "Zl", "Zp"):
        return " " * character.isspace()
    return character if character in load() and unicodedata.bidirectional(character) not in ("R", "AL") else MISSING


def width_of(text: str, size: float, bold: bool = False) -> float:
    return float(pdfmetrics.stringWidth(in_font(text), BOLD if bold else REGULAR, size))
