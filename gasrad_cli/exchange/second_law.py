"""What no exchange of heat can do, whatever the model or method that computed it."""

from __future__ import annotations

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.constants import STEFAN_BOLTZMANN
from gasrad_cli.gas.planck import emissive_power

# Less than this share of the heat that is exchanged, or of what the hottest body emits, is
# rounding.
_OF_EXCHANGE, _OF_EMISSION = 1e-6, 1e-9


def rounding(heat: Array, emission: Array) -> Array:
    """The heat that is too small to judge in each state.

    `heat` is [state, body], `emission` [state].
    """
    return floats(_OF_EXCHANGE * np.abs(heat).sum(axis=1) + _OF_EMISSION * emission)


def uphill_heat(temperature: Array, gained: Array, tolerance: Array) -> Array:
    """The most heat that bodies gain together when nothing else is hotter; NaN where none do.

    `temperature` and `gained` are [state, body], and cover all that exchange heat.

    >>> temperature = np.array([[900.0, 500], [500, 900]])
    >>> uphill_heat(temperature, np.array([[2.0, -2], [2, -2]]), np.zeros(2))
    array([ 2., nan])
    """
    hottest_first = np.lexsort((-gained, -temperature), axis=1)
    most = np.cumsum(np.take_along_axis(gained, hottest_first, 1), axis=1)[:, :-1].max(axis=1)
    return np.where(most > tolerance, most, np.nan)


def beyond_the_sources(temperature: Array, gained: Array, solved: Array, tolerance: Array) -> Array:
    """The temperature of each solved body that is hotter than every source, or colder than every
    sink; else NaN.

    `solved` marks those bodies, as [body]. A body of given temperature may be either source or
    sink.
    """
    gives, takes = gained < -tolerance[:, None], gained > tolerance[:, None]
    hottest = np.fmax.reduce(np.where(gives | ~solved, temperature, np.nan), axis=1, keepdims=True)
    coldest = np.fmin.reduce(np.where(takes | ~solved, temperature, np.nan), axis=1, keepdims=True)
    # With no flow of heat at all, what fixes the level lies outside, as the ambient behind a wall.
    flows = gives.any(axis=1, keepdims=True) & takes.any(axis=1, keepdims=True)
    outside = (temperature > hottest * (1 + 1e-5)) | (temperature < coldest * (1 - 1e-5))
    return np.where(outside & flows, temperature, np.nan)


def beyond_black_bodies(irradiation: Array, temperature: Array) -> Array:
    """The irradiation, as [state, surface], where no black body among `temperature` [state, body]
    could give it.
    """
    least, most = (
        emissive_power(end)[:, None] for end in (temperature.min(axis=1), temperature.max(axis=1))
    )
    slack = _OF_EXCHANGE * (most - least) + _OF_EMISSION * most
    return np.where(
        (irradiation > most + slack) | (irradiation < least - slack), irradiation, np.nan
    )


def impossible_absorptivity(
    emissivity: Array, absorptivity: Array, gas: Array, wall: Array
) -> Array:
    """The absorptivity, where with it heat would pass between a gas and a black wall from the
    colder to the hotter.
    """
    net = STEFAN_BOLTZMANN * (emissivity * gas**4 - absorptivity * wall**4)
    direction = np.where(gas == wall, -np.sign(net), np.sign(gas - wall))
    return np.where(net * direction < -_OF_EMISSION * emissive_power(gas), absorptivity, np.nan)
