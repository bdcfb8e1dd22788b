"""What a quantity is: the units in which it is read, and those in which it is shown."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from gasrad_cli.units.digits import Digits

SYSTEMS = ("si", "metric", "us")
_USUAL_DIGITS = Digits()


class Unit(NamedTuple):
    """SI = number × scale + offset."""

    scale: float
    offset: float = 0.0


class Ambiguity(NamedTuple):
    """Why a unit is refused for numbers below this, with the choices."""

    choices: str
    below: float = math.inf


class Quantity:
    """A kind of amount, which messages call `name`.

    `shown` is its unit for people in each of the `SYSTEMS`. The last that is given stands for the
    rest, and a plain number has none. `spellings` are further symbols, each for one of its units.
    `digits` says how its results are rounded.
    """

    def __init__(
        self,
        name: str,
        units: Mapping[str, float | Unit],
        *shown: str,
        spellings: Mapping[str, str] | None = None,
        ambiguous: Mapping[str, Ambiguity] | None = None,
        digits: Digits = _USUAL_DIGITS,
    ) -> None:
        self.name = name
        self.digits = digits
        self.spellings = spellings or {}
        self.ambiguous = ambiguous or {}
        self.shown = dict.fromkeys(SYSTEMS, shown[-1] if shown else "")
        self.shown.update(zip(SYSTEMS, shown, strict=False))
        self.units = {
            symbol: size if isinstance(size, Unit) else Unit(size) for symbol, size in units.items()
        }

    @property
    def si_symbol(self) -> str:
        return next((symbol for symbol, unit in self.units.items() if unit == Unit(1)), "")

    def shown_in(self, *symbols: str, digits: Digits | None = None) -> Quantity:
        """The same quantity, shown in other units, and perhaps with other digits."""
        return Quantity(
            self.name,
            self.units,
            *symbols,
            spellings=self.spellings,
            ambiguous=self.ambiguous,
            digits=digits or self.digits,
        )

    def differences(self, digits: Digits = _USUAL_DIGITS) -> Quantity:
        """A difference of two values, to which no unit's offset applies."""
        scales = {symbol: unit.scale for symbol, unit in self.units.items()}
        shown = self.shown.values()
        return Quantity(self.name, scales, *shown, spellings=self.spellings, digits=digits)


def typeset(symbol: str) -> str:
    """A unit's symbol as it is printed.

    >>> typeset("W/m2K"), typeset("um"), typeset("mmH2O")
    ('W/m²K', 'µm', 'mmH2O')
    """
    raised = re.sub(r"(?<=[mtn])[23]", lambda power: "²³"[int(power[0]) - 2], symbol)
    return "µm" if symbol == "um" else raised
