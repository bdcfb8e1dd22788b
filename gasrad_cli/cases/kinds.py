"""The kinds of value that a case file holds. `schema` builds the file's format from them."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import NamedTuple, TypeAlias

import numpy as np

from gasrad_cli.arrays import Array
from gasrad_cli.cases.units import COULD_BE_THOUSANDS, UNITS, UnitError, find_unit, read_quantity, symbol_of, unit_of


class Number(NamedTuple):
    """A quantity between `low` and `high` in SI; `rule` says so in words.

    `misread` names the likely meaning of an implausible bare number. With `or_pressure` a partial pressure
    may stand for a fraction; with `difference` a unit's offset does not apply.
    """

    about: str
    dimension: str
    low: float
    high: float
    rule: str
    misread: Callable[[float], str | None] = lambda number: None
    named: Mapping[str, float] = MappingProxyType({})
    difference: bool = False
    or_pressure: bool = False

    def within(self, values: Array) -> Array:
        return np.asarray((values >= self.low) & (values <= self.high))

    def read(self, text: str) -> tuple[float, bool]:
        """The SI value, and whether it is a partial pressure."""
        if self.named and (name := canonical(text, self.named)):
            return self.named[name], False
        number, digits, symbol = read_quantity(text)
        if self.or_pressure and symbol and (pressure := find_unit(symbol, "pressure")):
            if pressure.offset or not 0 <= number * pressure.scale < math.inf:
                raise UnitError("a partial pressure is absolute and cannot be negative")
            return number * pressure.scale, True
        if not symbol and (likely := self.misread(number)):
            raise UnitError(likely)
        if self.dimension == "temperature" and not self.difference and _is_thousands(digits, number):
            raise UnitError(f"the point is ambiguous; write {digits.replace('.', '')}, or fewer decimals")
        unit = unit_of(symbol, self.dimension)
        value = number * unit.scale + (0 if self.difference else unit.offset)
        if not self.low <= value <= self.high:
            raise UnitError(f"it must be {self._rule_in(symbol)}")
        return value, False

    def typed_unit(self, text: str) -> str:
        """The unit of a text that `read` takes; empty for a bare number or a name."""
        return "" if self.named and canonical(text, self.named) else read_quantity(text).unit

    def _rule_in(self, symbol: str) -> str:
        """The rule, with its ends in the unit that was typed."""
        scale, offset = unit_of(symbol, self.dimension)
        if (scale, offset) == (1, 0) or self.named or "%" in self.rule:
            return self.rule
        low, high = ((end - offset * (not self.difference)) / scale for end in (self.low, self.high))
        return f"between {low:.6g} and {high:.6g} {symbol_of(symbol, self.dimension)}"

    @property
    def si_unit(self) -> str:
        return next((symbol for symbol, unit in UNITS[self.dimension].items() if unit == (1, 0)), "")


def _is_thousands(digits: str, number: float) -> bool:
    """1.273 K is how much of Europe writes 1273 K."""
    return 0 < number < 10 and bool(re.fullmatch(COULD_BE_THOUSANDS, digits))


class Choice(NamedTuple):
    about: str
    values: tuple[str, ...]


class Names(NamedTuple):
    """One name, several with commas, or a list."""

    about: str
    examples: tuple[str, ...] = ()


class Flag(NamedTuple):
    about: str


class Text(NamedTuple):
    about: str


class Section(NamedTuple):
    """A mapping with known keys. A single word in its place is the value of its `shorthand` key."""

    about: str
    keys: Mapping[str, Kind]
    shorthand: str = ""


class Named(NamedTuple):
    """A mapping whose keys the user names."""

    about: str
    item: Kind
    most: int


class Listed(NamedTuple):
    about: str
    item: Kind
    most: int


class Sweep(NamedTuple):
    about: str


Kind: TypeAlias = "Number | Choice | Names | Flag | Text | Section | Named | Listed | Sweep"


def folded(word: str) -> str:
    """One spelling for CO₂ and co2, grey and gray, heat-flux and Heat Flux."""
    word = unicodedata.normalize("NFKC", word).strip().lower()
    return word.replace("grey", "gray").replace("-", "_").replace(" ", "_")


def canonical(word: str, known: Iterable[str]) -> str | None:
    """The known word that this is a spelling of."""
    if word in known:
        return word
    wanted = folded(word)
    matches = [name for name in known if folded(name) == wanted]
    return matches[0] if len(matches) == 1 else None
