"""The radiosity balance of Wandrasz and Łuckoś (1982, eqs. 14-18 and 21), for any number of
surfaces.

h_i = ε_i σT_i⁴ + (1 − ε_i) H_i, and H_i = ε_g σT_g⁴ + Σ_j F_ij d_j h_j. Everything is solved as its
excess over σT_g⁴, so that equal temperatures give no flux at all and close ones keep their digits.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, ratio
from gasrad_cli.exchange.surfaces import Surfaces
from gasrad_cli.gas.model import GasModel, GreyGases
from gasrad_cli.gas.planck import emissive_power
from gasrad_cli.gas.state import GasState

# Perfect mirrors round a clear gas have no one radiosity. They take the limit of nearly perfect
# ones.
LEAST_EMISSIVITY = 1e-10


class Exchange(NamedTuple):
    """For fixed gas states: `fluxes` maps the surfaces' temperatures to H − σT⁴ and to their
    net radiation, all as [state, surface].
    """

    gas_emissivity: Array
    absorptivity: Callable[[Array], Array]
    fluxes: Callable[[Array], tuple[Array, Array]]


def mutual_emissivity(wall: Array, gas: Array) -> Array:
    """Kostowski's eq. 29, 1/(1/ε_w + 1/ε_g − 1), in a form that holds for a mirror and for a clear
    gas.

    >>> float(mutual_emissivity(np.array(0.5), np.array(0.25)))
    0.2
    """
    return ratio(wall * gas, wall + gas - wall * gas)


def gases_and_emissivities(
    model: GasModel, gas: GasState, length: Array, passes: float, surfaces: Surfaces
) -> tuple[GreyGases, Array]:
    """Grey gases to each of which the surfaces are grey; and their emissivities, as [state,
    surface, grey gas or 1].
    """
    if surfaces.are_grey:
        return model.grey_gases(gas, length, passes), surfaces.band_emissivity
    gases = model.banded_gases(gas, length, passes, surfaces.cuts)
    each = gases.transmissivity.shape[1] // surfaces.band_emissivity.shape[2]
    return gases, np.repeat(surfaces.band_emissivity, each, axis=2)


def prepare_exchange(
    model: GasModel, method: str, gas: GasState, length: Array, view: Array, surfaces: Surfaces
) -> Exchange:
    """What is fixed once the gas is: `length` in m as [state], and `view` as [state, from, to].

    `wandrasz` takes d_j = 1 − a(T_j) and `gray` d = 1 − ε_g, both with each surface's total
    emissivity. `spectral` takes one balance for each grey gas.
    """
    path, identity = model.path(gas, length), np.eye(view.shape[-1])
    gas_power = emissive_power(gas.temperature)[:, None]

    def absorptivity(temperature: Array) -> Array:
        if method == "gray":
            return np.broadcast_to(path.emissivity[:, None], temperature.shape)
        return path.absorptivity(temperature.T).T

    def total(temperature: Array) -> tuple[Array, Array]:
        absorbed, excess = absorptivity(temperature), emissive_power(temperature) - gas_power
        emissivity = np.maximum(surfaces.emissivity_at(temperature), LEAST_EMISSIVITY)
        sent = (1 - absorbed) * emissivity * excess + (
            path.emissivity[:, None] - absorbed
        ) * gas_power
        system = identity - view * ((1 - absorbed) * (1 - emissivity))[:, None, :]
        net = np.linalg.solve(system, view @ sent[..., None])[..., 0] - excess
        return net, emissivity * net

    if method != "spectral":
        return Exchange(path.emissivity, absorptivity, total)

    surviving = float((view @ (1 - surfaces.band_emissivity)).max())
    passes = 6 / max(1 - surviving, LEAST_EMISSIVITY)
    (transmissivity, shares), emissivity = gases_and_emissivities(
        model, gas, length, passes, surfaces
    )
    emissivity = np.maximum(emissivity, LEAST_EMISSIVITY)
    # [state, grey gas, surface, surface]
    crossing = transmissivity[:, :, None, None] * view[:, None]
    reflectivity = 1 - emissivity.transpose(0, 2, 1)[:, :, None]
    response = np.linalg.solve(identity - crossing * reflectivity, crossing)
    gas_emission = shares(gas.temperature) * gas_power

    def spectral(temperature: Array) -> tuple[Array, Array]:
        excess = shares(temperature.T) * emissive_power(temperature.T)[..., None] - gas_emission
        sent = emissivity.transpose(1, 0, 2) * excess
        if surfaces.are_grey:
            net = np.einsum("ngij,jng->ni", response, sent) - (
                emissive_power(temperature) - gas_power
            )
            return net, emissivity[..., 0] * net
        nets = np.einsum("ngij,jng->nig", response, sent) - excess.transpose(1, 0, 2)
        return nets.sum(axis=2), (emissivity * nets).sum(axis=2)

    return Exchange(path.emissivity, absorptivity, spectral)
