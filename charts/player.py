"""The controls of an animated figure whose frames are named 0, 1, 2 and so on."""

from collections.abc import Iterable
from typing import Any

from . import style
from .plan_view import INK

_FRAME_MS = 170


def _go_to(frames: list[Any] | None, duration_ms: int = 0) -> dict[str, Any]:
    timing = {"frame": {"duration": duration_ms, "redraw": True}, "transition": {"duration": 0}, "mode": "immediate"}
    return {"method": "animate", "args": [frames, timing]}


def player(minutes: Iterable[float], first: int, buttons_at: tuple[float, float], **slider: Any) -> dict[str, Any]:
    """Layout for Play, Pause and a slider, which `slider` places and styles."""
    buttons = [{"label": "Play", **_go_to(None, _FRAME_MS)}, {"label": "Pause", **_go_to([None])}]
    menu: dict[str, Any] = {"type": "buttons", "direction": "left", "buttons": buttons, "showactive": False}
    menu |= {"x": buttons_at[0], "y": buttons_at[1], "xanchor": "left", "yanchor": "bottom"}
    menu |= {"bgcolor": "#E8ECF1", "bordercolor": style.GREY, "font": {"color": INK, "size": 13}}
    steps = [{"label": f"{time:.1f} min", **_go_to([str(i)])} for i, time in enumerate(minutes)]
    slider |= {"steps": steps, "active": first, "currentvalue": {"visible": False}, "yanchor": "bottom"}
    return {"updatemenus": [menu], "sliders": [slider | {"pad": {"t": 0, "b": 0}, "minorticklen": 0}]}
