""" "Number unit" as engineers type it, to SI."""

from __future__ import annotations

import math
import re
import unicodedata
from functools import cache
from typing import NamedTuple

from gasrad_cli.constants import ATMOSPHERE, BAR, ZERO_CELSIUS

_FOOT, _INCH, _POUND, _BTU = 0.3048, 0.0254, 0.45359237, 1055.05585262
_PSI = _POUND * 9.80665 / _INCH**2
_BTU_PER_HOUR = _BTU / 3600


class Unit(NamedTuple):
    """SI = number × scale + offset."""

    scale: float
    offset: float = 0.0


def _scales(scales: dict[str, float]) -> dict[str, Unit]:
    return {symbol: Unit(scale) for symbol, scale in scales.items()}


_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": _INCH, "ft": _FOOT}
UNITS = {
    "temperature": {"K": Unit(1), "°C": Unit(1, ZERO_CELSIUS), "°F": Unit(5 / 9, 459.67 * 5 / 9), "°R": Unit(5 / 9)},
    "pressure": _scales({"Pa": 1, "hPa": 100, "kPa": 1e3, "MPa": 1e6, "mbar": 100, "bar": BAR, "bara": BAR})
    | _scales({"atm": ATMOSPHERE, "psi": _PSI, "psia": _PSI})
    | {"barg": Unit(BAR, ATMOSPHERE), "psig": Unit(_PSI, ATMOSPHERE)},
    "length": _scales(_LENGTHS),
    "area": _scales({f"{symbol}2": size**2 for symbol, size in _LENGTHS.items()}),
    "fraction": _scales({"%": 0.01, "percent": 0.01, "ppm": 1e-6, "ppb": 1e-9}),
    "power": _scales({"W": 1, "kW": 1e3, "MW": 1e6, "Btu/h": _BTU_PER_HOUR, "MMBtu/h": 1e6 * _BTU_PER_HOUR}),
    "heat flux": _scales({"W/m2": 1, "kW/m2": 1e3, "MW/m2": 1e6, "Btu/(h ft2)": _BTU_PER_HOUR / _FOOT**2}),
    "heat transfer coefficient": _scales({"W/m2K": 1, "W/m2°C": 1, "Btu/(h ft2 °F)": 1.8 * _BTU_PER_HOUR / _FOOT**2}),
    "heating value": _scales({"J/kg": 1, "kJ/kg": 1e3, "MJ/kg": 1e6, "kcal/kg": 4186.8, "Btu/lb": _BTU / _POUND}),
    "absorption coefficient": _scales({"1/m": 1, "1/cm": 100, "1/ft": 1 / _FOOT}),
    "mass ratio": _scales({"kg/kg": 1, "lb/lb": 1, "%": 0.01}),
    "number": {},
}

_QUANTITY = re.compile(
    r"""(?P<sign>[-+]?)
        (?P<digits>[1-9]\d{0,2}(?:[ ']\d{3})+(?:[.,]\d+)?(?![\d/])|\d[\d.,]*|[.,]\d+)
        (?P<exponent>[eE][-+]?\d+)?
        (?:\ ?/\ ?(?P<divisor>\d+)(?![\d.,]))?
        \ *(?P<unit>.*)""",
    re.VERBOSE | re.ASCII,
)
COULD_BE_THOUSANDS = r"[1-9]\d{0,2}[.,]\d{3}"
_TYPOGRAPHY = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u2212": "-", "º": "°", "˚": "°", "\t": " "})


_TYPOGRAPHY |= {full_width: chr(full_width - 0xFEE0) for full_width in range(0xFF01, 0xFF5F)}


class UnitError(ValueError):
    """What is wrong with a quantity, and its cure."""


class Reading(NamedTuple):
    """A quantity as typed: its number, the digits of that, and its unit, which is empty for a bare number."""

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
        raise UnitError(f"the comma is ambiguous; write {digits.replace(',', '')} or {digits.replace(',', '.')}")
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
def find_unit(symbol: str, dimension: str) -> Unit | None:
    """The unit of this dimension, in any letter case except where m and M would mean different things."""
    typed = _spelling(symbol)
    for name, unit in UNITS[dimension].items():
        known = _spelling(name)
        if known.lower() == typed.lower():
            if name.startswith(("MW", "MPa", "MJ", "mbar")) and typed[0] != known[0]:
                raise UnitError(f"m is milli and M is mega; did you mean {name}?")
            return unit
    return None


def symbol_of(typed: str, dimension: str) -> str:
    """The usual symbol of a unit, as °C for degC."""
    unit = unit_of(typed, dimension)
    return next(symbol for symbol, known in UNITS[dimension].items() if known == unit)


def unit_of(symbol: str, dimension: str) -> Unit:
    unit = find_unit(symbol, dimension) if symbol else Unit(1)
    if unit is None:
        choices = f"use {', '.join(UNITS[dimension])}" if UNITS[dimension] else "give a bare number"
        raise UnitError(f"{symbol[:20]} is not a unit of {dimension}; {choices}")
    return unit
