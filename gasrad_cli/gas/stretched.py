"""A model whose gas absorbs more or less strongly, which stands for the model's own error."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from gasrad_cli.arrays import Array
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
from gasrad_cli.gas.state import GasState

# The share by which each model's emissivity of a flue gas may be out; see docs/accuracy.md.
MODEL_ERRORS = {"band": 0.02, "band-1": 0.03, "snb": 0.03, "leckner": 0.08, "wide-band": 0.09}
OTHER_MODELS_ERROR = 0.15
_STRETCHES = np.geomspace(1 / 8, 8, 241)


def stretch_for(model: GasModel, gas: GasState, length: float, factor: float) -> float:
    """That which multiplies one state's emissivity by `factor`, or comes nearest in a gas that
    is all but opaque.
    """
    emissivity = np.maximum.accumulate(model.emissivity(gas, length * _STRETCHES))
    own = emissivity[len(_STRETCHES) // 2]
    return float(np.exp(np.interp(own * factor, emissivity, np.log(_STRETCHES)))) if own else 1.0


class Stretched(GasModel):
    """Every path counts `stretch` times its length, so no result becomes impossible."""

    def __init__(self, model: GasModel, stretch: float) -> None:
        self.model, self.stretch, self.info, self.settings = (
            model,
            stretch,
            model.info,
            model.settings,
        )

    def path(self, gas: GasState, length: Array) -> GasPath:
        return self.model.path(gas, length * self.stretch)

    def grey_gases(self, gas: GasState, length: Array, passes: float) -> GreyGases:
        return self.model.grey_gases(gas, length * self.stretch, passes)

    def banded_gases(self, gas: GasState, length: Array, passes: float, cuts: Array) -> GreyGases:
        return self.model.banded_gases(gas, length * self.stretch, passes, cuts)

    def bands(self, gas: GasState, length: Array) -> Bands:
        return self.model.bands(gas, length * self.stretch)

    def planck_mean(self, gas: GasState, length: Array, source: Array) -> Array | None:
        own = self.model.planck_mean(gas, length * self.stretch, source)
        return None if own is None else own * self.stretch

    def coefficients(self, gas: GasState, length: Array) -> Coefficients | None:
        own = self.model.coefficients(gas, length * self.stretch)
        return None if own is None else own._replace(per_metre=own.per_metre * self.stretch)

    def layered_gases(self, layers: GasState, wall_temperatures: Array) -> Iterator[LayeredGases]:
        for own in self.model.layered_gases(layers, wall_temperatures):
            yield own._replace(per_metre=own.per_metre * self.stretch)

    def spectrum(self, gas: GasState, resolution: Resolution) -> Spectrum:
        own = self.model.spectrum(
            gas, resolution._replace(beam_length=resolution.beam_length * self.stretch)
        )
        return own._replace(coefficients=lambda states: own.coefficients(states) * self.stretch)
