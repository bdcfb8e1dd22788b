"""The `slab` section of a case: layers, or a CSV profile."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.cases.draft import Draft
from gasrad_cli.cases.reading import numbers
from gasrad_cli.cases.reading.fields import (
    Fields,
    Key,
    UnusableError,
    at_point,
    columns,
)
from gasrad_cli.cases.reading.kinds import (
    Choice,
    Listed,
    Section,
    Text,
)
from gasrad_cli.cases.sections.gas import COMPOSITION, read_composition, read_pressure
from gasrad_cli.cases.tables.gas_table import (
    COEFFICIENT,
    TEMPERATURE,
    GasTable,
    Rows,
    gas_at,
    refuse_unused_default,
)
from gasrad_cli.exchange.slab import Slab
from gasrad_cli.formats.csv_table import CsvTable

MOST_LAYERS = 5000
MOST_SWEPT_LAYERS = 200_000
# A profile of points is cut into at least this many layers, as it varies linearly between them.
_PROFILE_LAYERS = 200
# A gap that is over a whole number of layers by this share of one gets no further layer.
_ROUNDING = 1e-6
_PROFILE = GasTable(
    ("slab", "profile"),
    {"position_m": numbers.OFFSET, "thickness_m": numbers.THICKNESS},
    MOST_LAYERS,
    "layers",
)

_LAYER = Section(
    "a uniform layer; what it leaves out comes from `gas`",
    {
        "thickness": numbers.THICKNESS,
        "temperature": numbers.GAS_TEMPERATURE.give_or_take(20),
        "composition": COMPOSITION,
        "soot": numbers.SOOT,
        "absorption_coefficient": numbers.ABSORPTION_COEFFICIENT,
    },
)
_WALL = Section(
    "a grey wall",
    {
        "temperature": numbers.WALL_TEMPERATURE.give_or_take(20),
        "emissivity": numbers.share("the wall's emissivity").give_or_take(0.1),
    },
)
_SLAB = Section(
    "a plane layer of non-uniform gas",
    {
        "layers": Listed("from the first wall to the second", _LAYER, MOST_LAYERS),
        "profile": Text("a CSV file or workbook, beside the case file, that stands for the layers"),
        "sheet": Text("of that workbook"),
        "decimal": Choice("that file's decimal mark, where 1.085 is unclear", ("point", "comma")),
        "divisions": numbers.plain("equal parts to cut each layer into", 1, MOST_LAYERS),
        "walls": Listed("the first wall and the second", _WALL, 2),
    },
    fixed=("divisions",),
)
KEYS = {"slab": _SLAB}


class Slabs(NamedTuple):
    """A slab for each point of the sweep, and the position of its first wall."""

    slabs: list[Slab]
    origin: float
    notes: tuple[str, ...]

    @property
    def are_grey(self) -> bool:
        return self.slabs[0].layers.given_coefficient is not None


def read(draft: Draft) -> Slabs:
    fields = draft.fields
    _PROFILE.refuse_lone_keys(fields)
    form = fields.one_of(("slab",), ("layers", "profile"))
    if form is None:
        raise fields.refuse(("slab", "layers"), "is missing; give layers, or `profile: FILE.csv`")
    if fields.has("gas", "emissivity"):
        cure = "give each layer an absorption_coefficient"
        raise fields.refuse(("gas", "emissivity"), f"does not describe a slab; {cure}")
    walls = None
    with fields.attempt():
        walls = _walls(fields)
    pressure = read_pressure(fields)
    divisions = fields.number("slab", "divisions", default=1)
    fields.check_whole(("slab", "divisions"), divisions)
    origin = 0.0
    notes: list[str] = []
    if form == "profile":
        profile, file_notes = _PROFILE.read(fields, draft.origin.encoding, _as_layers)
        origin = profile.origin
        notes += file_notes
        tables = _PROFILE.filled(fields, profile.layers, draft.fractions, notes)
    else:
        tables = _layers(fields, draft.fractions)
    tables = _divided(fields, tables, int(divisions[0]))
    if walls is None:
        raise UnusableError
    slabs = [_slab_at(draft, tables, pressure, walls, point) for point in range(fields.points)]
    if COEFFICIENT in tables:
        draft.gas_is_given = True
    return Slabs(slabs, origin, tuple(notes))


def _divided(fields: Fields, tables: dict[str, Array], divisions: int) -> dict[str, Array]:
    """The layers' columns, with each layer cut into so many."""
    count = tables["thickness_m"].shape[1] * divisions
    if count > MOST_LAYERS or count * fields.swept > MOST_SWEPT_LAYERS:
        problem = f"has {count} layers at each of {fields.swept} points"
        limits = f"the limit is {MOST_LAYERS}, and {MOST_SWEPT_LAYERS} over a whole sweep"
        raise fields.refuse(("slab",), f"{problem}; {limits}")
    thinner = tables | {"thickness_m": tables["thickness_m"] / divisions}
    return {name: np.repeat(table, divisions, axis=1) for name, table in thinner.items()}


class _Walls(NamedTuple):
    """The two walls, as [point, wall]."""

    temperature: Array
    emissivity: Array


def _slab_at(
    draft: Draft, tables: dict[str, Array], pressure: Array, walls: _Walls, point: int
) -> Slab:
    layers = gas_at(tables, pressure, point)
    if draft.particles is not None:
        fixed = at_point(draft.particles.fixed, point)
        normal = at_point(draft.particles.normal, point)
        layers = layers.with_particles(fixed, normal)
    return Slab(
        layers,
        thickness=at_point(tables["thickness_m"], point),
        wall_temperature=at_point(walls.temperature, point),
        wall_emissivity=at_point(walls.emissivity, point),
    )


def _walls(fields: Fields) -> _Walls:
    key = ("slab", "walls")
    walls = fields.keys(*key)
    if len(walls) != 2:
        raise fields.refuse(key, "must list two walls, each as {temperature, emissivity}")
    cure = "a wall is {temperature, emissivity}"
    temperatures = [fields.required(*key, wall, "temperature", cure=cure) for wall in walls]
    emissivities = [fields.required(*key, wall, "emissivity", cure=cure) for wall in walls]
    return _Walls(columns(temperatures), columns(emissivities))


def _layers(fields: Fields, gas_fractions: Mapping[str, Array]) -> dict[str, Array]:
    """The typed layers as a profile's columns, each [point, layer]."""
    key = ("slab", "layers")
    names = fields.keys(*key)
    coefficient = "absorption_coefficient"
    are_grey = fields.has(*key, "1", coefficient) or fields.has("gas", coefficient)

    def all_have(quantity: str) -> bool:
        return all(fields.has(*key, name, quantity) for name in names)

    if all_have(coefficient):
        refuse_unused_default(fields, coefficient)
    layers = fields.each(names, lambda name: _layer(fields, (*key, name), gas_fractions, are_grey))
    if all_have("temperature"):
        refuse_unused_default(fields, "temperature")
    for quantity in ("composition", "soot"):
        if are_grey or all_have(quantity):
            refuse_unused_default(fields, quantity)
    titles = dict.fromkeys(title for layer in layers for title in layer)
    return {title: columns([layer.get(title, floats([0])) for layer in layers]) for title in titles}


def _layer(
    fields: Fields, key: Key, gas_fractions: Mapping[str, Array], are_grey: bool
) -> dict[str, Array]:
    layer = {"thickness_m": fields.required(*key, "thickness", cure="give each layer's")}
    if fields.has("gas", "temperature") and not fields.has(*key, "temperature"):
        layer[TEMPERATURE] = fields.get("gas", "temperature")
    else:
        layer[TEMPERATURE] = fields.required(*key, "temperature", cure="give each layer's")
    if are_grey or fields.has(*key, "absorption_coefficient"):
        return layer | {COEFFICIENT: _coefficient(fields, key, are_grey)}
    return layer | _real_gas(fields, key, gas_fractions)


def _coefficient(fields: Fields, layer: Key, are_grey: bool) -> Array:
    key = (*layer, "absorption_coefficient")
    if fields.has("gas", "absorption_coefficient") and not fields.has(*key):
        key = ("gas", "absorption_coefficient")
    fields.exclude(key, (*layer, "composition"), (*layer, "soot"))
    fields.check(key, are_grey, "give it for every layer, or for none")
    return floats(fields.required(*key, cure="give it for every layer"))


def _real_gas(fields: Fields, layer: Key, gas_fractions: Mapping[str, Array]) -> dict[str, Array]:
    """A layer's soot and mole fractions: its own, or else those of `gas`."""
    is_typed = any(
        fields.has(*section, name)
        for section in (layer, ("gas",))
        for name in ("composition", "soot")
    )
    if not (is_typed or gas_fractions or fields.has("gas", "particles")):
        cure = "give it here or under gas, and {} for a clear gas"
        raise fields.refuse((*layer, "composition"), f"is missing; {cure}")
    fractions = gas_fractions
    if fields.has(*layer, "composition"):
        fractions = read_composition(fields, (*layer, "composition"))
    soot = fields.get(*layer, "soot", default=fields.number("gas", "soot", default=0))
    return {"soot_fv": soot} | {f"x_{species}": values for species, values in fractions.items()}


class _Profile(NamedTuple):
    """The position of the first wall, and the columns of the layers."""

    origin: float
    layers: dict[str, Array]


def _as_layers(table: CsvTable, rows: Rows) -> _Profile:
    values, lines = rows
    if ("position_m" in values) == ("thickness_m" in values):
        table.fault(table.header_line, "a profile has one of position_m and thickness_m")
        table.raise_faults()
    if "thickness_m" in values:
        return _Profile(0.0, values)
    rule = "position_m must rise from row to row, from the first wall to the second"
    if len(lines) == 1:
        table.fault(lines[0], rule)
    for row in np.flatnonzero(np.diff(values["position_m"]) <= 0):
        table.fault(lines[row + 1], rule)
    table.raise_faults()
    return _Profile(float(values["position_m"][0]), _between_points(values))


def _between_points(values: dict[str, Array]) -> dict[str, Array]:
    """Thin layers, through which each column varies linearly from point to point."""
    position = values["position_m"]
    gaps = np.diff(position)
    parts = np.ceil(_PROFILE_LAYERS * gaps / gaps.sum() - _ROUNDING).clip(1).astype(int)
    if parts.sum() > MOST_LAYERS:
        parts[:] = 1
    thickness = np.repeat(gaps / parts, parts)
    centres = position[0] + np.cumsum(thickness) - thickness / 2
    layers = {
        name: np.interp(centres, position, column)
        for name, column in values.items()
        if name != "position_m"
    }
    return layers | {"thickness_m": thickness}


def note_unused(draft: Draft) -> None:
    if draft.answered_by != "slab":
        draft.fields.leave_unused(("slab",), (draft.answered_by,), "it is for `gasrad slab`")
    else:
        draft.fields.leave_unused(("surfaces",), ("slab",), "a slab has its own walls")
