"""A box, with rectangular patches on its faces.

Its length runs from `front` to `back`, its width from `left` to `right`, its height from `floor` to
`roof`.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, chunks, floats
from gasrad_cli.geometry.layout import VOLUME_RULE, Layout, mean_beam_length

AXES = ("length", "width", "height")
# face: (the axis normal to it, whether it lies at the far end of that axis)
FACES = {
    "floor": (2, 0),
    "roof": (2, 1),
    "front": (0, 0),
    "back": (0, 1),
    "left": (1, 0),
    "right": (1, 1),
}
# A smaller share of a length or an area is rounding.
_ROUNDING = 1e-9
# Each way to take the start (0) or the end (1) of four spans, as [span, term]; and its sign.
_SPAN_ENDS = np.array(list(product((0, 1), repeat=4))).T
_SIGNS = (-1.0) ** _SPAN_ENDS.sum(axis=0)[:, None]
# The terms of so many states stay in the processor's cache.
_STATES_AT_ONCE = 512


class Patch(NamedTuple):
    """A rectangle on a face.

    `spans` maps each of the face's two axes to its start and end, as [2, state], in m.
    """

    face: str
    spans: Mapping[int, Array]

    @property
    def area(self) -> Array:
        first_side, second_side = (end - start for start, end in self.spans.values())
        return floats(first_side * second_side)

    def of_states(self, states: slice) -> Patch:
        return Patch(self.face, {axis: span[:, states] for axis, span in self.spans.items()})

    def overlaps(self, other: Patch) -> bool:
        """Whether the two cover any of the same area, in any state."""
        if self.face != other.face:
            return False
        overlaps_along = []
        for axis, (start, end) in self.spans.items():
            other_start, other_end = other.spans[axis]
            common_length = np.minimum(end, other_end) - np.maximum(start, other_start)
            overlaps_along.append(common_length > _ROUNDING * end)
        return bool(np.any(overlaps_along[0] & overlaps_along[1]))


def face_axes(face: str) -> tuple[int, ...]:
    """The two axes that lie in a face."""
    normal, _ = FACES[face]
    return tuple(axis for axis in range(3) if axis != normal)


def box(
    length: Array, width: Array, height: Array, patches: Mapping[str, Patch] | None = None
) -> Layout:
    """A box with exact view factors, from its sides in m as [state].

    A patch becomes a face of its own, and the face it lies on keeps the rest.

    >>> cube = box(floats([1]), floats([1]), floats([1]))
    >>> cube.faces[:3], cube.exchange[0, 0, :3].round(4)
    (('floor', 'roof', 'front'), array([0.    , 0.1998, 0.2   ]))
    """
    size = (length, width, height)
    patches = patches or {}
    rectangles = {face: _whole_face(face, size) for face in FACES} | dict(patches)
    names = tuple(rectangles)
    gross_areas = np.column_stack([rectangle.area for rectangle in rectangles.values()])
    gross_exchange = np.zeros((len(length), len(names), len(names)))
    for states in chunks(len(length), _STATES_AT_ONCE):
        gross_exchange[states] = _exchange_areas(
            [rectangle.of_states(states) for rectangle in rectangles.values()],
            tuple(side[states] for side in size),
        )

    # Areas and exchange areas both add, so one matrix takes the patches out of their faces.
    less_patches = np.eye(len(names))
    for index in range(len(FACES), len(names)):
        less_patches[names.index(rectangles[names[index]].face), index] = -1
    areas = gross_areas @ less_patches.T
    areas = np.where(areas > _ROUNDING * gross_areas, areas, 0)
    exchange = less_patches @ gross_exchange @ less_patches.T

    wall_area = gross_areas[:, : len(FACES)].sum(axis=1)
    beam_length = mean_beam_length(length * width * height, wall_area)
    return Layout(names, areas, exchange, beam_length, VOLUME_RULE)


def _whole_face(face: str, size: tuple[Array, ...]) -> Patch:
    spans = {axis: np.stack([np.zeros_like(size[axis]), size[axis]]) for axis in face_axes(face)}
    return Patch(face, spans)


def _exchange_areas(rectangles: Sequence[Patch], size: tuple[Array, ...]) -> Array:
    """Those of each pair, as [state, rectangle, rectangle]."""
    exchange = np.zeros((len(size[0]), len(rectangles), len(rectangles)))
    for (i, first), (j, second) in combinations(enumerate(rectangles), 2):
        if first.face != second.face:
            exchange[:, i, j] = exchange[:, j, i] = _exchange_area(first, second, size)
    return exchange


def _exchange_area(first: Patch, second: Patch, size: tuple[Array, ...]) -> Array:
    """A_1 F_12 of two rectangles on different faces, in closed form.

    Its fourfold integral is a signed sum over the ends of their four spans, divided by 2π.
    """
    first_normal, first_is_far = FACES[first.face]
    second_normal, second_is_far = FACES[second.face]
    i, j, k, m = _SPAN_ENDS
    if first_normal == second_normal:
        x_axis, y_axis = first.spans
        x = first.spans[x_axis][i] - second.spans[x_axis][j]
        y = first.spans[y_axis][k] - second.spans[y_axis][m]
        terms = parallel_term(x, y, gap=size[first_normal])
    else:
        # The two faces meet in an edge, which runs along the third axis.
        edge_axis = 3 - first_normal - second_normal
        along = first.spans[edge_axis][k] - second.spans[edge_axis][m]
        first_from_edge = first.spans[second_normal][i] - second_is_far * size[second_normal]
        second_from_edge = second.spans[first_normal][j] - first_is_far * size[first_normal]
        terms = perpendicular_term(along, np.hypot(first_from_edge, second_from_edge))
    # Python's `sum` rounds alike for one state and for many; numpy's does not.
    total = sum(_SIGNS * terms)
    return floats(np.abs(total) / (2 * np.pi))


def parallel_term(x: Array, y: Array, gap: Array) -> Array:
    """A term of an exchange area, for corners that lie x and y apart in planes `gap` apart."""
    slant_x = np.hypot(x, gap)
    slant_y = np.hypot(y, gap)
    angles = y * slant_x * np.arctan2(y, slant_x) + x * slant_y * np.arctan2(x, slant_y)
    return floats(angles - gap**2 / 2 * np.log1p((x**2 + y**2) / gap**2))


def perpendicular_term(along: Array, across: Array) -> Array:
    """A term of an exchange area, for corners apart `along` two planes' edge and `across` it."""
    distance_squared = along**2 + across**2
    logarithm = np.log(np.where(distance_squared > 0, distance_squared, 1))
    angles = along * across * np.arctan2(along, across)
    return floats(angles - (across**2 - along**2) / 4 * logarithm)
