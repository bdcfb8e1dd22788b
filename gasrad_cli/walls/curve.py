"""A property against temperature, or a setting against time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, Values, floats


class _Pieces(NamedTuple):
    """Straight pieces: where each starts, and its value, slope and the curve's integral there."""

    start: Array
    value: Array
    slope: Array
    integral: Array


@dataclass(frozen=True)
class Curve:
    """Straight lines between `values` [state, knot] at rising `knots`, and level beyond them.

    Arguments and results are [state, any], and may have further leading axes.

    >>> rising = Curve.through((0, 10), (1, 3))
    >>> rising.at(np.array([[5.0, 20]])), rising.integral(np.array([[10.0]]))
    (array([[2., 3.]]), array([[20.]]))
    """

    knots: tuple[float, ...]
    values: Array

    @classmethod
    def through(cls, knots: Sequence[float], values: Values) -> Curve:
        return cls(tuple(map(float, knots)), floats(values)[None])

    @classmethod
    def level(cls, values: Values) -> Curve:
        return cls((0.0,), floats(values).reshape(-1, 1))

    @property
    def ends(self) -> tuple[float, float]:
        """The span of its data. One value holds everywhere."""
        return (self.knots[0], self.knots[-1]) if len(self.knots) > 1 else (-np.inf, np.inf)

    def for_states(self, count: int) -> Curve:
        return Curve(self.knots, np.broadcast_to(self.values, (count, len(self.knots))))

    @cached_property
    def _pieces(self) -> _Pieces:
        """The piece that follows each knot."""
        knots = floats(self.knots)
        zeros = np.zeros((len(self.values), 1))
        slopes = np.diff(self.values) / np.diff(knots)
        areas = (self.values[:, 1:] + self.values[:, :-1]) / 2 * np.diff(knots)
        return _Pieces(
            start=knots,
            value=self.values,
            slope=np.hstack([slopes, zeros]),
            integral=np.hstack([zeros, np.cumsum(areas, axis=1)]),
        )

    def _numbered(self, number: Array) -> _Pieces:
        """The pieces of these numbers. Piece −1 is the level one before the first knot."""
        knot = np.maximum(number, 0)
        state = np.arange(len(self.values))[:, None]
        return _Pieces(
            start=self._pieces.start[knot],
            value=self.values[state, knot],
            slope=self._pieces.slope[state, knot] * (number >= 0),
            integral=self._pieces.integral[state, knot],
        )

    def _holding(self, place: Array) -> _Pieces:
        return self._numbered(np.searchsorted(self._pieces.start, place, "right") - 1)

    def at(self, place: Array) -> Array:
        piece = self._holding(place)
        return floats(piece.value + piece.slope * (place - piece.start))

    def integral(self, place: Array) -> Array:
        """The area under the curve, from the first knot."""
        if len(self.knots) == 1:
            return floats((place - self.knots[0]) * self.values)
        piece = self._holding(place)
        run = place - piece.start
        return floats(piece.integral + run * (piece.value + piece.slope * run / 2))

    def place_of(self, integral: Array) -> Array:
        """Where a positive curve's integral has this value."""
        if len(self.knots) == 1:
            return floats(self.knots[0] + integral / self.values)
        knots_passed = (self._pieces.integral[:, None] <= integral[..., None]).sum(axis=-1)
        piece = self._numbered(knots_passed - 1)
        area = integral - piece.integral
        end_value = np.sqrt(piece.value**2 + 2 * piece.slope * area)
        return floats(piece.start + 2 * area / (piece.value + end_value))
