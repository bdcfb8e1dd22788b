"""Whole columns of numbers as text, exactly as `%.10g` writes each.

A number is laid out as groups of four characters from tables, with NUL wherever it has none. One
pass then drops every NUL. A group is held as one 32-bit integer.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array

_FORMAT = "%.10g"
_DIGITS = 10
# The format writes a number with no exponent from 1e-4 up to 1e10.
_LEAST_FIXED_EXPONENT = -4
_MOST_EXPONENT = 99
_GROUP_WIDTH = 4
_GROUP_VALUES = 10**_GROUP_WIDTH
# Four groups, less the point.
_MOST_DECIMALS = 15
# Fewer rows than this are quicker one by one.
_FEW_ROWS = 100
# A value this near to halfway between two last digits is left to Python's own exact rounding.
_NEAR_A_TIE = 1e-4


class _Tables(NamedTuple):
    """The groups of each part of a number, by the value of their digits.

    The first four have every group in full, and then again as it stands where all beyond it is
    zero. `exponent` and `scale`, which brings a number to ten whole digits, start at 1e-99.
    """

    high: Array
    units: Array
    point: Array
    low: Array
    exponent: Array
    scale: Array
    powers_of_ten: Array


def number_lines(columns: Sequence[Array], around: Sequence[str], empty: str) -> bytes:
    """Each row's numbers, with the ASCII text that stands before each and after the last.

    NaN is `empty`.

    >>> number_lines([np.array([1 / 3, 2e-7]), np.array([np.nan, 1500.0])], ["", ",", ";"], "")
    b'0.3333333333,;2e-07,1500;'
    """
    rows = len(columns[0])
    if rows < _FEW_ROWS:
        line = "%s".join(text.replace("%", "%%") for text in around)
        by_row = np.array(columns, dtype=float).T.ravel()
        template = line * rows
        return (template % tuple(_texts(by_row, empty))).encode("ascii")
    *before, after = around
    groups: list[Array] = []
    # Text that is the same in every row is packed together, which leaves fewer gaps.
    fixed = ""
    for column, prefix in zip(columns, before, strict=True):
        fixed += prefix
        if (column == column[0]).all() or np.isnan(column).all():
            fixed += _texts(column[:1], empty)[0]
            continue
        groups.extend(_packed([fixed])[0])
        groups += _laid_out(column, empty)
        fixed = ""
    groups.extend(_packed([fixed + after])[0])
    matrix = np.empty((rows, len(groups)), np.uint32)
    for place, group in enumerate(groups):
        matrix[:, place] = group
    return matrix.tobytes().translate(None, b"\0")


def _texts(values: Array, empty: str) -> list[str]:
    # Adding zero turns -0 into 0.
    return [empty if math.isnan(value) else _FORMAT % (value + 0.0) for value in values.tolist()]


def _packed(texts: Sequence[str]) -> Array:
    """The texts in as many groups as the longest needs, as [text, group]."""
    groups = max(math.ceil(max(map(len, texts)) / _GROUP_WIDTH), 1)
    characters = np.array(texts, dtype=f"S{groups * _GROUP_WIDTH}")
    return characters.view(np.uint32).reshape(len(texts), groups)


@cache
def _tables() -> _Tables:
    digits = np.arange(_GROUP_VALUES)[:, None] // [1000, 100, 10, 1] % 10
    full = (digits + ord("0")).astype(np.uint8)
    no_leading_zeros = full * (np.cumsum(digits, axis=1) > 0)
    no_trailing_zeros = full * (np.cumsum(digits[:, ::-1], axis=1)[:, ::-1] > 0)
    first_units = no_leading_zeros.copy()
    first_units[0, -1] = ord("0")
    point = full[:1000].copy()
    point[:, 0] = ord(".")
    last_point = no_trailing_zeros[:1000].copy()
    last_point[1:, 0] = ord(".")

    def table(within: Array, outermost: Array) -> Array:
        return np.concatenate([within, outermost]).view(np.uint32).ravel()

    powers = range(-_MOST_EXPONENT, _MOST_EXPONENT + 1)
    exponents = [
        "" if _LEAST_FIXED_EXPONENT <= power < _DIGITS else f"e{power:+03d}" for power in powers
    ]
    return _Tables(
        high=table(full, no_leading_zeros),
        units=table(full, first_units),
        point=table(point, last_point),
        low=table(full, no_trailing_zeros),
        exponent=_packed(exponents)[:, 0],
        scale=np.array([float(f"1e{_DIGITS - 1 - power}") for power in powers]),
        powers_of_ten=10 ** np.arange(19),
    )


def _looked_up(table: Array, places: Array) -> Array:
    """`table[places]`, sooner: the places are known to be in range, and this mode checks least."""
    return table.take(places, mode="wrap")


def _laid_out(values: Array, empty: str) -> list[Array]:
    """The groups of every value, from left to right."""
    digits, exponent, is_regular = _significant_digits(values)
    is_scientific = (exponent < _LEAST_FIXED_EXPONENT) | (exponent >= _DIGITS)
    decimals = _DIGITS - 1 - exponent * ~is_scientific
    unit = _looked_up(_tables().powers_of_ten, decimals)
    whole = np.floor(digits / unit).astype(np.int64)
    groups = []
    is_negative = values < 0
    if is_negative.any():
        groups.append(is_negative * np.uint32(_packed(["-"])[0, 0]))
    groups += _whole_groups(whole)
    groups += _decimal_groups(digits.astype(np.int64) - whole * unit, decimals)
    if is_scientific.any():
        groups.append(_looked_up(_tables().exponent, exponent + _MOST_EXPONENT))
    irregular = np.flatnonzero(~is_regular & (values != 0))
    if irregular.size:
        _write_one_by_one(groups, irregular, values, empty)
    return groups


def _significant_digits(values: Array) -> tuple[Array, Array, Array]:
    """Each value's ten digits as a whole number, its exponent, and whether those are sure.

    Where they are not, both are zero.
    """
    size = np.abs(values)
    is_regular = (size > 10.0 ** (1 - _MOST_EXPONENT)) & (size < 10.0 ** (_MOST_EXPONENT - 1))
    size[~is_regular] = 1
    exponent = np.floor(np.log10(size)).astype(np.intp)
    scaled = size * _looked_up(_tables().scale, exponent + _MOST_EXPONENT)
    digits = np.rint(scaled)
    is_regular &= np.abs(scaled - digits) < 0.5 - _NEAR_A_TIE
    is_regular &= (digits >= 10 ** (_DIGITS - 1)) & (digits < 10**_DIGITS)
    digits[~is_regular] = 0
    exponent[~is_regular] = 0
    return digits, exponent, is_regular


def _whole_groups(whole: Array) -> list[Array]:
    groups = list[Array]()
    while not groups or whole.any():
        table = _tables().high if groups else _tables().units
        higher = whole // _GROUP_VALUES
        # The last four digits, in the table's second half if none stand before them.
        groups.insert(0, _looked_up(table, whole - _GROUP_VALUES * (higher - (higher == 0))))
        whole = higher
    return groups


def _decimal_groups(fraction: Array, decimals: Array) -> list[Array]:
    """The first group has the point and three digits."""
    groups = list[Array]()
    places_left = _MOST_DECIMALS
    rest = fraction * _looked_up(_tables().powers_of_ten, places_left - decimals)
    while rest.any():
        table = _tables().low if groups else _tables().point
        places_left -= _GROUP_WIDTH if groups else _GROUP_WIDTH - 1
        digits = rest // 10**places_left
        rest = rest - digits * 10**places_left
        groups.append(_looked_up(table, digits + len(table) // 2 * (rest == 0)))
    return groups


def _write_one_by_one(groups: list[Array], rows: Array, values: Array, empty: str) -> None:
    """Put Python's own text in these rows of the groups, and add groups if it is longer."""
    distinct, index = np.unique(values[rows], return_inverse=True)
    texts = _packed(_texts(distinct, empty))[index]
    needed = texts.shape[1]
    while len(groups) < needed:
        groups.append(np.zeros(len(values), np.uint32))
    for place, group in enumerate(groups):
        group[rows] = texts[:, place] if place < needed else 0
