"""The flux and the temperature on the fired side of a row of tubes.

As in the handbooks, the flux there is found at the tube's mean temperature, and the wall is then at
T_fluid + q/U. That reads a little high, since the fired side is hotter and emits more. Behind a
thick deposit it reads far too high, so the wall is kept near the temperature that allows for this:

    U (T_handbook − T) = ε σ (T⁴ − T_mean⁴)

The flux stays as it is. The duty rests on the mean temperature too, and a lower peak could fall
below the mean flux on the plane.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats, ratio
from gasrad_cli.constants import STEFAN_BOLTZMANN
from gasrad_cli.exchange.surfaces import Surfaces
from gasrad_cli.gas.planck import emissive_power

# In K: the handbooks' temperature stands while it is no further out than this.
_MOST_MARGIN = 10
_NEWTON_STEPS = 20


class FiredSide(NamedTuple):
    """The total `flux` in W/m² and the `temperature` in K; NaN where there are no tubes."""

    flux: Array
    temperature: Array


def fired_side(
    surfaces: Surfaces, temperature: Array, radiation: Array, convection: Array
) -> FiredSide:
    """From each surface's mean temperature and its plane's fluxes, all as [state, surface].

    Tubes that nothing cools have their mean temperature all round.
    """
    flux = radiation * surfaces.crown_ratio + convection / surfaces.swept_ratio
    u_value = surfaces.u_value / surfaces.tube_ratio
    is_cooled = u_value > 0
    handbook = np.where(is_cooled, surfaces.ambient + ratio(flux, u_value), temperature)
    emissivity = surfaces.emissivity * surfaces.crown_ratio
    balanced = _with_own_emission(handbook, temperature, u_value, emissivity)
    wall = np.clip(handbook, balanced - _MOST_MARGIN, balanced + _MOST_MARGIN)
    wall = np.where(is_cooled, wall, temperature)
    return FiredSide(floats(flux), np.where(np.isnan(flux), np.nan, wall))


def _with_own_emission(handbook: Array, mean: Array, u_value: Array, emissivity: Array) -> Array:
    wall = np.maximum(handbook, mean)
    for _ in range(_NEWTON_STEPS):
        extra_emission = emissivity * (emissive_power(wall) - emissive_power(mean))
        surplus = u_value * (handbook - wall) - extra_emission
        slope = u_value + 4 * emissivity * STEFAN_BOLTZMANN * wall**3
        wall = wall + ratio(surplus, slope)
    return wall
