"""The keys of `geometry` and `surfaces`."""

from __future__ import annotations

from gasrad_cli.cases.kinds import Choice, Either, Flag, Named, Names, Section, Text
from gasrad_cli.cases.schema import numbers as n
from gasrad_cli.units import quantities as q
from gasrad_cli.units.number import Number

MOST_SURFACES = 200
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
CONDITIONS = ("temperature", "below_gas", "insulated", "heat_flux", "loss", "coolant")
_INSIDE = ("length", "width", "height", "diameter", "inner_diameter", "gap")

GEOMETRY = Section(
    "a shape, which gives areas, view factors and beam length",
    {
        "shape": Choice("the enclosure's shape", tuple(SHAPES)),
        **dict.fromkeys(_INSIDE, n.length("inside")),
        "pitch": n.length("between tube centres"),
        "transverse_pitch": n.length("between tube centres across the flow, instead of `pitch`"),
        "longitudinal_pitch": n.length("between rows along the flow, with that"),
        "area": n.area("of each plate; default 1 m2"),
        "arrangement": Choice(
            "of a tube bank",
            ("triangular", "square"),
            {
                "staggered": "triangular",
                "inline": "square",
                "in-line": "square",
                "aligned": "square",
            },
        ),
    },
)
_PATCH = Section(
    "a rectangle on one face of a box",
    {
        "face": Text("the face it lies on"),
        **dict.fromkeys(
            SHAPES["box"][0], n.length("its size along the box's own; all of it by default")
        ),
        **dict.fromkeys(("from_front", "from_left", "from_floor"), n.OFFSET),
    },
)
_TUBES = Section(
    "a row of tubes before refractory, covering the surface",
    {"diameter": n.length("outside diameter"), "pitch": n.length("distance between centres")},
)
_LOSS = Section(
    "heat lost through the wall",
    {
        "u_value": n.coefficient("from the hot face to ambient"),
        "ambient": n.temperature("the air outside"),
    },
)
_COOLANT = Section(
    "a fluid behind the surface, or in its tubes",
    {
        "temperature": n.temperature("the fluid's"),
        "u_value": n.coefficient("from the hot face to the fluid"),
    },
)
_SURFACE = Section(
    "an isothermal grey surface",
    {
        "area": n.area("the surface's area, where there is no geometry"),
        "faces": Names("the geometry's faces that make up this surface, or all"),
        "patch": _PATCH,
        "tubes": _TUBES,
        "emissivity": n.share("the surface's emissivity"),
        "temperature": Either(n.WALL_TEMPERATURE, n.MOST_ZONES),
        "below_gas": Number(
            "how much colder than the gas", q.TEMPERATURE_DIFFERENCE, -1e4, 1e4, "within ±10000 K"
        ),
        "insulated": Flag("it takes no net heat"),
        "heat_flux": Number("the total flux into it", q.HEAT_FLUX, -1e9, 1e9, "within ±1e9 W/m2"),
        "loss": _LOSS,
        "coolant": _COOLANT,
        "role": Choice("whether the heat it takes is duty or a loss", ("load", "loss")),
        "convection": n.coefficient("from the gas"),
        "opening": Flag("a black opening to surroundings at `temperature`"),
    },
)
SURFACES = Named("by name", _SURFACE, MOST_SURFACES)
VIEW_FACTORS = Named(
    "from: {to: value}", Named("to", n.share("a view factor"), MOST_SURFACES), MOST_SURFACES
)
