"""What a furnace's casing loses to the air and the surroundings."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.constants import STEFAN_BOLTZMANN, ZERO_CELSIUS
from gasrad_cli.walls.convection import plate_nusselt
from gasrad_cli.walls.materials import ht

UPRIGHT, FACING_UP, FACING_DOWN, LYING_ROUND = "upright", "up", "down", "round"
_GRAVITY, _PRANDTL = 9.80665, 0.705


@dataclass(frozen=True)
class Casing:
    """Arrays are [state, 1]. `shares` of its area lie each way, with their `lengths`: a height,
    a diameter, or area over perimeter.
    """

    emissivity: Array
    wind: Array
    shares: dict[str, Array]
    lengths: dict[str, Array]

    def coefficient(self, excess: Array, ambient: Array) -> Array:
        """W/(m² K), by convection and radiation, where it is `excess` K above air and
        surroundings at `ambient`.
        """
        casing, film = ambient + excess, ambient + excess / 2
        viscosity, conductivity = _air(film)
        total = self.emissivity * STEFAN_BOLTZMANN * (casing + ambient) * (casing**2 + ambient**2)
        for way, share in self.shares.items():
            length = self.lengths[way]
            grashof = _GRAVITY * np.abs(excess) / film * length**3 / viscosity**2
            convection = _free_nusselt(way, grashof) * conductivity / length
            if self.wind.any():
                run = length * {UPRIGHT: 1, LYING_ROUND: np.pi / 2}.get(way, 4)
                forced = plate_nusselt(self.wind * run / viscosity, _PRANDTL) * conductivity / run
                convection = np.cbrt(convection**3 + forced**3)
            total = total + share * convection
        return floats(total)


def _air(temperature: Array) -> tuple[Array, Array]:
    """Kinematic viscosity and conductivity at 1 atm, by Sutherland's law (White, Viscous Fluid
    Flow).
    """
    growth = (temperature / ZERO_CELSIUS) ** 1.5
    viscosity = 1.716e-5 * growth * (ZERO_CELSIUS + 111) / (temperature + 111)
    conductivity = 0.0241 * growth * (ZERO_CELSIUS + 194) / (temperature + 194)
    return viscosity * temperature / 352.98, conductivity


def _free_nusselt(way: str, grashof: Array) -> Array:
    if way == UPRIGHT:
        return floats(ht().Nu_vertical_plate_Churchill(_PRANDTL, grashof))
    if way == LYING_ROUND:
        return floats(ht().Nu_horizontal_cylinder_Churchill_Chu(_PRANDTL, grashof))
    if way == FACING_DOWN:
        return floats(ht().Nu_horizontal_plate_VDI(_PRANDTL, grashof, buoyancy=False))
    # McAdams's two laws, joined where they meet: ht's own takes no arrays, and has a step.
    rayleigh = _PRANDTL * grashof
    return floats(np.maximum(0.54 * rayleigh**0.25, 0.15 * np.cbrt(rayleigh)))
