"""Correlated-k: the Malkmus bands of a non-uniform gas, as grey gases.

Within a band, the spectrum is sorted by absorption coefficient. Each rank g in that order is taken
to be the same wavenumbers in every layer, and so acts as one grey gas.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, chunks
from gasrad_cli.gas.families.lines import Absorber

_RANKS = 12
# In states times intervals: few states take several intervals at once.
_RANKED_AT_ONCE = 1024
_CLEAR = -1
_LOG_OVERLAPS = np.linspace(np.log(1e-5), np.log(1e5), 93)
# The distribution of ln κ is summed at this many points, out to where it has fallen by e⁻³⁰.
_DISTRIBUTION_POINTS = 1201
_TAIL_EXPONENT = 30
# A transparent part smaller than this share of an interval is only rounding.
_LEAST_WINDOW = 1e-12
# Bins of rank for merging three or more species, finer toward the strong line centres.
_BIN_EDGES = np.concatenate([[0.0], 1 / (1 + np.exp(-np.arange(-3, 10.1, 0.5))), [1.0]])

# From the mean κ and the overlap's position among the rows of a table of ln(κ/κ_mean), both as
# [component, state], and that table: κ as [state, component and rank].
Ranking = Callable[[Array, Array, Array], Array]


class KDistribution(NamedTuple):
    """The grey gases of one interval: κ (1/m) as [state, gas], and each one's share of it."""

    per_metre: Array
    weights: Array


class Factors(NamedTuple):
    """An interval's grey gases before their last overlap, which makes them many times as many."""

    minor: KDistribution
    leading: KDistribution

    def overlapped(self) -> KDistribution:
        return _overlapped(self.minor, self.leading)


class Mixture(NamedTuple):
    """The species' lines, the leading species first; and soot's κ (1/m) as [state, interval]."""

    absorbers: Sequence[Absorber]
    soot: Array


def correlated_k(mixture: Mixture) -> Iterator[KDistribution]:
    """The grey gases of each interval in turn. Lines of different species overlap at random."""
    return (factors.overlapped() for factors in factored_k(mixture, _by_rank))


def factored_k(mixture: Mixture, ranking: Ranking) -> Iterator[Factors]:
    """The factors of each interval in turn."""
    states, intervals = mixture.soot.shape
    # The leading species come last, so that only minor ones are ever merged.
    absorbers = mixture.absorbers[::-1]
    ranked = [_ranked(absorber, intervals, ranking) for absorber in absorbers]
    clear = KDistribution(np.zeros((states, 1)), np.ones(1))
    for interval in range(intervals):
        factors = Factors(KDistribution(mixture.soot[:, interval, None], np.ones(1)), clear)
        for gases in map(next, ranked):
            if gases is None:
                continue
            minor = factors.minor if factors.leading is clear else factors.overlapped()
            if len(minor.weights) > len(_BIN_EDGES):
                minor = _merged(minor)
            factors = Factors(minor, gases)
        yield factors


@cache
def _rank_table() -> tuple[Array, Array]:
    """Quadrature weights in rank g, and ln(κ/κ_mean) as [tabulated overlap, rank].

    A Malkmus band's κ/κ_mean has the inverse Gaussian distribution of shape B.
    """
    nodes, gauss_weights = np.polynomial.legendre.leggauss(_RANKS)
    # g = 1 − s³ crowds the ranks toward the strong line centres.
    s = (1 - nodes) / 2
    ranks = 1 - s**3
    weights = 1.5 * s**2 * gauss_weights
    table = []
    for overlap in np.exp(_LOG_OVERLAPS):
        tail = np.arccosh(1 + _TAIL_EXPONENT / overlap)
        log_kappa = tail * np.linspace(-1, 1, _DISTRIBUTION_POINTS)
        density = np.exp(-log_kappa / 2 - overlap * (np.cosh(log_kappa) - 1))
        cumulative = np.cumsum(density) - density / 2
        relative = np.exp(np.interp(ranks, cumulative / density.sum(), log_kappa))
        # The strongest rank makes up the mean, so that a thin gas is exact.
        rest_of_mean = 1 - weights[:-1] @ relative[:-1]
        relative[-1] = max(rest_of_mean / weights[-1], relative[-2])
        table.append(np.log(relative))
    return weights, np.array(table)


def _by_rank(mean: Array, position: Array, table: Array) -> Array:
    """The `Ranking` in numpy."""
    below = np.minimum(position.astype(int), len(table) - 2)
    log_relative = table[below] + (position - below)[..., None] * (table[below + 1] - table[below])
    return np.concatenate(list(mean[..., None] * np.exp(log_relative)), axis=-1)


def _ranked(absorber: Absorber, intervals: int, ranking: Ranking) -> Iterator[KDistribution | None]:
    """One species in each interval: a gas for each component and rank, or None if it is clear."""
    _, table = _rank_table()
    step = _LOG_OVERLAPS[1] - _LOG_OVERLAPS[0]
    components, states, absorbing = absorber.per_metre.shape
    # Each interval's place along the absorber's last axis.
    column_of = np.full(intervals, _CLEAR)
    column_of[absorber.intervals] = np.arange(absorbing)
    for some in chunks(intervals, _RANKED_AT_ONCE // states):
        columns = column_of[some][column_of[some] != _CLEAR]
        mean = absorber.per_metre[..., columns].swapaxes(1, 2).reshape(components, -1)
        overlap = absorber.overlap[..., columns].swapaxes(1, 2).reshape(components, -1)
        position = np.clip((np.log(overlap) - _LOG_OVERLAPS[0]) / step, 0, len(table) - 1)
        per_metre = ranking(mean, position, table)
        rows = chunks(len(per_metre), states)
        for column in column_of[some].tolist():
            if column == _CLEAR:
                yield None
            else:
                yield _with_window(per_metre[next(rows)], absorber.weights[:, 0, column])


def _with_window(per_metre: Array, component_weights: Array) -> KDistribution:
    """An interval's gases, and the transparent rest that its components leave."""
    rank_weights, _ = _rank_table()
    weights = np.outer(component_weights, rank_weights).ravel()
    window = 1 - component_weights.sum()
    if window >= _LEAST_WINDOW:
        per_metre = np.column_stack([per_metre, np.zeros(len(per_metre))])
        weights = np.append(weights, window)
    return KDistribution(per_metre, weights)


def _overlapped(first: KDistribution, second: KDistribution) -> KDistribution:
    """Random overlap: for every pair of gases, the coefficients add and the weights multiply."""
    pairs = first.per_metre[:, :, None] + second.per_metre[:, None, :]
    weights = np.outer(first.weights, second.weights)
    return KDistribution(pairs.reshape(len(pairs), -1), weights.ravel())


def _merged(gases: KDistribution) -> KDistribution:
    """Fewer gases: each state's are sorted by κ, and averaged in fixed bins of rank."""
    order = np.argsort(gases.per_metre, axis=1)
    ranks = _running_total(gases.weights[order])
    integrals = _running_total(np.take_along_axis(gases.per_metre * gases.weights, order, axis=1))
    at_edges = [
        np.interp(_BIN_EDGES, rank, integral)
        for rank, integral in zip(ranks, integrals, strict=True)
    ]
    widths = np.diff(_BIN_EDGES)
    return KDistribution(np.maximum(np.diff(at_edges), 0) / widths, widths)


def _running_total(values: Array) -> Array:
    """The cumulative sum along each row, starting from zero."""
    return np.pad(np.cumsum(values, axis=1), ((0, 0), (1, 0)))
