"""The `zones` section of a case: the gas along the furnace, and the size of its tiles."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats, take
from gasrad_cli.cases import sections
from gasrad_cli.cases.draft import Draft
from gasrad_cli.cases.reading import numbers
from gasrad_cli.cases.reading.fields import (
    Fields,
    Key,
    at_point,
    columns,
)
from gasrad_cli.cases.reading.kinds import (
    Choice,
    InFile,
    KeysOnDemand,
    Listed,
    Section,
    Text,
)
from gasrad_cli.cases.sections import outline
from gasrad_cli.gas.state import GasState
from gasrad_cli.geometry.box import AXES, FACES
from gasrad_cli.zones.mesh import MOST_CELLS, Grid, beyond_limits, usual_tile
from gasrad_cli.zones.parts.setpoints import Setpoints
from gasrad_cli.zones.tiles import AXIS, Chamber, Jets, Rectangle

if TYPE_CHECKING:
    from gasrad_cli.cases.sections.burners import Burners
    from gasrad_cli.cases.sections.geometry import Shape

MOST_POINTS = 10_000
_SHAPES = ("box", "cylinder", "annulus", "duct", "kiln")
# Shares or lengths that miss their whole by this share are scaled to it.
_ROUNDED_SUM = 0.005
_ROUNDING = 1e-9
# Of the furnace's length.
_SHORTEST_ZONE = 1e-4
# A kiln's gas flows as a plug, so its zones are only the resolution.
_KILN_ZONES = 50
_FIELD_KEYS = ("cells", "origin", "fractions", "pressures")

KEYS = {
    "zones": Section(
        "the gas along the furnace, for `gasrad zones`; it flows from the first zone to the last",
        KeysOnDemand(
            {
                "count": numbers.plain("zones of equal length", 1, numbers.MOST_ZONES),
                "lengths": Listed(
                    "of the zones", numbers.length("along the flow"), numbers.MOST_ZONES
                ),
                "along": Choice(
                    "the axis of the flow; default length", ("length", "width", "height")
                ),
                "firing": Listed(
                    "the fuel, with its air, that enters each zone; default all in the first",
                    numbers.percentage("a share of the rate"),
                    numbers.MOST_ZONES,
                ),
                "flame_length": numbers.length(
                    "all enters the first zone, and burns evenly over this length"
                ).give_or_take_share(0.3),
                "temperatures": Listed(
                    "the zones', if they are given",
                    numbers.GAS_TEMPERATURE.give_or_take(20),
                    numbers.MOST_ZONES,
                ),
                "field": Text("a CFD export beside the case file: text, a workbook or VTK"),
                "sheet": Text("of that workbook"),
                "decimal": Choice(
                    "that file's decimal mark, where 1.085 is unclear", ("point", "comma")
                ),
                "cells": Listed(
                    "the field's grid: so many along the length, width and height",
                    numbers.plain("a count of cells", 1, MOST_CELLS),
                    3,
                ),
                "origin": Listed(
                    "the field's x, y and z at the box's front, left and floor; default 0",
                    numbers.COORDINATE,
                    3,
                ),
                "fractions": Choice(
                    "of the field's species that have bare names, as CO2", ("mass", "mole")
                ),
                "pressures": Choice(
                    "the field's, where its name does not say", ("absolute", "gauge")
                ),
                "tile": numbers.length("the longest side of a tile"),
                "start": Choice("the face at which the gas starts", tuple(FACES)),
                "burners": InFile("burners"),
                "return_flow": numbers.plain(
                    "the gas that flows back between zones, over that which passes", 0, 1000
                ).give_or_take_share(0.5),
            }
        ),
    )
}


class Zoning(NamedTuple):
    """A furnace as its zones were typed.

    Numbers are [point] and lists [point, zone], or have one row for all; they are NaN or empty
    where not given. `size` is the chamber's, as [point, 3]. `shares` are of the heat that enters
    the gas. Zones are counted from where the gas starts, which is the far end if it `is_reversed`.
    """

    shape: Shape
    size: Array
    axis: int
    zones: Array
    lengths: Array
    shares: Array
    flame_length: Array
    temperatures: Array
    setpoints: Array
    by_zone: Mapping[int, Array]
    field: sections.field.Field | None
    tile: Array
    notes: tuple[str, ...]
    is_reversed: bool
    return_flow: Array
    burners: Burners | None

    def zone_count(self, point: int) -> int:
        return int(at_point(self.zones, point))

    def edges(self, point: int) -> Array:
        """Where the zones begin and end along the flow, in m."""
        whole = at_point(self.size, point)[self.axis]
        lengths = (
            at_point(self.lengths, point) if self.lengths.size else np.ones(self.zone_count(point))
        )
        return floats(np.append(0.0, np.cumsum(lengths)) / lengths.sum() * whole)

    def chamber(self, point: int) -> Chamber:
        first, second, third = at_point(self.size, point).tolist()
        patches = []
        for owner, patch in self.shape.patches.items():
            spans = [tuple(at_point(span.T, point).tolist()) for span in patch.spans.values()]
            patches.append(Rectangle(patch.face, tuple(spans), owner))
        edges = self.edges(point)
        jets = None
        if self.burners:
            radii = self.burners.jets[point].jet_radius((edges[1:] + edges[:-1]) / 2).tolist()
            jets = Jets(
                self.burners.places[point], tuple(radii[::-1] if self.is_reversed else radii)
            )
        if self.is_reversed:
            edges = edges[-1] - edges[::-1]
        chamber = Chamber(
            is_round="diameter" in self.shape.size,
            is_duct=self.shape.kind == "duct",
            size=(first, second, third),
            owners=tuple(self.shape.owners.items()),
            patches=tuple(patches),
            axis=self.axis,
            zone_edges=tuple(edges.tolist()),
            is_reversed=self.is_reversed,
            mirrors=self.shape.mirrors,
            jets=jets,
            fill=float(at_point(self.shape.size.get("fill", np.zeros(1)), point)),
            is_lying=self.shape.is_lying,
        )
        if self.shape.interiors:
            interior = self.shape.interior_at(point)
            return chamber._replace(bodies=interior.bodies, areas=interior.areas)
        if jets is None:
            return chamber
        owners = list(self.shape.owners.values())
        areas = [at_point(self.shape.areas[face], point) for face in self.shape.owners]
        return chamber._replace(areas=tuple(np.bincount(owners, areas).tolist()))

    def grid(self, point: int) -> Grid:
        cells = self.field.cells if self.field else ()
        tile = float(at_point(self.tile, point))
        if np.isnan(tile):
            tile = usual_tile(self.chamber(point), cells)
        return Grid(tile, cells)

    def gas(self, uniform: GasState, point: int) -> GasState:
        """The state of each zone, or of each cell of the field."""
        if self.field:
            return self.field.gas(uniform.pressure, point).with_particles_of(uniform, point)
        gas = take(uniform, np.full(self.zone_count(point), point))
        if self.temperatures.size:
            return replace(gas, temperature=at_point(self.temperatures, point))
        return gas

    def wall_temperatures(self, surfaces: int, point: int) -> Array:
        """Those typed by zone, as [surface, zone]: NaN for a surface without, empty if none has."""
        table = np.full((surfaces if self.by_zone else 0, self.zone_count(point)), np.nan)
        for surface, temperatures in self.by_zone.items():
            listed = at_point(temperatures, point)
            table[surface] = np.repeat(listed, table.shape[1] // len(listed))
        return table

    def fuel_shares(self, point: int) -> Array:
        """The share of the fuel that enters each zone; by default, all in the first."""
        if self.shares.size:
            return at_point(self.shares, point)
        return floats(np.arange(self.zone_count(point)) == 0)

    def setpoints_at(self, point: int) -> Setpoints | None:
        """Each zone's setpoint, with the largest share of the rate that it may take."""
        if not self.setpoints.size:
            return None
        every_zone = np.ones(self.zone_count(point))
        most_shares = at_point(self.shares, point) if self.shares.size else every_zone
        return Setpoints(every_zone * at_point(self.setpoints, point), most_shares)

    def heat_shares(self, point: int) -> Array:
        """The share of the heat that is released in each zone."""
        flame_length = at_point(self.flame_length, point)
        if np.isnan(flame_length):
            return self.fuel_shares(point)
        burnt = np.diff(np.minimum(self.edges(point), flame_length))
        if self.burners:
            burnt = np.diff(self.burners.jets[point].burnt_share(self.edges(point)))
        return floats(burnt / burnt.sum())

    def excess(self, points: int) -> str:
        """What there would be too many of, at any point; empty if nothing."""
        return next(filter(None, map(self.excess_at, range(points))), "")

    def excess_at(self, point: int) -> str:
        return beyond_limits(self.chamber(point), self.grid(point))


def too_many_points(swept: int) -> str:
    return f"gives {swept} furnaces to solve in zones; the limit is {MOST_POINTS}, so split it"


def read(draft: Draft) -> Zoning | None:
    fields = draft.fields
    if any(fields.has("zones", name) for name in ("sheet", "decimal", *_FIELD_KEYS)):
        sections.field.TABLE.refuse_lone_keys(fields, *_FIELD_KEYS)
    if draft.shape is None or not draft.is_closed or not _can_be_zoned(fields, draft.shape):
        return None
    zoning = _zoning(draft, draft.shape)
    _check_lengths(fields, zoning)
    _check_flame_length(fields, zoning)
    if fields.has("zones", "return_flow"):
        rule = "it flows between zones; give their count"
        fields.check(("zones", "return_flow"), bool(zoning.zones.max() > 1), rule)
        if not outline.is_fired(fields):
            raise fields.refuse(("zones", "return_flow"), "is of a fuel's gas; give firing.rate")
    if fields.has("zones"):
        if fields.swept > MOST_POINTS:
            raise fields.refuse(("sweep",), too_many_points(fields.swept))
        if excess := zoning.excess(fields.points):
            raise fields.refuse(("zones",), f"gives {excess}, so take a longer `tile`, or fewer")
    draft.zoning = zoning
    if zoning.field and zoning.field.is_grey:
        draft.gas_is_given = True
    return zoning


def _zoning(draft: Draft, shape: Shape) -> Zoning:
    fields = draft.fields
    size, axis = _size_and_axis(fields, shape)
    wall_keys = [("surfaces", name, "temperature") for name in fields.keys("surfaces")]
    lists = _lists_by_zone(fields, wall_keys)
    _refuse_contradictions(fields, list(lists))
    notes: list[str] = []
    field = None
    if fields.has("zones", "field"):
        field = sections.field.read_field(draft, size, notes)
    no_list = np.zeros((1, 0))
    return Zoning(
        shape=shape,
        size=size,
        axis=axis,
        zones=_count(fields, lists)
        if draft.burners is None
        else _slices(fields, lists, draft.burners),
        lengths=lists.get(("zones", "lengths"), no_list),
        shares=_shares(fields, lists.get(("zones", "firing"), no_list)),
        flame_length=fields.number("zones", "flame_length"),
        temperatures=lists.get(("zones", "temperatures"), no_list),
        setpoints=_setpoints(fields, lists.get(("setpoint",), no_list)),
        by_zone={index: lists[key] for index, key in enumerate(wall_keys) if key in lists},
        field=field,
        tile=fields.number("zones", "tile"),
        notes=tuple(notes),
        is_reversed=fields.has("zones", "start") and bool(FACES[fields.get("zones", "start")][1]),
        return_flow=fields.number("zones", "return_flow", default=0),
        burners=draft.burners,
    )


def _lists_by_zone(fields: Fields, wall_keys: Sequence[Key]) -> dict[Key, Array]:
    """Every list of the case that has an entry for each zone, as [point, zone]."""
    keys = [("zones", "lengths"), ("zones", "firing"), ("zones", "temperatures"), *wall_keys]
    if not fields.is_table("setpoint"):
        keys.append(("setpoint",))
    lists = {key: fields.listed(*key) for key in sorted(keys)}
    return {key: values for key, values in lists.items() if values.size}


def _can_be_zoned(fields: Fields, shape: Shape) -> bool:
    if shape.kind not in _SHAPES:
        cure = f"zones need one of {', '.join(_SHAPES)}"
        fields.lack("zones", ("geometry", "shape"), cure, f"is {shape.kind}")
        return False
    if shape.kind == "duct" and not fields.has("geometry", "length"):
        fields.lack("zones", ("geometry", "length"), "zones need the duct's")
        return False
    return True


def flow_axis(fields: Fields, shape: Shape) -> int:
    """That of `along`, or the one across the face at which the gas starts."""
    along = fields.get("zones", "along")
    start = fields.get("zones", "start")
    axis = AXES.index(along or "length")
    if "diameter" in shape.size:
        if along == "width" or (along == "height" and shape.kind in ("duct", "kiln")):
            rule = "a round shape's zones lie along its axis"
            raise fields.refuse(("zones", "along"), f"is {along}; {rule}")
        ends = ("front", "back") if shape.kind == "duct" else ("floor", "roof")
        if start not in (None, *ends):
            raise fields.refuse(("zones", "start"), f"is {start}; use {' or '.join(ends)}")
        return AXIS
    if start is None:
        return axis
    if along is not None and FACES[start][0] != axis:
        raise fields.refuse(("zones", "start"), f"is {start}, but the flow is along the {along}")
    return FACES[start][0]


def _size_and_axis(fields: Fields, shape: Shape) -> tuple[Array, int]:
    size = shape.size
    if fields.has("zones", "field") and shape.kind != "box":
        raise fields.refuse(("zones", "field"), "fills only a box")
    axis = flow_axis(fields, shape)
    if "diameter" not in size:
        return columns([size[name] for name in AXES]), axis
    inner_radius = size.get("inner_diameter", np.zeros(1)) / 2
    length = size["height"] if "height" in size else size["length"]
    return columns([inner_radius, size["diameter"] / 2, length]), axis


def _refuse_contradictions(fields: Fields, lists: list[Key]) -> None:
    heaters = (outline.rate_key(fields), ("gas", "heat_input"))
    fields.one_of(("zones",), ("count", "lengths"))
    fields.one_of(("zones",), ("firing", "flame_length", "temperatures", "field"))
    fields.exclude(("zones", "temperatures"), ("gas", "temperature"), *heaters)
    fields.exclude(("zones", "field"), ("zones", "count"), ("gas", "emissivity"), *lists, *heaters)
    fields.exclude(("zones", "field"), ("zones", "start"), ("geometry", "symmetry"))
    if fields.has("zones", "field") and outline.has_bodies(fields):
        raise fields.refuse(
            ("zones", "field"), "cannot have bodies in it; leave out one of the two"
        )
    for key in (("zones", "firing"), ("zones", "flame_length")):
        if fields.has(*key) and not outline.is_heated(fields):
            raise fields.refuse(key, "shares out the heat; give firing.rate, or leave it out")


def _count(fields: Fields, lists: Mapping[Key, Array]) -> Array:
    """The number of zones: as stated, or as long as the lists are."""
    if ("zones", "lengths") in lists:
        implied = lists["zones", "lengths"].shape[1]
    else:
        counts = [values.shape[1] for key, values in lists.items() if key[0] != "surfaces"]
        usual = _KILN_ZONES if outline.is_kiln(fields) else 1
        implied = counts[0] if counts else usual
    count = fields.number("zones", "count", default=implied)
    fields.check_whole(("zones", "count"), count)
    for key, values in lists.items():
        entries = values.shape[1]
        wrong = count != entries
        if wrong.any():
            problem = f"has {entries} entries, but the count of zones is {count[wrong][0]:g}"
            raise fields.refuse(key, f"{problem}; give one for each")
    return count


def _slices(fields: Fields, lists: Mapping[Key, Array], burners: Burners) -> Array:
    """With burners the count is a resolution, so each entry of a list may serve several slices."""
    if ("zones", "lengths") in lists:
        return _count(fields, lists)
    entries = math.lcm(*(values.shape[1] for values in lists.values()))
    usual = floats([math.ceil(jet.usual_slices / entries) * entries for jet in burners.jets])
    count = fields.get("zones", "count", default=usual)
    fields.check_whole(("zones", "count"), count)
    rule = f"it must be a multiple of {entries}, for the lists of temperatures"
    fields.check(("zones", "count"), count % entries == 0, rule)
    return floats(count)


def _setpoints(fields: Fields, listed: Array) -> Array:
    """The setpoints as [point, zone], or as [point, 1] where one serves every zone."""
    fields.exclude(("setpoint",), ("zones", "flame_length"))
    return listed if fields.get("setpoint") is None else fields.number("setpoint")[:, None]


def _shares(fields: Fields, shares: Array) -> Array:
    if not shares.size:
        return shares
    summed = shares.sum(axis=1, keepdims=True)
    wrong = np.abs(summed - 1) > _ROUNDED_SUM
    if wrong.any():
        problem = f"sums to {100 * summed[wrong][0]:.4g} %"
        raise fields.refuse(("zones", "firing"), f"{problem}; it must sum to 100 %")
    return floats(shares / summed)


def _check_lengths(fields: Fields, zoning: Zoning) -> None:
    if not zoning.lengths.size:
        return
    key = ("zones", "lengths")
    whole, summed = np.broadcast_arrays(zoning.size[:, zoning.axis], zoning.lengths.sum(axis=1))
    wrong = np.abs(summed / whole - 1) > _ROUNDED_SUM
    if wrong.any():
        furnace = f"the furnace is {whole[wrong][0]:g} m along its zones"
        raise fields.refuse(key, f"sums to {summed[wrong][0]:g} m, but {furnace}")
    is_long_enough = zoning.lengths.min(axis=1) > _SHORTEST_ZONE * whole
    fields.check(key, is_long_enough, "has a zone under a ten-thousandth of the whole")


def _check_flame_length(fields: Fields, zoning: Zoning) -> None:
    key = ("zones", "flame_length")
    if not fields.has(*key):
        return
    fits = zoning.flame_length <= zoning.size[:, zoning.axis] * (1 + _ROUNDING)
    if not fields.has("zones", "burners"):
        fields.check(key, fits, "it cannot be longer than the furnace")
    elif zoning.burners is None:
        # Their own fault has been told, and they would have given the count.
        return
    fields.check(key, bool(zoning.zones.max() > 1), "it needs several zones; give their count")


def note_unused(draft: Draft) -> None:
    fields = draft.fields
    if draft.answered_by == "balance":
        reason = "the model has no spectrum to follow through them"
        fields.leave_unused(("zones",), ("balance",), reason)
    if outline.is_batch(fields):
        keys: list[Key] = [("zones",)]
        if draft.shape is not None and draft.shape.interiors:
            # Rays are traced between tiles there too.
            keys = [("zones", name) for name in fields.keys("zones") if name != "tile"]
        for key in keys:
            fields.leave_unused(key, ("heating",), "a batch furnace is one well-stirred zone")
