"""What the charts of a hybrid link share."""

from models.systems.joint_fades import Branch

from .. import style

COLOURS: dict[Branch, str] = {"optical": style.OPTICAL, "radio": style.RADIO}


def dot(colour: str) -> dict[str, object]:
    """The marker of an operating point, in a branch's own colour."""
    return {"color": colour, "size": 13, "line": {"color": "white", "width": 2}}
