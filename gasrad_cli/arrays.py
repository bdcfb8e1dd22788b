"""The array type of the numerical code, and the helpers that all of it uses."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import fields, is_dataclass, replace
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar, cast

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = "NDArray[Any]"
Values: TypeAlias = "ArrayLike"
T = TypeVar("T")


def floats(values: Values) -> Array:
    """The values as an array of floats, not copied if they are one already."""
    return np.asarray(values, dtype=float)


def ratio(top: Values, bottom: Values, otherwise: float = 0.0) -> Array:
    """top / bottom, or `otherwise` where the bottom is zero."""
    top = floats(top)
    bottom = floats(bottom)
    quotient = np.full(np.broadcast(top, bottom).shape, otherwise)
    with np.errstate(over="ignore"):
        np.divide(top, bottom, out=quotient, where=bottom != 0)
    return floats(quotient)


def percent_difference(values: Array, reference: Array) -> Array:
    """100 (values/reference − 1); NaN where the reference is zero."""
    return 100 * ratio(values - reference, reference, np.nan)


def polynomial(coefficients: Any, x: Array) -> Array:
    """c[0] + c[1] x + c[2] x² + ..., where each coefficient may be an array."""
    total = np.zeros_like(x, dtype=float)
    for coefficient in coefficients[::-1]:
        total = total * x + coefficient
    return total


def chunks(count: int, size: int) -> Iterator[slice]:
    """Slices that cover `count` states, `size` at a time.

    >>> list(chunks(5, 3))
    [slice(0, 3, None), slice(3, 5, None)]
    """
    size = max(1, size)
    return (slice(start, min(start + size, count)) for start in range(0, count, size))


def chunk_of(item: T, rows: slice, count: int) -> T:
    """`take`, at no cost where the chunk is all `count` states."""
    return item if rows == slice(0, count) else take(item, rows)


def take(item: T, rows: slice | Array) -> T:
    """The same dataclass, dict or array with only some of its states.

    States lie along the first axis of each array. Anything else is kept as it is.
    """
    if isinstance(item, np.ndarray):
        return cast(T, item[rows] if item.ndim else item)
    if isinstance(item, dict):
        return cast(T, {key: take(value, rows) for key, value in item.items()})
    if is_dataclass(item) and not isinstance(item, type):
        taken = {field.name: take(getattr(item, field.name), rows) for field in fields(item)}
        return replace(item, **taken)
    return item


def chain(conductance: Array) -> Array:
    """The links of nodes in a row, with these conductances between them."""
    to_both_sides = np.append(conductance, 0) + np.append(0, conductance)
    return floats(np.diag(to_both_sides) - np.diag(conductance, 1) - np.diag(conductance, -1))
