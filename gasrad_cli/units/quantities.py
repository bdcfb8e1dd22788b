"""Each quantity, once, with its units."""

from __future__ import annotations

import math

from gasrad_cli.constants import ATMOSPHERE, BAR, ZERO_CELSIUS
from gasrad_cli.units.digits import Digits
from gasrad_cli.units.quantity import SYSTEMS as SYSTEMS
from gasrad_cli.units.quantity import Ambiguity as Ambiguity
from gasrad_cli.units.quantity import Quantity as Quantity
from gasrad_cli.units.quantity import Unit

_FOOT = 0.3048
_INCH = 0.0254
_POUND = 0.45359237
_BTU = 1055.05585262
_KCAL = 4186.8
_HOUR = 3600
_GRAVITY = 9.80665
_PSI = _POUND * _GRAVITY / _INCH**2
_BTU_PER_HOUR = _BTU / _HOUR
_KCAL_PER_HOUR = _KCAL / _HOUR
# In normal cubic metres, at 0 °C. Sm³ are at 15 °C and scf at 60 °F, all at 1 atm.
_STANDARD_M3 = ZERO_CELSIUS / (ZERO_CELSIUS + 15)
_SCF = _FOOT**3 * ZERO_CELSIUS / (519.67 / 1.8)
# The gas models are good to a few percent, so a result has three figures unless it says otherwise.
_THREE_FIGURES = Digits()
_THERMOCHEMICAL = Digits(figures=4)
_WHOLE_DEGREES = Digits(decimals=0)
_TERMS_OF_SUMS = Digits(add_up=True, noise=1e-9)
_SHARES = Digits(noise=1e-15)


def _only(name: str, symbol: str, digits: Digits = _THREE_FIGURES) -> Quantity:
    """A result that files hold in the very unit in which it is shown."""
    return Quantity(name, {symbol: 1}, symbol, digits=digits)


def _refused(choices: str, *symbols: str, below: float = math.inf) -> dict[str, Ambiguity]:
    return dict.fromkeys(symbols, Ambiguity(choices, below))


NUMBER = Quantity("number", {})
COUNT = Quantity("count", {})
# A result's value, whose unit can be read only once the result's column is known.
AS_TYPED = Quantity("result", {})

TEMPERATURE = Quantity(
    "temperature",
    {"K": 1, "°C": Unit(1, ZERO_CELSIUS), "°F": Unit(5 / 9, 459.67 * 5 / 9), "°R": 5 / 9},
    "K",
    "°C",
    "°F",
    digits=_WHOLE_DEGREES,
)
TEMPERATURE_DIFFERENCE = TEMPERATURE.differences(Digits(figures=2, keeps_whole=True, noise=1e-4))

_PRESSURES = {
    "Pa": 1,
    "hPa": 100,
    "kPa": 1e3,
    "MPa": 1e6,
    "mbar": 100,
    "bar": BAR,
    "atm": ATMOSPHERE,
    "psi": _PSI,
    "mmHg": 133.322387415,
    "kgf/cm2": 1e4 * _GRAVITY,
    "mmH2O": _GRAVITY,
    "inH2O": 25.4 * _GRAVITY,
}
_DRAUGHTS = ("mmH2O", "inH2O")
_GAUGED = [symbol for symbol in _PRESSURES if symbol not in ("hPa", "atm")]
_ABSOLUTE_UNLESS_SAID = [symbol for symbol in _GAUGED if symbol not in _DRAUGHTS]
PRESSURE = Quantity(
    "pressure",
    _PRESSURES
    | {f"{symbol}a": _PRESSURES[symbol] for symbol in ("bar", "psi", *_DRAUGHTS)}
    | {f"{symbol}g": Unit(_PRESSURES[symbol], ATMOSPHERE) for symbol in _GAUGED},
    "bar",
    "bar",
    "psia",
    spellings={"torr": "mmHg", "kg/cm2": "kgf/cm2", "kg/cm2g": "kgf/cm2g"}
    | {f"{symbol} gauge": f"{symbol}g" for symbol in _GAUGED}
    | {f"{symbol}{end}": symbol for symbol in _ABSOLUTE_UNLESS_SAID for end in ("a", "abs")}
    | {f"{symbol} abs": f"{symbol}a" for symbol in _DRAUGHTS},
    ambiguous={
        symbol: Ambiguity(
            f"a draught may be gauge or absolute; write {symbol}g, with a minus for suction, or "
            f"{symbol}a",
            ATMOSPHERE / 2 / _PRESSURES[symbol],
        )
        for symbol in _DRAUGHTS
    },
)

_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": _INCH, "ft": _FOOT}
LENGTH = Quantity(
    "length",
    _LENGTHS | {"um": 1e-6},
    "m",
    "m",
    "ft",
    spellings={"μm": "um"},
    digits=Digits(noise=1e-12),
)
SMALL_LENGTH = LENGTH.shown_in("mm", "mm", "in")
MICROSCOPIC_LENGTH = LENGTH.shown_in("um")
AREA = Quantity(
    "area", {f"{symbol}2": size**2 for symbol, size in _LENGTHS.items()}, "m2", "m2", "ft2"
)
VOLUME = Quantity("volume", {"m3": 1, "ft3": _FOOT**3}, "m3", "m3", "ft3")
TIME = Quantity(
    "time", {"s": 1, "min": 60, "h": _HOUR, "d": 24 * _HOUR}, "min", spellings={"hr": "h"}
)
VELOCITY = Quantity(
    "velocity",
    {
        "m/s": 1,
        "cm/s": 0.01,
        "mm/s": 0.001,
        "m/min": 1 / 60,
        "m/h": 1 / 3600,
        "km/h": 1 / 3.6,
        "ft/s": _FOOT,
        "ft/min": _FOOT / 60,
        "mph": 0.44704,
    },
    "m/s",
    "m/s",
    "ft/s",
)
ROTATION = Quantity(
    "speed of rotation",
    {"rad/s": 1, "rpm": math.tau / 60},
    "rpm",
    spellings=dict.fromkeys(("rev/min", "r/min", "1/min"), "rpm"),
)
MASS = Quantity("mass", {"kg": 1, "t": 1000, "lb": _POUND}, "t", "t", "lb")

_FRACTIONS = {"%": 0.01, "ppm": 1e-6, "ppb": 1e-9}
_BY_VOLUME = dict.fromkeys(("mol%", "vol%", "%mol", "%vol", "%v/v"), "%") | {"ppmv": "ppm"}
_BY_MASS = dict.fromkeys(("wt%", "mass%", "%wt", "%mass", "%w/w"), "%") | {"ppmw": "ppm"}
FRACTION = Quantity("fraction", _FRACTIONS, digits=_SHARES)
PERCENTAGE = FRACTION.shown_in("%")
MOLE_FRACTION = Quantity(
    "fraction",
    _FRACTIONS,
    "%",
    spellings=_BY_VOLUME,
    ambiguous=_refused("this is a share by volume; give it in vol% or mol%", *_BY_MASS),
)
MASS_FRACTION = Quantity(
    "fraction",
    _FRACTIONS,
    "%",
    spellings=_BY_MASS,
    ambiguous=_refused("this is a share by mass; give it in wt%", *_BY_VOLUME),
)
VOLUME_FRACTION = MOLE_FRACTION.shown_in("ppm")
OXYGEN_SHARE = Quantity("fraction", _FRACTIONS | {"% O2": 0.01}, "% O2", spellings=_BY_VOLUME)
MASS_RATIO = Quantity(
    "mass ratio", {"kg/kg": 1, "g/kg": 1e-3, "lb/lb": 1, "%": 0.01}, "kg/kg", "kg/kg", "lb/lb"
)

POWER = Quantity(
    "power",
    {"W": 1, "kW": 1e3, "MW": 1e6, "MJ/h": 1e6 / _HOUR, "GJ/h": 1e9 / _HOUR}
    | {"kcal/h": _KCAL_PER_HOUR, "Gcal/h": 1e6 * _KCAL_PER_HOUR}
    | {"Btu/h": _BTU_PER_HOUR, "kBtu/h": 1e3 * _BTU_PER_HOUR, "MMBtu/h": 1e6 * _BTU_PER_HOUR},
    "kW",
    "kW",
    "MMBtu/h",
    ambiguous=_refused(
        "MBtu is a thousand Btu to some and a million to others; write kBtu/h or MMBtu/h",
        "MBtu/h",
        "MBtu",
        "MBH",
    ),
    digits=_TERMS_OF_SUMS,
)
ENERGY = Quantity(
    "energy", {"J": 1, "MJ": 1e6, "GJ": 1e9, "kWh": 3.6e6, "MMBtu": 1e6 * _BTU}, "GJ", "GJ", "MMBtu"
)
HEAT_FLUX = Quantity(
    "heat flux",
    {"W/m2": 1, "kW/m2": 1e3, "MW/m2": 1e6, "kcal/(m2 h)": _KCAL_PER_HOUR}
    | {"Btu/(h ft2)": _BTU_PER_HOUR / _FOOT**2},
    "W/m2",
    "W/m2",
    "Btu/(h ft2)",
    spellings={"kcal/(h m2)": "kcal/(m2 h)", "Btu/(ft2 h)": "Btu/(h ft2)"},
    digits=_TERMS_OF_SUMS,
)
LARGE_HEAT_FLUX = HEAT_FLUX.shown_in("kW/m2", "kW/m2", "Btu/(h ft2)")
HEAT_SOURCE = Quantity(
    "heat source",
    {"W/m3": 1, "kW/m3": 1e3, "Btu/(h ft3)": _BTU_PER_HOUR / _FOOT**3},
    "W/m3",
    "W/m3",
    "Btu/(h ft3)",
    digits=Digits(add_up=True, noise=1e-6),
)
LARGE_HEAT_SOURCE = HEAT_SOURCE.shown_in("kW/m3", "kW/m3", "Btu/(h ft3)")
HEAT_TRANSFER_COEFFICIENT = Quantity(
    "heat transfer coefficient",
    {
        "W/m2K": 1,
        "kcal/(m2 h °C)": _KCAL_PER_HOUR,
        "Btu/(h ft2 °F)": 1.8 * _BTU_PER_HOUR / _FOOT**2,
    },
    "W/m2K",
    "W/m2K",
    "Btu/(h ft2 °F)",
    spellings={"W/m2°C": "W/m2K", "Btu/(ft2 h °F)": "Btu/(h ft2 °F)"}
    | dict.fromkeys(("kcal/(h m2 °C)", "kcal/(m2 h K)"), "kcal/(m2 h °C)"),
)
CONDUCTIVITY = Quantity(
    "conductivity",
    {"W/mK": 1, "kcal/(m h °C)": _KCAL_PER_HOUR, "Btu/(h ft °F)": 1.8 * _BTU_PER_HOUR / _FOOT}
    | {"Btu in/(h ft2 °F)": 1.8 * _BTU_PER_HOUR * _INCH / _FOOT**2},
    "W/mK",
    "W/mK",
    "Btu in/(h ft2 °F)",
    spellings={"W/m°C": "W/mK"},
)
SPECIFIC_HEAT = Quantity(
    "specific heat",
    {"J/kgK": 1, "kJ/kgK": 1e3, "kcal/(kg °C)": _KCAL, "Btu/(lb °F)": 1.8 * _BTU / _POUND},
    "J/kgK",
    "J/kgK",
    "Btu/(lb °F)",
    spellings={"J/kg°C": "J/kgK", "kJ/kg°C": "kJ/kgK"},
)
THERMAL_RESISTANCE = Quantity(
    "thermal resistance",
    {"m2K/W": 1, "m2K/kW": 1e-3, "m2 h °C/kcal": 1 / _KCAL_PER_HOUR}
    | {"h ft2 °F/Btu": _FOOT**2 / (1.8 * _BTU_PER_HOUR)},
    "m2K/W",
    "m2K/W",
    "h ft2 °F/Btu",
    spellings={"m2°C/W": "m2K/W", "ft2 h °F/Btu": "h ft2 °F/Btu"},
)
CONDUCTANCE = Quantity(
    "conductance",
    {"W/K": 1, "kW/K": 1e3, "Btu/(h °F)": 1.8 * _BTU_PER_HOUR},
    "kW/K",
    "kW/K",
    "Btu/(h °F)",
)
VISCOSITY = Quantity(
    "viscosity", {"Pa s": 1, "mPa s": 1e-3, "cP": 1e-3, "lb/(ft h)": _POUND / _FOOT / _HOUR}, "cP"
)
ENTHALPY = Quantity(
    "enthalpy",
    {"J/kg": 1, "kJ/kg": 1e3, "MJ/kg": 1e6, "kcal/kg": _KCAL, "Btu/lb": _BTU / _POUND},
    "kJ/kg",
    "kJ/kg",
    "Btu/lb",
)
PRESSURE_DROP = Quantity("pressure drop", _PRESSURES, "Pa", "Pa", "inH2O")
_DENSITIES = {"kg/m3": 1, "g/m3": 1e-3, "mg/m3": 1e-6, "g/cm3": 1e3, "lb/ft3": _POUND / _FOOT**3}
DENSITY = Quantity("density", _DENSITIES, "kg/m3", "kg/m3", "lb/ft3")
LOADING = DENSITY.shown_in("g/m3")
NORMAL_LOADING = Quantity("loading", {"kg/Nm3": 1, "g/Nm3": 1e-3, "mg/Nm3": 1e-6}, "g/Nm3")

_WHICH_VOLUME = (
    "a volume of gas needs its temperature; write {} for 0 °C, {} for 15 °C or {} for 60 °F"
)
HEATING_VALUE = Quantity(
    "heating value",
    {"J/kg": 1, "kJ/kg": 1e3, "MJ/kg": 1e6, "GJ/t": 1e6, "kWh/kg": 3.6e6, "kcal/kg": _KCAL}
    | {"Btu/lb": _BTU / _POUND},
    "MJ/kg",
    "MJ/kg",
    "Btu/lb",
    digits=_THERMOCHEMICAL,
)
SPECIFIC_ENERGY = HEATING_VALUE.shown_in("GJ/t", "GJ/t", "Btu/lb", digits=_TERMS_OF_SUMS)
VOLUMETRIC_HEATING_VALUE = Quantity(
    "heating value",
    {"J/Nm3": 1, "kJ/Nm3": 1e3, "MJ/Nm3": 1e6, "kWh/Nm3": 3.6e6, "kcal/Nm3": _KCAL}
    | {"MJ/Sm3": 1e6 / _STANDARD_M3, "kcal/Sm3": _KCAL / _STANDARD_M3, "Btu/scf": _BTU / _SCF},
    "MJ/Nm3",
    "MJ/Nm3",
    "Btu/scf",
    ambiguous=_refused(
        _WHICH_VOLUME.format("MJ/Nm3", "MJ/Sm3", "Btu/scf"),
        "MJ/m3",
        "kJ/m3",
        "kWh/m3",
        "kcal/m3",
        "Btu/ft3",
    ),
    digits=_THERMOCHEMICAL,
)
MASS_FLOW = Quantity(
    "mass flow",
    {"kg/s": 1, "kg/h": 1 / _HOUR, "t/h": 1000 / _HOUR, "lb/h": _POUND / _HOUR},
    "kg/s",
    "kg/h",
    "lb/h",
    ambiguous=_refused(
        "a ton may be short, long or metric; write t/h or lb/h", "ton/h", "tons/h", "tph"
    ),
)
THROUGHPUT = MASS_FLOW.shown_in("t/h", "t/h", "lb/h")
VOLUME_FLOW = Quantity(
    "flow",
    {"Nm3/s": 1, "Nm3/h": 1 / _HOUR, "Sm3/h": _STANDARD_M3 / _HOUR}
    | {"scfh": _SCF / _HOUR, "scfm": _SCF / 60},
    "Nm3/h",
    "Nm3/h",
    "scfh",
    spellings={"scf/h": "scfh"},
    ambiguous=_refused(
        _WHICH_VOLUME.format("Nm3/h", "Sm3/h", "scfh"), "m3/h", "m3/s", "ft3/h", "cfh", "cfm"
    ),
)
GAS_YIELD = Quantity(
    "volume for each mass", {"Nm3/kg": 1, "scf/lb": _SCF / _POUND}, "Nm3/kg", "Nm3/kg", "scf/lb"
)

ABSORPTION_COEFFICIENT = Quantity(
    "absorption coefficient", {"1/m": 1, "1/cm": 100, "1/ft": 1 / _FOOT}, "1/m", "1/m", "1/ft"
)
RADIANCE = _only("radiance", "W/m2sr")
PER_DEGREE = _only("change for each degree", "1/K")
WAVENUMBER = _only("wavenumber", "1/cm", Digits(decimals=0))
MICROMETRES = _only("wavelength", "um")
DIFFERENCE_PERCENT = _only("difference", "%", Digits(decimals=1))
# With the decimals of Wandrasz and Łuckoś's table 4.
DEVIATION_PERCENT = _only("difference", "%", Digits(decimals=2))

QUANTITIES = tuple(value for value in list(globals().values()) if isinstance(value, Quantity))
