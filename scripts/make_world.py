"""Make data/world/outlines.npz from the npm package world-atlas 2.0.2, which holds Natural Earth as TopoJSON.

npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
python -m scripts.make_world package
"""

import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from models.data import DATA
from models.numerics import Array

STEPS_PER_DEGREE = 100


def decoded_arcs(topology: dict[str, Any]) -> list[Array]:
    """TopoJSON keeps each arc as steps on an integer grid."""
    transform = topology["transform"]
    return [np.cumsum(arc, axis=0) * transform["scale"] + transform["translate"] for arc in topology["arcs"]]


def rings_of(topology: dict[str, Any], layer: str) -> list[list[int]]:
    """Each ring as its arcs' numbers; ~n stands for arc n backwards."""
    shapes = topology["objects"][layer]["geometries"]
    polygons = [part for s in shapes for part in (s["arcs"] if s["type"] == "MultiPolygon" else [s["arcs"]])]
    return [ring for polygon in polygons for ring in polygon]


def flattened(line: Array) -> Array:
    """Longitudes run on past 180°, and a ring round the South Pole is closed along the bottom of the map."""
    line = np.column_stack([np.unwrap(line[:, 0], period=360), line[:, 1]])
    if abs(line[-1, 0] - line[0, 0]) > 180:
        line = np.vstack([line, [line[-1, 0], -90], [line[0, 0], -90], line[0]])
    return line


def land(topology: dict[str, Any]) -> list[Array]:
    arcs = decoded_arcs(topology)
    rings = [np.vstack([arcs[n] if n >= 0 else arcs[~n][::-1] for n in ring]) for ring in rings_of(topology, "land")]
    return [flattened(ring) for ring in rings if ring[:, 1].max() > -89]


def borders(topology: dict[str, Any]) -> list[Array]:
    """The arcs that two countries share."""
    uses = Counter(max(n, ~n) for ring in rings_of(topology, "countries") for n in ring)
    return [flattened(arc) for n, arc in enumerate(decoded_arcs(topology)) if uses[n] > 1]


def packed(name: str, lines: list[Array]) -> dict[str, Array]:
    """Steps between points compress far better than the points."""
    points = np.round(np.vstack(lines) * STEPS_PER_DEGREE).astype(np.int32)
    return {f"{name}_steps": np.diff(points, axis=0, prepend=0).T, f"{name}_lengths": np.array([len(x) for x in lines])}


def main(folder: Path) -> None:
    arrays: dict[str, Any] = {}
    for detail, scale in (("coarse", "110m"), ("fine", "50m")):
        topology = json.loads((folder / f"countries-{scale}.json").read_text(encoding="utf-8"))
        arrays |= packed(f"{detail}_land", land(topology)) | packed(f"{detail}_borders", borders(topology))
    np.savez_compressed(DATA / "world" / "outlines.npz", **arrays)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
