"""The radiation in a furnace: its grey gases, and what they carry between tiles and zones."""

from __future__ import annotations

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.exchange.newton import TEMPERATURE_STEP
from gasrad_cli.exchange.radiosity import LEAST_EMISSIVITY
from gasrad_cli.exchange.surfaces import Surfaces
from gasrad_cli.gas.model import GasModel, Resolution, Spectrum
from gasrad_cli.gas.planck import emissive_power
from gasrad_cli.gas.state import GasState
from gasrad_cli.zones.furnace import Furnace
from gasrad_cli.zones.mesh import Mesh
from gasrad_cli.zones.precedent import Precedent
from gasrad_cli.zones.transport.interface import Gains, Transport

# The variance of ln κ that one grey gas may hold.
_SPREAD = 0.015
# The spectrum serves sources at these quantiles of the gas's temperatures.
_QUANTILES = [0.1, 0.5, 0.9, 1]
# It serves paths up to this many times longer than the beam length, and shorter than a tile.
_PATH_RATIO = 3


def _spectrum(model: GasModel, furnace: Furnace, mesh: Mesh, like: Spectrum | None) -> Spectrum:
    gas = furnace.gas.likely_states()
    resolution = Resolution(
        sources=np.append(np.quantile(gas.temperature, _QUANTILES), furnace.first_guess),
        beam_length=furnace.beam_length,
        shortest=min(furnace.grid.tile, furnace.beam_length) / _PATH_RATIO,
        longest=_PATH_RATIO * furnace.beam_length,
        most_gases=mesh.most_gases,
        spread=_SPREAD,
        cuts=tuple(furnace.surfaces.cuts[0].tolist()),
        grouping=None if like is None else like.grouping,
    )
    return model.spectrum(gas, resolution)


class Radiation:
    """Radiosity and irradiation are [grey gas, tile], in W/m². Gas temperatures are [zone or cell].

    Precise gains are costly. So they are found at a base, and the transport's rough gains serve
    for the change from there.
    """

    transport: Transport

    def __init__(
        self,
        model: GasModel,
        furnace: Furnace,
        mesh: Mesh,
        walls: Surfaces,
        like: Spectrum | None = None,
    ) -> None:
        self.mesh = mesh
        self.spectrum = _spectrum(model, furnace, mesh, like)
        self.are_walls_grey = walls.are_grey
        self.emissivity = np.maximum(walls.band_emissivity[0].T, LEAST_EMISSIVITY)
        if not walls.are_grey:
            self.emissivity = self.emissivity[self.spectrum.band]
        self.per_metre = np.zeros(0)
        self._emitting_at = np.zeros(0)

    def black(self, temperature: Array) -> Array:
        """A black body's emission in each grey gas, as [grey gas, body]."""
        return floats(self.spectrum.shares(temperature).T * emissive_power(temperature))

    def emitted(self, temperature: Array, tiles: Array | slice = slice(None)) -> Array:
        """What these tiles emit at these temperatures."""
        if self.are_walls_grey:
            return floats(self.emissivity[0, tiles] * emissive_power(temperature))
        return floats((self.emissivity[:, tiles] * self.black(temperature)).sum(axis=0))

    def absorbed(self, irradiation: Array) -> Array:
        return floats((self.emissivity * irradiation).sum(axis=0))

    def radiosity(self, temperature: Array, irradiation: Array) -> Array:
        """J = ε E_b + (1 − ε) H."""
        emitted = self.emissivity * self.black(temperature)
        return floats(emitted + (1 - self.emissivity) * irradiation)

    def irradiation(self, radiosity: Array, gains: Gains) -> Array:
        """H = J + q."""
        return floats(radiosity + gains.tiles / self.mesh.tiles.area)

    def absorb_as(self, gas: GasState) -> None:
        """Take the absorption coefficients of this gas."""
        per_metre = self.spectrum.coefficients(gas).T
        if np.array_equal(per_metre, self.per_metre):
            return
        # The last exchange areas may fill much of the memory.
        self.__dict__.pop("transport", None)
        self.per_metre = per_metre
        self.transport = self.mesh.transport(per_metre[:, self.mesh.source])

    def absorb_like(self, precedent: Precedent) -> None:
        """Take the absorption coefficients and the exchange areas of another furnace."""
        self.per_metre = precedent.solution.grey_gases.per_metre
        self.transport = precedent.transport

    def has_gases_of(self, spectrum: Spectrum) -> bool:
        """Whether its grey gases stand for the same parts of the spectrum."""
        is_grouped_alike = self.spectrum.grouping is spectrum.grouping
        return is_grouped_alike and np.array_equal(self.spectrum.band, spectrum.band)

    def _gas_emission(self, temperature: Array) -> Array:
        """As [grey gas, volume]. A field's is costly, and never changes."""
        if not np.array_equal(temperature, self._emitting_at):
            self._emitting_at = temperature
            self._emission = self.black(temperature)[:, self.mesh.source]
        return self._emission

    def rebase(self, radiosity: Array, gas_temperature: Array, roughly: bool) -> None:
        gains = self.transport.rough_gains if roughly else self.transport.gains
        self.base_radiosity = radiosity
        self.base_emission = self._gas_emission(gas_temperature)
        # Measured from a common level, an even temperature gives no gain, to the last digit.
        level = self.base_emission[:, :1]
        self.base_gains = gains(radiosity - level, self.base_emission - level)

    def gains(self, radiosity: Array, gas_temperature: Array) -> Gains:
        change = self.transport.rough_gains(
            radiosity - self.base_radiosity,
            self._gas_emission(gas_temperature) - self.base_emission,
        )
        return Gains(self.base_gains.tiles + change.tiles, self.base_gains.zones + change.zones)

    def distance_from_base(self, radiosity: Array) -> float:
        """The most by which any tile's has changed, in W/m²."""
        return float(np.abs(radiosity - self.base_radiosity).sum(axis=0).max())

    def zone_slopes(self, gas_temperature: Array) -> Array:
        """How each zone's gain changes with each zone's temperature, in W/K."""
        warmer = self.black(gas_temperature + TEMPERATURE_STEP)
        emission_slopes = (warmer - self.black(gas_temperature)) / TEMPERATURE_STEP
        by_volume = self.transport.zone_slopes(emission_slopes[:, self.mesh.source])
        volume = np.argsort(self.mesh.source)
        return floats(by_volume[np.ix_(volume, volume)])
