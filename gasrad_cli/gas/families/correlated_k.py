"""Correlated-k: a Malkmus band of a non-uniform gas, as grey gases that keep their rank from layer
to layer.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from gasrad_cli.arrays import Array, floats

# Intervals, component weights [component, interval], then mean κ and overlap B as [component,
# layer, interval].
Species = tuple["Array | slice", Array, Array, Array]

_RANKS = 12
_LOG_OVERLAPS = np.linspace(np.log(1e-5), np.log(1e5), 93)
# Bins of rank for merging three or more species, finer toward the strong line centres.
_BIN_EDGES = np.concatenate([[0.0], 1 / (1 + np.exp(-np.arange(-3, 10.1, 0.5))), [1.0]])


@cache
def _rank_table() -> tuple[Array, Array]:
    """Quadrature weights in rank g, and ln(κ/κ_mean) at each rank for each tabulated overlap.

    A Malkmus band's κ/κ_mean has the inverse Gaussian distribution of shape B.
    """
    nodes, weights = np.polynomial.legendre.leggauss(_RANKS)
    above = (1 - nodes) / 2
    ranks, weights = 1 - above**3, 1.5 * above**2 * weights
    table = []
    for overlap in np.exp(_LOG_OVERLAPS):
        log_kappa = np.arccosh(1 + 30 / overlap) * np.linspace(-1, 1, 1201)
        density = np.exp(-log_kappa / 2 - overlap * (np.cosh(log_kappa) - 1))
        cumulative = np.cumsum(density) - density / 2
        relative = np.exp(np.interp(ranks, cumulative / density.sum(), log_kappa))
        # The strongest rank makes up the mean, so that a thin gas is exact.
        relative[-1] = max((1 - weights[:-1] @ relative[:-1]) / weights[-1], relative[-2])
        table.append(np.log(relative))
    return weights, np.array(table)


def _ranked(per_metre: Array, overlap: Array, cover: Array) -> tuple[Array, Array]:
    """One species in one interval: κ as [layer, gas] and the gases' weights, its transparent part
    included.
    """
    weights, table = _rank_table()
    position = np.interp(np.log(overlap), _LOG_OVERLAPS, np.arange(len(table)))
    below = np.minimum(position.astype(int), len(table) - 2)
    log_relative = table[below] + (position - below)[..., None] * (table[below + 1] - table[below])
    kappa = np.concatenate(list(per_metre[..., None] * np.exp(log_relative)), axis=-1)
    weights = np.outer(cover, weights).ravel()
    if (window := 1 - cover.sum()) < 1e-12:
        return kappa, weights
    return np.column_stack([kappa, np.zeros(len(kappa))]), np.append(weights, window)


def _merged(kappa: Array, weights: Array) -> tuple[Array, Array]:
    """Sort each layer's gases by κ and average them in fixed bins of rank."""
    order = np.argsort(kappa, axis=1)
    rank = np.pad(np.cumsum(weights[order], axis=1), ((0, 0), (1, 0)))
    integral = np.pad(
        np.cumsum(np.take_along_axis(kappa * weights, order, 1), axis=1), ((0, 0), (1, 0))
    )
    at_edges = np.array(
        [np.interp(_BIN_EDGES, g, total) for g, total in zip(rank, integral, strict=True)]
    )
    return floats(np.maximum(np.diff(at_edges), 0) / np.diff(_BIN_EDGES)), np.diff(_BIN_EDGES)


def correlated_k(species: Sequence[Species], soot: Array) -> Iterator[tuple[Array, Array]]:
    """For each interval, κ as [layer, gas] and the gases' weights.

    Lines of different species overlap at random.
    """
    layers, intervals = soot.shape
    positions = [
        {int(i): place for place, i in enumerate(np.arange(intervals)[own])} for own, *_ in species
    ]
    for interval in range(intervals):
        kappa, weights = soot[:, interval, None], np.ones(1)
        # The leading species come last, so that only minor ones are ever merged.
        for (_, cover, per_metre, overlap), position in zip(
            species[::-1], positions[::-1], strict=True
        ):
            if (place := position.get(interval)) is None:
                continue
            if len(weights) > len(_BIN_EDGES):
                kappa, weights = _merged(kappa, weights)
            own_kappa, own_weights = _ranked(
                per_metre[..., place], overlap[..., place], cover[:, place]
            )
            kappa = (kappa[:, :, None] + own_kappa[:, None, :]).reshape(layers, -1)
            weights = np.outer(weights, own_weights).ravel()
        yield kappa, weights
