"""Gathers the thousands of grey gases of a band model into a few that stand for them.

Gases are grouped once, by how alike their coefficients are in a few typical states, and keep their
group in every state. A group's share of a black body is then a true share of the spectrum, the
same for any composition. So equal temperatures exchange no heat, however uneven the gas.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, chunks, floats, ratio, take
from gasrad_cli.gas.model import Resolution, Spectrum
from gasrad_cli.gas.planck import interval_shares
from gasrad_cli.gas.state import GasState

_TYPICAL_STATES = 12
_STATES_AT_ONCE = 256


class _Scale(NamedTuple):
    """Averages κ arithmetically where the gas is thin, harmonically where it is opaque, and in
    its logarithm between.
    """

    thin: float
    opaque: float

    def of(self, per_metre: Array) -> Array:
        return floats(np.log((per_metre + self.thin) / (per_metre + self.opaque)))

    def inverse(self, value: Array) -> Array:
        share = np.exp(np.minimum(value, -1e-12))
        per_metre = (share * self.opaque - self.thin) / (1 - share)
        return np.where(per_metre > 1e-9 * self.thin, per_metre, 0)


def bisected(points: Array, weights: Array, labels: Array, most: int, spread: float) -> Array:
    """Labels for `points` [point, dimension], found by halving the group with the most scatter.

    It starts from `labels`, and stops at `most` groups, or once the weighted variance left within
    them is below `spread`.
    """
    heap: list[tuple[float, int, Array, Array]] = []

    def add(label: int, members: Array) -> float:
        own = weights[members]
        apart = points[members] - own @ points[members] / max(own.sum(), 1e-300)
        variances, axes = np.linalg.eigh((apart.T * own) @ apart)
        above = apart @ axes[:, -1] > 0
        scatter = variances.sum() if 0 < above.sum() < len(members) else 0.0
        heapq.heappush(heap, (-scatter, label, members, above))
        return float(scatter)

    labels = np.unique(labels, return_inverse=True)[1]
    left = sum(add(label, np.flatnonzero(labels == label)) for label in range(labels.max() + 1))
    while len(heap) < most and left > spread and heap[0][0] < 0:
        lost, label, members, above = heapq.heappop(heap)
        labels[members[above]] = new_label = len(heap) + 1
        left += lost + add(new_label, members[above]) + add(label, members[~above])
    return np.asarray(labels)


def _typical(gas: GasState) -> GasState:
    """A few of the states, spread over their temperatures and compositions."""
    amounts = [*gas.fractions.values(), gas.soot]
    relative = [np.log(ratio(own, own.max()) + 0.03) for own in amounts]
    points = np.column_stack([3 * np.log(gas.temperature), *relative])
    count = len(points)
    labels = bisected(points, np.full(count, 1 / count), np.zeros(count), _TYPICAL_STATES, 1e-6)
    chosen = []
    for label in range(labels.max() + 1):
        members = np.flatnonzero(labels == label)
        apart = points[members] - points[members].mean(axis=0)
        chosen.append(members[np.square(apart).sum(axis=1).argmin()])
    return take(gas, np.array(chosen))


def grouped_spectrum(
    gases_of: Callable[[GasState], Iterable[tuple[Array, Array]]],
    edges: Array,
    gas: GasState,
    resolution: Resolution,
) -> Spectrum:
    """`gases_of` gives, for each interval between `edges`, κ as [state, gas] and the gases'
    weights.
    """
    scale = _Scale(0.2 / resolution.longest, 3 / resolution.shortest)
    # An interval that a wall's bands cut is counted as its parts.
    part_edges = np.union1d(edges, [cut for cut in resolution.cuts if cut < edges[-1]])
    interval = np.searchsorted(edges, part_edges[:-1], side="right") - 1
    band = np.searchsorted(resolution.cuts, part_edges[:-1], side="right")
    sources = np.maximum(resolution.sources, 1)
    importance = np.average(interval_shares(part_edges, sources), axis=0, weights=sources**2)

    typical = list(gases_of(_typical(gas)))
    counts = [len(typical[own][1]) for own in interval]
    part = np.repeat(np.arange(len(interval)), counts)
    cover = np.concatenate([typical[own][1] for own in interval])
    points = scale.of(np.hstack([typical[own][0] for own in interval]).T)
    weights = cover * np.maximum(importance[part], 1e-30)
    points /= np.sqrt(points.shape[1])
    labels = bisected(points, weights, band[part], resolution.most_gases, resolution.spread)

    groups = labels.max() + 1
    covered = np.bincount(part * groups + labels, cover, len(interval) * groups)
    covered = covered.reshape(-1, groups)
    weights /= np.bincount(labels, weights)[labels]
    averages = [
        _averaging(labels[own], weights[own])
        for own in np.split(np.arange(len(part)), np.cumsum(counts)[:-1])
    ]
    parts_of = [np.flatnonzero(interval == own) for own in range(len(typical))]

    def coefficients(states: GasState) -> Array:
        found = np.empty((len(states.temperature), groups))
        for rows in chunks(len(found), _STATES_AT_ONCE):
            total = np.zeros((groups, rows.stop - rows.start))
            for parts, (per_metre, _) in zip(parts_of, gases_of(take(states, rows)), strict=True):
                scaled = scale.of(per_metre).T
                for present, matrix in (averages[own] for own in parts):
                    total[present] += matrix.T @ scaled
            found[rows] = scale.inverse(total).T
        return found

    bands = np.zeros(groups, dtype=int)
    bands[labels] = band[part]
    return Spectrum(
        coefficients, lambda source: floats(interval_shares(part_edges, source) @ covered), bands
    )


def _averaging(labels: Array, weights: Array) -> tuple[Array, Array]:
    """The groups that one part's gases belong to, and the matrix that sums the gases into those."""
    present, place = np.unique(labels, return_inverse=True)
    matrix = np.zeros((len(labels), len(present)))
    matrix[np.arange(len(labels)), place] = weights
    return present, matrix
