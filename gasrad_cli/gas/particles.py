"""Ash, char and dust: grey particles that absorb and emit beside the gas, and do not scatter."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.gas.model import (
    Bands,
    Coefficients,
    GasModel,
    GasPath,
    GreyGases,
    LayeredGases,
    Resolution,
    Spectrum,
)
from gasrad_cli.gas.ranges import Excursion, Remark
from gasrad_cli.gas.state import GasState

# kind: absorption efficiency and density (kg/m³), as in the ClaRa library, after the VDI Heat Atlas
KINDS = {"ash": (0.2, 2200.0), "char": (0.85, 850.0)}
_UNCERTAIN = (
    "The particles absorb {} 1/m. That is uncertain: published models of ash differ by a factor of "
    "four to five, and handbook values already stand for scattering too. Sweep their amount."
)


def absorption_coefficient(
    loading: Array, diameter: Array, density: Array, efficiency: Array
) -> Array:
    """κ = 1.5 Q c/(ρ d), in 1/m, from the loading c (kg/m³) and the Sauter diameter d (m)."""
    return floats(1.5 * efficiency * loading / (density * diameter))


def _passing(gas: GasState, length: Array) -> Array:
    return floats(np.exp(-gas.particle_coefficient * length))


class Dusty(GasModel):
    """Any model, with the state's particles. Being grey, they overlap every band alike."""

    def __init__(self, clean: GasModel) -> None:
        self.clean, self.info, self.settings = clean, clean.info, clean.settings
        self.takes_one_ratio = clean.takes_one_ratio

    def path(self, gas: GasState, length: Array) -> GasPath:
        clean, own = self.clean.path(gas, length), -np.expm1(-gas.particle_coefficient * length)
        return GasPath(
            own + (1 - own) * clean.emissivity,
            lambda source: own + (1 - own) * clean.absorptivity(source),
            {**clean.parts, "particles": own} if clean.parts else {},
        )

    def excursions(
        self, gas: GasState, length: Array, source: Array | None = None
    ) -> list[Excursion]:
        remark = Remark(
            _UNCERTAIN, floats([f"{own:.3g}" for own in gas.particle_coefficient.tolist()])
        )
        return [*self.clean.excursions(gas, length, source), remark]

    def coefficient_set(self, gas: GasState) -> Array | None:
        return self.clean.coefficient_set(gas)

    def grey_gases(self, gas: GasState, length: Array, passes: float) -> GreyGases:
        clear, shares = self.clean.grey_gases(gas, length, passes)
        return GreyGases(clear * _passing(gas, length)[:, None], shares)

    def banded_gases(self, gas: GasState, length: Array, passes: float, cuts: Array) -> GreyGases:
        clear, shares = self.clean.banded_gases(gas, length, passes, cuts)
        return GreyGases(clear * _passing(gas, length)[:, None], shares)

    def planck_mean(self, gas: GasState, length: Array, source: Array) -> Array | None:
        clean = self.clean.planck_mean(gas, length, source)
        return None if clean is None else clean + gas.particle_coefficient

    def coefficients(self, gas: GasState, length: Array) -> Coefficients | None:
        if (clean := self.clean.coefficients(gas, length)) is None:
            return None
        return Coefficients(clean.per_metre + gas.particle_coefficient[:, None], clean.shares)

    def layered_gases(self, layers: GasState, wall_temperatures: Array) -> Iterator[LayeredGases]:
        for clean in self.clean.layered_gases(layers, wall_temperatures):
            yield clean._replace(per_metre=clean.per_metre + layers.particle_coefficient[:, None])

    def spectrum(self, gas: GasState, resolution: Resolution) -> Spectrum:
        clean = self.clean.spectrum(gas, resolution)
        return clean._replace(
            coefficients=lambda own: clean.coefficients(own) + own.particle_coefficient[:, None]
        )

    def bands(self, gas: GasState, length: Array) -> Bands:
        clean = self.clean.bands(gas, length)
        return clean._replace(transmissivity=clean.transmissivity * _passing(gas, length)[:, None])
