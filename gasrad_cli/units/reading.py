""" "Number unit" as engineers type it, to SI."""

from __future__ import annotations

import math
import re
import unicodedata
from functools import cache
from typing import NamedTuple

from gasrad_cli.units.quantities import Quantity, Unit

_QUANTITY = re.compile(
    r"""(?P<sign>[-+]?)
        (?P<digits>[1-9]\d{0,2}(?:[ ']\d{3})+(?:[.,]\d+)?(?![\d/])|\d[\d.,]*|[.,]\d+)
        (?P<exponent>[eE][-+]?\d+)?
        (?:\ ?/\ ?(?P<divisor>\d+)(?![\d.,]))?
        \ *(?P<unit>.*)""",
    re.VERBOSE | re.ASCII,
)
COULD_BE_THOUSANDS = r"[1-9]\d{0,2}[.,]\d{3}"
_TYPOGRAPHY = str.maketrans(
    {"\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u2212": "-", "º": "°", "˚": "°", "\t": " "}
)


_TYPOGRAPHY |= {full_width: chr(full_width - 0xFEE0) for full_width in range(0xFF01, 0xFF5F)}


class UnitError(ValueError):
    """What is wrong with a quantity, and its cure."""


class Reading(NamedTuple):
    """A quantity as typed: its number, the digits of that, and its unit, which is empty for a bare
    number.
    """

    number: float
    digits: str
    unit: str


def read_quantity(text: str) -> Reading:
    """
    >>> read_quantity("1,5e3°C")
    Reading(number=1500.0, digits='1,5', unit='°C')
    """
    match = _QUANTITY.fullmatch(text.translate(_TYPOGRAPHY).strip())
    if not match:
        raise UnitError("it must be a finite number, with or without a unit")
    number = float(match["sign"] + _decimal(match["digits"]) + (match["exponent"] or ""))
    if match["divisor"]:
        number /= float(match["divisor"]) or math.nan
    if not math.isfinite(number):
        raise UnitError("it must be a finite number")
    return Reading(number, match["digits"], match["unit"])


def _decimal(digits: str) -> str:
    """The digits with a decimal point and no thousands separators."""
    if re.fullmatch(COULD_BE_THOUSANDS, digits) and "," in digits:
        raise UnitError(
            f"the comma is ambiguous; write {digits.replace(',', '')} or {digits.replace(',', '.')}"
        )
    digits = digits.replace(" ", "").replace("'", "")
    if digits.count(".") + digits.count(",") <= 1:
        return digits.replace(",", ".")
    for thousands, point in (",.", ".,"):
        if re.fullmatch(rf"[1-9]\d{{0,2}}([{thousands}]\d{{3}})+([{point}]\d*)?", digits):
            return digits.replace(thousands, "").replace(point, ".")
    raise UnitError("it must be one number, with one decimal point")


def _spelling(symbol: str) -> str:
    """One spelling for W/m²K, W/(m2·K) and W/m^2/K; and for °C, degC and C."""
    symbol = re.sub(r"(?i)deg(rees?)?|[\s()·⋅*^°._]", "", unicodedata.normalize("NFKC", symbol))
    top, slash, bottom = re.sub(r"(?i)/hr", "/h", symbol).partition("/")
    return top + slash + bottom.replace("/", "")


@cache
def find_unit(symbol: str, quantity: Quantity) -> Unit | None:
    """The quantity's unit, in any letter case except where m and M would mean different things."""
    typed = _spelling(symbol)
    for name, unit in quantity.units.items():
        known = _spelling(name)
        if known.lower() == typed.lower():
            if name.startswith(("MW", "MPa", "MJ", "mbar")) and typed[0] != known[0]:
                raise UnitError(f"m is milli and M is mega; did you mean {name}?")
            return unit
    return None


def unit_of(symbol: str, quantity: Quantity) -> Unit:
    unit = find_unit(symbol, quantity) if symbol else Unit(1)
    if unit is None:
        choices = f"use {', '.join(quantity.units)}" if quantity.units else "give a bare number"
        raise UnitError(f"{symbol[:20]} is not a unit of {quantity.name}; {choices}")
    return unit


def symbol_of(typed: str, quantity: Quantity) -> str:
    """The usual symbol of a unit, as °C for degC."""
    spelt = _spelling(typed).lower()
    return next(symbol for symbol in quantity.units if _spelling(symbol).lower() == spelt)
