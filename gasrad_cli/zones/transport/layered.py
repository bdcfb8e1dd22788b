"""The zone method, for gas that varies along one axis only.

Radiation travels along lines between tiles. In layered gas a line's optical depth between any two
planes depends only on its slant. So the lines that cross each boundary between zones are counted
once, by slant, and the exchange with and between the zones follows by difference. Whatever a line
loses a zone gains, so energy is conserved exactly.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, chunks, floats, ratio
from gasrad_cli.zones.transport.interface import Gains

# A line's slant is its length over its advance along the axis. Slants are tabulated in this ratio.
_SLANT_RATIO = 1.12
_MOST_SLANTS = 64
# Beyond this optical depth nothing passes, and the arithmetic would turn slow and subnormal.
_OPAQUE = 30.0
_NUMBERS_IN_CACHE = 150_000


class Lines(NamedTuple):
    """A bundle of lines between two runs of tiles.

    Their exchange areas (m²) and lengths (m) are [line, first tile, second tile].
    """

    first: slice
    second: slice
    area: Array
    length: Array


class _LeavingLines(NamedTuple):
    """Lines whose two tiles lie in different zones, as [line]."""

    first_tile: Array
    second_tile: Array
    area: Array
    slant: Array


class Sightlines:
    """The geometry: tiles at `position` along the axis, in zones between `edges`.

    `levels` are the distinct positions, and `level` is each tile's among them. The exchange area of
    the lines from a tile across a boundary is `reaching`, as [tile, boundary, slant]. That of the
    lines across two boundaries is `crossing`, as [boundary, later boundary, slant].
    """

    def __init__(self, lines: Sequence[Lines], position: Array, edges: Array) -> None:
        self.lines = lines
        self.position = position
        self.edges = edges
        self.levels, self.level = np.unique(position, return_inverse=True)
        self.zone = np.searchsorted(edges[1:-1], position)
        self.in_zone = floats(self.zone[:, None] == np.arange(len(edges) - 1))
        self.area = np.zeros(len(position))
        for bundle in lines:
            self.area[bundle.first] += bundle.area.sum(axis=(0, 2), dtype=float)
            self.area[bundle.second] += bundle.area.sum(axis=(0, 1), dtype=float)
        self.slants = self._tabulated_slants()
        self.reaching = self._reaching()
        from_zone = np.tensordot(self.in_zone.T, self.reaching, 1)
        from_earlier_zones = np.cumsum(np.pad(from_zone, ((1, 0), (0, 0), (0, 0))), axis=0)
        is_later = np.tri(len(edges)).T
        self.crossing = from_earlier_zones * is_later[..., None]

    def _leaving_lines(self) -> Iterator[_LeavingLines]:
        tiles = np.arange(len(self.position))
        for bundle in self.lines:
            leaves_zone = self.zone[bundle.first, None] != self.zone[bundle.second]
            for area, length in zip(bundle.area, bundle.length, strict=True):
                row, column = np.nonzero(leaves_zone & (area > 0))
                first_tile = tiles[bundle.first][row]
                second_tile = tiles[bundle.second][column]
                advance = np.abs(self.position[first_tile] - self.position[second_tile])
                slant = length[row, column] / advance
                yield _LeavingLines(first_tile, second_tile, area[row, column], slant)

    def _tabulated_slants(self) -> Array:
        extremes = []
        for lines in self._leaving_lines():
            if lines.slant.size:
                extremes += [lines.slant.min(), lines.slant.max()]
        least = min(extremes, default=1)
        most = max(extremes, default=1) * _SLANT_RATIO
        count = int(np.log(most / least) / np.log(_SLANT_RATIO)) + 2
        return np.geomspace(least, most, min(count, _MOST_SLANTS))

    def _reaching(self) -> Array:
        """A line crosses each boundary from its tile's zone to the last one that it crosses."""
        reaching = self._by_last_boundary()
        for zone in range(len(self.edges) - 1):
            of_zone = reaching[self.zone == zone]
            backward = slice(None, zone + 1)
            forward_from_far_end = slice(None, zone, -1)
            of_zone[:, backward] = np.cumsum(of_zone[:, backward], axis=1)
            of_zone[:, forward_from_far_end] = np.cumsum(of_zone[:, forward_from_far_end], axis=1)
            reaching[self.zone == zone] = of_zone
        return reaching

    def _by_last_boundary(self) -> Array:
        """The lines' exchange area, as [tile, the last boundary crossed, slant]."""
        slants = self.slants
        boundaries = len(self.edges)
        # It is flat, since np.add.at is far quicker with one index.
        table = np.zeros(len(self.position) * boundaries * len(slants))
        for first_tile, second_tile, area, slant in self._leaving_lines():
            # Each line is shared between the tabulated slants below and above its own.
            below = np.clip(np.searchsorted(slants, slant) - 1, 0, len(slants) - 2)
            area_above = area * (slant - slants[below]) / np.diff(slants)[below]
            for tile, target in ((first_tile, second_tile), (second_tile, first_tile)):
                runs_backward = self.zone[target] < self.zone[tile]
                last_boundary = self.zone[target] + runs_backward
                entry = (tile * boundaries + last_boundary) * len(slants) + below
                np.add.at(table, entry, area - area_above)
                np.add.at(table, entry + 1, area_above)
        return table.reshape(len(self.position), boundaries, len(slants))


class LayeredTransport:
    """Hottel's direct exchange areas (m²), for absorption coefficients (1/m) as [grey gas, zone].

    They are `among_tiles` (ss, for each bundle of lines), `to_zones` (sg) and `among_zones` (gg),
    each with the grey gas first. With J the radiosity and E the black emission,

        tile i gains Σ_j ss_ij J_j + Σ_k sg_ik E_k − A_i J_i
        zone k gains Σ_i sg_ik J_i + Σ_l gg_kl E_l − 4 κ_k V_k E_k

    For A_i stands `sent`, the sum of a tile's exchange areas. A zone's like sum stands for
    4 κ_k V_k, on the diagonal of `among_zones`.
    """

    trusted = 1e-2

    def __init__(self, sight: Sightlines, per_metre: Array) -> None:
        self.lines = sight.lines
        # The optical depth along the axis, as [grey gas, boundary] and [grey gas, level].
        edge_depth = np.pad(np.cumsum(per_metre * np.diff(sight.edges), axis=1), ((0, 0), (1, 0)))
        level_depth = np.array([np.interp(sight.levels, sight.edges, row) for row in edge_depth])
        absorbs = per_metre > 0

        self.among_tiles = _tile_to_tile(sight, per_metre, level_depth)
        to_walls = _tile_to_walls(sight, self.among_tiles)
        to_boundaries = _tile_to_boundary(sight, edge_depth, level_depth)
        self.to_zones = (_stopped_in_zones(sight, to_boundaries) - to_walls) * absorbs[:, None]
        self.sent = to_walls.sum(axis=2) + self.to_zones.sum(axis=2)

        self.among_zones = _zone_to_zone(sight, edge_depth, to_boundaries, self.to_zones)
        self.among_zones *= absorbs[:, None] * absorbs[..., None]
        emitted = self.among_zones.sum(axis=2) + self.to_zones.sum(axis=1)
        self.among_zones -= emitted[..., None] * np.eye(per_metre.shape[1])

    def gains(self, radiosity: Array, emission: Array) -> Gains:
        return self._with_zones(self._from_tiles(radiosity), radiosity, emission)

    def rough_gains(self, radiosity: Array, emission: Array) -> Gains:
        """The gains in single precision."""
        return self._with_zones(self._from_tiles(radiosity.astype(np.float32)), radiosity, emission)

    def _from_tiles(self, radiosity: Array) -> Array:
        """Σ_j ss_ij J_j, in the radiosity's precision."""
        from_tiles = np.zeros(radiosity.shape)
        for bundle, areas in zip(self.lines, self.among_tiles, strict=True):
            for gases in _gases_at_once(bundle, len(areas)):
                area = areas[gases].astype(radiosity.dtype, copy=False)
                leaving = radiosity[gases]
                from_tiles[gases, bundle.first] += (area @ leaving[:, bundle.second, None])[..., 0]
                from_tiles[gases, bundle.second] += (leaving[:, None, bundle.first] @ area)[:, 0]
        return from_tiles

    def _with_zones(self, from_tiles: Array, radiosity: Array, emission: Array) -> Gains:
        from_zones = (self.to_zones @ emission[..., None])[..., 0]
        tiles = from_tiles + from_zones - self.sent * radiosity
        zones = radiosity[:, None] @ self.to_zones + emission[:, None] @ self.among_zones
        return Gains(tiles, zones.sum(axis=(0, 1)))

    def zone_slopes(self, emission_slopes: Array) -> Array:
        return floats((self.among_zones * emission_slopes[:, None]).sum(axis=0))


def _transmissivity(axial_depth: Array, slants: Array) -> Array:
    """exp(−depth × slant), with the slant as a last axis."""
    return floats(np.exp(-np.minimum(np.abs(axial_depth)[..., None] * slants, _OPAQUE)))


def _gases_at_once(bundle: Lines, gases: int) -> Iterator[slice]:
    """So many that the work on them stays in the processor's cache."""
    return chunks(gases, _NUMBERS_IN_CACHE // bundle.area[0].size)


def _mean_coefficients(sight: Sightlines, per_metre: Array, level_depth: Array) -> Array:
    """The mean κ between any two levels, as [grey gas, level, level]."""
    advance = sight.levels[:, None] - sight.levels
    zone = np.searchsorted(sight.edges[1:-1], sight.levels)
    is_same_zone = zone[:, None] == zone
    mean = np.empty((len(per_metre), *advance.shape), np.float32)
    for gas, depth in enumerate(level_depth):
        across_zones = ratio(depth[:, None] - depth, advance)
        mean[gas] = np.where(is_same_zone, per_metre[gas, zone], across_zones)
    return mean


def _tile_to_tile(sight: Sightlines, per_metre: Array, level_depth: Array) -> list[Array]:
    """ss = Σ area × exp(−κ length) over a pair's lines: [grey gas, first, second] by bundle."""
    minus_mean = -_mean_coefficients(sight, per_metre, level_depth)
    among_tiles = []
    for bundle in sight.lines:
        areas = np.zeros((len(per_metre), *bundle.area.shape[1:]), np.float32)
        longest = bundle.length.max()
        for gases in _gases_at_once(bundle, len(per_metre)):
            to_second = minus_mean[gases].take(sight.level[bundle.second], axis=2)
            minus_kappa = to_second.take(sight.level[bundle.first], axis=1)
            may_be_opaque = per_metre[gases].max() * longest > _OPAQUE
            for area, length in zip(bundle.area, bundle.length, strict=True):
                # In place: these arrays are the largest, and copies would take most of the time.
                passed = length * minus_kappa
                if may_be_opaque:
                    np.maximum(passed, -_OPAQUE, out=passed)
                np.exp(passed, out=passed)
                passed *= area
                areas[gases] += passed
        among_tiles.append(areas)
    return among_tiles


def _tile_to_walls(sight: Sightlines, among_tiles: Sequence[Array]) -> Array:
    """What a tile sends to the tiles of each zone, as [grey gas, tile, zone]."""
    to_walls = np.zeros((len(among_tiles[0]), *sight.in_zone.shape))
    for bundle, areas in zip(sight.lines, among_tiles, strict=True):
        for gases in _gases_at_once(bundle, len(areas)):
            area = floats(areas[gases])
            to_walls[gases, bundle.first] += area @ sight.in_zone[bundle.second]
            from_first = sight.in_zone[bundle.first].T @ area
            to_walls[gases, bundle.second] += from_first.transpose(0, 2, 1)
    return to_walls


def _tile_to_boundary(sight: Sightlines, edge_depth: Array, level_depth: Array) -> Array:
    """What a tile sends across each boundary, as [grey gas, tile, boundary]."""
    to_boundaries = np.empty((len(edge_depth), *sight.reaching.shape[:2]))
    for level, depth in enumerate(level_depth.T):
        tiles = sight.level == level
        passed = _transmissivity(edge_depth - depth[:, None], sight.slants)
        # [boundary, tile, slant] @ [boundary, slant, grey gas]
        by_boundary = sight.reaching[tiles].transpose(1, 0, 2) @ passed.transpose(1, 2, 0)
        to_boundaries[:, tiles] = by_boundary.T
    return to_boundaries


def _stopped_in_zones(sight: Sightlines, to_boundaries: Array) -> Array:
    """What of a tile's radiation ends in each zone's gas or walls, as [grey gas, tile, zone]."""
    direction = np.sign(np.arange(len(sight.edges) - 1) - sight.zone[:, None])
    never_leaving = sight.area[:, None] - to_boundaries[..., :-1] - to_boundaries[..., 1:]
    entering_less_leaving = -direction * np.diff(to_boundaries, axis=2)
    return np.where(direction == 0, never_leaving, entering_less_leaving)


def _zone_to_zone(
    sight: Sightlines, edge_depth: Array, to_boundaries: Array, to_zones: Array
) -> Array:
    """gg between different zones, as [grey gas, zone, zone]."""
    between_boundaries = []
    for depth in edge_depth:
        passed = _transmissivity(depth[:, None] - depth, sight.slants)
        between_boundaries.append((passed * sight.crossing).sum(axis=2))
    # What a zone's gas sends across a later boundary, as [grey gas, zone, boundary].
    sent = np.diff(np.array(between_boundaries), axis=1) - sight.in_zone.T @ to_boundaries
    taken_by_walls = to_zones.transpose(0, 2, 1) @ sight.in_zone
    to_later_zones = np.triu(-np.diff(sent, axis=2) - taken_by_walls, 1)
    return floats(to_later_zones + to_later_zones.transpose(0, 2, 1))
