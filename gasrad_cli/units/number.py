"""A number that a user may give: its quantity, its limits, and the slips that it invites."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array
from gasrad_cli.errors import InputError
from gasrad_cli.text import canonical, shown
from gasrad_cli.units.quantities import PRESSURE, TEMPERATURE, Quantity
from gasrad_cli.units.reading import (
    COULD_BE_THOUSANDS,
    UnitError,
    find_unit,
    read_quantity,
    symbol_of,
    unit_of,
)


class Amount(NamedTuple):
    """A number as read: its SI value, the unit that was typed, and whether it is a partial
    pressure.
    """

    value: float
    unit: str = ""
    is_pressure: bool = False


class Implausible(NamedTuple):
    """Bare numbers above `above` and below `below` were likely meant in another unit, as `likely`
    says.
    """

    above: float
    below: float
    likely: Callable[[float], str]

    def holds(self, values: Array | float) -> Array:
        return np.asarray((values > self.above) & (values < self.below))


class Number(NamedTuple):
    """A quantity between `low` and `high` in SI; `rule` says so in words.

    A word of `named` stands for its value. With `or_pressure` a partial pressure may stand for a
    fraction.
    """

    about: str
    quantity: Quantity
    low: float
    high: float
    rule: str
    bare: Implausible | None = None
    named: Mapping[str, float] = MappingProxyType({})
    or_pressure: bool = False

    def within(self, values: Array) -> Array:
        return np.asarray((values >= self.low) & (values <= self.high))

    def read(self, text: str) -> Amount:
        if self.named and (name := canonical(text, self.named)):
            return Amount(self.named[name])
        number, digits, symbol = read_quantity(text)
        if self.or_pressure and symbol and (pressure := find_unit(symbol, PRESSURE)):
            if pressure.offset or not 0 <= number * pressure.scale < math.inf:
                raise UnitError("a partial pressure is absolute and cannot be negative")
            return Amount(number * pressure.scale, symbol, is_pressure=True)
        if not symbol and self.bare and self.bare.holds(number):
            raise UnitError(self.bare.likely(number))
        if self.quantity is TEMPERATURE and _is_thousands(digits, number):
            raise UnitError(
                f"the point is ambiguous; write {digits.replace('.', '')}, or fewer decimals"
            )
        unit = unit_of(symbol, self.quantity)
        value = number * unit.scale + unit.offset
        if not self.low <= value <= self.high:
            raise UnitError(f"it must be {self._rule_in(symbol)}")
        return Amount(value, symbol)

    def read_flag(self, flag: str, text: str) -> Amount:
        """For a flag that is no key of a case."""
        try:
            return self.read(text)
        except UnitError as error:
            raise InputError(f"{flag} is {shown(text)}; {error}") from None

    def _rule_in(self, symbol: str) -> str:
        """The rule, with its ends in the unit that was typed."""
        scale, offset = unit_of(symbol, self.quantity)
        if (scale, offset) == (1, 0) or self.named or "%" in self.rule:
            return self.rule
        low, high = ((end - offset) / scale for end in (self.low, self.high))
        return f"between {low:.6g} and {high:.6g} {symbol_of(symbol, self.quantity)}"


def _is_thousands(digits: str, number: float) -> bool:
    """1.273 K is how much of Europe writes 1273 K."""
    return 0 < number < 10 and bool(re.fullmatch(COULD_BE_THOUSANDS, digits))
