"""The amounts in a message of the physics, in the units and with the digits that people read.

The message itself stays as it is, in SI with five figures, because files hold it too.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING

from gasrad_cli.units import quantities as q
from gasrad_cli.units.digits import Digits
from gasrad_cli.units.quantity import typeset

if TYPE_CHECKING:
    from gasrad_cli.units.labels import Units

_LARGEST_IN_FULL = 1e10
_FIGURES = 5
_NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
# The units in which the physics writes its messages.
_IN_MESSAGES = {
    "K": q.TEMPERATURE,
    "kW": q.POWER,
    "W/m²": q.HEAT_FLUX,
    "MJ/kg": q.HEATING_VALUE,
    "bar": q.PRESSURE,
    "m": q.LENGTH,
    "m²": q.AREA,
}
_AMOUNT = rf"(?<![\w.])({_NUMBER})(?: to ({_NUMBER}))? ({'|'.join(_IN_MESSAGES)})(?![\w/²]| m\b)"
_DIFFERENCE = rf"(?<![\w.])({_NUMBER})((?: to {_NUMBER})?) kelvins"
# What stands before a difference of temperatures.
_BEFORE_DIFFERENCE = (" span ", " differ by ")
_DEGREES = tuple(q.TEMPERATURE.units)


def significant(value: float, figures: int) -> str:
    """A number to so many figures at most, but with all of its whole digits."""
    if 10**figures <= abs(value) < _LARGEST_IN_FULL:
        return f"{value:z.0f}"
    return f"{value:z.{figures}g}"


def converted(message: str, units: Units) -> str:
    """The message with its amounts in these units."""

    def convert(match: re.Match[str]) -> str:
        *numbers, symbol = match.groups()
        quantity = _IN_MESSAGES[symbol]
        if quantity is q.TEMPERATURE and message.endswith(_BEFORE_DIFFERENCE, 0, match.start()):
            quantity = q.TEMPERATURE_DIFFERENCE
        label = units.label("", quantity)
        if label.symbol == symbol or match[0] == "0 K":
            return match[0]
        scale = quantity.units[symbol.replace("²", "2")].scale
        values = (label.shown(float(number) * scale) for number in numbers if number)
        amounts = " to ".join(significant(value, _FIGURES) for value in values)
        return f"{amounts} {label.symbol}"

    def convert_difference(match: re.Match[str]) -> str:
        label = units.label("", q.TEMPERATURE_DIFFERENCE)
        values = (label.shown(float(number)) for number in re.findall(_NUMBER, match[0]))
        amounts = " to ".join(significant(value, _FIGURES) for value in values)
        return f"{amounts} {label.symbol}"

    return re.sub(_DIFFERENCE, convert_difference, re.sub(_AMOUNT, convert, message))


@cache
def _number_pattern() -> re.Pattern[str]:
    """A number that is no part of a name, with any unit that it or its range has."""
    symbols = {typeset(symbol) for quantity in q.QUANTITIES for symbol in quantity.units}
    unit = "|".join(map(re.escape, sorted(symbols, key=len, reverse=True)))
    return re.compile(
        rf"(?<![\w.:/-])({_NUMBER})(?![\w:/-]|\.\w)(?=(?:(?: to {_NUMBER})? ({unit})(?!\w))?)"
    )


def rounded(message: str, typed_numbers: frozenset[float]) -> str:
    """The message with its calculated numbers rounded as a table's are.

    Numbers that differ still do, so that a value just outside a range is not its end.

    >>> rounded("1530.1 K is 12.345 % off, at 72274 W/m² on 12345 tiles", frozenset())
    '1530 K is 12.3 % off, at 72300 W/m² on 12345 tiles'
    >>> rounded("3000.4 K is outside 300 to 3000 K", frozenset())
    '3000.4 K is outside 300 to 3000 K'
    """
    pattern = _number_pattern()
    amounts = set(pattern.findall(message))

    def rounding(more_digits: int) -> Callable[[str, str], str]:
        def write(number: str, symbol: str) -> str:
            if float(number) in typed_numbers:
                return number
            return _rounded_number(number, symbol, more_digits)

        return write

    for write in map(rounding, range(_FIGURES)):
        if len({(write(number, symbol), symbol) for number, symbol in amounts}) == len(amounts):
            break
    return pattern.sub(lambda match: write(*match.groups("")), message)


def _rounded_number(number: str, symbol: str, more_digits: int) -> str:
    """No number gains digits. A count keeps its own, and so does a constant such as 1.01325 bar."""
    figures = len(re.sub(r"e.*|\D", "", number).lstrip("0"))
    is_whole = number.lstrip("-").isdecimal()
    if (is_whole and not symbol) or (figures > _FIGURES and not is_whole):
        return number
    digits = q.TEMPERATURE.digits if symbol in _DEGREES else Digits()
    digits = digits.finer(more_digits)
    value = float(number)
    if digits.decimals is None and figures <= digits.figures:
        return number
    text = digits.written(value)
    is_lost = value and not float(text)
    return number if is_lost or (digits.decimals and len(text) > len(number)) else text
