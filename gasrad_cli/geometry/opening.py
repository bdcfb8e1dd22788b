"""The share of the radiation that passes an opening in a thick wall whose sides reradiate.

With F(s) the view factor between two sections s apart, that share is the least value of
∬F(|x − y|) dμ dμ, over all ways μ in which the emissive power can fall from one end to the other.
A step at each end and a straight line between them is enough (DeMarcus 1957).
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from gasrad_cli.arrays import Array, floats


def _passing(facing: Callable[[Array], Array], thickness: Array) -> Array:
    nodes, weights = np.polynomial.legendre.leggauss(32)
    root = (nodes[:, None] + 1) / 2
    depth, weights = root**3, 1.5 * root**2 * weights[:, None]
    thickness = np.maximum(thickness, 1e-9)
    seen = facing(depth * thickness)
    steps = (1 + facing(thickness)) / 2
    mixed, line = (weights * seen).sum(axis=0), (2 * weights * (1 - depth) * seen).sum(axis=0)
    apart = steps + line - 2 * mixed
    return floats(np.minimum(steps - (steps - mixed) ** 2 / np.maximum(apart, 1e-12), 1))


def through_circle(diameter: Array, thickness: Array) -> Array:
    """
    >>> round(float(through_circle(np.ones(1), np.ones(1))[0]), 3)  # Clausing's factor
    0.514
    """
    return _passing(lambda gap: (diameter / (gap + np.hypot(gap, diameter))) ** 2, thickness)


def through_rectangle(width: Array, height: Array, thickness: Array) -> Array:
    """The sides have one temperature at each depth."""

    def facing(gap: Array) -> Array:
        x, y = width / gap, height / gap
        across, up = np.hypot(1, x), np.hypot(1, y)
        terms = np.log1p((x * y) ** 2 / (1 + x**2 + y**2)) / 2
        terms += x * (up * np.arctan(x / up) - np.arctan(x)) + y * (
            across * np.arctan(y / across) - np.arctan(y)
        )
        return floats(2 * terms / (np.pi * x * y))

    return _passing(facing, thickness)
