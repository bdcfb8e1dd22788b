"""A chamber's faces, cut into tiles that follow its patches and its zones."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.geometry.bodies import HEIGHT, Body, Room
from gasrad_cli.geometry.box import FACES, face_axes

# The axes of a round shape.
RADIUS = 0
TURN = 1
AXIS = 2
_USUAL_TILES = 850
_KILN_RINGS = 80
# So many rods on a circle light the wall behind them all but evenly.
_FEWEST_IN_A_RING = 16
# Marks are one mark if they are closer than this share of the length.
_SAME_MARK = 1e-7
# A gap that exceeds a whole number of tiles by only this share of one gets no further tile.
_ROUNDING = 1e-6


class Rectangle(NamedTuple):
    """A patch: its face, its start and end along each of that face's two axes, and its surface."""

    face: str
    spans: tuple[tuple[float, float], ...]
    owner: int


class Jets(NamedTuple):
    """Burners' jets along a chamber's axis: their `places` across it, and radius in each slice."""

    places: tuple[tuple[float, float], ...]
    radii: tuple[float, ...]


class Chamber(NamedTuple):
    """One box or round shape, in m. `owners` has each face with the index of its surface.

    A box's `size` is its length, width and height. A round shape's is its inner radius, which is 0
    in a cylinder, its outer radius and its height. `zone_edges` lie along the `axis` of that order.
    A duct has no ends: it goes on as its own mirror image. The gas flows toward the far end,
    unless it `is_reversed`. A kiln's bed takes the share `fill` of its section. That a round
    shape `is_lying` matters only to its pictures.

    With `bodies`, `mirrors` or `jets` it is traced, and needs the `areas` of its surfaces.
    """

    is_round: bool
    is_duct: bool
    size: tuple[float, float, float]
    owners: tuple[tuple[str, int], ...]
    patches: tuple[Rectangle, ...]
    axis: int
    zone_edges: tuple[float, ...]
    is_reversed: bool = False
    bodies: tuple[Body, ...] = ()
    mirrors: tuple[str, ...] = ()
    jets: Jets | None = None
    areas: tuple[float, ...] = ()
    fill: float = 0.0
    is_lying: bool = False

    @property
    def is_upright(self) -> bool:
        """Whether the gas flows up or down."""
        return self.axis == HEIGHT and not self.is_lying

    @property
    def is_traced(self) -> bool:
        return bool(self.bodies or self.mirrors or self.jets)

    @property
    def room(self) -> Room:
        if not self.is_round:
            return Room((0.0, 0.0, 0.0), self.size)
        _, radius, height = self.size
        return Room((-radius, -radius, 0.0), (radius, radius, height), is_round=True)

    @property
    def is_axisymmetric(self) -> bool:
        """Whether nothing varies round a cylinder's axis, but for the pitch of a ring of rods."""
        if not self.is_round or (self.jets and np.any(self.jets.places)):
            return False
        for body in self.bodies:
            is_central = not np.any(floats(body.centres)[:, :AXIS])
            is_ring = body.on_circle and len(body.centres) >= _FEWEST_IN_A_RING
            if not (body.is_round and body.axis == AXIS and (is_central or is_ring)):
                return False
        return True

    @property
    def flow_order(self) -> Array:
        """For each volume of gas, its number in the order of the flow.

        The volumes are the slices between the edges; with jets, the jet in each and then what lies
        round it. The flow has that return first, so that the gas leaves from its last volume.
        """
        slices = np.arange(len(self.zone_edges) - 1)
        if self.is_reversed:
            slices = slices[::-1]
        return slices if self.jets is None else np.append(slices + len(slices), slices)

    @property
    def gas_volume(self) -> float:
        return self.volume - sum(body.volume for body in self.bodies)

    @property
    def volume(self) -> float:
        if not self.is_round:
            return math.prod(self.size)
        inner, outer, height = self.size
        return math.pi * (outer**2 - inner**2) * height * (1 - self.fill)

    @property
    def usual_tile(self) -> float:
        """The side that cuts the faces into about `_USUAL_TILES`, or a kiln into rings."""
        if self.fill:
            _, radius, length = self.size
            return max(radius, length / _KILN_RINGS)
        if self.is_round:
            inner, outer, height = self.size
            area = 2 * math.pi * (outer - inner + height) * (inner + outer)
        else:
            length, width, height = self.size
            area = 2 * (length * width + width * height + height * length)
        return math.sqrt(area / _USUAL_TILES)


class Face(NamedTuple):
    """A face, with its tiles' `edges` along all three axes.

    Along its normal, it has one edge, twice. A round shape's axes are the radius, the turn and its
    own axis, and its tiles are whole rings.
    """

    name: str
    edges: tuple[Array, ...]

    @property
    def tiles(self) -> int:
        return math.prod(len(edges) - 1 for edges in self.edges)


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
    margin = _SAME_MARK * length
    inside = np.sort([mark for mark in marks if margin < mark < length - margin])
    distinct = inside[np.diff(inside, prepend=0) > margin]
    return np.concatenate([[0.0], distinct, [length]])


def parts_between(marks: Array, side: float) -> Array:
    """Into how many equal parts, none longer than `side`, each gap is cut."""
    return floats(np.maximum(np.ceil(np.diff(marks) / side - _ROUNDING), 1))


def cut(marks: Array, side: float) -> Array:
    """The marks, with the edges of those parts between them."""
    edges = [marks[:1]]
    for (start, end), parts in zip(pairwise(marks), parts_between(marks, side), strict=True):
        edges.append(np.linspace(start, end, int(parts) + 1)[1:])
    return np.concatenate(edges)


def count_when_cut(marks_by_axis: Sequence[Array], side: float) -> float:
    """How many tiles or cells there would be, with the marks of each axis cut."""
    return math.prod(float(parts_between(marks, side).sum()) for marks in marks_by_axis)


def patch_marks(chamber: Chamber, axis: int, faces: Sequence[str]) -> list[float]:
    """Where the patches on these faces start and end along an axis."""
    marks: list[float] = []
    for patch in chamber.patches:
        axes = face_axes(patch.face)
        if patch.face in faces and axis in axes:
            marks += patch.spans[axes.index(axis)]
    return marks


def _uncut_faces(chamber: Chamber) -> list[Face]:
    """The faces, with only the edges that patches and zones call for."""
    return _round_faces(chamber) if chamber.is_round else _box_faces(chamber)


def _round_faces(chamber: Chamber) -> list[Face]:
    inner, outer, height = chamber.size
    across = floats([inner, outer])
    turn = np.zeros(2)
    along = floats(chamber.zone_edges)
    faces = []
    if not chamber.is_duct:
        faces.append(Face("floor", (across, turn, np.zeros(2))))
        faces.append(Face("roof", (across, turn, np.full(2, height))))
    faces.append(Face("side", (np.full(2, outer), turn, along)))
    if inner:
        faces.append(Face("inner", (np.full(2, inner), turn, along)))
    return faces


def _box_faces(chamber: Chamber) -> list[Face]:
    faces = []
    for name, (normal, _) in FACES.items():
        is_end = normal == 0
        if is_end and chamber.is_duct:
            continue
        edges = []
        for axis, length in enumerate(chamber.size):
            zone_edges = chamber.zone_edges if axis == chamber.axis else ()
            edges.append(breaks(length, [*zone_edges, *patch_marks(chamber, axis, [name])]))
        faces.append(box_face(chamber, name, edges))
    return faces


def box_face(chamber: Chamber, name: str, edges: Sequence[Array]) -> Face:
    """A box's face, with these edges along the two axes that lie in it."""
    normal, is_far = FACES[name]
    plane = np.full(2, is_far * chamber.size[normal])
    return Face(name, tuple(plane if axis == normal else edges[axis] for axis in range(3)))


def tile_count(chamber: Chamber, side: float) -> float:
    """How many tiles `cut_faces` would make, without making them."""
    return sum(count_when_cut(face.edges, side) for face in _uncut_faces(chamber))


def cut_faces(chamber: Chamber, side: float) -> list[Face]:
    """The faces, in tiles no longer than `side`."""
    return [
        Face(face.name, tuple(cut(marks, side) for marks in face.edges))
        for face in _uncut_faces(chamber)
    ]


def _grid_points(edges: Sequence[Array]) -> Array:
    """Every combination of the axes' edges, as [point, axis]."""
    return np.column_stack([grid.ravel() for grid in np.meshgrid(*edges, indexing="ij")])


def tiles_of(chamber: Chamber, faces: Sequence[Face]) -> Tiles:
    """The tiles of these faces, each with the surface that owns it."""
    lower = np.vstack([_grid_points([edges[:-1] for edges in face.edges]) for face in faces])
    upper = np.vstack([_grid_points([edges[1:] for edges in face.edges]) for face in faces])
    centre = (lower + upper) / 2
    sides = upper - lower
    counts = [face.tiles for face in faces]
    names = np.repeat(np.array([face.name for face in faces], dtype=object), counts)
    face_owners = dict(chamber.owners)
    # A face with no surface of its own is covered by patches.
    owner = np.repeat([face_owners.get(face.name, -1) for face in faces], counts)
    for patch in chamber.patches:
        starts, ends = np.transpose(patch.spans)
        in_plane = centre[:, face_axes(patch.face)]
        is_within = ((in_plane > starts) & (in_plane < ends)).all(axis=1)
        owner[(names == patch.face) & is_within] = patch.owner
    if chamber.is_round:
        # A ring has a width or a height, never both.
        area = 2 * np.pi * centre[:, RADIUS] * sides.sum(axis=1)
    else:
        area = np.where(sides > 0, sides, 1).prod(axis=1)
    return Tiles(names, owner, lower, upper, area)


def sectors(rings: Tiles, side: float) -> tuple[Tiles, Array]:
    """Rings cut round the turn into tiles no longer than `side`, and each tile's ring.

    The turn is in radians.
    """
    in_a_quarter = np.ceil(np.pi * rings.upper[:, RADIUS] / (2 * side) - _ROUNDING)
    counts = 4 * np.maximum(in_a_quarter, 1).astype(int)
    ring = np.repeat(np.arange(len(counts)), counts)
    place_in_ring = np.concatenate([np.arange(count) for count in counts])
    lower = rings.lower[ring]
    upper = rings.upper[ring]
    lower[:, TURN] = 2 * np.pi * place_in_ring / counts[ring]
    upper[:, TURN] = 2 * np.pi * (place_in_ring + 1) / counts[ring]
    area = (rings.area / counts)[ring]
    return Tiles(rings.face[ring], rings.owner[ring], lower, upper, area), ring
