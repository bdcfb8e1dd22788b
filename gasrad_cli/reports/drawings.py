"""What a picture needs that a report's rows do not hold."""

from __future__ import annotations

from typing import NamedTuple

from gasrad_cli.arrays import Array
from gasrad_cli.zones.tiles import Chamber, Tiles


class FluxMap(NamedTuple):
    """`flux` (W/m²) and `temperature` (K) are [tile]; `names` are those of the tiles' owners."""

    chamber: Chamber
    tiles: Tiles
    names: tuple[str, ...]
    flux: Array
    temperature: Array
    zone_edges: Array
    gas_temperature: Array
