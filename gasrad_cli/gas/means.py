"""Mean absorption coefficients, in 1/m (Kuznetsov and Trulev; Chawanow, Iwanow and Pawlenko
1980).
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats, ratio
from gasrad_cli.gas.families.grey import path_mean
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.planck import emissive_power
from gasrad_cli.gas.state import GasState

# Over the whole spectrum the windows would rule the Rosseland mean, so it takes only the absorbing
# bands. A band counts from nothing to fully as its coefficient goes between these shares of the
# Planck mean.
ABSORBING_FROM, ABSORBING_FULLY = 0.05, 0.2
THIN_BELOW, THICK_ABOVE = 0.1, 10.0


class Local(NamedTuple):
    """Kuznetsov's coefficient (eq. 8), its limits (eqs. 7 and 5), and the share α_P/α of its one
    grey gas.
    """

    coefficient: Array
    thin_limit: Array
    thick_limit: Array
    band_share: Array


def kuznetsov(planck: Array, emissivity: Array, length: Array) -> Local:
    """α = (α_g (1 − A_P) + α_P A_P)/A_g, with α_g = −ln(1 − A_g)/L and A_P = 1 − exp(−α_P L).

    >>> round(float(kuznetsov(*np.array([3.313, 0.313, 1.0])).coefficient), 1)
    10.2
    """
    thin, thick = ratio(path_mean(emissivity, length), emissivity), ratio(planck, emissivity)
    coefficient = thick + (np.where(emissivity < 1, thin, thick) - thick) * np.exp(-planck * length)
    return Local(coefficient, thin, thick, np.minimum(ratio(planck, coefficient), 1))


def rosseland(model: GasModel, gas: GasState, length: Array) -> tuple[Array, Array] | None:
    """Chawanow's eq. 4 over the absorbing bands, and the share of dσT⁴/dT that lies in them."""
    spectrum = model.coefficients(gas, length)
    if spectrum is None:
        return None
    per_metre, shares = spectrum
    warmer, cooler = (
        shares(t) * emissive_power(t)[:, None] for t in gas.temperature * [[1.001], [0.999]]
    )
    slope = np.maximum(warmer - cooler, 0)
    planck = (per_metre * shares(gas.temperature)).sum(axis=-1, keepdims=True)
    absorbing = slope * np.interp(
        ratio(per_metre, planck), (ABSORBING_FROM, ABSORBING_FULLY), (0, 1)
    )
    mean = ratio(absorbing.sum(axis=-1), ratio(absorbing, per_metre).sum(axis=-1))
    return mean, ratio(absorbing.sum(axis=-1), slope.sum(axis=-1))


def rosseland_by_species(model: GasModel, gas: GasState, length: Array) -> Array | None:
    """Chawanow's eq. 7: 1/k_R = 1/k_R,CO2 + 1/k_R,H2O, with each gas taken alone."""
    resistance = np.zeros(len(length))
    for species in ("CO2", "H2O"):
        alone = replace(
            gas, fractions={species: gas.fraction(species)}, soot=np.zeros(len(length)), dust=None
        )
        if (found := rosseland(model, alone, length)) is None:
            return None
        resistance += ratio(1, found[0])
    return ratio(1, resistance)


def thin_layer_flux(planck: Array, temperature: Array, length: Array) -> Array:
    """Chawanow's eqs. 1 and 10: 2 k_P l σT⁴, the W/m² that a thin layer of thickness l sends to one
    side.
    """
    return floats(2 * planck * length * emissive_power(temperature))
