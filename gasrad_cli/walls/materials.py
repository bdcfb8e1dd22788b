"""Named materials: refractories and fibre for linings, and metals for loads."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.constants import ZERO_CELSIUS
from gasrad_cli.errors import import_extra
from gasrad_cli.walls.curve import Curve

# In °C: where the VDI Heat Atlas tabulates its refractories.
_VDI_POINTS = (400, 600, 800, 1000, 1200)


class Material(NamedTuple):
    """In SI, against temperature.

    Its last values hold well enough up to `holds_to`, and it `melts` from there on.
    """

    source: str
    density: float
    conductivity: Curve
    specific_heat: Curve
    holds_to: float = 0.0
    melts: float = np.inf


def ht() -> Any:
    return import_extra("ht", "walls", "a named refractory or a computed convection")


def _in_celsius(points: Any, values: Any) -> Curve:
    return Curve.through((floats(points) + ZERO_CELSIUS).tolist(), values)


def _sampled(formula: Callable[[Array], Array], points: Array) -> Curve:
    return _in_celsius(points, formula(points))


def _carbon_steel_heat(t: Array) -> Array:
    pieces: list[Any] = [
        lambda t: 425 + 0.773 * t - 1.69e-3 * t**2 + 2.22e-6 * t**3,
        lambda t: 666 + 13002 / (738 - t),
        lambda t: 545 + 17820 / (t - 731),
        650,
    ]
    return floats(
        np.piecewise(t, [t < 600, (t >= 600) & (t < 735), (t >= 735) & (t < 900)], pieces)
    )


@cache
def metals() -> dict[str, Material]:
    steel, copper = np.linspace(20, 1200, 60), (300, 400, 600, 800, 1000, 1200)
    by_the_peak = [738 - np.geomspace(3, 138, 70), 731 + np.geomspace(4, 169, 70), [599.9]]
    reheating = 1300 + ZERO_CELSIUS
    return {
        "carbon-steel": Material(
            source="EN 1993-1-2",
            density=7850,
            conductivity=_in_celsius((20, 800, 800.1, 1200), (53.334, 27.36, 27.3, 27.3)),
            specific_heat=_sampled(
                _carbon_steel_heat, np.unique(np.concatenate([steel, *by_the_peak]).round(6))
            ),
            holds_to=reheating,
            melts=1450 + ZERO_CELSIUS,
        ),
        "stainless-steel": Material(
            source="EN 1993-1-2, annex C",
            density=7850,
            conductivity=_sampled(lambda t: 14.6 + 0.0127 * t, steel[[0, -1]]),
            specific_heat=_sampled(
                lambda t: 450 + 0.28 * t - 2.91e-4 * t**2 + 1.34e-7 * t**3, steel
            ),
            holds_to=reheating,
            melts=1400 + ZERO_CELSIUS,
        ),
        "aluminium": Material(
            source="EN 1999-1-2, series 3xxx and 6xxx",
            density=2700,
            conductivity=_in_celsius((0, 500), (190, 225)),
            specific_heat=_in_celsius((0, 500), (903, 1108)),
            melts=660 + ZERO_CELSIUS,
        ),
        "copper": Material(
            source="Incropera, table A.1",
            density=8933,
            conductivity=Curve.through(copper, (401, 393, 379, 366, 352, 339)),
            specific_heat=Curve.through(copper, (385, 397, 417, 433, 451, 480)),
            melts=1358,
        ),
    }


@cache
def own_materials() -> dict[str, Material]:
    """Those that need no further package."""
    blanket = _in_celsius((200, 400, 600, 800), (0.05, 0.08, 0.12, 0.18))
    return metals() | {
        "ceramic-fibre": Material(
            "one maker's data sheet; round figures", 128, blanket, Curve.level(1100)
        )
    }


@cache
def refractories() -> dict[str, Material]:
    return {
        re.sub(r"\W+", "-", name.lower()).strip("-"): Material(
            "VDI Heat Atlas (2010), through ht",
            density,
            _in_celsius(_VDI_POINTS, k),
            _in_celsius(_VDI_POINTS, c),
        )
        for name, (density, k, c) in ht().insulation.refractories.items()
    }


def material_name(typed: str) -> str:
    """
    >>> material_name("Corundum 90%"), material_name("Aluminum")
    ('corundum-90', 'aluminium')
    """
    name = re.sub(r"[\W_]+", "-", typed.lower()).strip("-")
    return name.replace("aluminum", "aluminium").replace("fiber", "fibre")


def find_material(name: str) -> Material | None:
    return own_materials().get(name) or refractories().get(name)
