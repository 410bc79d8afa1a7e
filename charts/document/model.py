"""What a document says, in order. Every string is plain text, so a user's name needs no escaping."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self, TypeAlias

from models.schema.verdict import Status

from ..chart import Drawn


@dataclass(frozen=True)
class Text:
    words: str
    aside: bool = False
    """Smaller and grey."""


@dataclass(frozen=True)
class Notice:
    """A verdict in a coloured box."""

    status: Status
    finding: str
    advice: str = ""


@dataclass(frozen=True)
class KeyFigures:
    """Up to six large values in a row, by label."""

    values: Mapping[str, str]


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Table:
    """Columns take their widths from what they hold. A long table runs on, under its headings again."""

    rows: Sequence[Sequence[str]]
    headings: Sequence[str] = ()
    """Without them, the first column holds labels; so it does under an empty first heading."""
    marked: int | None = None
    """The index of a row that stands out."""

    @classmethod
    def of(cls, rows: Sequence[Mapping[str, str]], marked: int | None = None) -> Self:
        """From rows that map headings to text, as a page's tables are."""
        return cls([list(row.values()) for row in rows], list(rows[0]) if rows else (), marked)


@dataclass(frozen=True)
class Picture:
    """A page's own chart, as vectors. One that `traces.printable` refuses is left out."""

    drawn: Drawn
    height_mm: float = 65


@dataclass(frozen=True)
class Beside:
    """Two short blocks abreast, which stay on one page."""

    left: "Block"
    right: "Block"
    left_share: float = 0.5


@dataclass(frozen=True)
class Signatures:
    """A place to sign and date for each role, with the signer's name if it is known."""

    names: Mapping[str, str]


Block: TypeAlias = Text | Notice | KeyFigures | Bullets | Table | Picture | Beside | Signatures


@dataclass(frozen=True)
class Section:
    """An empty one is left out."""

    heading: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Sheet:
    """It starts a page, under its own title, so that it can be handed on alone."""

    title: str
    subtitle: str
    sections: Sequence[Section]
    facts: Mapping[str, str] = field(default_factory=dict)
    """Under the title, before the date: the customer, say. Empty ones are left out."""


Document: TypeAlias = Sequence[Sheet]
