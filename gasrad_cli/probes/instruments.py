"""A thermocouple and a pyrometer, and what each makes of the radiation that reaches it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from gasrad_cli.arrays import Array, floats, ratio
from gasrad_cli.constants import SECOND_RADIATION_CM_K, STEFAN_BOLTZMANN
from gasrad_cli.exchange.conditions import COLDEST, convective_flux
from gasrad_cli.exchange.fired_side import fired_side
from gasrad_cli.exchange.surfaces import Surfaces
from gasrad_cli.gas.planck import emissive_power
from gasrad_cli.gas.traces import CM_PER_M

# In K.
_SETTLED = 1e-9
_ITERATIONS = 100
# The cap keeps exp finite.
_LARGEST_EXPONENT = 700.0


@dataclass(frozen=True)
class Thermocouple:
    """A small, bare, grey sphere, with its `convection` in W/(m² K). Numbers are [state].

    It is `at` a point, as [state, axis] in m. Or else it `sees` these surfaces by their shares of
    the area, over the beam length.
    """

    name: str
    emissivity: Array
    convection: Array
    at: Array | None = None
    sees: tuple[str, ...] = ()


@dataclass(frozen=True)
class Pyrometer:
    """One of a single `wavelength` (m), whose emissivity is its `setting`. Numbers are [state].

    It looks from `at` `toward` a point, both as [state, axis] in m. Or else it `sees` the whole of
    one surface, over a `path` in m. `tube_emissivity` is the metal's at that wavelength, for each
    surface that is a row of tubes.
    """

    name: str
    wavelength: Array
    setting: Array
    path: Array
    tube_emissivity: dict[str, Array]
    at: Array | None = None
    toward: Array | None = None
    sees: tuple[str, ...] = ()

    @property
    def wavenumber(self) -> Array:
        """In 1/cm."""
        return floats(1 / (CM_PER_M * self.wavelength))


Probe: TypeAlias = "Thermocouple | Pyrometer"


class Reading(NamedTuple):
    """What a probe has `indicated`, and the `true` temperature that it is taken for; in K.

    That is the gas beside a thermocouple, or the spot that a pyrometer sees. The share of that
    spot's radiation which the gas has `absorbed` is NaN for a thermocouple. All are [state].
    """

    indicated: Array
    true: Array
    absorbed: Array


def thermocouple_reading(probe: Thermocouple, irradiation: Array, gas: Array) -> Reading:
    """The T at which ε (H − σT⁴) + α_c (T_gas − T) = 0, under an irradiation H in W/m².

    Çengel's thermocouple, in a clear gas at 715 K between walls at 400 K:

    >>> probe = Thermocouple("TC", emissivity=floats([0.6]), convection=floats([80]))
    >>> thermocouple_reading(probe, emissive_power(floats([400])), floats([715])).indicated.round()
    array([650.])
    """
    radiant = (np.maximum(irradiation, 0) / STEFAN_BOLTZMANN) ** 0.25
    # From above, Newton's steps fall steadily to the root.
    bead = np.maximum(radiant, gas)
    for _ in range(_ITERATIONS):
        surplus = probe.emissivity * (irradiation - emissive_power(bead))
        surplus += convective_flux(probe.convection, gas, bead)
        slope = 4 * probe.emissivity * STEFAN_BOLTZMANN * bead**3 + probe.convection
        step = ratio(surplus, slope)
        bead = np.maximum(bead + step, 0)
        if np.abs(step).max() < _SETTLED:
            break
    return Reading(floats(bead), gas, np.full(bead.shape, np.nan))


def radiance(wavenumber: Array, temperature: Array) -> Array:
    """Planck's law without its constant factor: 1/(exp(c2 ν/T) − 1), with ν in 1/cm."""
    exponent = SECOND_RADIATION_CM_K * wavenumber / np.maximum(temperature, COLDEST)
    return floats(1 / np.expm1(np.minimum(exponent, _LARGEST_EXPONENT)))


def indicated_temperature(probe: Pyrometer, received: Array) -> Array:
    """The temperature of a body of the set emissivity that would emit the `received` radiance."""
    black = np.maximum(received / probe.setting, np.exp(-_LARGEST_EXPONENT))
    return floats(SECOND_RADIATION_CM_K * probe.wavenumber / np.log1p(1 / black))


def wall_emissivity(surfaces: Surfaces, wavenumber: Array) -> Array:
    """Each surface's at a wavenumber (1/cm) for each state, as [state, surface]."""
    band = (surfaces.cuts <= wavenumber[:, None]).sum(axis=1)
    return floats(surfaces.band_emissivity[np.arange(len(band)), :, band])


def spot_emissivity(probe: Pyrometer, surfaces: Surfaces) -> Array:
    """That of a spot on each surface, as [state, surface]. In a row of tubes, it is on a tube."""
    emissivity = wall_emissivity(surfaces, probe.wavenumber)
    for index, name in enumerate(surfaces.names):
        if name in probe.tube_emissivity:
            emissivity[:, index] = probe.tube_emissivity[name]
    return emissivity


def spot_temperature(surfaces: Surfaces, temperature: Array, gas: Array) -> Array:
    """That of a spot on each surface. On a cooled row of tubes, it is on their fired side.

    The surfaces have their convection in this gas. Temperatures are [state, surface], in K.
    """
    is_cooled_row = ~np.isnan(surfaces.tube_ratio) & (surfaces.u_value > 0)
    if not is_cooled_row.any():
        return temperature
    convection = convective_flux(surfaces.convection, gas, temperature)
    radiation = surfaces.u_value * (temperature - surfaces.ambient) - convection
    crown = fired_side(surfaces, temperature, radiation, convection).temperature
    return np.where(is_cooled_row, crown, temperature)
