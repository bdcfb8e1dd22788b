"""Grey gases: one stated by the user, and the base of correlations that give a single
coefficient.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from gasrad_cli.arrays import Array, floats, ratio
from gasrad_cli.errors import NotApplicableError
from gasrad_cli.gas.model import (
    Coefficients,
    GasModel,
    GasPath,
    GreyGases,
    LayeredGases,
    ModelInfo,
    Resolution,
    Spectrum,
    spread_over,
)
from gasrad_cli.gas.ranges import Excursion
from gasrad_cli.gas.state import GasState

# The coefficient, in 1/m, that stands for a gas of emissivity 1.
_OPAQUE = 1e9


def _whole_spectrum(source: Array) -> Array:
    return np.ones((*source.shape, 1))


def constant_path(emissivity: Array, absorptivity: Array) -> GasPath:
    """A path whose absorptivity does not depend on the source."""
    return GasPath(emissivity, lambda source: absorptivity + np.zeros_like(source))


def path_mean(emissivity: Array, length: Array) -> Array:
    """The coefficient of the grey gas with this emissivity, -ln(1 - ε)/L; NaN for an opaque gas."""
    return ratio(-np.log1p(-np.where(emissivity < 1, emissivity, np.nan)), length)


class GreyModel(GasModel):
    """A gas that absorbs every wavelength alike."""

    def grey_gases(self, gas: GasState, length: Array, passes: float) -> GreyGases:
        return GreyGases(1 - self.path(gas, length).emissivity[:, None], _whole_spectrum)

    def coefficients(self, gas: GasState, length: Array) -> Coefficients:
        return Coefficients(
            path_mean(self.path(gas, length).emissivity, length)[:, None], _whole_spectrum
        )

    def spectrum(self, gas: GasState, resolution: Resolution) -> Spectrum:
        def coefficients(states: GasState) -> Array:
            length = np.full(len(states.temperature), resolution.beam_length)
            return np.nan_to_num(self.coefficients(states, length).per_metre, nan=_OPAQUE)

        return spread_over(
            Spectrum(coefficients, _whole_spectrum, np.zeros(1, dtype=int)), resolution.cuts
        )


class GivenGas(GreyModel):
    """The gas whose emissivity or absorption coefficient the case states."""

    info = ModelInfo(
        "given", "a grey gas of stated emissivity", "the case file", (), (), spectral=True
    )

    def path(self, gas: GasState, length: Array) -> GasPath:
        if gas.given_coefficient is not None:
            emissivity = -np.expm1(-gas.given_coefficient * length)
        elif gas.given_emissivity is not None:
            emissivity = gas.given_emissivity
        else:
            raise NotApplicableError(
                "a given gas needs its emissivity or its absorption coefficient"
            )
        return constant_path(
            emissivity, emissivity if gas.given_absorptivity is None else gas.given_absorptivity
        )

    def excursions(
        self, gas: GasState, length: Array, source: Array | None = None
    ) -> list[Excursion]:
        return []

    def grey_gases(self, gas: GasState, length: Array, passes: float) -> GreyGases:
        if gas.given_absorptivity is not None and np.any(
            gas.given_absorptivity != gas.given_emissivity
        ):
            raise self._lacks(
                "spectrum when its absorptivity differs from its emissivity; use method wandrasz"
            )
        return super().grey_gases(gas, length, passes)

    def coefficients(self, gas: GasState, length: Array) -> Coefficients:
        if gas.given_coefficient is None:
            return super().coefficients(gas, length)
        return Coefficients(gas.given_coefficient[:, None], _whole_spectrum)

    def layered_gases(self, layers: GasState, wall_temperatures: Array) -> Iterator[LayeredGases]:
        per_metre = self.coefficients(layers, floats(1.0)).per_metre
        yield LayeredGases(per_metre, np.ones_like(per_metre), np.ones((2, 1)))
