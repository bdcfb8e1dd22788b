"""Forced convection from the gas, in a duct or across a bank of tubes (Gnielinski, in the VDI
Heat Atlas).
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.combustion.thermo import cantera, data_file
from gasrad_cli.gas.state import GasState
from gasrad_cli.walls.materials import ht

_LAMINAR, _TURBULENT, _LAMINAR_NUSSELT = 2300, 4000, 3.66
# The rest of a gas counts as N2, which comes last.
_SPECIES = ("CO2", "H2O", "O2", "CO", "H2", "CH4", "Ar", "N2")
PROPERTY_RANGE = (250.0, 3500.0)


class Convection(NamedTuple):
    """Each is [state]; the coefficient in W/(m² K)."""

    coefficient: Array
    reynolds: Array


@dataclass(frozen=True)
class Passage:
    """Arrays are [state], in SI. A duct has its mean velocity and hydraulic diameter.

    A bank has the velocity ahead of it, its tubes' diameter, and its pitches over that.
    """

    velocity: Array
    diameter: Array
    across: Array | None = None
    along: Array | None = None
    is_staggered: bool = False

    @property
    def reynolds_range(self) -> tuple[float, float]:
        return (_TURBULENT, 5e6) if self.across is None else (10, 1e6)

    def convection(self, gas: GasState) -> Convection:
        """For developed flow, with the properties at the gas's own temperature."""
        viscosity, conductivity, prandtl = transport_properties(gas)
        if self.across is None or self.along is None:
            reynolds = self.velocity * self.diameter / viscosity
            return Convection(
                _duct_nusselt(reynolds, prandtl) * conductivity / self.diameter, reynolds
            )
        run, shape = np.pi / 2 * self.diameter, self.along / self.across
        void = 1 - np.pi / (4 * self.across * np.minimum(self.along, 1))
        reynolds = self.velocity * run / (void * viscosity)
        in_line = 1 + 0.7 * (shape - 0.3) / (void**1.5 * (shape + 0.7) ** 2)
        arrangement = 1 + 2 / (3 * self.along) if self.is_staggered else in_line
        nusselt = arrangement * (0.3 + plate_nusselt(reynolds, prandtl))
        return Convection(nusselt * conductivity / run, reynolds)


def plate_nusselt(reynolds: Array, prandtl: Array | float) -> Array:
    """Along a body, laminar and turbulent together."""
    turbulent = ht().Nu_horizontal_plate_turbulent_Schlichting(np.maximum(reynolds, 10), prandtl)
    return floats(
        np.hypot(
            0.664 * np.sqrt(reynolds) * np.cbrt(prandtl), turbulent * np.minimum(reynolds / 10, 1)
        )
    )


def _duct_nusselt(reynolds: Array, prandtl: Array) -> Array:
    turbulent = np.maximum(reynolds, _TURBULENT)
    friction = (0.79 * np.log(turbulent) - 1.64) ** -2
    share = np.clip((reynolds - _LAMINAR) / (_TURBULENT - _LAMINAR), 0, 1)
    return floats(
        share * ht().turbulent_Gnielinski(turbulent, prandtl, friction)
        + (1 - share) * _LAMINAR_NUSSELT
    )


@cache
def _mixture() -> Any:
    known = {own.name: own for own in cantera().Species.list_from_file(data_file("gri30.yaml"))}
    species = [known[name.upper()] for name in _SPECIES]
    return cantera().Solution(
        thermo="ideal-gas", species=species, transport_model="mixture-averaged"
    )


def transport_properties(gas: GasState) -> Array:
    """Kinematic viscosity, conductivity and Prandtl number, as [3, state]."""
    shares = np.column_stack([gas.fraction(name) for name in _SPECIES[:-1]])
    shares = np.column_stack([shares, np.maximum(1 - shares.sum(axis=1), 0)])
    mixture, found = _mixture(), np.empty((len(shares), 3))
    states = zip(np.clip(gas.temperature, *PROPERTY_RANGE), gas.pressure, shares, strict=True)
    for row, state in enumerate(states):
        mixture.TPX = state
        viscosity, conductivity = mixture.viscosity, mixture.thermal_conductivity
        found[row] = (
            viscosity / mixture.density,
            conductivity,
            viscosity * mixture.cp_mass / conductivity,
        )
    return found.T
