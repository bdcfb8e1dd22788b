"""A furnace in outline, with its surfaces named: shapes in the units of an SVG."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.geometry.box import FACES, face_axes
from gasrad_cli.reports.drawings import COLOURS

_WIDTH, _HEIGHT, _MARGIN, _LINE = 420, 210, 10, 19
# A box is drawn no more slender than this.
_SLENDER = 8


class Named(NamedTuple):
    name: str
    area: str
    role: str

    @property
    def colour(self) -> str:
        return COLOURS.get(self.role, COLOURS["flue"])


class Outline(NamedTuple):
    """With no colour, it is a dashed line."""

    points: str
    colour: str


class Caption(NamedTuple):
    """A surface's name at the height `y`, with a line to the surface."""

    surface: Named
    y: float
    at: tuple[float, float]


class Sketch(NamedTuple):
    outlines: list[Outline]
    names: list[Caption]
    height: float
    caption: str


def _placed(
    named: Sequence[Named],
    shapes: Sequence[tuple[int | None, Array]],
    anchors: Mapping[int, Array],
    caption: str,
) -> Sketch:
    """`shapes` are points as [point, 2], y upward, each with its surface."""
    everything = np.vstack([points for _, points in shapes])
    low, span = everything.min(axis=0), np.ptp(everything, axis=0)
    scale = min(_WIDTH / span[0], _HEIGHT / span[1])
    height = max(scale * span[1], _LINE * len(anchors)) + 2 * _MARGIN

    def drawn(points: Array) -> Array:
        apart = (points - low - span / 2) * scale
        return floats(np.round(apart * (1, -1) + floats([_MARGIN + _WIDTH / 2, height / 2]), 1))

    outlines = [
        Outline(
            " ".join(f"{x:g},{y:g}" for x, y in drawn(points)),
            "" if owner is None else named[owner].colour,
        )
        for owner, points in shapes
    ]
    order = sorted(anchors, key=lambda owner: -anchors[owner][1])
    names = [
        Caption(
            named[owner],
            round(height * (place + 0.5) / len(order), 1),
            tuple(drawn(anchors[owner]).tolist()),
        )
        for place, owner in enumerate(order)
    ]
    return Sketch(outlines, names, round(height, 1), caption)


def box(
    named: Sequence[Named],
    panels: Sequence[tuple[str, int, Mapping[int, Array]]],
    size: Sequence[float],
    axis: int,
    zones: Sequence[float],
    caption: str,
) -> Sketch:
    """Each panel is a face, its surface, and a patch's spans as shares of the box.

    The front is at the left.
    """
    view = np.maximum(size, max(size) / _SLENDER)[:, None] * floats(
        [[1.0, 0.0], [0.45, 0.3], [0.0, 1.0]]
    )

    def rectangle(face: str, spans: Mapping[int, Array], level: float | None = None) -> Array:
        corners = np.full((4, 3), FACES[face][1] if level is None else level, dtype=float)
        for own, order in zip(face_axes(face), ([0, 1, 1, 0], [0, 0, 1, 1]), strict=True):
            corners[:, own] = spans.get(own, floats([0, 1]))[order]
        return floats(corners @ view)

    shapes: list[tuple[int | None, Array]] = [
        (owner, rectangle(face, spans)) for face, owner, spans in panels
    ]
    anchors = {}
    # A face's own line points near its far end, since a patch usually lies in its middle.
    for (face, owner, spans), (_, points) in sorted(
        zip(panels, shapes, strict=True), key=lambda own: own[0][0] == "back"
    ):
        corner = points[points[:, 0].argmax()]
        anchors[owner] = points.mean(axis=0) + (0 if spans or face == "back" else 0.92) * (
            corner - points.mean(axis=0)
        )
    across = next(face for face, (normal, _) in FACES.items() if normal == axis)
    return _placed(
        named,
        [*shapes, *((None, rectangle(across, {}, level)) for level in zones)],
        anchors,
        caption,
    )


def round_shape(
    named: Sequence[Named],
    owners: Mapping[str, int],
    sizes: tuple[float, float, float],
    zones: Sequence[float],
    caption: str,
    is_lying: bool,
) -> Sketch:
    diameter, core, length = sizes
    length, turn = (
        float(np.clip(length, diameter / _SLENDER, diameter * _SLENDER)),
        np.linspace(0, 2 * np.pi, 41),
    )

    def ring(across: float, level: float) -> Array:
        return np.column_stack([across / 2 * np.cos(turn), level + across / 8 * np.sin(turn)])

    def tube(across: float) -> Array:
        return np.vstack([ring(across, length)[:21], ring(across, 0)[20:]])

    faces = {
        "side": (tube(diameter), (0.45 * diameter, 0.5 * length)),
        "floor": (ring(diameter, 0), ((diameter + core) / 4 * bool(core), 0)),
        "roof": (ring(diameter, length), ((diameter + core) / 4 * bool(core), length)),
        "inner": (tube(core), (0, 0.7 * length)),
    }
    way = slice(None, None, -1 if is_lying else 1)
    shapes: list[tuple[int | None, Array]] = [
        (owner, faces[face][0][:, way]) for face, owner in owners.items()
    ]
    shapes += [(None, ring(diameter, level * length)[:, way]) for level in zones]
    return _placed(
        named,
        shapes,
        {owner: floats(faces[face][1])[way] for face, owner in owners.items()},
        caption,
    )


def schematic(named: Sequence[Named], caption: str) -> Sketch:
    """The surfaces as arcs round the gas."""
    shapes, anchors = list[tuple[int | None, Array]](), {}
    for owner in range(len(named)):
        turn = 2 * np.pi * (owner + np.linspace(0.02, 0.98, 25)) / len(named) + np.pi / 2
        arc = np.column_stack([1.5 * np.cos(turn), np.sin(turn)])
        shapes.append((owner, np.vstack([arc, 0.9 * arc[::-1]])))
        anchors[owner] = 0.95 * arc[12]
    return _placed(named, shapes, anchors, caption)
