"""A chamber's faces, cut into tiles that follow its patches and its zones."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.geometry.box import FACES, face_axes

RADIUS, TURN, AXIS = 0, 1, 2
_USUAL_TILES = 850


class Rectangle(NamedTuple):
    """A patch: its face, its start and end along each of that face's two axes, and its surface."""

    face: str
    spans: tuple[tuple[float, float], ...]
    owner: int


class Chamber(NamedTuple):
    """One box or round shape, in m. `owners` has each face with the index of its surface.

    A box's `size` is its length, width and height. A round shape's is its inner radius, which is 0
    in a cylinder, its outer radius and its height. `zone_edges` lie along the `axis` of that order.
    A duct has no ends: it goes on as its own mirror image.
    """

    is_round: bool
    is_duct: bool
    size: tuple[float, float, float]
    owners: tuple[tuple[str, int], ...]
    patches: tuple[Rectangle, ...]
    axis: int
    zone_edges: tuple[float, ...]

    @property
    def volume(self) -> float:
        inner, outer, height = self.size
        return math.pi * (outer**2 - inner**2) * height if self.is_round else math.prod(self.size)

    @property
    def usual_tile(self) -> float:
        """The side that cuts the faces into about `_USUAL_TILES`."""
        a, b, c = self.size
        area = 2 * math.pi * (b - a + c) * (a + b) if self.is_round else 2 * (a * b + b * c + c * a)
        return math.sqrt(area / _USUAL_TILES)


class Face(NamedTuple):
    """`edges` has the tiles' edges along all three axes; along its normal, a face has one, twice.

    A round shape's axes are the radius, the turn and its own axis, and its tiles are whole rings.
    """

    name: str
    edges: tuple[Array, ...]

    @property
    def tiles(self) -> int:
        return math.prod(len(own) - 1 for own in self.edges)


class Tiles(NamedTuple):
    """Arrays of [tile], face after face; the corners `lower` and `upper` are [tile, axis]."""

    face: Array
    owner: Array
    lower: Array
    upper: Array
    area: Array

    @property
    def centre(self) -> Array:
        return floats((self.lower + self.upper) / 2)


def breaks(length: float, marks: Sequence[float]) -> Array:
    """The ends and the marks in order, with those that all but coincide taken as one."""
    inside = np.sort([mark for mark in marks if 1e-7 * length < mark < (1 - 1e-7) * length])
    distinct = inside[np.diff(inside, prepend=0) > 1e-7 * length]
    return np.concatenate([[0.0], distinct, [length]])


def parts_between(marks: Array, side: float) -> Array:
    """Into how many equal parts, none longer than `side`, each gap is cut."""
    return floats(np.maximum(np.ceil(np.diff(marks) / side - 1e-6), 1))


def cut(marks: Array, side: float) -> Array:
    gaps = zip(pairwise(marks), parts_between(marks, side), strict=True)
    return np.concatenate([marks[:1], *(np.linspace(*ends, int(n) + 1)[1:] for ends, n in gaps)])


def patch_marks(chamber: Chamber, axis: int, faces: Sequence[str]) -> list[float]:
    return [
        end
        for patch in chamber.patches
        if patch.face in faces and axis in face_axes(patch.face)
        for end in patch.spans[face_axes(patch.face).index(axis)]
    ]


def uncut_faces(chamber: Chamber) -> list[Face]:
    """The faces, with only the edges that patches and zones call for."""
    if chamber.is_round:
        inner, outer, height = chamber.size
        across, along, turn = floats([inner, outer]), floats(chamber.zone_edges), floats([0, 0])
        faces = [
            Face("floor", (across, turn, np.zeros(2))),
            Face("roof", (across, turn, np.full(2, height))),
            Face("side", (np.full(2, outer), turn, along)),
        ]
        faces += [Face("inner", (np.full(2, inner), turn, along))] if inner else []
        return faces[2:] if chamber.is_duct else faces

    def marks(face: str, axis: int) -> Array:
        zones = chamber.zone_edges if axis == chamber.axis else ()
        return breaks(chamber.size[axis], [*zones, *patch_marks(chamber, axis, [face])])

    names = [face for face, (normal, _) in FACES.items() if normal or not chamber.is_duct]
    return [box_face(chamber, face, [marks(face, axis) for axis in range(3)]) for face in names]


def box_face(chamber: Chamber, name: str, edges: Sequence[Array]) -> Face:
    normal, far = FACES[name]
    plane = np.full(2, far * chamber.size[normal])
    return Face(name, tuple(plane if axis == normal else edges[axis] for axis in range(3)))


def tile_count(chamber: Chamber, side: float) -> float:
    """How many tiles `cut_faces` would make, without making them."""
    return sum(
        math.prod(float(parts_between(own, side).sum()) for own in face.edges)
        for face in uncut_faces(chamber)
    )


def cut_faces(chamber: Chamber, side: float) -> list[Face]:
    return [
        Face(face.name, tuple(cut(own, side) for own in face.edges))
        for face in uncut_faces(chamber)
    ]


def tiles_of(chamber: Chamber, faces: Sequence[Face]) -> Tiles:
    def corners(part: slice) -> Array:
        grids = (np.meshgrid(*(own[part] for own in face.edges), indexing="ij") for face in faces)
        return np.vstack([np.column_stack([axis.ravel() for axis in grid]) for grid in grids])

    lower, upper = corners(slice(-1)), corners(slice(1, None))
    counts, owners = [face.tiles for face in faces], dict(chamber.owners)
    names = np.repeat(np.array([face.name for face in faces], dtype=object), counts)
    # A face with no surface of its own is covered by patches.
    owner = np.repeat([owners.get(face.name, -1) for face in faces], counts)
    centre, sides = (lower + upper) / 2, upper - lower
    for patch in chamber.patches:
        (starts, ends), own = np.transpose(patch.spans), centre[:, face_axes(patch.face)]
        owner[(names == patch.face) & ((own > starts) & (own < ends)).all(axis=1)] = patch.owner
    if chamber.is_round:
        area = 2 * np.pi * centre[:, RADIUS] * sides.sum(axis=1)
    else:
        area = np.where(sides > 0, sides, 1).prod(axis=1)
    return Tiles(names, owner, lower, upper, area)


def sectors(rings: Tiles, side: float) -> tuple[Tiles, Array]:
    """Rings cut round the turn, in radians, into tiles no longer than `side`; and each one's
    ring.
    """
    counts = 4 * np.ceil(np.pi * rings.upper[:, RADIUS] / (2 * side) - 1e-6).clip(1).astype(int)
    ring = np.repeat(np.arange(len(counts)), counts)
    place = np.concatenate([np.arange(count) for count in counts])
    lower, upper = rings.lower[ring], rings.upper[ring]
    lower[:, TURN], upper[:, TURN] = 2 * np.pi * np.array([place, place + 1]) / counts[ring]
    area = (rings.area / counts)[ring]
    return Tiles(rings.face[ring], rings.owner[ring], lower, upper, area), ring
