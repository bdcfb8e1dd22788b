"""Whole columns of numbers as text, exactly as `%.10g` writes each.

A number is laid out as groups of four characters from tables, with NUL wherever it has none. One
pass then drops every NUL.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

import numpy as np

from gasrad_cli.arrays import Array

NUMBER = "%.10g"
_DIGITS, _MOST_EXPONENT = 10, 99
_FEW_ROWS = 100
# A value this near to halfway between two last digits is left to Python's own exact rounding.
_NEAR_A_TIE = 1e-4


def _packed(texts: Sequence[str], width: int = 4) -> Array:
    """As [text, group]."""
    return np.array(texts, dtype=f"S{width}").view(np.uint32).reshape(len(texts), -1)


@cache
def _groups() -> dict[str, Array]:
    """Each table has its groups in full, and then as they stand where all that lies beyond them
    is zero.
    """
    digits = np.arange(10_000)[:, None] // [1000, 100, 10, 1] % 10
    full = (digits + ord("0")).astype(np.uint8)
    leading, trailing = (
        full * (np.cumsum(digits, axis=1) > 0),
        full * (np.cumsum(digits[:, ::-1], axis=1)[:, ::-1] > 0),
    )
    units, point, last_point = leading.copy(), full[:1000].copy(), trailing[:1000].copy()
    units[0, -1], point[:, 0], last_point[1:, 0] = ord("0"), ord("."), ord(".")
    pairs = {
        "high": (full, leading),
        "units": (full, units),
        "point": (point, last_point),
        "low": (full, trailing),
    }
    tables = {name: np.concatenate(pair).view(np.uint32).ravel() for name, pair in pairs.items()}
    powers = range(-_MOST_EXPONENT, _MOST_EXPONENT + 1)
    tables["exponent"] = _packed([f"e{own:+03d}" * (not -4 <= own < _DIGITS) for own in powers])[
        :, 0
    ]
    return tables | {
        "scale": np.array([float(f"1e{_DIGITS - 1 - own}") for own in powers]),
        "tens": 10 ** np.arange(19),
    }


def _texts(values: Array, empty: str) -> list[str]:
    # Adding zero turns -0 into 0.
    return [NUMBER % (value + 0.0) if value == value else empty for value in values.tolist()]


def _one_by_one(values: Array, empty: str) -> Array:
    texts = _texts(values, empty)
    return _packed(texts, 4 * (max(map(len, texts)) // 4 + 1))


def _laid_out(values: Array, empty: str) -> list[Array]:
    """The groups of every value, from left to right."""
    if not (values != values[0]).any() or np.isnan(values).all():
        return list(_one_by_one(values[:1], empty).T)
    tables, size = _groups(), np.abs(values)
    is_plain = (size > 10.0 ** (1 - _MOST_EXPONENT)) & (size < 10.0 ** (_MOST_EXPONENT - 1))
    size[~is_plain] = 1
    exponent = np.floor(np.log10(size)).astype(np.intp)
    scaled = size * tables["scale"][exponent + _MOST_EXPONENT]
    rounded = np.rint(scaled)
    is_plain &= (
        (np.abs(scaled - rounded) < 0.5 - _NEAR_A_TIE)
        & (rounded < 10**_DIGITS)
        & (rounded >= 10 ** (_DIGITS - 1))
    )
    rounded[~is_plain], exponent[~is_plain] = 0, 0
    is_scientific = (exponent < -4) | (exponent >= _DIGITS)
    decimals = _DIGITS - 1 - exponent * ~is_scientific
    whole = np.floor(rounded / (unit := tables["tens"][decimals])).astype(np.int64)
    groups = [(values < 0) * np.uint32(_packed(["-"])[0, 0])] if (values < 0).any() else []
    groups += _whole_part(whole) + _fraction(rounded.astype(np.int64) - whole * unit, decimals)
    groups += [tables["exponent"][exponent + _MOST_EXPONENT]] if is_scientific.any() else []
    if (others := np.flatnonzero(~is_plain & (values != 0))).size:
        distinct, index = np.unique(values[others], return_inverse=True)
        own = _one_by_one(distinct, empty)[index]
        groups += [np.zeros(len(values), np.uint32) for _ in range(own.shape[1] - len(groups))]
        for place, group in enumerate(groups):
            group[others] = own[:, place] if place < own.shape[1] else 0
    return groups


def _whole_part(whole: Array) -> list[Array]:
    groups = list[Array]()
    while not groups or whole.any():
        above = whole // 10_000
        groups.insert(
            0, _groups()["high" if groups else "units"][whole - 10_000 * (above - (above == 0))]
        )
        whole = above
    return groups


def _fraction(rest: Array, decimals: Array) -> list[Array]:
    """The first group has the point and three digits."""
    groups, left = list[Array](), 15
    rest = rest * _groups()["tens"][left - decimals]
    while rest.any():
        left -= 4 if groups else 3
        digits = rest // 10**left
        rest = rest - digits * 10**left
        table = _groups()["low" if groups else "point"]
        groups.append(table[digits + len(table) // 2 * (rest == 0)])
    return groups


def number_rows(columns: Sequence[Array], before: Sequence[str], empty: str) -> list[str]:
    """Each row's numbers, each with the ASCII text that stands before it."""
    if len(columns[0]) < _FEW_ROWS:
        cells = [
            [text + own for own in _texts(column, empty)]
            for column, text in zip(columns, before, strict=True)
        ]
        return list(map("".join, zip(*cells, strict=True)))
    groups: list[Array] = []
    for column, text in zip(columns, before, strict=True):
        groups += [*_packed([text], 4 * -(-len(text) // 4)).T] if text else []
        groups += _laid_out(column, empty)
    matrix = np.empty((len(columns[0]), len(groups) + 1), np.uint32)
    for place, group in enumerate([*groups, _packed(["\n"])[0]]):
        matrix[:, place] = group
    return matrix.tobytes().translate(None, b"\0").decode("ascii").split("\n")[:-1]
