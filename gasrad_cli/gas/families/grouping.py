"""Gathers the thousands of grey gases of a band model into a few that stand for them.

Gases are grouped once, by how alike their coefficients are in a few typical states, and keep their
group in every state. A group's share of a black body is then a true share of the spectrum, the
same for any composition. So equal temperatures exchange no heat, however uneven the gas.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, chunks, floats, ratio, take
from gasrad_cli.gas.families.correlated_k import Mixture, correlated_k
from gasrad_cli.gas.model import Resolution, Spectrum
from gasrad_cli.gas.planck import interval_shares
from gasrad_cli.gas.state import MODELLED_SPECIES, GasState
from gasrad_cli.lazy import if_installed

_STATES_AT_ONCE = 256
# Fewer states are done sooner than numba loads.
_FEWEST_STATES_COMPILED = 1500

# Typical states are chosen by 3 ln T and, for each species and soot, ln(x/x_max + 0.03). The floor
# makes all traces alike. States that differ by less than the spread count as one.
_TYPICAL_STATES = 12
_TEMPERATURE_WEIGHT = 3
_TRACE_FLOOR = 0.03
_SAME_STATE_SPREAD = 1e-6

# Groups serve another gas whose temperatures and amounts differ by no more than these shares.
# A hot flue gas has traces of CO, which vary far more and matter little.
_LIKE_HEAT = 0.1
_LIKE_AMOUNT = 0.25
_TRACE = 1e-3

# A gas is thin below this optical depth over the longest path, and opaque above that over the
# shortest.
_THIN_DEPTH = 0.2
_OPAQUE_DEPTH = 3
# These keep rounding from making a coefficient infinite, or a window not quite clear.
_HIGHEST_SCALED = -1e-12
_CLEAR_SHARE_OF_THIN = 1e-9

# These keep every weight above zero, even where no source emits.
_COLDEST_SOURCE = 1
_LEAST_IMPORTANCE = 1e-30
_LEAST_TOTAL_WEIGHT = 1e-300


class Scale(NamedTuple):
    """The scale on which coefficients are compared and averaged: ln((κ + thin)/(κ + opaque)).

    A mean on it is arithmetic where the gas is thin, harmonic where it is opaque, and geometric
    between.
    """

    thin: float
    opaque: float

    def of(self, per_metre: Array) -> Array:
        return floats(np.log((per_metre + self.thin) / (per_metre + self.opaque)))

    def inverse(self, scaled: Array) -> Array:
        quotient = np.exp(np.minimum(scaled, _HIGHEST_SCALED))
        per_metre = (quotient * self.opaque - self.thin) / (1 - quotient)
        return np.where(per_metre > _CLEAR_SHARE_OF_THIN * self.thin, per_metre, 0)


class _Group(NamedTuple):
    """Some points, and those on one side of the plane that would best halve them.

    The scatter is stored negated, so that the group with the most comes first in a heap.
    """

    minus_scatter: float
    label: int
    members: Array
    is_above: Array

    @property
    def scatter(self) -> float:
        return -self.minus_scatter


class Averaging(NamedTuple):
    """The groups that some gases belong to, and each gas's weight in them as [gas, group]."""

    groups: Array
    weights: Array


class Grouping(NamedTuple):
    """Which of a band model's gases each group has, and what they were grouped for.

    `cover` is the share of each part of the spectrum that each group covers, as [part, group].
    `averagings` are by interval, and `band` is each group's among the walls' bands.
    """

    gas: GasState
    resolution: Resolution
    mixture_of: Callable[[GasState], Mixture]
    scale: Scale
    part_edges: Array
    cover: Array
    averagings: list[list[Averaging]]
    band: Array

    def suits(self, gas: GasState, resolution: Resolution) -> bool:
        """Whether the states and paths are so like its own that new groups would be no better."""
        if resolution.cuts != self.resolution.cuts:
            return False
        if resolution.most_gases != self.resolution.most_gases:
            return False
        if any(gas.contains(name) and not self.gas.contains(name) for name in MODELLED_SPECIES):
            return False
        temperatures = _temperatures(gas, resolution)
        if not np.allclose(temperatures, _temperatures(self.gas, self.resolution), _LIKE_HEAT):
            return False
        if not np.allclose(_fractions(gas), _fractions(self.gas), _LIKE_AMOUNT, _TRACE):
            return False
        amounts = _amounts(gas, resolution)
        return np.allclose(amounts, _amounts(self.gas, self.resolution), _LIKE_AMOUNT, atol=0)


def _temperatures(gas: GasState, resolution: Resolution) -> list[float]:
    return [gas.temperature.min(), gas.temperature.max(), resolution.sources.max()]


def _amounts(gas: GasState, resolution: Resolution) -> list[float]:
    """What else the optical depths are made of."""
    return [gas.pressure.mean(), gas.soot.mean(), resolution.shortest, resolution.longest]


def _fractions(gas: GasState) -> list[float]:
    return [gas.fraction(species).mean() for species in MODELLED_SPECIES]


def grouped_spectrum(
    mixture_of: Callable[[GasState], Mixture],
    edges: Array,
    gas: GasState,
    resolution: Resolution,
) -> Spectrum:
    """A few grey gases that stand for a band model's, in states like those of `gas`.

    `mixture_of` gives what absorbs in each interval between the `edges` (1/cm).
    """
    grouping = resolution.grouping
    if grouping is None or not grouping.suits(gas, resolution):
        grouping = _grouped(mixture_of, edges, gas, resolution._replace(grouping=None))
    group_count = len(grouping.band)

    def coefficients(states: GasState) -> Array:
        per_metre = np.empty((len(states.temperature), group_count))
        is_field = len(per_metre) >= _FEWEST_STATES_COMPILED
        compiled = if_installed("gasrad_cli.gas.families.compiled_means") if is_field else None
        group_means = compiled.group_means if compiled else _group_means
        at_once = compiled.STATES_AT_ONCE if compiled else _STATES_AT_ONCE
        for rows in chunks(len(per_metre), at_once):
            mixture = grouping.mixture_of(take(states, rows))
            mean = group_means(mixture, grouping.averagings, grouping.scale, group_count)
            per_metre[rows] = grouping.scale.inverse(mean).T
        return per_metre

    def shares(source: Array) -> Array:
        return floats(interval_shares(grouping.part_edges, source) @ grouping.cover)

    return Spectrum(coefficients, shares, grouping.band, grouping)


def _grouped(
    mixture_of: Callable[[GasState], Mixture],
    edges: Array,
    gas: GasState,
    resolution: Resolution,
) -> Grouping:
    scale = Scale(_THIN_DEPTH / resolution.longest, _OPAQUE_DEPTH / resolution.shortest)

    # An interval that a wall's bands cut is counted as its parts.
    part_edges = np.union1d(edges, [cut for cut in resolution.cuts if cut < edges[-1]])
    interval_of_part = np.searchsorted(edges, part_edges[:-1], side="right") - 1
    band_of_part = np.searchsorted(resolution.cuts, part_edges[:-1], side="right")
    part_count = len(interval_of_part)
    sources = np.maximum(resolution.sources, _COLDEST_SOURCE)
    importance = np.average(interval_shares(part_edges, sources), axis=0, weights=sources**2)

    # Each grey gas of each part is a point, whose coordinates are its κ in the typical states.
    by_interval = list(correlated_k(mixture_of(_typical_states(gas))))
    by_part = [by_interval[interval] for interval in interval_of_part]
    gas_counts = [len(gases.weights) for gases in by_part]
    part_of_gas = np.repeat(np.arange(part_count), gas_counts)
    band_of_gas = band_of_part[part_of_gas]
    share_of_part = np.concatenate([gases.weights for gases in by_part])
    points = scale.of(np.hstack([gases.per_metre for gases in by_part]).T)
    points /= np.sqrt(points.shape[1])
    weights = share_of_part * np.maximum(importance[part_of_gas], _LEAST_IMPORTANCE)
    group_of_gas = _bisected(points, weights, band_of_gas, resolution.most_gases, resolution.spread)
    group_count = group_of_gas.max() + 1

    band_of_group = np.zeros(group_count, dtype=int)
    band_of_group[group_of_gas] = band_of_gas
    cover = np.zeros((part_count, group_count))
    np.add.at(cover, (part_of_gas, group_of_gas), share_of_part)

    # A group's κ is the weighted mean of its gases', summed interval by interval.
    weight_in_group = weights / np.bincount(group_of_gas, weights)[group_of_gas]
    averagings: list[list[Averaging]] = [[] for _ in by_interval]
    members_by_part = np.split(np.arange(len(weights)), np.cumsum(gas_counts)[:-1])
    for interval, members in zip(interval_of_part, members_by_part, strict=True):
        averagings[interval].append(_averaging(group_of_gas[members], weight_in_group[members]))
    return Grouping(
        gas, resolution, mixture_of, scale, part_edges, cover, averagings, band_of_group
    )


def _group_means(
    mixture: Mixture, averagings: Sequence[Sequence[Averaging]], scale: Scale, group_count: int
) -> Array:
    """Each group's mean κ on the scale, as [group, state]. `averagings` are by interval."""
    mean = np.zeros((group_count, len(mixture.soot)))
    for parts, gases in zip(averagings, correlated_k(mixture), strict=True):
        scaled = scale.of(gases.per_metre).T
        for part in parts:
            mean[part.groups] += part.weights.T @ scaled
    return mean


def _averaging(group_of_gas: Array, weight_in_group: Array) -> Averaging:
    groups, column_of_gas = np.unique(group_of_gas, return_inverse=True)
    weights = np.zeros((len(group_of_gas), len(groups)))
    weights[np.arange(len(group_of_gas)), column_of_gas] = weight_in_group
    return Averaging(groups, weights)


def _typical_states(gas: GasState) -> GasState:
    """A few of the states, spread over their temperatures and compositions."""
    coordinates = [_TEMPERATURE_WEIGHT * np.log(gas.temperature)]
    for fraction in (*gas.fractions.values(), gas.soot):
        coordinates.append(np.log(ratio(fraction, fraction.max()) + _TRACE_FLOOR))
    points = np.column_stack(coordinates)
    equal_weights = np.full(len(points), 1 / len(points))
    one_group = np.zeros(len(points))
    labels = _bisected(points, equal_weights, one_group, _TYPICAL_STATES, _SAME_STATE_SPREAD)

    most_central = []
    for label in range(labels.max() + 1):
        members = np.flatnonzero(labels == label)
        offsets = points[members] - points[members].mean(axis=0)
        most_central.append(members[np.square(offsets).sum(axis=1).argmin()])
    return take(gas, np.array(most_central))


def _bisected(points: Array, weights: Array, labels: Array, most: int, spread: float) -> Array:
    """A group's label for each of the `points` [point, dimension].

    Starting from `labels`, the group with the most scatter is halved across its principal axis.
    That stops at `most` groups, or once the weighted variance left within them is below `spread`.
    """
    heap: list[_Group] = []

    def add_group(label: int, members: Array) -> float:
        """Put these points on the heap as one group, and give their scatter."""
        member_weights = weights[members]
        centre = member_weights @ points[members] / max(member_weights.sum(), _LEAST_TOTAL_WEIGHT)
        offsets = points[members] - centre
        variances, axes = np.linalg.eigh((offsets.T * member_weights) @ offsets)
        is_above = offsets @ axes[:, -1] > 0
        can_be_halved = is_above.any() and not is_above.all()
        scatter = float(variances.sum()) if can_be_halved else 0.0
        heapq.heappush(heap, _Group(-scatter, label, members, is_above))
        return scatter

    _, labels = np.unique(labels, return_inverse=True)
    total_scatter = 0.0
    for label in range(labels.max() + 1):
        total_scatter += add_group(label, np.flatnonzero(labels == label))

    while len(heap) < most and total_scatter > spread and heap[0].scatter > 0:
        new_label = len(heap)
        widest = heapq.heappop(heap)
        above = widest.members[widest.is_above]
        below = widest.members[~widest.is_above]
        labels[above] = new_label
        scatter_above = add_group(new_label, above)
        scatter_below = add_group(widest.label, below)
        total_scatter += scatter_above - widest.scatter + scatter_below
    return np.asarray(labels)
