"""Transport in a box whose halves are mirror images, on one half.

A tile and its image have one surface and lie in one zone, so they have one radiosity. They are
taken as one tile of twice the area. Each fold leaves a quarter of the pairs of tiles.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.zones.tiles import Chamber, Tiles
from gasrad_cli.zones.transport.interface import Gains, Transport
from gasrad_cli.zones.transport.layered import Lines

# Corners are the same if they agree to so many decimals of the box's size.
_DECIMALS = 8


class Folding(NamedTuple):
    """The tiles that are `kept`, their `lines`, and each tile's `place` among the kept."""

    kept: Array
    place: Array
    lines: list[Lines]


def folded(chamber: Chamber, tiles: Tiles, lines: list[Lines]) -> Folding:
    """The box, folded at each mirror plane that lies along the flow."""
    every_tile = np.arange(len(tiles.area))
    folding = Folding(every_tile, every_tile, lines)
    for axis in range(3):
        image = None if axis == chamber.axis else _images(chamber, tiles, axis)
        if image is not None:
            folding = _folded_again(folding, folding.place[image[folding.kept]])
    return folding


def _images(chamber: Chamber, tiles: Tiles, axis: int) -> Array | None:
    """Each tile's image in the middle plane across this axis; None unless all have one."""
    lower = tiles.lower / chamber.size
    upper = tiles.upper / chamber.size
    originals = np.column_stack([lower, upper, tiles.owner])
    reflections = originals.copy()
    reflections[:, axis] = 1 - upper[:, axis]
    reflections[:, 3 + axis] = 1 - lower[:, axis]
    originals = originals.round(_DECIMALS)
    reflections = reflections.round(_DECIMALS)
    original_order = np.lexsort(originals.T)
    reflection_order = np.lexsort(reflections.T)
    if not np.array_equal(originals[original_order], reflections[reflection_order]):
        return None
    image = np.empty_like(original_order)
    image[reflection_order] = original_order
    return image


def _folded_again(folding: Folding, image: Array) -> Folding:
    """`image` is that of each kept tile, among them. Of a tile and its image, the first stays."""
    tiles = np.arange(len(image))
    stays = tiles <= image
    place = (np.cumsum(stays) - 1)[np.minimum(tiles, image)]
    bundles = [_folded_bundle(bundle, image, place) for bundle in folding.lines]
    lines = [bundle for bundle in bundles if bundle is not None]
    return Folding(folding.kept[stays], place[folding.place], lines)


def _folded_bundle(bundle: Lines, image: Array, place: Array) -> Lines | None:
    """None for a bundle that is the image of one that stays."""

    def is_cut(face: slice) -> bool:
        return bool(face.start <= image[face.start] < face.stop)

    def run_of(tiles: Array | slice) -> slice:
        return slice(place[tiles].min(), place[tiles].max() + 1)

    if not is_cut(bundle.second):
        if not is_cut(bundle.first):
            # The two faces are each other's images, so the lines return to the face that stays.
            order = np.argsort(place[bundle.second])
            area = bundle.area.take(order, axis=2)
            length = bundle.length.take(order, axis=2)
            return Lines(run_of(bundle.first), run_of(bundle.first), area, length)
        area = bundle.area.swapaxes(1, 2)
        bundle = Lines(bundle.second, bundle.first, area, bundle.length.swapaxes(1, 2))

    tiles = np.arange(len(image))
    starts = tiles[bundle.first][(tiles <= image)[bundle.first]]
    ends = tiles[bundle.second][(tiles <= image)[bundle.second]]
    if not starts.size:
        return None
    # The lines from a start stand for its image's too. They go to an end and to that end's image.
    start_copies = np.where(image[starts] == starts, 1, 2)
    end_shares = np.where(image[ends] == ends, 0.5, 1)
    weights = np.outer(start_copies, end_shares).astype(np.float32)

    def to_both(values: Array) -> Array:
        from_starts = values.take(starts - bundle.first.start, axis=1)
        targets = (ends - bundle.second.start, image[ends] - bundle.second.start)
        return np.vstack([from_starts.take(target, axis=2) for target in targets])

    area = to_both(bundle.area) * weights
    return Lines(run_of(starts), run_of(ends), area, to_both(bundle.length))


class FoldedTransport:
    """The whole box's transport, from that of its folded tiles."""

    def __init__(
        self,
        of_folded: Callable[[Array], Transport],
        place: Array,
        tile_area: Array,
        per_metre: Array,
    ) -> None:
        self.folded = of_folded(per_metre)
        self.trusted = self.folded.trusted
        self.place = place
        self.tile_area = tile_area
        _, self.kept, copies = np.unique(place, return_index=True, return_counts=True)
        self.copies = copies[place]

    def gains(self, radiosity: Array, emission: Array) -> Gains:
        return self._unfolded(self.folded.gains, radiosity, emission)

    def rough_gains(self, radiosity: Array, emission: Array) -> Gains:
        return self._unfolded(self.folded.rough_gains, radiosity, emission)

    def zone_slopes(self, emission_slopes: Array) -> Array:
        return self.folded.zone_slopes(emission_slopes)

    def _unfolded(
        self, gains_of: Callable[[Array, Array], Gains], radiosity: Array, emission: Array
    ) -> Gains:
        of_kept = radiosity.take(self.kept, axis=1)
        gains = gains_of(of_kept, emission)
        # An image has its original's irradiation, so rounding cannot set the two apart.
        excess = radiosity - of_kept.take(self.place, axis=1)
        tiles = gains.tiles.take(self.place, axis=1) / self.copies - excess * self.tile_area
        return Gains(floats(tiles), gains.zones)
