"""Columns of numbers as a person reads them: one count of decimals, and no idle digit."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.units.digits import LEAST_FIXED, MOST_FIXED, Digits, decimals_for_figures
from gasrad_cli.units.quantity import Unit

_USUAL = Digits()
# A small value earns decimals toward this many figures.
_LEAST_FIGURES = 2
# A column has at most so many decimals beyond its largest value's; or else it takes exponents.
_MOST_SPARE_DECIMALS = 2
# A number with so many figures or fewer may have been typed.
TYPED_FIGURES = 8
# What a change of unit leaves of a typed number's last bit.
_CONVERSION_ERROR = 4e-15


def figures(
    values: Sequence[float] | Array,
    digits: Digits = _USUAL,
    leading: Array | None = None,
    least_decimals: int = 0,
    is_balance: bool = False,
) -> list[str]:
    """A column of numbers with one count of decimals, which is `least_decimals` or more.

    The `leading` sizes must be legible, and by default all are. Another value that is too small
    for the column says so, and is not shown as zero. Small values earn one more decimal,
    and sooner where the column `is_balance`, whose every term is a result in its own right.

    >>> figures([4.9471, 0.07703, 0, math.nan])
    ['4.947', '0.077', '0.000', '']
    >>> figures([72274.3, -874.2, 0.3], leading=floats([72274.3]))
    ['72300', '-874', '<1']
    >>> figures([0.3068, 4.34e-7])
    ['3.07e-01', '4.34e-07']
    """
    numbers = floats(values)
    if digits.decimals is not None:
        decimals = max(digits.decimals, least_decimals)
        return ["" if math.isnan(value) else f"{value:z.{decimals}f}" for value in numbers.tolist()]
    sizes = _sizes(numbers)
    small_figures = digits.figures if is_balance else _LEAST_FIGURES
    fixed = _decimals(sizes, sizes if leading is None else _sizes(leading), digits, small_figures)
    if fixed is None:
        return [_with_exponent(value, digits) for value in numbers.tolist()]
    decimals = max(fixed, least_decimals)
    return [_with_decimals(value, decimals, digits) for value in numbers.tolist()]


def _sizes(values: Array) -> Array:
    return floats(np.abs(values[np.isfinite(values) & (values != 0)]))


def _decimals(sizes: Array, leading: Array, digits: Digits, small_figures: int) -> int | None:
    """The decimals of a column with values of these sizes; None if it needs exponents."""
    if not sizes.size:
        return 0
    largest = sizes.max()
    for_largest = decimals_for_figures(largest, digits.figures)
    least_leading = leading.min(initial=largest)
    most = max(for_largest, 0) + _MOST_SPARE_DECIMALS
    if decimals_for_figures(least_leading, 1) > most or not LEAST_FIXED <= largest < MOST_FIXED:
        return None
    wanted = max(
        decimals_for_figures(sizes.min(), small_figures), digits.decimals_for(least_leading)
    )
    needed = decimals_for_figures(least_leading, _LEAST_FIGURES)
    return max(for_largest, min(wanted, for_largest + 1), min(needed, most), 0)


def _with_exponent(value: float, digits: Digits) -> str:
    if math.isnan(value):
        return ""
    return f"{value:.{digits.figures - 1}e}" if value else "0"


def _with_decimals(value: float, decimals: int, digits: Digits) -> str:
    if not math.isfinite(value):
        return digits.written(value)
    if value and not round(value, decimals):
        last_place = f"{10**-decimals:.{decimals}f}"
        return f"<{last_place}" if value > 0 else f">-{last_place}"
    if not decimals and abs(value) >= 10**digits.figures:
        return digits.written(value)
    return f"{value:z.{decimals}f}"


def typed_decimals(values: Array, unit: Unit) -> Array:
    """The decimals of each SI value that is a short number in this unit, and NaN for any other.

    A number that was typed is short, and one that was calculated has digits without end.

    >>> typed_decimals(floats([1223.65, 1494.4137208716, 1500.15]), Unit(1, 273.15)).tolist()
    [1.0, nan, 0.0]
    """
    numbers = (values - unit.offset) / unit.scale
    tolerance = _CONVERSION_ERROR * (np.abs(values) + abs(unit.offset)) / unit.scale
    decimals = np.where(np.abs(numbers) <= tolerance, 0, np.nan)
    unknown = np.flatnonzero(np.isfinite(numbers) & np.isnan(decimals))
    exponent = np.floor(np.log10(np.abs(numbers[unknown])))
    # From many figures to few, so that the fewest stand.
    for count in range(TYPED_FIGURES, 0, -1):
        places = count - 1 - exponent
        shifted = numbers[unknown] / 10**exponent * 10 ** (count - 1)
        miss = np.abs(shifted - shifted.round()) / 10 ** (count - 1) * 10**exponent
        is_short = miss <= tolerance[unknown]
        decimals[unknown[is_short]] = np.maximum(places[is_short], 0)
    return floats(decimals)


def as_typed(values: Array, decimals: int) -> list[str]:
    """Numbers that were typed, with the decimals of the longest."""
    sizes = _sizes(values)
    if sizes.size and not LEAST_FIXED <= sizes.min() <= sizes.max() < MOST_FIXED:
        return [
            "" if math.isnan(value) else np.format_float_scientific(value, 8, trim="-")
            for value in values.tolist()
        ]
    return ["" if math.isnan(value) else f"{value:z.{decimals}f}" for value in values.tolist()]


def digits_to_show(step: float, values: Array, digits: Digits) -> int:
    """How many more digits a column of these values needs, for a step of this size to show."""
    usual = digits.decimals_for(_sizes(values).max(initial=0))
    return max(decimals_for_figures(step, 1) - usual, 0)
