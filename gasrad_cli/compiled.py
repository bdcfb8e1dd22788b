"""Compiles loops with numba so that they fill the processor's vector lanes.

Import this only behind `lazy.if_installed` or `errors.import_extra`. A call to the C library's exp
or log would keep a loop to one lane, so both are written out here, in single precision.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

_Function = TypeVar("_Function", bound=Callable[..., Any])
# Sums may be reordered and fused, and no value is infinite or NaN.
_OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "nsz", "nnan", "ninf"},
}

# A plain constant would turn a loop's arithmetic to double precision.
single: Any = np.float32
ONE = single(1)
_int32: Any = np.int32
_LN_2 = single(math.log(2))
_LOG2_E = single(math.log2(math.e))
_FRACTION_BITS = 23
_EXPONENT_BIAS = 127
_BITS_OF_ROOT_HALF = int(np.float32(math.sqrt(0.5)).view(np.int32))
# Highest power first.
_EXP_SERIES = tuple(single(1 / math.factorial(power)) for power in range(7, -1, -1))
_ATANH_SERIES = tuple(single(2 / power) for power in (9, 7, 5, 3, 1))


def compiled_once(function: _Function, **options: Any) -> _Function:
    """It is compiled at its first call, and kept on disk if there is anywhere to write."""
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        return cast(_Function, numba.njit(**options)(function))


def vectorised(function: _Function) -> _Function:
    """For a loop that is to fill the vector lanes."""
    return compiled_once(function, **_OPTIONS)


def in_lanes(function: _Function) -> _Function:
    """For a helper of such a loop, whose body takes the place of its call."""
    return cast(_Function, numba.njit(forceinline=True, **_OPTIONS)(function))


@in_lanes
def _horner(series: Any, x: Any) -> Any:
    total = single(0)
    for coefficient in series:
        total = total * x + coefficient
    return total


@in_lanes
def exp(x: Any) -> Any:
    """eˣ for x within ±80, as 2ⁿ times a series in the remainder."""
    doublings = np.rint(x * _LOG2_E)
    power_of_two = _int32((_int32(doublings) + _EXPONENT_BIAS) << _FRACTION_BITS).view(single)
    return power_of_two * _horner(_EXP_SERIES, x - doublings * _LN_2)


@in_lanes
def log1p(x: Any) -> Any:
    """ln(1 + x) for x ≥ 0, as n ln 2 + 2 atanh(r/(2 + r)), where 1 + x = 2ⁿ (1 + r)."""
    bits = single(ONE + x).view(_int32)
    doublings = _int32(_int32(bits - _BITS_OF_ROOT_HALF) >> _FRACTION_BITS)
    mantissa = _int32(bits - (doublings << _FRACTION_BITS)).view(single)
    # Where x is small, 1 + x has lost its digits.
    remainder = mantissa - ONE if doublings else x
    tangent = remainder / (single(2) + remainder)
    return single(doublings) * _LN_2 + tangent * _horner(_ATANH_SERIES, tangent * tangent)
