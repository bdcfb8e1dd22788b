"""How a quantity reads to a person, on the terminal and in plots. Files are always in SI."""

from __future__ import annotations

from typing import NamedTuple, TypeVar

from gasrad_cli.arrays import Array
from gasrad_cli.units.quantities import Quantity, Unit, typeset

_Values = TypeVar("_Values", float, Array)


class Label(NamedTuple):
    text: str
    symbol: str = ""
    unit: Unit = Unit(1)

    def __str__(self) -> str:
        return f"{self.text} ({self.symbol})" if self.symbol else self.text

    def shown(self, values: _Values) -> _Values:
        """SI values in this label's unit."""
        return (values - self.unit.offset) / self.unit.scale


def label(text: str, quantity: Quantity) -> Label:
    """
    >>> from gasrad_cli.units.quantities import POWER
    >>> str(label("duty", POWER)), label("duty", POWER).shown(2500.0)
    ('duty (kW)', 2.5)
    """
    return Label(text, typeset(quantity.shown), quantity.units.get(quantity.shown, Unit(1)))
