"""Each quantity, once: the units in which it is read, and the one in which it is shown."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

from gasrad_cli.constants import ATMOSPHERE, BAR, ZERO_CELSIUS

_FOOT, _INCH, _POUND, _BTU = 0.3048, 0.0254, 0.45359237, 1055.05585262
_PSI = _POUND * 9.80665 / _INCH**2
_BTU_PER_HOUR = _BTU / 3600


class Unit(NamedTuple):
    """SI = number × scale + offset."""

    scale: float
    offset: float = 0.0


class Quantity:
    """`name` is how messages call it.

    `shown` is the unit for people, and empty for a plain number.
    """

    def __init__(self, name: str, units: Mapping[str, float | Unit], shown: str = "") -> None:
        self.name, self.shown = name, shown
        self.units = {
            symbol: size if isinstance(size, Unit) else Unit(size) for symbol, size in units.items()
        }

    def shown_in(self, symbol: str) -> Quantity:
        return Quantity(self.name, self.units, symbol)


def typeset(symbol: str) -> str:
    """
    >>> typeset("W/m2K"), typeset("um"), typeset("mmH2O")
    ('W/m²K', 'µm', 'mmH2O')
    """
    raised = re.sub(r"(?<=[mtn])[23]", lambda power: "²³"[int(power[0]) - 2], symbol)
    return "µm" if symbol == "um" else raised


def _only(name: str, symbol: str) -> Quantity:
    """A result that files hold in the very unit in which it is shown."""
    return Quantity(name, {symbol: 1}, symbol)


_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": _INCH, "ft": _FOOT}
_DEGREES = {
    "K": Unit(1),
    "°C": Unit(1, ZERO_CELSIUS),
    "°F": Unit(5 / 9, 459.67 * 5 / 9),
    "°R": Unit(5 / 9),
}

NUMBER = Quantity("number", {})
COUNT = Quantity("count", {})
TEMPERATURE = Quantity("temperature", _DEGREES, "K")
TEMPERATURE_DIFFERENCE = Quantity(
    "temperature", {symbol: unit.scale for symbol, unit in _DEGREES.items()}, "K"
)
PRESSURE = Quantity(
    "pressure",
    {"Pa": 1, "hPa": 100, "kPa": 1e3, "MPa": 1e6, "mbar": 100, "bar": BAR, "bara": BAR}
    | {"atm": ATMOSPHERE, "psi": _PSI, "psia": _PSI}
    | {"barg": Unit(BAR, ATMOSPHERE), "psig": Unit(_PSI, ATMOSPHERE)},
    "bar",
)
LENGTH = Quantity("length", _LENGTHS, "m")
AREA = Quantity("area", {f"{symbol}2": size**2 for symbol, size in _LENGTHS.items()}, "m2")
FRACTION = Quantity("fraction", {"%": 0.01, "percent": 0.01, "ppm": 1e-6, "ppb": 1e-9})
PERCENTAGE = FRACTION.shown_in("%")
VOLUME_FRACTION = FRACTION.shown_in("ppm")
OXYGEN_SHARE = Quantity("fraction", FRACTION.units | {"% O2": Unit(0.01)}, "% O2")
POWER = Quantity(
    "power",
    {"W": 1, "kW": 1e3, "MW": 1e6, "Btu/h": _BTU_PER_HOUR, "MMBtu/h": 1e6 * _BTU_PER_HOUR},
    "kW",
)
HEAT_FLUX = Quantity(
    "heat flux",
    {"W/m2": 1, "kW/m2": 1e3, "MW/m2": 1e6, "Btu/(h ft2)": _BTU_PER_HOUR / _FOOT**2},
    "W/m2",
)
LARGE_HEAT_FLUX = HEAT_FLUX.shown_in("kW/m2")
HEAT_SOURCE = Quantity("heat source", {"W/m3": 1, "kW/m3": 1e3}, "W/m3")
LARGE_HEAT_SOURCE = HEAT_SOURCE.shown_in("kW/m3")
HEAT_TRANSFER_COEFFICIENT = Quantity(
    "heat transfer coefficient",
    {"W/m2K": 1, "W/m2°C": 1, "Btu/(h ft2 °F)": 1.8 * _BTU_PER_HOUR / _FOOT**2},
    "W/m2K",
)
HEATING_VALUE = Quantity(
    "heating value",
    {"J/kg": 1, "kJ/kg": 1e3, "MJ/kg": 1e6, "kcal/kg": 4186.8, "Btu/lb": _BTU / _POUND},
    "MJ/kg",
)
VOLUMETRIC_HEATING_VALUE = Quantity("heating value", {"MJ/Nm3": 1e6}, "MJ/Nm3")
ABSORPTION_COEFFICIENT = Quantity(
    "absorption coefficient", {"1/m": 1, "1/cm": 100, "1/ft": 1 / _FOOT}, "1/m"
)
MASS_RATIO = Quantity("mass ratio", {"kg/kg": 1, "lb/lb": 1, "%": 0.01}, "kg/kg")
VOLUME = _only("volume", "m3")
MASS_FLOW = _only("mass flow", "kg/s")
RADIANCE = _only("radiance", "W/m2sr")
PER_DEGREE = _only("change for each degree", "1/K")
WAVENUMBER = _only("wavenumber", "1/cm")
MICROMETRES = _only("wavelength", "um")
DIFFERENCE_PERCENT = _only("difference", "%")

QUANTITIES = tuple(value for value in list(globals().values()) if isinstance(value, Quantity))
