"""A row of tubes before refractory, as one equivalent plane."""

from __future__ import annotations

from functools import cache
from itertools import product

import numpy as np

from gasrad_cli.arrays import Array, floats

WIDEST_PITCH = 100
_STEPS, _STRIPS, _RAYS, _NEIGHBOURS = 40, 60, 200, 8
# In diameters. From this gap on, the gas is taken to flow round the tubes.
_OPEN_GAP = 0.25


def interception(relative_pitch: Array) -> Array:
    """F (2 − F): the share of the radiation on the plane that reaches the tubes, directly or off
    the refractory.

    F = 1 − sqrt(1 − 1/x²) + atan(sqrt(x² − 1))/x, with x = pitch/D.

    >>> round(float(interception(np.array(1.7))), 3)
    0.935
    """
    gap = np.sqrt(relative_pitch**2 - 1)
    direct = 1 + (np.arctan(gap) - gap) / relative_pitch
    return floats(direct * (2 - direct))


def tube_area_ratio(relative_pitch: Array, rows: Array | int = 1) -> Array:
    """The tubes' whole outer area over that of their plane."""
    return floats(rows * np.pi / relative_pitch)


def swept_area_ratio(relative_pitch: Array, rows: Array) -> Array:
    """The part of that which the gas reaches: the front half of tangent tubes, and all of it
    once the gaps are open.
    """
    openness = np.minimum((relative_pitch - 1) / _OPEN_GAP, 1)
    return tube_area_ratio(relative_pitch, 0.5 + (rows - 0.5) * openness)


def hottel_emissivity(tube_emissivity: Array, relative_pitch: Array) -> Array:
    """1/ε_plane = 1/(F (2 − F)) + (pitch/πD)(1/ε_tube − 1), for one row.

    It takes a tube to be lit evenly.
    """
    return tube_emissivity * _hottel_gain(tube_emissivity, relative_pitch)


def _hottel_gain(emissivity: Array, pitch: Array) -> Array:
    return floats(
        1 / (emissivity / interception(pitch) + (1 - emissivity) / tube_area_ratio(pitch))
    )


def plane_emissivity(tube_emissivity: Array, relative_pitch: Array, rows: Array) -> Array:
    """Of one row, or two on equilateral triangles, with every reflection between the tubes.

    The arguments broadcast. The ratio to Hottel's formula is interpolated between fixed pitches.
    """
    emissivity, pitch, rows = np.broadcast_arrays(tube_emissivity, relative_pitch, rows)
    place = _STEPS * np.sqrt((1 - 1 / pitch) / (1 - 1 / WIDEST_PITCH))
    below, result = np.minimum(place.astype(int), _STEPS - 1), np.zeros(pitch.shape)
    for step, count in set(zip(below.ravel().tolist(), rows.ravel().tolist(), strict=True)):
        own = (below == step) & (rows == count)
        low, high = (_correction(emissivity[own], node, int(count)) for node in (step, step + 1))
        result[own] = low + (place[own] - step) * (high - low)
    return floats(np.minimum(result * hottel_emissivity(emissivity, pitch), 1))


def _correction(emissivity: Array, node: int, rows: int) -> Array:
    pitch = 1 / (1 - (node / _STEPS) ** 2 * (1 - 1 / WIDEST_PITCH))
    returns, weights = _modes(pitch, rows)
    gain = (weights / (1 - (1 - emissivity[:, None]) * returns)).sum(axis=1)
    return floats(gain / _hottel_gain(emissivity, floats(pitch)))


@cache
def _modes(pitch: float, rows: int) -> tuple[Array, Array]:
    """The tubes' irradiation, over the plane's, is Σ weight/(1 − ρ × return), for a
    reflectivity ρ.
    """
    between, front, back = _strip_views(pitch, rows)
    strip = np.pi / (_STRIPS * pitch)
    # The refractory returns evenly all that reaches it.
    lit = front + (1 - strip * front.sum()) * back
    returns, modes = np.linalg.eigh((between + between.T) / 2 + strip * np.outer(back, back))
    return np.minimum(returns, 1 - 1e-9), strip * modes.sum(axis=0) * (lit @ modes)


def _strip_views(pitch: float, rows: int) -> tuple[Array, Array, Array]:
    """The view factors from each strip of a tube of unit diameter: to each strip, to the
    furnace and to the refractory.
    """
    centres = np.array([0, pitch * np.exp(-1j * np.pi / 3)])[:rows]
    normal = np.tile(np.exp(2j * np.pi * (np.arange(_STRIPS) + 0.5) / _STRIPS), rows)[:, None]
    start = np.repeat(centres, _STRIPS)[:, None] + normal / 2
    heading = normal * np.exp(1j * np.arcsin(2 * (np.arange(_RAYS) + 0.5) / _RAYS - 1))
    nearest, target = np.full(heading.shape, np.inf), rows * _STRIPS + (heading.imag < 0)
    for row, shift in product(range(rows), range(-_NEIGHBOURS, _NEIGHBOURS + 1)):
        centre = centres[row] + shift * pitch
        ahead = (centre - start) * heading.conj()
        distance = ahead.real - np.sqrt(np.maximum(0.25 - ahead.imag**2, 0))
        hit = (np.abs(ahead.imag) < 0.5) & (ahead.real > 0) & (distance < nearest)
        turn = np.angle((start + distance * heading)[hit] - centre) / (2 * np.pi) % 1
        nearest[hit], target[hit] = (
            distance[hit],
            row * _STRIPS + (turn * _STRIPS).astype(int) % _STRIPS,
        )
    views = np.array([np.bincount(own, minlength=rows * _STRIPS + 2) for own in target]) / _RAYS
    return views[:, :-2], views[:, -2], views[:, -1]
