"""The rows of one solved furnace by place: by zone, by tile or by cell."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gasrad_cli.analyses.furnace.rows.elements import zone_power
from gasrad_cli.analyses.furnace.rows.heat_balance import HeatBalance
from gasrad_cli.analyses.furnace.rows.surfaces import Radiation, SurfaceHeat, Tubes
from gasrad_cli.analyses.furnace.rows.walls import Linings, lining_temperatures
from gasrad_cli.analyses.furnace.solving.zoned_furnace import Zoned, elements_of
from gasrad_cli.arrays import Array, floats
from gasrad_cli.cases.case import Case
from gasrad_cli.reports.drawings import Cutaway, FluxMap
from gasrad_cli.reports.report import TEXT
from gasrad_cli.tabulation.columns import Inputs
from gasrad_cli.tabulation.records import Field, Record, column, same_as
from gasrad_cli.units import quantities as q
from gasrad_cli.zones.furnace import Furnace, Solution
from gasrad_cli.zones.parts.jet_flow import JetFlow
from gasrad_cli.zones.tiles import AXIS, RADIUS, TURN, Tiles, sectors

if TYPE_CHECKING:
    from gasrad_cli.zones.traced.faces import Facets

_ENDS = "Its ends, along the flow"
_CENTRE = "The centre of the tile or cell"


class Zone(Record):
    """Each is [zone]."""

    number: Field[Array] = column(
        "zone", q.COUNT, "zone", "Its number, from 1. A field's zones are its layers of cells"
    )
    start: Field[Array] = column("start_m", q.LENGTH, "from", _ENDS)
    end: Field[Array] = column("end_m", q.LENGTH, "to", _ENDS)
    duty: Field[Array] = same_as(HeatBalance.duty)
    loss: Field[Array] = column(
        "loss_W", q.POWER, "losses", "What the zone's tiles take that is not duty"
    )
    heat_input: Field[Array | None] = same_as(HeatBalance.heat_input)


class Tile(Record):
    """Each is [tile]."""

    face: Field[Array] = column("face", TEXT, "face", "The tile's")
    x: Field[Array] = column("x_m", q.LENGTH, "x", _CENTRE)
    y: Field[Array] = column("y_m", q.LENGTH, "y", _CENTRE)
    z: Field[Array] = column("z_m", q.LENGTH, "z", _CENTRE)
    area: Field[Array] = same_as(SurfaceHeat.area)
    radiative_flux: Field[Array] = same_as(SurfaceHeat.radiative_flux)
    convective_flux: Field[Array] = same_as(SurfaceHeat.convective_flux)
    irradiation: Field[Array] = same_as(Radiation.irradiation)


class Cell(Record):
    """Each is [cell]."""

    x: Field[Array] = same_as(Tile.x)
    y: Field[Array] = same_as(Tile.y)
    z: Field[Array] = same_as(Tile.z)
    volume: Field[Array] = column(
        "volume_m3",
        q.VOLUME,
        "volume",
        "The cell's. Without a field, each zone is one cell; "
        "with burners two, and the returns come first",
    )
    source: Field[Array] = column(
        "source_W_m3", q.HEAT_SOURCE, "source", "−div q: the net radiation that its gas gains"
    )


class OnBody(Record):
    """Each is [tile], and empty on a wall."""

    copy: Field[Array] = column("copy", q.COUNT, "copy", "Of a body, from 1")
    angle: Field[Array] = column(
        "angle_deg",
        q.NUMBER,
        "angle, °",
        "Round a rod: from x toward y if it is upright, else from level toward z. "
        "In a ring, from the outside",
    )


class AroundRod(Record):
    """Each is [surface and angle], over all copies and their length."""

    angle: Field[Array] = same_as(OnBody.angle)
    mean_flux: Field[Array] = same_as(Tubes.flux)
    peak_flux: Field[Array] = column(
        "angle_peak_flux_W_m2", q.HEAT_FLUX, "peak", "The highest total flux at that angle"
    )


class Streams(Record):
    """Each is [zone], in a furnace with burners."""

    jet_temperature: Field[Array] = column("jet_temperature_K", q.TEMPERATURE, "jet", "The jets'")
    return_temperature: Field[Array] = column(
        "return_temperature_K", q.TEMPERATURE, "return", "That of the gas round them"
    )
    return_flow: Field[Array] = column(
        "return_flow", q.NUMBER, "return flow", "The gas that flows back, over the burners' own"
    )
    released: Field[Array] = column(
        "released_W", q.POWER, "released", "In the jets: the heat input, less the casing loss"
    )


class ShownTiles(NamedTuple):
    """Arrays of [tile], with the `solved` tile that each one is. `centre` is x, y and z."""

    solved: Array
    owner: Array
    face: Array
    centre: Array
    area: Array
    facets: Facets | None = None


def zone_rows(case: Case, zoned: Zoned, point: int) -> list[Record]:
    """A row for each zone of this point's furnace."""
    furnace = zoned.furnaces[point]
    solution = zoned.solutions[point]
    tiles = solution.mesh.tiles
    edges = _zone_edges(furnace)
    count = len(edges) - 1
    zone_of_tile = np.searchsorted(edges[1:-1], tiles.centre[:, furnace.chamber.axis])
    if furnace.chamber.is_reversed:
        zone_of_tile = count - 1 - zone_of_tile
        edges = edges[-1] - edges[::-1]
    taken = (solution.radiative_flux + solution.convective_flux) * tiles.area
    heat_input = _heat_inputs(case, solution, point)
    power = None
    if elements := elements_of(furnace):
        # Of a powered tile, only what passes behind it is a loss.
        taken[elements.tiles] += elements.released * elements.area
        power = zone_power(elements, solution)
        heat_input = power.power if heat_input is None else heat_input + power.power
    is_duty = furnace.surfaces.takes_duty[0, tiles.owner]
    is_loss = furnace.surfaces.is_load[0, tiles.owner] == 0
    records = [
        Inputs(gas_temperature=_zone_temperatures(furnace, solution)),
        Zone(
            number=np.arange(1.0, count + 1),
            start=edges[:-1],
            end=edges[1:],
            duty=np.bincount(zone_of_tile, np.where(is_duty, taken, 0), count),
            loss=np.bincount(zone_of_tile, np.where(is_loss, taken, 0), count),
            heat_input=heat_input,
        ),
    ]
    if isinstance(furnace.gas, JetFlow):
        records.append(_streams(furnace.gas, solution.gas.temperature))
    return records if power is None else [*records, power]


def _streams(flow: JetFlow, temperature: Array) -> Streams:
    return Streams(
        jet_temperature=temperature[flow.jets],
        return_temperature=temperature[flow.returns],
        return_flow=flow.return_flow(temperature, flow.centres),
        released=flow.burnt,
    )


def _heat_inputs(case: Case, solution: Solution, point: int) -> Array | None:
    if case.firing is None or not solution.firing.size:
        return None
    zoning = case.zoning.needed()
    # The fuel of a long flame enters the first zone, but burns in several.
    shares = solution.firing if zoning.setpoints.size else zoning.heat_shares(point)
    return floats(shares * case.firing.rate[point])


def tile_rows(case: Case, zoned: Zoned, point: int) -> list[Record]:
    """A row for each tile of this point's furnace."""
    furnace = zoned.furnaces[point]
    solution = zoned.solutions[point]
    tiles = shown_tiles(furnace, solution)
    solved = tiles.solved
    gas_beside = solution.mesh.source[solution.mesh.beside[solved]]
    x, y, z = tiles.centre.T
    records = [
        Inputs(
            gas_temperature=solution.gas.temperature[gas_beside],
            surface=np.array(furnace.surfaces.names, dtype=object)[tiles.owner],
            wall_temperature=solution.temperature[solved],
        ),
        Tile(
            face=tiles.face,
            x=x,
            y=y,
            z=z,
            area=tiles.area,
            radiative_flux=solution.radiative_flux[solved],
            convective_flux=solution.convective_flux[solved],
            irradiation=solution.irradiation[solved],
        ),
        tile_linings(furnace, solution).mapped(lambda temperature: temperature[solved]),
    ]
    if tiles.facets is not None and furnace.chamber.bodies:
        copy = np.where(tiles.facets.copy > 0, tiles.facets.copy, np.nan)
        records.append(OnBody(copy=copy, angle=tiles.facets.angle))
    return records


def cell_rows(case: Case, zoned: Zoned, point: int) -> list[Record]:
    """A row for each cell of this point's furnace. Without a field, each zone is one cell."""
    furnace = zoned.furnaces[point]
    solution = zoned.solutions[point]
    x, y, z = coordinates(furnace, _cell_centres(furnace))
    return [
        Inputs(gas_temperature=solution.gas.temperature),
        Cell(x=x, y=y, z=z, volume=solution.volume, source=solution.gained / solution.volume),
    ]


def angle_rows(case: Case, zoned: Zoned, point: int) -> list[Record]:
    """A row for each angle round each surface that is a rod."""
    solution = zoned.solutions[point]
    tiles = shown_tiles(zoned.furnaces[point], solution)
    assert tiles.facets is not None
    on_rods = np.flatnonzero(~np.isnan(tiles.facets.angle))
    kinds = np.column_stack([tiles.owner, tiles.facets.angle])[on_rods]
    rows, row = np.unique(kinds, axis=0, return_inverse=True)
    row = row.ravel()
    solved = tiles.solved[on_rods]
    area = tiles.area[on_rods]
    flux = (solution.radiative_flux + solution.convective_flux)[solved]
    peak = np.full(len(rows), -np.inf)
    np.maximum.at(peak, row, flux)

    def mean(values: Array) -> Array:
        return floats(np.bincount(row, values * area) / np.bincount(row, area))

    names = np.array(zoned.furnaces[point].surfaces.names, dtype=object)
    return [
        Inputs(
            surface=names[rows[:, 0].astype(int)],
            wall_temperature=mean(solution.temperature[solved]),
        ),
        AroundRod(angle=rows[:, 1], mean_flux=mean(flux), peak_flux=peak),
    ]


def drawing_of(furnace: Furnace, solution: Solution) -> FluxMap | Cutaway:
    """What a plot of the furnace shows."""
    chamber = furnace.chamber
    names = furnace.surfaces.names
    if (tracing := solution.mesh.tracing) is not None:
        cutaway = Cutaway(
            chamber, tracing.facets, names, flux=solution.radiative_flux[tracing.tile]
        )
        if chamber.jets is None:
            return cutaway
        by_volume = solution.gas.temperature[chamber.flow_order]
        return cutaway._replace(gas_temperature=by_volume.reshape(2, -1))
    tiles, solved = _sectors(furnace, solution)
    gas_temperature = _zone_temperatures(furnace, solution)
    return FluxMap(
        chamber=chamber,
        tiles=tiles,
        names=names,
        flux=solution.radiative_flux[solved],
        temperature=solution.temperature[solved],
        zone_edges=_zone_edges(furnace),
        gas_temperature=gas_temperature[::-1] if chamber.is_reversed else gas_temperature,
    )


def shown_tiles(furnace: Furnace, solution: Solution) -> ShownTiles:
    """The tiles by surface. One that was solved for several places stands at each of them."""
    tracing = solution.mesh.tracing
    if tracing is not None:
        order = np.argsort(tracing.facets.owner, kind="stable")
        facets = tracing.facets.picked(order)
        return ShownTiles(
            tracing.tile[order], facets.owner, facets.face, facets.centre, facets.area, facets
        )
    tiles, solved = _sectors(furnace, solution)
    centre = np.column_stack(coordinates(furnace, tiles.centre))
    return ShownTiles(solved, tiles.owner, tiles.face, centre, tiles.area)


def _sectors(furnace: Furnace, solution: Solution) -> tuple[Tiles, Array]:
    """The tiles by surface, with rings cut into sectors; and the solved tile that each one is."""
    tiles = solution.mesh.tiles
    solved = np.arange(len(solution.temperature))
    if furnace.chamber.is_round and not furnace.chamber.fill:
        tiles, solved = sectors(tiles, furnace.grid.tile)
    order = np.argsort(tiles.owner, kind="stable")
    return Tiles(*(values[order] for values in tiles)), solved[order]


def tile_linings(furnace: Furnace, solution: Solution) -> Linings:
    """The temperatures behind each solved tile."""
    walls = furnace.surfaces.tiled(solution.mesh.tiles.owner)
    return lining_temperatures(walls, solution.temperature[None]).mapped(np.ravel)


def coordinates(furnace: Furnace, points: Array) -> tuple[Array, Array, Array]:
    """The points' x, y and z. A round shape's axis is the z axis, or x in a duct or a kiln."""
    if not furnace.chamber.is_round:
        return points[:, 0], points[:, 1], points[:, 2]
    along = points[:, AXIS]
    first_across = points[:, RADIUS] * np.cos(points[:, TURN])
    second_across = points[:, RADIUS] * np.sin(points[:, TURN])
    if furnace.chamber.fill:
        # A kiln's tiles are centred on its upright plane.
        return along, np.zeros_like(along), second_across
    if furnace.chamber.is_duct:
        return along, first_across, second_across
    return first_across, second_across, along


def _zone_edges(furnace: Furnace) -> Array:
    """Along the flow. A field's zones are its layers of cells."""
    chamber = furnace.chamber
    cells = furnace.grid.cells
    if cells:
        return np.linspace(0, chamber.size[chamber.axis], cells[chamber.axis] + 1)
    return floats(chamber.zone_edges)


def _zone_temperatures(furnace: Furnace, solution: Solution) -> Array:
    temperature = solution.gas.temperature
    if furnace.chamber.jets is not None:
        volume = solution.volume.reshape(2, -1)
        return floats(np.average(temperature.reshape(2, -1), axis=0, weights=volume))
    if not furnace.grid.cells:
        return temperature
    layers = np.moveaxis(temperature.reshape(furnace.grid.cells), furnace.chamber.axis, 0)
    return floats(layers.mean(axis=(1, 2)))


def _cell_centres(furnace: Furnace) -> Array:
    chamber = furnace.chamber
    cells = furnace.grid.cells
    if cells:
        return floats((np.indices(cells).reshape(3, -1).T + 0.5) * chamber.size / cells)
    edges = _zone_edges(furnace)
    middle = np.zeros(3) if chamber.is_round else floats(chamber.size) / 2
    centres = np.tile(middle, (len(edges) - 1, 1))
    centres[:, chamber.axis] = (edges[1:] + edges[:-1]) / 2
    return floats(centres[np.argsort(chamber.flow_order) % len(centres)])
