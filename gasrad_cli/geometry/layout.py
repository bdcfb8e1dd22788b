"""What a shape gives: faces, their areas and exchange areas, and a beam length."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.geometry.view_factors import conserving_factors

# Beyond this ratio of the longest dimension to the shortest, the closed forms lose their digits.
MOST_SLENDER = 1e6


class Layout(NamedTuple):
    """Areas as [state, face] and exchange areas A_i F_ij as [state, face, face]."""

    faces: tuple[str, ...]
    areas: Array
    exchange: Array
    beam_length: Array
    rule: str

    def grouped(self, groups: Sequence[Sequence[str]]) -> tuple[Array, Array]:
        """The areas and view factors of surfaces that each take some faces."""
        member = floats([[face in group for face in self.faces] for group in groups])
        areas = self.areas @ member.T
        return areas, conserving_factors(member @ self.exchange @ member.T, areas)


def make_layout(
    areas: dict[str, Array], exchange: dict[tuple[str, str], Array], length: Array, rule: str
) -> Layout:
    """A layout from each pair's exchange area.

    What a face does not send to others, it sends to itself.
    """
    faces, table = tuple(areas), np.column_stack(list(areas.values()))
    matrix = np.zeros((len(table), len(faces), len(faces)))
    for (first, second), value in exchange.items():
        i, j = faces.index(first), faces.index(second)
        matrix[:, i, j] = matrix[:, j, i] = value
    unsent = table - matrix.sum(axis=2)
    matrix += np.eye(len(faces)) * np.where(unsent > 1e-12 * table, unsent, 0)[:, :, None]
    return Layout(faces, table, matrix, length, rule)


def mean_beam_length(volume: Array, area: Array) -> tuple[Array, str]:
    """3.6 V/A, and the name of the rule.

    It gives Hottel's 0.60 for a cube, and for a cylinder with H = D.
    """
    return floats(3.6 * volume / area), "3.6 V/A"
