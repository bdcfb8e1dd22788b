"""Completes, checks and closes view factors.

The work is done on exchange areas, S_ij = A_i F_ij = S_ji.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.errors import InputError

# Factors that miss closure or reciprocity by more than this are refused.
_LARGEST_RESIDUAL = 0.02
# Rows that sum to 1 are used as typed while they miss reciprocity by no more than this.
_AS_TYPED_RESIDUAL = 0.002
_ROUNDING = 1e-9
# Newton's method on the scale factors that close each row.
_ITERATIONS = 4
_TOLERANCE = 1e-14
# It keeps two facing plates, whose equations are one and the same, solvable.
_RIDGE = 1e-9
_MOST_GAPS_NAMED = 6


class ViewFactorError(InputError):
    """Faults of a set of view factors; `rows` names the surface that each message is about."""

    def __init__(self, faults: Sequence[tuple[str, str]]) -> None:
        super().__init__(*(message for _, message in faults))
        self.rows = [row for row, _ in faults]


class UndeterminedError(ViewFactorError):
    """Too few factors are given. The message is the cure."""


class ViewFactors(NamedTuple):
    """F as [state, from, to], with how far what was typed missed closure or reciprocity.

    `residual` is the worst miss in each state, and `adjusted` marks those whose factors were moved.
    """

    factors: Array
    residual: Array
    adjusted: Array


def conserving_factors(exchange: Array, areas: Array) -> Array:
    """View factors that close and are reciprocal, from exchange areas that nearly do.

    `exchange` is [state, from, to] and `areas` is [state, surface]. Each S_ij is scaled by
    1 + λ_i + λ_j, so a zero stays zero unless nothing else can close its row.
    """
    exchange = np.maximum(exchange + exchange.swapaxes(1, 2), 0) / 2
    identity = np.eye(areas.shape[1])
    for _ in range(_ITERATIONS):
        row_sums = exchange.sum(axis=2) / areas
        if np.all(np.abs(row_sums - 1) < _TOLERANCE):
            break
        matrix = exchange / areas[:, :, None] + identity * (row_sums + _RIDGE)[:, :, None]
        multipliers = np.linalg.solve(matrix, (1 - row_sums)[..., None])
        exchange = exchange * np.maximum(1 + multipliers + multipliers.swapaxes(1, 2), 0)
    # A row that is still too full shrinks, and what any row then lacks goes to the surface itself.
    shrinkage = areas / np.maximum(exchange.sum(axis=2), areas)
    exchange = exchange * np.minimum(shrinkage[:, :, None], shrinkage[:, None, :])
    exchange += identity * np.maximum(areas - exchange.sum(axis=2), 0)[:, :, None]
    return floats(exchange / areas[:, :, None])


def complete_view_factors(typed: Array, areas: Array, names: Sequence[str]) -> ViewFactors:
    """Fill in what reciprocity, A_i F_ij = A_j F_ji, and summation, Σ_j F_ij = 1, fix; and check.

    `typed` is [state, from, to], with NaN where a factor is not given; `areas` is [state, surface],
    in m². A flat load within walls of three times its area:

    >>> typed = floats([[[0, np.nan], [np.nan, np.nan]]])
    >>> complete_view_factors(typed, floats([[4, 12]]), ["load", "walls"]).factors[0].round(3)
    array([[0.   , 1.   ],
           [0.333, 0.667]])
    """
    is_typed_whole = ~np.isnan(typed[0]).any(axis=1)
    _refuse_open_rows(np.nansum(typed, axis=2), is_typed_whole, names, "sums to")

    exchange = typed * areas[:, :, None]
    exchange = np.where(np.isnan(exchange), exchange.swapaxes(1, 2), exchange)
    smaller_area = np.minimum(areas[:, :, None], areas[:, None])
    mismatch = np.nan_to_num(np.abs(exchange - exchange.swapaxes(1, 2))) / smaller_area
    _refuse_unreciprocal(mismatch, exchange, names)

    exchange = _fill_by_summation(exchange, areas, names)
    factors = np.maximum(exchange / areas[:, :, None], 0)
    row_sums = factors.sum(axis=2)
    every_row = np.ones(len(names), dtype=bool)
    _refuse_open_rows(row_sums, every_row, names, "sums, with what reciprocity adds, to")

    misclosure = np.abs(row_sums - 1).max(axis=1)
    residual = np.maximum(misclosure, mismatch.max(axis=(1, 2)))
    adjusted = (misclosure > _ROUNDING) | (residual > _AS_TYPED_RESIDUAL + _ROUNDING)
    factors = factors / row_sums[:, :, None]
    if adjusted.any():
        factors[adjusted] = conserving_factors(exchange[adjusted], areas[adjusted])
    return ViewFactors(factors, np.where(residual < _ROUNDING, 0.0, residual), adjusted)


def _refuse_open_rows(row_sums: Array, is_whole: Array, names: Sequence[str], verb: str) -> None:
    """A whole row must sum to 1, and one with gaps to no more."""
    misclosure = np.where(is_whole, np.abs(row_sums - 1), row_sums - 1)
    faults = []
    for row in np.flatnonzero(misclosure.max(axis=0) > _LARGEST_RESIDUAL + _ROUNDING).tolist():
        worst_sum = row_sums[misclosure[:, row].argmax(), row]
        faults.append((names[row], f"{verb} {worst_sum:.4g}; a row must sum to 1, within 2 %"))
    if faults:
        raise ViewFactorError(faults)


def _refuse_unreciprocal(mismatch: Array, exchange: Array, names: Sequence[str]) -> None:
    is_unreciprocal = mismatch.max(axis=0) > _LARGEST_RESIDUAL + _ROUNDING
    if not is_unreciprocal.any():
        return
    faults = []
    for i, j in np.argwhere(np.triu(is_unreciprocal)):
        worst = exchange[mismatch[:, i, j].argmax()]
        message = (
            f"breaks reciprocity: area × factor is {worst[i, j]:.4g} m² to {names[j]} but "
            f"{worst[j, i]:.4g} m² back; check the areas, or leave one of the two factors out"
        )
        faults.append((names[i], message))
    raise ViewFactorError(faults)


def _fill_by_summation(exchange: Array, areas: Array, names: Sequence[str]) -> Array:
    """Close one row at a time: a full row's gaps are zero, and a single gap takes what is left."""
    while (gaps := np.isnan(exchange[0])).any():
        remainder = areas - np.nansum(exchange, axis=2)
        is_full = gaps.any(axis=1) & np.all(remainder <= _ROUNDING * areas, axis=0)
        has_one_gap = gaps.sum(axis=1) == 1
        closable = np.flatnonzero(is_full if is_full.any() else has_one_gap)
        if not closable.size:
            return _solve_jointly(exchange, remainder, names)
        # The smallest surface first: its rounding errors are then the smallest.
        row = int(closable[areas[0, closable].argmin()])
        filling = 0 if is_full[row] else np.maximum(remainder[:, row, None], 0)
        exchange[:, row, gaps[row]] = exchange[:, gaps[row], row] = filling
    return exchange


def _solve_jointly(exchange: Array, remainder: Array, names: Sequence[str]) -> Array:
    """Close rows that fix their gaps only together, as the three sides of a triangle do."""
    rows, columns = np.nonzero(np.triu(np.isnan(exchange[0])))
    if len(rows) <= len(names):
        surfaces = np.arange(len(names))[:, None]
        # [surface, gap]: whether the gap counts in that surface's sum.
        incidence = floats((surfaces == rows) | (surfaces == columns))
        if np.linalg.matrix_rank(incidence) == len(rows):
            filling = remainder @ np.linalg.pinv(incidence).T
            exchange[:, rows, columns] = exchange[:, columns, rows] = filling
            return exchange
    gaps = [f"{names[i]} to {names[j]}" for i, j in np.column_stack([rows, columns])]
    if len(gaps) > _MOST_GAPS_NAMED:
        gaps = [*gaps[:_MOST_GAPS_NAMED], "..."]
    message = f"give more of: {', '.join(gaps)} (a flat surface sees 0 of itself)"
    raise UndeterminedError([(names[rows[0]], message)])
