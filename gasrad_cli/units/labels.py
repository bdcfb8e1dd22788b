"""How quantities read to a person: on the terminal, in plots and in messages.

Files are always in SI.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple, TypeVar

from gasrad_cli.arrays import Array
from gasrad_cli.errors import InputError, did_you_mean
from gasrad_cli.units import messages
from gasrad_cli.units import quantities as q
from gasrad_cli.units.digits import Digits
from gasrad_cli.units.quantity import SYSTEMS, Quantity, Unit, typeset
from gasrad_cli.units.reading import symbol_of

_Values = TypeVar("_Values", float, Array)
# Quantities that are shown in the very unit that a case uses most. The rest follow its system.
_FOLLOWED = {
    q.TEMPERATURE: "temperature",
    q.PRESSURE: "pressure",
    q.POWER: "power",
    q.HEATING_VALUE: "heat by mass",
    q.VOLUMETRIC_HEATING_VALUE: "heat by volume",
    q.MASS_FLOW: "mass flow",
    q.VOLUME_FLOW: "volume flow",
    q.THROUGHPUT: "throughput",
    q.TIME: "time",
}
# These would hide a result's figures: a draught is no measure of an absolute pressure.
_NOT_FOLLOWED = re.compile(r".*g$(?<!mmHg)(?<!kg)|Pa|W|s")
_US_UNIT = re.compile(r"°[FR]|ft|^in|Btu|lb|psi|scf|mph")


class Label(NamedTuple):
    """The title of a column or an axis, with its unit and the digits of its results.

    A temperature that was typed in another unit has that as its `typed_unit`.
    """

    text: str
    symbol: str = ""
    unit: Unit = Unit(1)
    digits: Digits = Digits()
    typed_unit: Unit | None = None

    def __str__(self) -> str:
        return f"{self.text} ({self.symbol})" if self.symbol else self.text

    def shown(self, values: _Values) -> _Values:
        """SI values in this label's unit."""
        return (values - self.unit.offset) / self.unit.scale

    def written(self, value: float) -> str:
        """One SI result in this label's unit, with the digits that mean something.

        >>> Units("metric").label("gas", q.TEMPERATURE).written(1494.41)
        '1221'
        """
        return self.digits.written(self.shown(value))


class Units(NamedTuple):
    """One of the `SYSTEMS`, and the `exceptions` to it as (a quantity's name, its unit).

    The case's temperatures are in `typed_degrees`, and messages keep its `typed_numbers` whole.
    """

    system: str = SYSTEMS[0]
    exceptions: tuple[tuple[str, str], ...] = ()
    typed_degrees: str = ""
    typed_numbers: frozenset[float] = frozenset()

    def label(self, text: str, quantity: Quantity) -> Label:
        """Label a quantity in these units.

        >>> duty = Units("us").label("duty", q.POWER)
        >>> str(duty), round(duty.shown(1e6), 3)
        ('duty (MMBtu/h)', 3.412)
        """
        followed = q.TEMPERATURE if quantity is q.TEMPERATURE_DIFFERENCE else quantity
        exception = dict(self.exceptions).get(_FOLLOWED.get(followed, ""))
        symbol = exception or quantity.shown[self.system]
        unit = quantity.units.get(symbol, Unit(1))
        typed_unit = None
        if quantity is q.TEMPERATURE and self.typed_degrees not in ("", symbol):
            typed_unit = quantity.units[self.typed_degrees]
        return Label(text, typeset(symbol), unit, quantity.digits, typed_unit)

    def amount(self, value: float, quantity: Quantity, digits: int = 4) -> str:
        """An amount for a message, which `restated` rounds for people."""
        label = self.label("", quantity)
        return f"{messages.significant(label.shown(value), digits)} {label.symbol}".strip()

    def converted(self, message: str) -> str:
        """An error of the physics, with its amounts in these units.

        >>> Units("metric").converted("300 to 3000 K, or 0.1 bar m, or 0 K")
        '26.85 to 2726.8 °C, or 0.1 bar m, or 0 K'
        """
        return messages.converted(message, self)

    def restated(self, message: str) -> str:
        """A note or a warning, with its amounts in these units and rounded as results are.

        >>> Units("metric").restated("300 to 3000 K, or 0.12345 bar m")
        '27 to 2727 °C, or 0.123 bar m'
        """
        return messages.rounded(self.converted(message), self.typed_numbers)


def named_units(system: str) -> Units:
    if system.lower() not in SYSTEMS:
        raise InputError(f"--units is {system}, which is unknown; {did_you_mean(system, SYSTEMS)}")
    return Units(system.lower())


def typed_units(typed: Iterable[tuple[Quantity, str]]) -> Units:
    """The units of someone who typed these."""
    counts = Counter(
        (quantity, symbol_of(unit, quantity))
        for quantity, unit in typed
        if quantity.name != q.FRACTION.name and symbol_of(unit, quantity)
    )
    most_used: dict[Quantity, str] = {}
    for (quantity, symbol), _ in counts.most_common():
        if quantity in _FOLLOWED and not _NOT_FOLLOWED.fullmatch(symbol):
            most_used.setdefault(quantity, symbol)
    exceptions = tuple((_FOLLOWED[quantity], symbol) for quantity, symbol in most_used.items())
    us_count = sum(count for (_, symbol), count in counts.items() if _US_UNIT.search(symbol))
    degrees = most_used.get(q.TEMPERATURE, "")
    if 2 * us_count > counts.total():
        return Units("us", exceptions, degrees)
    return Units("metric" if degrees == "°C" else "si", exceptions, degrees)
