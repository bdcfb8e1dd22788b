"""Completes, checks and closes view factors.

The work is done on exchange areas, S_ij = A_i F_ij = S_ji.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.errors import InputError

LARGEST_RESIDUAL = 0.02
AS_TYPED_RESIDUAL = 0.002
_ROUNDING = 1e-9


class ViewFactorError(InputError):
    """Faults of a set of view factors; `rows` names the surface that each message is about."""

    def __init__(self, faults: Sequence[tuple[str, str]]) -> None:
        super().__init__(*(message for _, message in faults))
        self.rows = [row for row, _ in faults]


class UndeterminedError(ViewFactorError):
    """Too few factors are given. The message is the cure."""


class ViewFactors(NamedTuple):
    """F as [state, from, to], the worst misclosure of what was typed, and where it had to be
    adjusted.
    """

    factors: Array
    residual: Array
    adjusted: Array


def conserving_factors(exchange: Array, areas: Array) -> Array:
    """View factors that close and are reciprocal, from exchange areas that nearly do.

    Each S_ij is scaled by 1 + λ_i + λ_j, so a zero stays zero unless nothing else can close its
    row.
    """
    exchange = np.maximum(exchange + exchange.swapaxes(1, 2), 0) / 2
    identity = np.eye(areas.shape[1])
    for _ in range(4):
        seen = exchange.sum(axis=2)
        if np.all(np.abs(seen / areas - 1) < 1e-14):
            break
        # The ridge keeps two facing plates, whose equations are one and the same, solvable.
        system = exchange / areas[:, :, None] + identity * (seen / areas + 1e-9)[:, :, None]
        change = np.linalg.solve(system, (1 - seen / areas)[..., None])
        exchange = exchange * np.maximum(1 + change + change.swapaxes(1, 2), 0)
    room = areas / np.maximum(exchange.sum(axis=2), areas)
    exchange = exchange * np.minimum(room[:, :, None], room[:, None, :])
    exchange += identity * np.maximum(areas - exchange.sum(axis=2), 0)[:, :, None]
    return floats(exchange / areas[:, :, None])


def complete_view_factors(typed: Array, areas: Array, names: Sequence[str]) -> ViewFactors:
    """Fill in what reciprocity and summation fix, and check the result.

    `typed` is [state, from, to], with NaN where a factor is not given; `areas` is [state, surface],
    in m².
    """
    _refuse_open_rows(np.nansum(typed, axis=2), ~np.isnan(typed[0]).any(axis=1), names, "sums to")
    exchange = typed * areas[:, :, None]
    exchange = np.where(np.isnan(exchange), exchange.swapaxes(1, 2), exchange)
    mismatch = np.nan_to_num(np.abs(exchange - exchange.swapaxes(1, 2))) / np.minimum(
        areas[:, :, None], areas[:, None]
    )
    _refuse_unreciprocal(mismatch, exchange, names)
    exchange = _fill_by_summation(exchange, areas, names)
    factors = exchange / areas[:, :, None]
    sums = np.maximum(factors, 0).sum(axis=2)
    _refuse_open_rows(
        sums, np.ones(len(names), dtype=bool), names, "sums, with what reciprocity adds, to"
    )
    misclosure = np.abs(sums - 1).max(axis=1)
    residual = np.maximum(misclosure, mismatch.max(axis=(1, 2)))
    adjusted = (misclosure > _ROUNDING) | (residual > AS_TYPED_RESIDUAL + _ROUNDING)
    factors = np.maximum(factors, 0) / sums[:, :, None]
    if adjusted.any():
        factors[adjusted] = conserving_factors(exchange[adjusted], areas[adjusted])
    return ViewFactors(factors, np.where(residual < _ROUNDING, 0.0, residual), adjusted)


def _refuse_open_rows(sums: Array, complete: Array, names: Sequence[str], verb: str) -> None:
    excess = np.where(complete, np.abs(sums - 1), sums - 1)
    faults = [
        (
            names[row],
            f"{verb} {sums[excess[:, row].argmax(), row]:.4g}; a row must sum to 1, within 2 %",
        )
        for row in map(int, np.flatnonzero(excess.max(axis=0) > LARGEST_RESIDUAL + _ROUNDING))
    ]
    if faults:
        raise ViewFactorError(faults)


def _refuse_unreciprocal(mismatch: Array, exchange: Array, names: Sequence[str]) -> None:
    faults = []
    for i, j in np.argwhere(np.triu(mismatch.max(axis=0) > LARGEST_RESIDUAL + _ROUNDING)):
        worst = exchange[mismatch[:, i, j].argmax()]
        message = (
            f"breaks reciprocity: area × factor is {worst[i, j]:.4g} m² to {names[j]} but "
            f"{worst[j, i]:.4g} m² back; check the areas, or leave one of the two factors out"
        )
        faults.append((names[i], message))
    if faults:
        raise ViewFactorError(faults)


def _fill_by_summation(exchange: Array, areas: Array, names: Sequence[str]) -> Array:
    while (missing := np.isnan(exchange[0])).any():
        left = areas - np.nansum(exchange, axis=2)
        full = missing.any(axis=1) & np.all(left <= _ROUNDING * areas, axis=0)
        single = missing.sum(axis=1) == 1
        if not (full | single).any():
            return _solve_jointly(exchange, left, names)
        # The smallest surface first: its rounding errors are then the smallest.
        row = min(np.flatnonzero(full if full.any() else single), key=lambda index: areas[0, index])
        value = np.maximum(left[:, row, None], 0) * (not full[row])
        exchange[:, row, missing[row]] = exchange[:, missing[row], row] = value
    return exchange


def _solve_jointly(exchange: Array, left: Array, names: Sequence[str]) -> Array:
    """Rows with several gaps each can still fix them together, as the three sides of a triangle
    do.
    """
    rows, columns = np.nonzero(np.triu(np.isnan(exchange[0])))
    surfaces = np.arange(len(names))[:, None]
    if len(rows) <= len(names):
        incidence = floats((surfaces == rows) | (surfaces == columns))
        if np.linalg.matrix_rank(incidence) == len(rows):
            exchange[:, rows, columns] = exchange[:, columns, rows] = (
                left @ np.linalg.pinv(incidence).T
            )
            return exchange
    gaps = ", ".join(
        f"{names[i]} to {names[j]}" for i, j in zip(rows[:6], columns[:6], strict=True)
    )
    more = ", ..." if len(rows) > 6 else ""
    message = f"give more of: {gaps}{more} (a flat surface sees 0 of itself)"
    raise UndeterminedError([(names[rows[0]], message)])
