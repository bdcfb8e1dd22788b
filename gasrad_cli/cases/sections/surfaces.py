"""The `surfaces` and `view_factors` sections of a case."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats, ratio
from gasrad_cli.cases.fields import Fields, columns
from gasrad_cli.cases.schema.enclosure import CONDITIONS
from gasrad_cli.cases.sections.gas import is_fired, states_grey_gas
from gasrad_cli.errors import did_you_mean
from gasrad_cli.exchange.enclosure import Surfaces
from gasrad_cli.geometry.tube_row import plane_emissivity, tube_area_ratio
from gasrad_cli.geometry.view_factors import (
    UndeterminedError,
    ViewFactorError,
    ViewFactors,
    complete_view_factors,
)
from gasrad_cli.text import canonical, shown

if TYPE_CHECKING:
    from gasrad_cli.cases.sections.geometry import Shape


class Enclosure(NamedTuple):
    """Surfaces that close a space. It `has_duty` if it is fired or says what its load is.

    `guessed_roles` names the surfaces that have no `role` of their own.
    """

    surfaces: Surfaces
    view: ViewFactors
    has_duty: bool
    guessed_roles: tuple[str, ...]
    shape: Shape | None
    notes: tuple[str, ...]


def read_enclosure(
    fields: Fields, surfaces: Surfaces, view: ViewFactors, shape: Shape | None, notes: list[str]
) -> Enclosure:
    names = surfaces.names
    stated = any(fields.has("surfaces", name, key) for name in names for key in ("role", "coolant"))
    return Enclosure(
        surfaces=surfaces,
        view=view,
        has_duty=stated or is_fired(fields),
        guessed_roles=tuple(name for name in names if not fields.has("surfaces", name, "role")),
        shape=shape,
        notes=tuple(notes),
    )


def read_surfaces(fields: Fields, names: list[str], areas: Array) -> Surfaces:
    surfaces = fields.each(names, lambda name: _surface(fields, name))
    tables = {key: columns([surface[key] for surface in surfaces]) for key in surfaces[0]} | {
        "area": areas
    }
    spread = {
        key: np.broadcast_to(table, (fields.points, len(names))) for key, table in tables.items()
    }
    return Surfaces(tuple(names), **spread)


def _surface(fields: Fields, name: str) -> dict[str, Array]:
    key = ("surfaces", name)
    condition = fields.one_of(key, CONDITIONS)
    if condition is None:
        for need in ("gas", "walls", "enclosure"):
            fields.lack(
                need,
                key,
                f"give it one of {', '.join(CONDITIONS)}"
                if fields.source
                else "give --wall-temperature",
                "has no temperature",
            )
    below_gas = fields.number(*key, "below_gas")
    if condition == "below_gas":
        fine = ~(below_gas > fields.number("gas", "temperature"))
        fields.check(
            (*key, "below_gas"), fine, "that is below 0 K; it cannot exceed the gas's temperature"
        )
    u_value, ambient = floats([0]), floats([0])
    if condition == "loss":
        u_value, ambient = (
            fields.required(*key, "loss", k, cure="a loss is {u_value, ambient}")
            for k in ("u_value", "ambient")
        )
    if condition == "coolant":
        u_value, ambient = (
            fields.required(*key, "coolant", k, cure="a coolant is {temperature, u_value}")
            for k in ("u_value", "temperature")
        )
    emissivity, tube_ratio = _emissivity(fields, name, condition), floats([np.nan])
    convection, own_emissivity = fields.number(*key, "convection", default=0), emissivity
    if fields.has(*key, "tubes"):
        diameter, pitch = (
            fields.required(*key, "tubes", k, cure="tubes are {diameter, pitch}")
            for k in ("diameter", "pitch")
        )
        fields.check(
            (*key, "tubes", "pitch"),
            (pitch >= diameter) & (pitch <= 100 * diameter),
            "it must be 1 to 100 diameters",
        )
        emissivity, tube_ratio = (
            plane_emissivity(emissivity, pitch / diameter),
            tube_area_ratio(pitch / diameter),
        )
        convection = convection * tube_ratio
        u_value = u_value * tube_ratio if condition == "coolant" else u_value
    is_opening = fields.get(*key, "opening", default=False)
    role = fields.get(*key, "role", default="loss" if is_opening or condition == "loss" else "load")
    return {
        "emissivity": emissivity,
        "temperature": _temperature(fields, (*key, "temperature")),
        "below_gas": below_gas,
        "flux": fields.number(*key, "heat_flux", default=0),
        "u_value": u_value,
        "ambient": ambient,
        "convection": convection,
        "tube_ratio": tube_ratio,
        "crown_ratio": ratio(own_emissivity, emissivity) + 0 * tube_ratio,
        "is_opening": floats([is_opening]),
        "is_load": floats([role == "load"]),
    }


def _temperature(fields: Fields, key: tuple[str, ...]) -> Array:
    """A list's mean of T⁴ over the zones stands for it in one well-stirred zone."""
    by_zone, lengths = fields.listed(*key), fields.listed("zones", "lengths")
    if not by_zone.size:
        return fields.number(*key)
    if not fields.has("zones"):
        cure = "give `zones` to have one for each, or to vary it, put it under sweep"
        raise fields.refuse(key, f"is not a single value; {cure}")
    weights = lengths if lengths.shape[1] == by_zone.shape[1] else np.ones_like(by_zone)
    return floats(((by_zone**4 * weights).sum(axis=1) / weights.sum(axis=1)) ** 0.25)


def _emissivity(fields: Fields, name: str, condition: str | None) -> Array:
    key = ("surfaces", name)
    if fields.get(*key, "opening"):
        fields.exclude(
            (*key, "opening"),
            *(
                (*key, other)
                for other in (*CONDITIONS[1:], "convection", "tubes")
                if fields.get(*key, other) is not False
            ),
        )
        emissivity = fields.number(*key, "emissivity", default=1)
        fields.check((*key, "emissivity"), emissivity == 1, "an opening is black, so leave it out")
        return emissivity
    # In a grey gas, a wall that only reradiates gives the same result at any emissivity.
    grey_gas = states_grey_gas(fields) and not fields.has("gas", "absorptivity")
    if condition == "insulated" and grey_gas and not fields.has(*key, "convection"):
        return fields.number(*key, "emissivity", default=1)
    cure = "give a value between 0 and 1" if fields.source else "give --wall-emissivity"
    return fields.needed("walls", *key, "emissivity", cure=cure)


def read_areas(fields: Fields, names: list[str]) -> Array:
    for name in names:
        for key in ("faces", "patch"):
            if ("surfaces", name, key) in fields.entries:
                fields.refuse(
                    ("surfaces", name, key),
                    "needs a `geometry`; add one, or give the surface an area",
                )
    return columns(
        [
            fields.needed("enclosure", "surfaces", name, "area", cure="give it, or a geometry")
            for name in names
        ]
    )


def read_view_factors(fields: Fields, names: list[str], areas: Array) -> ViewFactors | None:
    typed: dict[tuple[int, int], Array] = {}
    for source in fields.keys("view_factors"):
        row = _index(fields, ("view_factors", source), names)
        for target in fields.keys("view_factors", source):
            key = ("view_factors", source, target)
            if (pair := (row, _index(fields, key, names))) in typed:
                raise fields.refuse(key, "is given twice; keep one")
            typed[pair] = fields.number(*key)
    if np.isnan(areas).any():
        return None
    count = max([len(areas), *map(len, typed.values())])
    matrix = np.full((count, len(names), len(names)), np.nan)
    for (row, column), values in typed.items():
        matrix[:, row, column] = values
    try:
        return complete_view_factors(matrix, np.broadcast_to(areas, (count, len(names))), names)
    except ViewFactorError as error:
        for name, message in zip(error.rows, error.args, strict=True):
            row_key = (
                "view_factors",
                canonical(name, fields.children.get(("view_factors",), [])) or name,
            )
            if isinstance(error, UndeterminedError):
                fields.lack(
                    "enclosure", row_key, message, "is not fixed by reciprocity and summation"
                )
            else:
                fields.refuse(row_key, message)
        return None


def _index(fields: Fields, key: tuple[str, ...], names: list[str]) -> int:
    if (name := canonical(key[-1], names)) is None:
        raise fields.refuse(key, f"names no surface; {did_you_mean(shown(key[-1]), names)}")
    return names.index(name)
