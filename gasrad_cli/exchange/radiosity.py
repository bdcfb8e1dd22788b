"""The radiosity balance of Wandrasz and Łuckoś (1982, eqs. 14-18 and 21), for any number of
surfaces.

h_i = ε_i σT_i⁴ + (1 − ε_i) H_i, and H_i = ε_g σT_g⁴ + Σ_j F_ij d_j h_j. Everything is solved as its
excess over σT_g⁴, so that equal temperatures give no flux at all and close ones keep their digits.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats, ratio
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.planck import emissive_power
from gasrad_cli.gas.state import GasState

# Perfect mirrors round a clear gas have no one radiosity. They take the limit of nearly perfect
# ones.
LEAST_EMISSIVITY = 1e-10


class Exchange(NamedTuple):
    """For fixed gas states: `excess_irradiation` maps the surfaces' temperatures to H − σT_g⁴, as
    [state, surface].
    """

    gas_emissivity: Array
    absorptivity: Callable[[Array], Array]
    excess_irradiation: Callable[[Array], Array]


def mutual_emissivity(wall: Array, gas: Array) -> Array:
    """Kostowski's eq. 29, 1/(1/ε_w + 1/ε_g − 1), in a form that holds for a mirror and for a clear
    gas.

    >>> float(mutual_emissivity(np.array(0.5), np.array(0.25)))
    0.2
    """
    return ratio(wall * gas, wall + gas - wall * gas)


def prepare_exchange(
    model: GasModel, method: str, gas: GasState, length: Array, view: Array, emissivity: Array
) -> Exchange:
    """What is fixed once the gas is: `length` in m as [state], `view` as [state, from, to],
    `emissivity` as [state, surface].

    `wandrasz` takes d_j = 1 − a(T_j), `gray` d = 1 − ε_g, and `spectral` one balance for each grey
    gas.
    """
    path = model.path(gas, length)
    emissivity = np.maximum(emissivity, LEAST_EMISSIVITY)
    reflectivity, identity = 1 - emissivity, np.eye(view.shape[-1])
    gas_power = emissive_power(gas.temperature)[:, None]

    def absorptivity(temperature: Array) -> Array:
        if method == "gray":
            return np.broadcast_to(path.emissivity[:, None], temperature.shape)
        return path.absorptivity(temperature.T).T

    def total(temperature: Array) -> Array:
        absorbed = absorptivity(temperature)
        emitted = emissivity * (emissive_power(temperature) - gas_power)
        sent = (1 - absorbed) * emitted + (path.emissivity[:, None] - absorbed) * gas_power
        system = identity - view * ((1 - absorbed) * reflectivity)[:, None, :]
        return floats(np.linalg.solve(system, view @ sent[..., None])[..., 0])

    if method != "spectral":
        return Exchange(path.emissivity, absorptivity, total)

    surviving = float((view @ reflectivity[..., None]).max())
    transmissivity, shares = model.grey_gases(gas, length, 6 / max(1 - surviving, LEAST_EMISSIVITY))
    # [state, grey gas, surface, surface]
    crossing = transmissivity[:, :, None, None] * view[:, None]
    response = np.linalg.solve(identity - crossing * reflectivity[:, None, None, :], crossing)
    gas_emission = shares(gas.temperature) * gas_power

    def spectral(temperature: Array) -> Array:
        excess = shares(temperature.T) * emissive_power(temperature.T)[..., None] - gas_emission
        return floats(np.einsum("ngij,jng->ni", response, emissivity.T[..., None] * excess))

    return Exchange(path.emissivity, absorptivity, spectral)
