"""The highest flux and temperature on each surface of one solved furnace, and on its tubes."""

from __future__ import annotations

import numpy as np

from gasrad_cli.analyses.furnace.rows.places import shown_tiles
from gasrad_cli.analyses.furnace.rows.surfaces import NO_HEAT
from gasrad_cli.analyses.furnace.solving.zoned_state import surface_temperatures
from gasrad_cli.arrays import Array
from gasrad_cli.exchange.fired_side import FiredSide, fired_side
from gasrad_cli.reports.report import TEXT
from gasrad_cli.tabulation.records import Field, Record, column
from gasrad_cli.units import quantities as q
from gasrad_cli.zones.furnace import Furnace, Solution

# Tiles whose fluxes differ by less than this share are equal, but for rounding.
_EQUAL = 1e-6
_PLACE = "That tile's face and centre; empty for a surface that takes no heat"


class Peaks(Record):
    """Each is [surface]."""

    flux: Field[Array] = column(
        "peak_flux_W_m2",
        q.HEAT_FLUX,
        "peak flux",
        "The net radiation on the tile where it is largest, in either sense",
    )
    face: Field[Array] = column("peak_face", TEXT, "on face", _PLACE)
    x: Field[Array] = column("peak_x_m", q.LENGTH, "at x", _PLACE)
    y: Field[Array] = column("peak_y_m", q.LENGTH, "at y", _PLACE)
    z: Field[Array] = column("peak_z_m", q.LENGTH, "at z", _PLACE)
    temperature: Field[Array] = column(
        "peak_temperature_K",
        q.TEMPERATURE,
        "hottest tile",
        "Of the surface's hottest tile; of tubes, the mean around them there",
    )


class TubePeak(Record):
    """The flux on the crown of the tubes, as [surface]."""

    flux: Field[Array] = column(
        "tube_peak_flux_W_m2",
        q.HEAT_FLUX,
        "peak, fired side",
        "The highest total flux on a tube's fired side",
    )


class TubeMetal(Record):
    """The tube metal temperature at that flux, as [surface]."""

    temperature: Field[Array] = column(
        "tube_peak_temperature_K",
        q.TEMPERATURE,
        "tube wall there",
        "The tube's outer wall where that flux is",
    )


def peaks(furnace: Furnace, solution: Solution) -> Peaks:
    """Each surface's largest net radiation with its place, and its hottest tile."""
    tiles = shown_tiles(furnace, solution)
    count = len(furnace.surfaces.names)
    flux = solution.radiative_flux[tiles.solved]
    peak = _largest_tiles(flux, tiles.owner, count)
    takes_heat = np.abs(flux[peak]) > NO_HEAT * np.abs(flux).max()
    x, y, z = tiles.centre[peak].T
    return Peaks(
        flux=flux[_largest_tiles(flux, tiles.owner, count, tolerance=0)],
        face=np.where(takes_heat, tiles.face[peak], ""),
        x=np.where(takes_heat, x, np.nan),
        y=np.where(takes_heat, y, np.nan),
        z=np.where(takes_heat, z, np.nan),
        temperature=surface_temperatures(solution, np.max, count),
    )


def tube_peak(furnace: Furnace, solution: Solution) -> TubePeak:
    """The highest flux on each row of tubes; NaN for other surfaces."""
    return TubePeak(flux=_at_peak(furnace, solution).flux)


def tube_metal(furnace: Furnace, solution: Solution) -> TubeMetal:
    """Each row's outer wall where the flux peaks."""
    return TubeMetal(temperature=_at_peak(furnace, solution).temperature)


def _at_peak(furnace: Furnace, solution: Solution) -> FiredSide:
    """Each surface's fired side, on the tile where its flux is highest."""
    tiles = shown_tiles(furnace, solution)
    solved = tiles.solved
    flux, temperature = fired_side(
        furnace.surfaces.tiled(tiles.owner),
        solution.temperature[solved],
        solution.radiative_flux[solved],
        solution.convective_flux[solved],
    )
    peak = _largest_tiles(np.nan_to_num(flux[0]), tiles.owner, len(furnace.surfaces.names))
    return FiredSide(flux[0, peak], temperature[0, peak])


def _largest_tiles(flux: Array, owner: Array, count: int, tolerance: float = _EQUAL) -> Array:
    """For each surface, the first tile whose flux is its largest in either sense."""
    largest = []
    for surface in range(count):
        members = np.flatnonzero(owner == surface)
        size = np.abs(flux[members])
        largest.append(members[np.argmax(size >= size.max() * (1 - tolerance))])
    return np.array(largest)
