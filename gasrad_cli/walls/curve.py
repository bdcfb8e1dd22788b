"""A property against temperature, or a setting against time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gasrad_cli.arrays import Array, Values, floats


@dataclass(frozen=True)
class Curve:
    """Straight lines between `values` [state, knot] at rising `knots`, and level beyond them.

    Arguments and results are [state, any].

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
    def _pieces(self) -> tuple[Array, Array, Array]:
        """The knots, and at each the slope that follows and the integral so far."""
        knots, none = floats(self.knots), np.zeros((len(self.values), 1))
        areas = (self.values[:, 1:] + self.values[:, :-1]) / 2 * np.diff(knots)
        slopes = np.diff(self.values) / np.diff(knots)
        return knots, np.hstack([slopes, none]), np.hstack([none, np.cumsum(areas, axis=1)])

    def _from(self, piece: Array) -> tuple[Array, Array, Array, Array]:
        """The knot, value, slope and integral where each piece starts; piece −1 lies before the
        first knot.
        """
        (knots, slopes, areas), at = self._pieces, np.maximum(piece, 0)
        state = np.arange(len(self.values))[:, None]
        return knots[at], self.values[state, at], slopes[state, at] * (piece >= 0), areas[state, at]

    def at(self, place: Array) -> Array:
        knot, value, slope, _ = self._from(np.searchsorted(self._pieces[0], place, "right") - 1)
        return floats(value + slope * (place - knot))

    def integral(self, place: Array) -> Array:
        """From the first knot."""
        knot, value, slope, area = self._from(np.searchsorted(self._pieces[0], place, "right") - 1)
        return floats(area + (place - knot) * (value + slope * (place - knot) / 2))

    def place_of(self, integral: Array) -> Array:
        """Where a positive curve's integral has this value."""
        piece = (self._pieces[2][:, None] <= integral[..., None]).sum(axis=-1) - 1
        knot, value, slope, area = self._from(piece)
        rest = integral - area
        return floats(knot + 2 * rest / (value + np.sqrt(value**2 + 2 * slope * rest)))
