"""A furnace's walls unfolded into a plane, like a cardboard box.

The faces along the flow lie side by side, and an end folds out at either side of them. A point has
two coordinates, in m: along the flow, and round the furnace.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.geometry.box import AXES, FACES
from gasrad_cli.geometry.kiln import KilnSection
from gasrad_cli.zones.tiles import AXIS, RADIUS, TURN, Chamber, Tiles

# A tile's outline: its share of the way from `lower` to `upper` along its face's two axes.
_RECTANGLE = floats([[0, 0], [0, 1], [1, 1], [1, 0]])
_ALONG_ARC = np.linspace(0, 1, 13)
_SECTOR = np.column_stack(
    [np.repeat([0, 1], len(_ALONG_ARC)), np.append(_ALONG_ARC, _ALONG_ARC[::-1])]
)
_KILN_ARC_POINTS = 49
# Between an annulus' two walls, as a share of the outer one's girth.
_GAP = 0.05
# A furnace whose girth is less than this share of its length is drawn wider than it is.
_LEAST_GIRTH = 0.2


class Net(NamedTuple):
    """Polygons as [vertex, coordinate]: one for each tile, and the section of any bed at each end.

    All but distances along the flow are `widening` times as large as they are, so that the ends
    keep their shape.
    """

    outlines: list[Array]
    bed_sections: list[Array]
    widening: int


def axis_name(chamber: Chamber) -> str:
    """The title of a plot's axis that runs along the flow."""
    if chamber.is_upright:
        return "height"
    return "along the axis" if chamber.is_round else f"along the {AXES[chamber.axis]}"


def is_end(chamber: Chamber, face: str) -> bool:
    """Whether the face lies across the flow."""
    if chamber.is_round:
        return face not in ("side", "inner", "bed")
    return FACES[face][0] == chamber.axis


def unfold(chamber: Chamber, tiles: Tiles) -> Net:
    length = chamber.size[chamber.axis]
    girth = 2 * np.pi * chamber.size[1] if chamber.is_round else 2 * (sum(chamber.size) - length)
    widening = math.ceil(_LEAST_GIRTH * length / girth)

    def widened(outline: Array) -> Array:
        along, around = outline.T
        along_sides = along.clip(0, length)
        return np.column_stack([along_sides + widening * (along - along_sides), widening * around])

    if chamber.fill:
        outlines, bed_sections = _kiln(chamber, tiles)
    else:
        outlines = _tile_outlines(chamber, tiles)
        bed_sections = []
    return Net(list(map(widened, outlines)), list(map(widened, bed_sections)), widening)


def _tile_outlines(chamber: Chamber, tiles: Tiles) -> list[Array]:
    flattened = _unrolled if chamber.is_round else _unfolded
    outlines: dict[int, Array] = {}
    for face in dict.fromkeys(tiles.face):
        on_face = np.flatnonzero(tiles.face == face)
        lower = tiles.lower[on_face]
        sides = tiles.upper[on_face] - lower
        shape = _SECTOR if chamber.is_round and is_end(chamber, face) else _RECTANGLE
        shares = np.zeros((len(shape), 3))
        shares[:, sides[0] > 0] = shape
        points = np.moveaxis(lower[:, None] + sides[:, None] * shares, -1, 0)
        polygons = np.stack(flattened(chamber, face, points), axis=-1)
        outlines.update(zip(on_face, polygons, strict=True))
    return [outlines[tile] for tile in sorted(outlines)]


def _unfolded(chamber: Chamber, face: str, points: Array) -> tuple[Array, Array]:
    """Points on a box's face. The two ends fold out from the second of the other four faces."""
    normal, is_far = FACES[face]
    along = chamber.axis
    size = chamber.size
    first, second = (axis for axis in range(3) if axis != along)
    if normal == along:
        return (size[along] + points[second] if is_far else -points[second]), points[first]
    if normal == first:
        around = size[first] + points[second] if is_far else -points[second]
    else:
        around = 2 * size[first] + size[second] - points[first] if is_far else points[first]
    return points[along], around


def _unrolled(chamber: Chamber, face: str, points: Array) -> tuple[Array, Array]:
    """Points on a cylinder's face. Any inner wall lies beside the outer one."""
    _, outer_radius, length = chamber.size
    girth = 2 * np.pi * outer_radius
    radius = points[RADIUS]
    turn = points[TURN]
    if face == "side":
        return points[AXIS], radius * turn
    if face == "inner":
        return points[AXIS], radius * turn + (1 + _GAP) * girth
    centre = -outer_radius if face == "floor" else length + outer_radius
    return centre + radius * np.cos(turn), girth / 2 + radius * np.sin(turn)


def _kiln(chamber: Chamber, tiles: Tiles) -> tuple[list[Array], list[Array]]:
    """The tiles' outlines, with the bed below the wall; and the bed's section at each end."""
    _, radius, length = chamber.size
    section = KilnSection.filled(2 * radius, chamber.fill)
    half_angle = float(section.angle) / 2
    spans = {"bed": (-float(section.bed_width), 0.0), "side": (0.0, float(section.exposed_arc))}
    middle = (spans["bed"][0] + spans["side"][1]) / 2
    centres = {"front": (-radius, middle), "back": (length + radius, middle)}

    def segment(end: str, first_angle: float, last_angle: float) -> Array:
        """The part of an end that lies within an arc, whose angles are from the bottom."""
        angle = np.linspace(first_angle, last_angle, _KILN_ARC_POINTS)
        return floats(centres[end] + radius * np.column_stack([np.sin(angle), -np.cos(angle)]))

    outlines = []
    for face, start, end in zip(
        tiles.face, tiles.lower[:, AXIS], tiles.upper[:, AXIS], strict=True
    ):
        if face in centres:
            outlines.append(segment(face, half_angle, 2 * np.pi - half_angle))
        else:
            bottom, top = spans[face]
            outlines.append((start, bottom) + _RECTANGLE * (end - start, top - bottom))
    return outlines, [segment(end, -half_angle, half_angle) for end in centres]
