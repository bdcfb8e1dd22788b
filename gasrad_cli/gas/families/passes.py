"""Turns a band model's absorptivity over 1, 2, 3, ... crossings of an enclosure into equivalent
grey gases.

Radiation that has crossed the gas once has lost the centres of the lines, so a band is not grey to
its reflections. But a(T, nL) is a sum of exponentials in n. Matching such a sum at a ladder of pass
counts gives grey gases whose balances add up to the sum over all reflections, however slowly that
converges. One gas's share may be negative; only the sum has meaning.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from gasrad_cli.arrays import Array, ratio
from gasrad_cli.gas.model import GreyGases

# The ladder is 1, 2, 3, 4, 8, 16, ... up to a power of two within these.
_LOWEST_TOP, _HIGHEST_TOP = 5, 30


@cache
def _ladder(top: int) -> tuple[Array, Array, Array]:
    """Pass counts, the gases' transmissivities (the window first), and the map from absorptivities
    to shares.
    """
    counts = np.append([1.0, 2.0, 3.0], 2.0 ** np.arange(2, top + 1))
    # Four more gases than counts, and the smallest solution: a square system is too
    # ill-conditioned.
    depths = np.geomspace(0.1 / counts[-1], 4.0, len(counts) + 4)
    to_shares = np.linalg.pinv(-np.expm1(-np.outer(depths, counts)))
    return counts, np.exp(-np.append(0.0, depths)), to_shares


def equivalent_grey_gases(
    absorptivities_over: Callable[[Array], Callable[[Array], Array]], states: int, passes: float
) -> GreyGases:
    """`absorptivities_over(counts)(source)` gives a(source, n L) for each count n, along the last
    axis.
    """
    counts, transmissivity, to_shares = _ladder(
        min(max(math.ceil(math.log2(passes)), _LOWEST_TOP), _HIGHEST_TOP)
    )
    absorptivities = absorptivities_over(counts)

    def shares(source: Array) -> Array:
        absorbing = absorptivities(source) @ to_shares
        return np.concatenate([1 - absorbing.sum(axis=-1, keepdims=True), absorbing], axis=-1)

    return GreyGases(np.broadcast_to(transmissivity, (states, len(transmissivity))), shares)


def band_means(
    edges: Array, cuts: Array, shares: Callable[[Array], Array], absorptance: Array
) -> Callable[[Array], Array]:
    """A source's absorptivity within each band between the `cuts` [state, cut], as [..., state,
    band, count].

    `absorptance` is [state, count, interval], between `edges` of [state or 1, interval + 1].
    """
    lower, width = edges[:, None, :-1], np.diff(edges)[:, None]
    below = np.clip(ratio(cuts[..., None] - lower, width), 0, 1)
    inside = np.diff(below, axis=1, prepend=0, append=1)

    def means(source: Array) -> Array:
        weights = shares(source)[..., None, :] * inside
        return ratio(weights @ absorptance.transpose(0, 2, 1), weights.sum(axis=-1, keepdims=True))

    return means
