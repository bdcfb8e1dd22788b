"""The format of a case file. The reader, the sweeps and the JSON Schema all follow this one description."""

from __future__ import annotations

from gasrad_cli.cases.kinds import Choice, Flag, Kind, Listed, Named, Names, Number, Section, Sweep, Text
from gasrad_cli.combustion.species import AIR_OXYGEN, FUEL_SPECIES, PRESETS, ULTIMATE_PARTS
from gasrad_cli.exchange.chamber import STOICHIOMETRIC_ROSSELAND
from gasrad_cli.gas.registry import MODELS
from gasrad_cli.gas.state import SPECIES

FORMAT_VERSION = 1
MOST_SURFACES = 200
MOST_LAYERS = 5000
MOST_POINTS = 1_000_000
# shape: (the dimensions it needs, those it may have)
SHAPES = {
    "box": (("length", "width", "height"), ()),
    "cylinder": (("diameter", "height"), ()),
    "annulus": (("inner_diameter", "diameter", "height"), ()),
    "sphere": (("diameter",), ()),
    "parallel-plates": (("gap",), ("area",)),
    "duct": ((), ("diameter", "width", "height", "length")),
    "tube-bank": (("diameter", "pitch", "arrangement"), ("length",)),
}
MODEL_OPTIONS = {
    "steam_correction": Choice("kostowski: the factor for steam's own pressure", ("beta", "zeta")),
    "band_shape": Choice("wide-band: grey or black bands", ("gray", "black")),
    "rotational_band": Choice("wide-band: Kostowski's variant of steam's rotational band", ("24b", "24a")),
}


def _bare_temperature(number: float) -> str | None:
    return f"a bare number is in K; did you mean {number:g} °C? Give the unit" if 0 < number < 200 else None


def _bare_pressure(number: float) -> str | None:
    if not 0 < number < 5000:
        return None
    likely = f"{number:g} bar or {number:g} atm" if number < 60 else f"{number:g} {'kPa' if number < 600 else 'mbar'}"
    return f"a bare number is in Pa; did you mean {likely}? Give the unit"


def _bare_percentage(number: float) -> str | None:
    return f"it must be between 0 and 1; did you mean {number:g} %?" if 1 < number <= 100 else None


def _bare_soot(number: float) -> str | None:
    return f"a bare number is a volume fraction; did you mean {number:g} ppm?" if number > 1e-4 else None


def _bare_excess(number: float) -> str | None:
    if 1 <= number < 2:
        return f"a bare number is a fraction; for an air ratio of {number:g} write {100 * (number - 1):.4g} %"
    return f"a bare number is a fraction; did you mean {number:g} %?" if number >= 2 else None


def _bare_power(number: float) -> str | None:
    return f"a bare number is in W; did you mean {number:g} MW or {number:g} kW?" if 0 < number < 1000 else None


def _bare_heating_value(number: float) -> str | None:
    unit = "MJ/kg" if number < 200 else "kJ/kg"
    return f"a bare number is in J/kg; did you mean {number:g} {unit}?" if 0 < number < 2e5 else None


def _temperature(about: str, low: float = 10) -> Number:
    return Number(about, "temperature", low, 1e4, f"between {low:g} K and 10000 K", _bare_temperature)


def _inlet_temperature(about: str) -> Number:
    return Number(about, "temperature", 200, 3000, "between 200 K and 3000 K", _bare_temperature)


def _length(about: str) -> Number:
    return Number(about, "length", 1e-12, 1e9, "a positive length, from 1e-12 m to 1e9 m")


def _area(about: str) -> Number:
    return Number(about, "area", 1e-12, 1e12, "a positive area, from 1e-12 m2 to 1e12 m2")


def _share(about: str) -> Number:
    return Number(about, "fraction", 0, 1, "between 0 and 1")


def _fraction(about: str) -> Number:
    return _share(about)._replace(misread=_bare_percentage)


def _coefficient(about: str) -> Number:
    return Number(about, "heat transfer coefficient", 0, 1e7, "between 0 and 1e7 W/m2K")


GAS_TEMPERATURE = _temperature("the gas's temperature")
WALL_TEMPERATURE = _temperature("the surface's temperature", 0)
PRESSURE = Number("absolute pressure; default 1 atm", "pressure", 1, 1e9, "between 1 Pa and 1000 MPa", _bare_pressure)
BEAM_LENGTH = _length("the mean beam length; it wins over the geometry's")
MOLE_FRACTION = _fraction("wet mole fraction or partial pressure")._replace(or_pressure=True)
SOOT = Number("soot volume fraction", "fraction", 0, 1e-3, "between 0 and 1000 ppm", _bare_soot)
THICKNESS = _length("the layer's thickness")
OFFSET = Number("distance from that face; centred by default", "length", 0, 1e9, "between 0 and 1e9 m")
ABSORPTION_COEFFICIENT = Number("of a grey gas", "absorption coefficient", 0, 1e9, "between 0 and 1e9 1/m")
_COMPOSITION = Section("the rest is N2", dict.fromkeys(SPECIES, MOLE_FRACTION))
_EXCESS_AIR = Number(
    "oxidizer above the stoichiometric amount",
    "fraction",
    0,
    20,
    "between 0 and 2000 %; sub-stoichiometric firing is not computed",
    _bare_excess,
)
_AIR_RATIO = Number("λ, the air over the stoichiometric amount", "number", 1, 21, "between 1 and 21")

_SURFACE: dict[str, Kind] = {
    "area": _area("the surface's area, where there is no geometry"),
    "faces": Names("the geometry's faces that make up this surface, or all"),
    "patch": Section(
        "a rectangle on one face of a box",
        {"face": Text("the face it lies on")}
        | {axis: _length("its size along the box's own; all of it by default") for axis in SHAPES["box"][0]}
        | dict.fromkeys(("from_front", "from_left", "from_floor"), OFFSET),
    ),
    "tubes": Section(
        "a row of tubes before refractory, covering the surface",
        {"diameter": _length("outside diameter"), "pitch": _length("distance between centres")},
    ),
    "emissivity": _share("the surface's emissivity"),
    "temperature": WALL_TEMPERATURE,
    "below_gas": Number("how much colder than the gas", "temperature", -1e4, 1e4, "within ±10000 K", difference=True),
    "insulated": Flag("it takes no net heat"),
    "heat_flux": Number("the total flux into it", "heat flux", -1e9, 1e9, "within ±1e9 W/m2"),
    "loss": Section(
        "heat lost through the wall",
        {"u_value": _coefficient("from the hot face to ambient"), "ambient": _temperature("the air outside")},
    ),
    "coolant": Section(
        "a fluid behind the surface, or in its tubes",
        {"temperature": _temperature("the fluid's"), "u_value": _coefficient("from the hot face to the fluid")},
    ),
    "role": Choice("whether the heat it takes is duty or a loss", ("load", "loss")),
    "convection": _coefficient("from the gas"),
    "opening": Flag("a black opening to surroundings at `temperature`"),
}
_FIRING: dict[str, Kind] = {
    "excess_air": _EXCESS_AIR,
    "dry_O2": Number("O2 in the dry flue gas", "fraction", 0, 1, "between 0 and 100 %", _bare_percentage),
    "oxidizer": Number(
        "air (the default), oxygen, or its mole fraction of O2",
        "fraction",
        0.05,
        1,
        "air, oxygen, or between 5 % and 100 % of O2",
        _bare_percentage,
        {"air": AIR_OXYGEN, "oxygen": 1.0},
    ),
    "rate": Number("heat input on the lower heating value", "power", 1, 1e12, "between 1 W and 1e12 W", _bare_power),
    "air_temperature": _inlet_temperature("of the oxidizer; default 298.15 K"),
    "recirculation": Section(
        "flue gas returned to the furnace",
        {
            "share": Number("of the gas leaving", "fraction", 0, 0.99, "between 0 and 99 %", _bare_percentage),
            "temperature": _inlet_temperature("as it returns"),
            "dry": Flag("its water is condensed out first"),
        },
    ),
    "atomizing_steam": Number("for each kilogram of fuel", "mass ratio", 0, 5, "between 0 and 5 kg/kg"),
    "casing_loss": _fraction("the share of the rate lost through the casing, besides the surfaces' own losses"),
}
_SLAB: dict[str, Kind] = {
    "layers": Listed(
        "from the first wall to the second",
        Section(
            "a uniform layer; what it leaves out comes from `gas`",
            {
                "thickness": THICKNESS,
                "temperature": GAS_TEMPERATURE,
                "composition": _COMPOSITION,
                "soot": SOOT,
                "absorption_coefficient": ABSORPTION_COEFFICIENT,
            },
        ),
        MOST_LAYERS,
    ),
    "profile": Text("a CSV file, beside the case file, that stands for the layers"),
    "divisions": Number("equal parts to cut each layer into", "number", 1, MOST_LAYERS, f"between 1 and {MOST_LAYERS}"),
    "walls": Listed(
        "the first wall and the second",
        Section("a grey wall", {"temperature": WALL_TEMPERATURE, "emissivity": _share("the wall's emissivity")}),
        2,
    ),
}
_OPERATING_POINT: dict[str, Kind] = {"diameter": _length("inside"), "excess_air": _EXCESS_AIR, "air_ratio": _AIR_RATIO}

CASE = Section(
    "A gasrad case",
    {
        "version": Number("the format's version; default 1", "number", 1, FORMAT_VERSION, f"{FORMAT_VERSION}"),
        "name": Text("default: the file's stem"),
        "gas": Section(
            "the gas",
            {
                "temperature": GAS_TEMPERATURE,
                "pressure": PRESSURE,
                "composition": _COMPOSITION,
                "soot": SOOT,
                "emissivity": _share("of a known grey gas, instead of a composition"),
                "absorptivity": _share("of that gas; default: its emissivity"),
                "heat_input": Number(
                    "net heat into the gas; its temperature is solved", "power", -1e12, 1e12, "finite"
                ),
            },
        ),
        "beam_length": BEAM_LENGTH,
        "model": Names("gas models, a coefficient file, or all", tuple(MODELS)),
        "overlap": Names("overlap corrections of a total correlation, or all"),
        "method": Names("methods of the balance or the slab, or all"),
        **MODEL_OPTIONS,
        "geometry": Section(
            "a shape, which gives areas, view factors and beam length",
            {"shape": Choice("the enclosure's shape", tuple(SHAPES))}
            | {key: _length("inside") for key in ("length", "width", "height", "diameter", "inner_diameter", "gap")}
            | {"pitch": _length("between tube centres"), "area": _area("of each plate; default 1 m2")}
            | {"arrangement": Choice("of a tube bank", ("triangular", "square"))},
        ),
        "surfaces": Named("by name", Section("an isothermal grey surface", _SURFACE), MOST_SURFACES),
        "view_factors": Named("from: {to: value}", Named("to", _share("a view factor"), MOST_SURFACES), MOST_SURFACES),
        "fuel": Section(
            "with `firing`, it gives the gas's composition",
            {
                "preset": Choice("a named gaseous fuel", tuple(PRESETS)),
                "composition": Section("of a gaseous fuel", dict.fromkeys(FUEL_SPECIES, _fraction("mole fraction"))),
                "ultimate": Section("of a liquid or solid", dict.fromkeys(ULTIMATE_PARTS, _fraction("mass fraction"))),
                "lower_heating_value": Number(
                    "as fired, with `ultimate`",
                    "heating value",
                    1e5,
                    1.5e8,
                    "from 0.1 to 150 MJ/kg",
                    _bare_heating_value,
                ),
                "temperature": _inlet_temperature("of a gaseous fuel; default 298.15 K"),
            },
            "preset",
        ),
        "firing": Section("how the fuel is burnt", _FIRING),
        "slab": Section("a plane layer of non-uniform gas", _SLAB),
        "chamber": Section(
            "a small cooled combustion chamber",
            {
                "fuel": Choice("the fuel", tuple(STOICHIOMETRIC_ROSSELAND)),
                **_OPERATING_POINT,
                "A": Number("the constant of K_T", "number", 1e-6, 100, "positive, and at most 100"),
                "measured": Section(
                    "one measured point, which fixes A", {"K_T": _share("measured"), **_OPERATING_POINT}
                ),
            },
        ),
        "sweep": Sweep("a list of axes, which multiply; keys in one axis move together"),
    },
)


def kind_at(key: tuple[str, ...]) -> Kind:
    kind: Kind = CASE
    for name in key:
        assert isinstance(kind, (Section, Named, Listed))
        kind = kind.keys[name] if isinstance(kind, Section) else kind.item
    return kind
