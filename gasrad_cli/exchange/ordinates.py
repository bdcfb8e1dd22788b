"""Grey gases between two diffuse grey walls, by discrete ordinates.

Each ray is exact through uniform layers.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array
from gasrad_cli.exchange.radiosity import LEAST_EMISSIVITY
from gasrad_cli.gas.model import LayeredGases

# Thousands of grey gases average out the error of few directions; a handful can afford many.
_FEW_GASES, _MANY_DIRECTIONS, _FEW_DIRECTIONS = 64, 48, 7
_VALUES_AT_ONCE = 300_000


class SlabField(NamedTuple):
    """The net flux toward the second wall at each boundary, and what a pyrometer in each wall sees
    of the other.

    `radiance` (W/(m² sr), along the normal) and `transmissivity` are [seen from the first wall,
    from the second].
    """

    flux: Array
    radiance: Array
    transmissivity: Array


@cache
def _directions(count: int) -> tuple[Array, Array]:
    """1/μ and the weights of 2∫ I μ dμ, by Gauss points in √μ; the normal comes last, with no
    weight.
    """
    nodes, weights = np.polynomial.legendre.leggauss(count)
    root = (nodes + 1) / 2
    return np.append(root**-2, 1.0)[:, None], np.append(2 * root**3 * weights, 0.0)


def _regrouped(groups: Iterable[LayeredGases]) -> Iterator[LayeredGases]:
    """Join small groups, so that each pass over the layers has enough to do in bounded memory."""
    waiting: list[LayeredGases] = []
    for group in groups:
        if sum(part.per_metre.size for part in waiting) >= _VALUES_AT_ONCE:
            yield _joined(waiting)
            waiting = []
        waiting.append(group)
    yield _joined(waiting)


def _joined(groups: list[LayeredGases]) -> LayeredGases:
    return (
        groups[0] if len(groups) == 1 else LayeredGases(*map(np.hstack, zip(*groups, strict=True)))
    )


def _sweep(depth: Array, emission: Array, directions: int) -> tuple[Array, Array, Array]:
    """From one wall onward: all the gases' flux, and each one's transmissivity from the wall, at
    each boundary; and the rays that arrive.
    """
    slant, weights = _directions(directions)
    flux, clear = np.zeros(len(depth) + 1), np.empty((len(depth) + 1, depth.shape[1]))
    clear[0] = 1
    ray, through = np.zeros((len(slant), depth.shape[1])), np.ones((len(slant), depth.shape[1]))
    for layer in range(len(depth)):
        # The floors keep the arithmetic out of the slow range of subnormal numbers.
        passed = np.exp(np.maximum(slant * -depth[layer], -100))
        ray -= emission[layer]
        ray *= passed
        ray += emission[layer]
        through *= passed
        np.maximum(through, 1e-100, out=through)
        flux[layer + 1], clear[layer + 1] = (weights @ ray).sum(), weights @ through
    return flux, clear, ray


def solve_grey_gases(
    groups: Iterable[LayeredGases],
    thickness: Array,
    gas_power: Array,
    wall_power: Array,
    wall_emissivity: Array,
) -> SlabField:
    """Sum the fields of all the grey gases.

    The powers are σT⁴ of each layer and of the two walls.
    """
    total = SlabField(np.zeros(len(thickness) + 1), np.zeros(2), np.zeros(2))
    emissivity = np.maximum(wall_emissivity, LEAST_EMISSIVITY)[:, None]
    for per_metre, shares, wall_shares in _regrouped(groups):
        directions = _MANY_DIRECTIONS if per_metre.shape[1] <= _FEW_GASES else _FEW_DIRECTIONS
        # Everything is solved as its excess over the first wall's σT⁴, so that equilibrium is
        # exact.
        level = wall_shares[0] * wall_power[0]
        depth, emission = per_metre * thickness[:, None], shares * gas_power[:, None] - level
        forward, from_first, forward_rays = _sweep(depth, emission, directions)
        backward, from_second, backward_rays = _sweep(depth[::-1], emission[::-1], directions)
        arriving = np.stack([backward_rays, forward_rays])
        own = emissivity * (wall_shares * wall_power[:, None] - level)
        own += (1 - emissivity) * (_directions(directions)[1] @ arriving)
        returned = (1 - emissivity) * np.minimum(from_first[-1], 1)
        radiosity = (own + returned * own[::-1]) / (1 - returned[0] * returned[1])
        net = forward + from_first @ radiosity[0] - (backward + from_second @ radiosity[1])[::-1]
        normal = np.exp(-depth.sum(axis=0))
        total.flux[:] += net
        total.radiance[:] += (level + arriving[:, -1] + normal * radiosity[::-1]).sum(
            axis=1
        ) / np.pi
        total.transmissivity[:] += wall_shares[::-1] @ normal
    return total
