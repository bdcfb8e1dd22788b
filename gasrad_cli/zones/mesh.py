"""A chamber's tiles, its volumes of gas, and the method of transport that joins them."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache, partial
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.geometry.box import FACES
from gasrad_cli.lazy import if_installed
from gasrad_cli.zones.tiles import (
    Chamber,
    Tiles,
    box_face,
    breaks,
    count_when_cut,
    cut,
    cut_faces,
    patch_marks,
    tile_count,
    tiles_of,
)
from gasrad_cli.zones.transport.box_lines import box_lines
from gasrad_cli.zones.transport.field import FieldTransport
from gasrad_cli.zones.transport.folded import FoldedTransport, folded
from gasrad_cli.zones.transport.interface import Transport
from gasrad_cli.zones.transport.kiln_lines import kiln_lines, kiln_tiles
from gasrad_cli.zones.transport.layered import LayeredTransport, Lines, Sightlines
from gasrad_cli.zones.transport.round_lines import round_lines

if TYPE_CHECKING:
    from gasrad_cli.zones.traced.mesh import Tracing

MOST_TILES = 5000
MOST_RINGS = 400
MOST_CELLS = 100_000
# A field is cut into about the usual number of cells. Its own edges may add some, up to the most.
USUAL_CELLS = 6000
_MOST_USUAL_CELLS = 4 * USUAL_CELLS
# Until they are so few, their side grows by this factor.
_COARSENING = 1.1
# Exchange areas that are held at once, in single precision.
_MOST_EXCHANGE_AREAS = 110_000_000
_MOST_GASES = 48
_MOST_FIELD_GASES = 24
# In cells times grey gases.
_LEAST_WORK_COMPILED = 20_000


class Grid(NamedTuple):
    """The longest side of a `tile` (m), and the number of a field's `cells` along each axis."""

    tile: float
    cells: tuple[int, ...] = ()


class Mesh(NamedTuple):
    """A chamber made ready for radiative transfer.

    `volume` is each gas volume's, in m³, and `source` the zone or field's cell that it lies in.
    `beside` is the volume that each tile touches. `transport` takes the volumes' absorption
    coefficients (1/m) as [grey gas, volume], for up to `most_gases`. A panel's tile has the
    one behind it as its `other_side`.
    """

    tiles: Tiles
    beside: Array
    volume: Array
    source: Array
    transport: Callable[[Array], Transport]
    most_gases: int
    other_side: Array | None = None
    tracing: Tracing | None = None


def usual_tile(chamber: Chamber, cells: tuple[int, ...]) -> float:
    """The default side of a tile, in m.

    A field's cells are cut only where they are much coarser than its method needs.
    """
    if not cells:
        return chamber.usual_tile
    side = (chamber.volume / USUAL_CELLS) ** (1 / 3)
    most_cells = max(math.prod(cells), _MOST_USUAL_CELLS)
    while _cell_count(chamber, Grid(side, cells)) > most_cells:
        side *= _COARSENING
        if side > max(chamber.size):
            break
    return float(side)


def beyond_limits(chamber: Chamber, grid: Grid) -> str:
    """What there would be too many of; empty if nothing."""
    if grid.cells:
        return _too_many(_cell_count(chamber, grid), "cells", MOST_CELLS)
    if chamber.fill:
        slices = count_when_cut([floats(chamber.zone_edges)], grid.tile)
        return _too_many(slices, "slices of the kiln", MOST_RINGS // 2)
    if chamber.is_round and not chamber.is_axisymmetric:
        sectors = math.ceil(2 * math.pi * chamber.size[1] / grid.tile)
        return _too_many(sectors * tile_count(chamber, grid.tile), "tiles", MOST_TILES)
    if chamber.is_round:
        return _too_many(tile_count(chamber, grid.tile), "rings of tiles", MOST_RINGS)
    return _too_many(tile_count(chamber, grid.tile), "tiles", MOST_TILES)


def _too_many(count: float, things: str, limit: int) -> str:
    return f"{count:.6g} {things}; the limit is {limit}" if count > limit else ""


def _cell_marks(chamber: Chamber, cells: tuple[int, ...]) -> list[Array]:
    """Along each axis, the edges of the field's cells and of the patches."""
    marks = []
    for axis, length in enumerate(chamber.size):
        field_edges = np.linspace(0, length, cells[axis] + 1)
        marks.append(breaks(length, [*field_edges, *patch_marks(chamber, axis, list(FACES))]))
    return marks


def _cell_count(chamber: Chamber, grid: Grid) -> float:
    return count_when_cut(_cell_marks(chamber, grid.cells), grid.tile)


@lru_cache(maxsize=1)
def make_mesh(chamber: Chamber, grid: Grid) -> Mesh:
    """The chamber's mesh. The last one is kept, since most sweeps leave the geometry alone."""
    if chamber.is_traced:
        mesh: Mesh = import_module("gasrad_cli.zones.traced.mesh").traced_mesh(chamber, grid.tile)
        return mesh
    return _field_mesh(chamber, grid) if grid.cells else _layered_mesh(chamber, grid.tile)


def _tiles_and_lines(chamber: Chamber, side: float) -> tuple[Tiles, list[Lines]]:
    if chamber.fill:
        tiles = kiln_tiles(chamber, side)
        return tiles, [kiln_lines(chamber, tiles)]
    faces = cut_faces(chamber, side)
    tiles = tiles_of(chamber, faces)
    if chamber.is_round:
        return tiles, [round_lines(chamber, faces, tiles)]
    return tiles, list(box_lines(chamber, faces))


def _layered_mesh(chamber: Chamber, side: float) -> Mesh:
    edges = floats(chamber.zone_edges)
    tiles, lines = _tiles_and_lines(chamber, side)
    position = tiles.centre[:, chamber.axis]
    folding = None if chamber.is_round else folded(chamber, tiles, lines)
    transport: Callable[[Array], Transport]
    if folding is None or len(folding.kept) == len(position):
        transport = partial(LayeredTransport, Sightlines(lines, position, edges))
    else:
        sight = Sightlines(folding.lines, position[folding.kept], edges)
        of_folded = partial(LayeredTransport, sight)
        transport = partial(FoldedTransport, of_folded, folding.place, tiles.area)
    # Folded or not, a furnace has the same grey gases.
    pairs = sum(bundle.area[0].size for bundle in lines)
    return Mesh(
        tiles=tiles,
        beside=np.searchsorted(edges[1:-1], position),
        volume=chamber.volume * np.diff(edges) / edges[-1],
        source=chamber.flow_order,
        transport=transport,
        most_gases=min(_MOST_GASES, _MOST_EXCHANGE_AREAS // pairs),
    )


def _field_transport(edges: list[Array], per_metre: Array) -> Transport:
    """It is compiled if numba is installed, and the work repays loading it."""
    is_large = per_metre.size >= _LEAST_WORK_COMPILED
    compiled = if_installed("gasrad_cli.zones.transport.compiled_field") if is_large else None
    method = compiled.CompiledFieldTransport if compiled else FieldTransport
    transport: Transport = method(edges, per_metre)
    return transport


def _field_mesh(chamber: Chamber, grid: Grid) -> Mesh:
    edges = [cut(marks, grid.tile) for marks in _cell_marks(chamber, grid.cells)]
    tiles = tiles_of(chamber, [box_face(chamber, name, edges) for name in FACES])
    # Along each axis: the cell that each tile touches, and the field's cell that each cell is in.
    touched_cell = []
    field_cell = []
    for axis, axis_edges in enumerate(edges):
        touched_cell.append(np.searchsorted(axis_edges[1:-1], tiles.centre[:, axis]))
        middles = (axis_edges[1:] + axis_edges[:-1]) / 2
        field_cell.append((middles * grid.cells[axis] / axis_edges[-1]).astype(int))
    sides = [np.diff(axis_edges) for axis_edges in edges]
    volume = np.einsum("i,j,k->ijk", *sides)
    return Mesh(
        tiles=tiles,
        beside=np.ravel_multi_index(tuple(touched_cell), volume.shape),
        volume=volume.ravel(),
        source=np.ravel_multi_index(np.ix_(*field_cell), grid.cells).ravel(),
        transport=partial(_field_transport, edges),
        most_gases=_MOST_FIELD_GASES,
    )
