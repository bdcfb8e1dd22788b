"""The `slab` section of a case: layers, or a CSV profile."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.cases.fields import Fields, Key, UnusableError, columns
from gasrad_cli.cases.schema import MOST_LAYERS, numbers
from gasrad_cli.cases.sections.gas import composition_fault, read_composition, read_pressure
from gasrad_cli.cases.state_columns import FRACTION_COLUMNS, checked_fractions, defaults_note
from gasrad_cli.errors import InputError, did_you_mean
from gasrad_cli.exchange.slab import Slab
from gasrad_cli.formats.csv_table import CsvTable, open_csv
from gasrad_cli.gas.state import GasState
from gasrad_cli.text import shown

MOST_SWEPT_LAYERS = 200_000
# A profile of points is cut into at least this many layers, as it varies linearly between them.
_PROFILE_LAYERS = 200
_TEMPERATURE, _COEFFICIENT = "gas_temperature_K", "absorption_coefficient_per_m"
PROFILE_COLUMNS = {
    "position_m": numbers.OFFSET,
    "thickness_m": numbers.THICKNESS,
    _TEMPERATURE: numbers.GAS_TEMPERATURE,
    "temperature_K": numbers.GAS_TEMPERATURE,
    **FRACTION_COLUMNS,
    "soot_fv": numbers.SOOT,
    _COEFFICIENT: numbers.ABSORPTION_COEFFICIENT,
}


class Slabs(NamedTuple):
    """A slab for each point of the sweep, and the position of its first wall."""

    slabs: list[Slab]
    origin: float
    notes: tuple[str, ...]

    @property
    def are_grey(self) -> bool:
        return self.slabs[0].layers.given_coefficient is not None


def read_slabs(fields: Fields, gas_fractions: Mapping[str, Array], encoding: str | None) -> Slabs:
    form = fields.one_of(("slab",), ("layers", "profile"))
    if form is None:
        raise fields.refuse(("slab", "layers"), "is missing; give layers, or `profile: FILE.csv`")
    if fields.has("gas", "emissivity"):
        raise fields.refuse(
            ("gas", "emissivity"),
            "does not describe a slab; give each layer an absorption_coefficient",
        )
    walls = None
    with fields.attempt():
        walls = _walls(fields)
    pressure = read_pressure(fields)
    divisions = fields.number("slab", "divisions", default=1)
    fields.check(("slab", "divisions"), divisions == divisions.round(), "it must be a whole number")
    origin, notes = 0.0, list[str]()
    if form == "profile":
        profile = Path(fields.source).parent / fields.get("slab", "profile")
        origin, tables = _profile(fields, profile, gas_fractions, encoding, notes)
    else:
        tables = _layers(fields, gas_fractions)
    count = tables["thickness_m"].shape[1] * int(divisions[0])
    if count > MOST_LAYERS or count * fields.points > MOST_SWEPT_LAYERS:
        limits = f"the limit is {MOST_LAYERS}, and {MOST_SWEPT_LAYERS} over a whole sweep"
        raise fields.refuse(
            ("slab",), f"has {count} layers at each of {fields.points} points; {limits}"
        )
    if walls is None:
        raise UnusableError
    tables["thickness_m"] = tables["thickness_m"] / divisions
    tables = {name: np.repeat(table, int(divisions[0]), axis=1) for name, table in tables.items()}
    slabs = []
    for point in range(fields.points):
        row = {name: table[point % len(table)] for name, table in tables.items()}
        fractions = {name[2:]: values for name, values in row.items() if name in FRACTION_COLUMNS}
        layers = GasState.of(
            row[_TEMPERATURE],
            pressure[point % len(pressure)],
            fractions,
            row.get("soot_fv", 0),
            coefficient=row.get(_COEFFICIENT),
        )
        slabs.append(
            Slab(layers, row["thickness_m"], *(table[point % len(table)] for table in walls))
        )
    return Slabs(slabs, origin, tuple(notes))


def _walls(fields: Fields) -> tuple[Array, Array]:
    if len(fields.keys("slab", "walls")) != 2:
        raise fields.refuse(
            ("slab", "walls"), "must list two walls, each as {temperature, emissivity}"
        )
    temperature, emissivity = (
        columns(
            [
                fields.required(
                    "slab", "walls", wall, key, cure="a wall is {temperature, emissivity}"
                )
                for wall in "12"
            ]
        )
        for key in ("temperature", "emissivity")
    )
    return temperature, emissivity


def _layers(fields: Fields, gas_fractions: Mapping[str, Array]) -> dict[str, Array]:
    names = fields.keys("slab", "layers")
    grey = fields.has("slab", "layers", "1", "absorption_coefficient")
    layers = fields.each(
        names, lambda name: _layer(fields, ("slab", "layers", name), gas_fractions, grey)
    )
    for key in ("temperature", "composition", "soot"):
        if all(
            fields.has("slab", "layers", name, key) or (grey and key != "temperature")
            for name in names
        ):
            _refuse_unused_default(fields, key)
    keys = dict.fromkeys(key for layer in layers for key in layer)
    return {key: columns([layer.get(key, floats([0])) for layer in layers]) for key in keys}


def _refuse_unused_default(fields: Fields, *key: str) -> None:
    """A case with a beam length describes a uniform gas too, which has its own use for `gas`."""
    if fields.has("gas", *key) and not (fields.has("beam_length") or fields.has("geometry")):
        raise fields.refuse(
            ("gas", *key), "has no effect, as every layer of the slab has its own; leave it out"
        )


def _layer(
    fields: Fields, key: Key, gas_fractions: Mapping[str, Array], grey: bool
) -> dict[str, Array]:
    layer = {"thickness_m": fields.required(*key, "thickness", cure="give each layer's")}
    own_temperature = fields.has(*key, "temperature") or not fields.has("gas", "temperature")
    layer[_TEMPERATURE] = fields.required(
        *(key if own_temperature else ("gas",)), "temperature", cure="give each layer's"
    )
    if grey or fields.has(*key, "absorption_coefficient"):
        fields.exclude((*key, "absorption_coefficient"), (*key, "composition"), (*key, "soot"))
        fields.check(
            (*key, "absorption_coefficient"),
            np.array([grey]),
            "give it for every layer, or for none",
        )
        return layer | {
            _COEFFICIENT: fields.required(
                *key, "absorption_coefficient", cure="give it for every layer"
            )
        }
    if not (
        gas_fractions
        or any(fields.has(*owner, k) for owner in (key, ("gas",)) for k in ("composition", "soot"))
    ):
        raise fields.refuse(
            (*key, "composition"), "is missing; give it here or under gas, and {} for a clear gas"
        )
    fractions = (
        read_composition(fields, (*key, "composition"))
        if fields.has(*key, "composition")
        else gas_fractions
    )
    layer["soot_fv"] = fields.get(*key, "soot", default=fields.number("gas", "soot", default=0))
    return layer | {f"x_{species}": values for species, values in fractions.items()}


def _profile(
    fields: Fields,
    path: Path,
    gas_fractions: Mapping[str, Array],
    encoding: str | None,
    notes: list[str],
) -> tuple[float, dict[str, Array]]:
    """The profile's columns as [1, layer]; what it has no column for comes from `gas`."""

    def read() -> tuple[dict[str, Array], list[str]]:
        with open_csv(
            path.absolute() if str(path) == "-" else path, PROFILE_COLUMNS, encoding
        ) as table:
            return _profile_columns(table), table.notes

    try:
        values, own_notes = fields.file(path, read)
        notes += own_notes
    except InputError as error:
        fields.faults += [(fields.entries["slab", "profile"].line, line) for line in error.args]
        raise UnusableError from None
    origin = float(values["position_m"][0]) if "position_m" in values else 0.0
    tables = {
        name: column[None]
        for name, column in (_between_points(values) if "position_m" in values else values).items()
    }
    defaults: dict[str, tuple[Key, Array | None]] = {
        _TEMPERATURE: (("temperature",), fields.get("gas", "temperature")),
        "soot_fv": (("soot",), fields.get("gas", "soot")),
        **{
            f"x_{species}": (("composition", species), x)
            for species, x in gas_fractions.items()
            if species != "N2"
        },
    }
    for name, (key, default) in defaults.items():
        if name in tables or (_COEFFICIENT in tables and name != _TEMPERATURE):
            _refuse_unused_default(fields, *key)
        elif default is not None:
            tables[name] = default[:, None] + 0 * tables["thickness_m"]
    if _TEMPERATURE not in tables or len(tables) < 3:
        raise fields.refuse(
            ("slab", "profile"), f"needs the column {_TEMPERATURE} and that of a gas, such as x_H2O"
        )
    sums, cure = composition_fault(
        {name[2:]: x for name, x in tables.items() if name in FRACTION_COLUMNS}
    )
    fields.check(("slab", "profile"), np.isnan(sums).ravel(), f"with gas.composition, {cure}")
    if _COEFFICIENT not in tables:
        notes += defaults_note(
            {*tables, *["pressure_Pa"] * fields.has("gas", "pressure")},
            "no column, and nothing under gas",
        )
    return origin, tables


def _profile_columns(table: CsvTable) -> dict[str, Array]:
    for title in table.unknown_titles:
        cure = (
            "the pressure comes from gas.pressure"
            if title.lower().startswith(("p_", "pres"))
            else did_you_mean(title, PROFILE_COLUMNS)
        )
        table.fault(table.header_line, f"column {shown(title)} is not one of a profile; {cure}")
    names = set(table.columns)
    if len(names & {"position_m", "thickness_m"}) != 1 or {"temperature_K", _TEMPERATURE} <= names:
        table.fault(
            table.header_line,
            "a profile has one of position_m and thickness_m, and one temperature",
        )
    if _COEFFICIENT in names and names & {*FRACTION_COLUMNS, "soot_fv"}:
        table.fault(
            table.header_line,
            f"{_COEFFICIENT} stands for the composition and soot; keep one of the two",
        )
    table.raise_faults()
    lines: list[int] = []
    parts = []
    for chunk in table.chunks():
        checked_fractions(table, chunk.lines, chunk.values)
        lines += chunk.lines
        parts.append(chunk.values)
        if len(lines) > MOST_LAYERS + ("position_m" in names):
            table.fault(
                lines[-1],
                f"the profile has more than {MOST_LAYERS} layers, which is the limit; thin it out",
            )
        table.raise_faults()
    values = {name: np.concatenate([part[name] for part in parts]) for name in table.columns}
    if "position_m" in values:
        for row in (
            np.flatnonzero(np.diff(values["position_m"]) <= 0) + 1 if len(lines) > 1 else [0]
        ):
            table.fault(
                lines[row],
                "position_m must rise from row to row, from the first wall to the second",
            )
        table.raise_faults()
    return {
        _TEMPERATURE if name == "temperature_K" else name: column for name, column in values.items()
    }


def _between_points(values: dict[str, Array]) -> dict[str, Array]:
    position = values["position_m"]
    gaps = np.diff(position)
    parts = np.ceil(_PROFILE_LAYERS * gaps / gaps.sum() - 1e-6).clip(1).astype(int)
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
