"""The code tree, with the chosen user's branch."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from models.studies.lmds_codes import CodesAnalysis
from models.wording import counted

from .. import style
from ..chart import Axis, Chart, Drawn
from ..plan_view import QUIET

_OWN_LEVEL, _OWN_CODE = 2, 1
"""A real sector's basic codes are hundreds of chips long. Four stand for them here."""
_MOST_DOUBLINGS = 5
_LONGEST_WRITTEN = 4


def _signs(code: NDArray[Any]) -> str:
    return "".join("+" if chip > 0 else "−" for chip in code[:32]) + "…" * (len(code) > 32)


def _height(level: int, index: Any) -> Any:
    """The user's branch is given most of the room."""
    share = (index + 0.5) / 2**level
    own = np.array([_OWN_CODE, _OWN_CODE + 1]) / 2**_OWN_LEVEL
    return np.interp(share, [0, *own, 1], [1, 0.86, 0.28, 0])


def branch(result: CodesAnalysis) -> Drawn:
    count, user = int(result.assignment.codes[result.chosen]), result.chosen
    doublings = count.bit_length() - 1
    depth = _OWN_LEVEL + max(doublings, 2)
    longer = result.scenario.codes.scheme == "vsf" and count > 1
    sent = f"one code {count} times as long" if longer else counted(count, "code")
    title = f"The chosen user is sent {sent}: {result.level_db[user]:.1f} dB becomes {result.cir_db[user]:.1f} dB"
    ticks = {float(level): f"{2.0 ** (level - _OWN_LEVEL):g}" for level in range(depth + 1)}
    x = Axis("Code length over the basic", range=(-0.3, depth + 0.3), ticks=ticks)
    chart = Chart(title, x, Axis("", range=(-0.02, 1.03)), height=375)
    levels = result.curves.walsh_codes(depth)
    groups: dict[str, list[tuple[int, int]]] = {"Other users' codes": [], "Its own branch": [], "Sent to it": []}
    for level, codes in enumerate(levels):
        below = level - _OWN_LEVEL
        for index in range(len(codes)):
            own = below >= 0 and index >> below == _OWN_CODE
            used = own and below == doublings and not (longer and index % count)
            if own or below <= 1:
                groups[list(groups)[int(own) + int(used)]].append((level, index))
    for (name, nodes), colour in zip(groups.items(), (style.GREY, style.SKY, style.RED), strict=True):
        joined = [(level, index) for level, index in nodes if level]
        east = [value for level, _ in joined for value in (level - 1, level, np.nan)]
        north = [y for level, i in joined for y in (_height(level - 1, i // 2), _height(level, i), np.nan)]
        chart.line(east, north, "", colour, width=1.5, **QUIET)
        words = [_signs(levels[level][index]) for level, index in nodes]
        sizes = [10 if level - _OWN_LEVEL < _MOST_DOUBLINGS else 5 for level, _ in nodes]
        chart.points(
            [level for level, _ in nodes], [_height(*node) for node in nodes], name, colour, text=words,
            marker={"color": colour, "size": sizes, "opacity": 1}, hovertemplate="Code: %{text}<extra></extra>",
        )  # fmt: skip
        for node, word in zip(nodes, words, strict=True):
            if len(word) <= _LONGEST_WRITTEN:
                chart.note(node[0], float(_height(*node)), " ".join(word), yshift=12, xshift=-10)
    return chart.figure(xaxis={"showgrid": False}, yaxis={"visible": False})
