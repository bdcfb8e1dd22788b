"""A gas and the one wall around it (Kostowski's eqs. 4, 5 and 28-34)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, chunk_of, chunks, floats, ratio
from gasrad_cli.constants import STEFAN_BOLTZMANN, ZERO_CELSIUS
from gasrad_cli.exchange.radiosity import LEAST_EMISSIVITY, gases_and_emissivities
from gasrad_cli.exchange.surfaces import Surfaces
from gasrad_cli.gas.model import CHUNK_STATES, GasModel
from gasrad_cli.gas.planck import emissive_power
from gasrad_cli.gas.state import GasState

# Closer than this (K), eq. 5's quotient is mostly rounding and the derivative stands for it.
_NUDGE = 0.01


class GasWall(NamedTuple):
    """Arrays of [surface, state], but for the emissivity; fluxes are into the wall."""

    emissivity: Array
    absorptivity: Array
    k: Array
    gray_flux: Array
    nongray_flux: Array
    gray_alpha: Array
    nongray_alpha: Array
    gray_limit: Array
    nongray_limit: Array


class Line(NamedTuple):
    """ε = a + b t, with t in °C, and its worst relative error."""

    a: Array
    b: Array
    worst_error: Array


def gas_and_wall(
    model: GasModel, gas: GasState, length: Array, wall: Array, wall_emissivity: Array
) -> GasWall:
    """Fluxes (W/m²) and α_r (W/(m² K)) between a gas and each wall, as if that wall alone enclosed
    it.

    `gas` and `length` (m) are [state]; `wall` (K) and `wall_emissivity` are [surface, state].
    Where a ≠ ε even at T_w = T_g, k has no limit: NaN.
    """
    hot = gas.temperature
    emissivity, absorbed, _ = model.evaluate(
        gas, length, np.vstack([wall, hot - _NUDGE, hot, hot + _NUDGE])
    )
    absorptivity, (colder, same, warmer) = absorbed[:-3], absorbed[-3:]
    slope = _slope((colder - same) / _NUDGE, (same - warmer) / _NUDGE)
    slope = np.where(np.abs(same - emissivity) < 1e-9, slope, np.nan)
    difference = hot - wall
    k = np.where(np.abs(difference) < _NUDGE, slope, ratio(absorptivity - emissivity, difference))

    def alpha(wall: Array, absorptivity: Array, k: Array) -> Array:
        """Eq. 33; with k = 0 it is eq. 31, and with T_w = T_g eqs. 34 and 31a."""
        reflection = ratio(wall_emissivity, wall_emissivity + absorptivity * (1 - wall_emissivity))
        return floats(
            STEFAN_BOLTZMANN
            * reflection
            * (emissivity * (hot + wall) * (hot**2 + wall**2) - k * wall**4)
        )

    gray, nongray = alpha(wall, emissivity, floats(0)), alpha(wall, absorptivity, k)
    limits = alpha(hot, emissivity, floats(0)), alpha(hot, emissivity, slope)
    return GasWall(
        emissivity, absorptivity, k, gray * difference, nongray * difference, gray, nongray, *limits
    )


def _slope(below: Array, above: Array) -> Array:
    """The central difference, or the gentler side where the other crosses a step of a tabulated
    correlation.
    """
    gentler, steeper = np.where(np.abs(below) < np.abs(above), [below, above], [above, below])
    # A flat side is the end of a model's range, where the slope inside the range is the one wanted.
    one_sided = np.where(gentler == 0, steeper, gentler)
    return floats(
        np.where(np.abs(below - above) < 0.1 * np.abs(steeper), (below + above) / 2, one_sided)
    )


def straight_line(temperature: Array, emissivity: Array) -> Line:
    """Eq. 4, by least squares along the last axis."""
    t = temperature - ZERO_CELSIUS
    apart = t - t.mean(axis=-1, keepdims=True)
    b = (apart * emissivity).sum(axis=-1) / np.square(apart).sum(axis=-1)
    a = emissivity.mean(axis=-1) - b * t.mean(axis=-1)
    return Line(
        a, b, np.abs(ratio(a[..., None] + b[..., None] * t - emissivity, emissivity)).max(axis=-1)
    )


def spectral_wall(
    model: GasModel, gas: GasState, length: Array, wall: Array, surfaces: Surfaces
) -> tuple[Array, Array]:
    """The flux into each wall and its α_r, as [surface, state], with every reflection followed band
    by band.
    """
    flux, alpha = np.empty(wall.shape), np.empty(wall.shape)
    for rows in chunks(len(length), CHUNK_STATES):
        states, own = chunk_of(gas, rows, len(length)), chunk_of(surfaces, rows, len(length))
        passes = 6 / max(own.band_emissivity.min(), LEAST_EMISSIVITY)
        (clear, shares), emissivity = gases_and_emissivities(
            model, states, length[rows], passes, own
        )
        emissivity = emissivity.transpose(1, 0, 2)
        passed = (
            emissivity * (1 - clear) / (1 - clear * (1 - np.maximum(emissivity, LEAST_EMISSIVITY)))
        )
        difference = states.temperature - wall[:, rows]
        apart = np.where(np.abs(difference) < _NUDGE, _NUDGE, difference)
        hot, cold = (
            shares(t) * emissive_power(t)[..., None]
            for t in (states.temperature, states.temperature - apart)
        )
        alpha[:, rows] = (passed * (hot - cold)).sum(axis=-1) / apart
        flux[:, rows] = alpha[:, rows] * difference
    return flux, alpha
