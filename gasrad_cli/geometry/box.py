"""A box, with rectangular patches on its faces.

Its length runs from `front` to `back`, its width from `left` to `right`, its height from `floor` to
`roof`.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.geometry.layout import Layout, mean_beam_length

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


class Patch(NamedTuple):
    """A rectangle on a face. `spans` maps each of the face's two axes to its start and end, as [2,
    state].
    """

    face: str
    spans: Mapping[int, Array]

    @property
    def area(self) -> Array:
        first, second = (span[1] - span[0] for span in self.spans.values())
        return floats(first * second)

    def overlaps(self, other: Patch) -> bool:
        if self.face != other.face:
            return False
        shared = [
            np.minimum(span[1], other.spans[axis][1]) - np.maximum(span[0], other.spans[axis][0])
            > 1e-9 * span[1]
            for axis, span in self.spans.items()
        ]
        return bool(np.any(shared[0] & shared[1]))


def face_axes(face: str) -> tuple[int, ...]:
    return tuple(axis for axis in range(3) if axis != FACES[face][0])


def box(
    length: Array, width: Array, height: Array, patches: Mapping[str, Patch] | None = None
) -> Layout:
    """Exact view factors, from sides in m as [state].

    A patch becomes a face of its own, and the face it lies on keeps the rest.
    """
    size = (length, width, height)
    whole = {
        f: Patch(f, {a: np.stack([0 * size[a], size[a]]) for a in face_axes(f)}) for f in FACES
    }
    names, rectangles = zip(*{**whole, **(patches or {})}.items(), strict=True)
    exchange = np.zeros((len(length), len(names), len(names)))
    for (i, first), (j, second) in combinations(enumerate(rectangles), 2):
        if first.face != second.face:
            exchange[:, i, j] = exchange[:, j, i] = _exchange_area(first, second, size)
    remainder = np.eye(len(names))
    for index, patch in enumerate(rectangles[len(FACES) :], len(FACES)):
        remainder[names.index(patch.face), index] = -1
    areas = np.column_stack([rectangle.area for rectangle in rectangles])
    left = areas @ remainder.T
    beam_length = mean_beam_length(length * width * height, areas[:, : len(FACES)].sum(axis=1))
    return Layout(
        names,
        np.where(left > 1e-9 * areas, left, 0),
        remainder @ exchange @ remainder.T,
        *beam_length,
    )


def _exchange_area(first: Patch, second: Patch, size: tuple[Array, ...]) -> Array:
    """A_1 F_12 in closed form: its fourfold integral is a signed sum over the two rectangles'
    corners.
    """
    (normal, far), (other_normal, other_far) = FACES[first.face], FACES[second.face]
    total = np.zeros(len(size[0]))
    for i, j, k, m in product((0, 1), repeat=4):
        if normal == other_normal:
            u, v = first.spans
            term = parallel_term(
                first.spans[u][i] - second.spans[u][j],
                first.spans[v][k] - second.spans[v][m],
                size[normal],
            )
        else:
            shared = 3 - normal - other_normal
            from_edge = first.spans[other_normal][i] - other_far * size[other_normal]
            other_from_edge = second.spans[normal][j] - far * size[normal]
            term = perpendicular_term(
                first.spans[shared][k] - second.spans[shared][m],
                np.hypot(from_edge, other_from_edge),
            )
        total += (-1) ** (i + j + k + m) * term
    return floats(np.abs(total) / (2 * np.pi))


def parallel_term(x: Array, y: Array, gap: Array) -> Array:
    across_x, across_y = np.hypot(x, gap), np.hypot(y, gap)
    angles = y * across_x * np.arctan2(y, across_x) + x * across_y * np.arctan2(x, across_y)
    return floats(angles - gap**2 / 2 * np.log1p((x**2 + y**2) / gap**2))


def perpendicular_term(along: Array, across: Array) -> Array:
    square = along**2 + across**2
    logarithm = np.log(np.where(square > 0, square, 1))
    return floats(
        along * across * np.arctan2(along, across) - (across**2 - along**2) / 4 * logarithm
    )
