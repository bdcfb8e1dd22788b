"""A furnace of tiles and zones, and its solution."""

from __future__ import annotations

from typing import NamedTuple

from gasrad_cli.arrays import Array
from gasrad_cli.exchange.surfaces import Surfaces
from gasrad_cli.gas.model import Spectrum
from gasrad_cli.gas.state import GasState
from gasrad_cli.zones.mesh import Grid, Mesh
from gasrad_cli.zones.parts.interface import GasPart, SurfacePart
from gasrad_cli.zones.parts.setpoints import Sensors
from gasrad_cli.zones.tiles import Chamber


class Furnace(NamedTuple):
    """One furnace. `surfaces` has one state, and the search starts from their `first_guess` (K).

    `by_zone` (K, as [surface, zone]) replaces their temperatures where it is not NaN, and each of
    the `parts` replaces some surface's condition. Its `sensors` are read before every step.
    """

    chamber: Chamber
    grid: Grid
    surfaces: Surfaces
    by_zone: Array
    gas: GasPart
    beam_length: float
    first_guess: Array
    parts: tuple[SurfacePart, ...] = ()
    sensors: Sensors | None = None


class GreyRadiation(NamedTuple):
    """The tiles' `radiosity` in W/m², as [grey gas, tile].

    The gas's coefficients (1/m) are [grey gas, zone or cell], at the temperatures `absorbing_at`.
    """

    radiosity: Array
    per_metre: Array
    absorbing_at: Array
    spectrum: Spectrum


class Solution(NamedTuple):
    """The gas, its `volume` (m³), net radiation `gained` (W) and `firing` are [zone or cell].

    The rest are [tile], in K and W/m², with fluxes positive into the tile. Where tiles touch, as
    in a kiln, their `convective_flux` includes the `contact_flux`.
    """

    mesh: Mesh
    gas: GasState
    volume: Array
    gained: Array
    temperature: Array
    irradiation: Array
    radiative_flux: Array
    emitted_flux: Array
    convective_flux: Array
    firing: Array
    grey_gases: GreyRadiation
    contact_flux: Array | None = None

    @property
    def hottest(self) -> float:
        """The highest temperature of any gas or tile."""
        return float(max(self.gas.temperature.max(), self.temperature.max()))
