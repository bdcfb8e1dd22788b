"""Enthalpies from the NASA polynomials that Cantera ships (McBride, Gordon and Reno, NASA
TM-4513).
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from gasrad_cli.arrays import Array, floats, polynomial
from gasrad_cli.combustion.species import GROUPS, NASA_NAMES
from gasrad_cli.constants import GAS_CONSTANT, STANDARD_TEMPERATURE
from gasrad_cli.errors import CalculationError, import_extra

# The polynomials' range; beyond it the heat capacity is held.
COLDEST, HOTTEST = 200.0, 5000.0
_POWERS = np.arange(1, 6)


def cantera() -> Any:
    return import_extra("cantera", "fuel", "the heat balance of a fuel")


def data_file(name: str) -> str:
    """Cantera's own copy. Given a bare name, it would look in the working folder first."""
    folders = [
        Path(cantera().__file__).with_name("data"),
        *map(Path, cantera().get_data_directories()),
    ]
    for folder in folders:
        if folder.is_absolute() and (folder / name).is_file():
            return str(folder / name)
    raise CalculationError(f"Cantera's {name} is missing; install Cantera again")


@cache
def _nasa_entries() -> dict[str, str]:
    text = Path(data_file("nasa_gas.yaml")).read_text(encoding="utf-8")
    return {entry.partition("\n")[0].strip("'\" "): entry for entry in text.split("\n- name: ")[1:]}


@cache
def _nasa_terms(species: str) -> Array:
    """The temperature that divides the two polynomials, then seven terms above it and seven below.

    Only the species that are asked for are parsed: all 700 would take longer than most
    calculations.
    """
    names = NASA_NAMES.get(GROUPS.get(species, species), [species])
    entries = (cantera().Species.from_yaml(f"  name: {_nasa_entries()[name]}") for name in names)
    return floats(np.mean([entry.thermo.coeffs for entry in entries], axis=0))


def _terms_at(species: str, temperature: Array) -> Array:
    terms = _nasa_terms(species)
    return np.moveaxis(np.where(temperature[..., None] <= terms[0], terms[8:], terms[1:8]), -1, 0)


def enthalpy(moles: Mapping[str, Array], temperature: Array) -> Array:
    """J, with the heat of formation."""
    inside, result = np.clip(temperature, COLDEST, HOTTEST), floats(0.0)
    for species, amount in moles.items():
        terms = _terms_at(species, inside)
        held = terms[5] + inside * polynomial([terms[n - 1] / n for n in _POWERS], inside)
        beyond = polynomial(terms[:5], inside) * (temperature - inside)
        result = result + amount * GAS_CONSTANT * (held + beyond)
    return result


def gibbs_energies(names: Sequence[str], temperature: Array) -> Array:
    """G/RT at 1 atm, as [state, species]."""
    columns = []
    for species in names:
        terms = _terms_at(species, temperature)
        rest = (
            polynomial([terms[n] / (n * (n + 1)) for n in range(1, 5)], temperature) * temperature
        )
        columns.append(
            terms[0] * (1 - np.log(temperature)) - rest + terms[5] / temperature - terms[6]
        )
    return np.column_stack(columns)


def sensible_heat(moles: Mapping[str, Array], temperature: Array) -> Array:
    """J above 298.15 K."""
    return floats(enthalpy(moles, temperature) - enthalpy(moles, floats(STANDARD_TEMPERATURE)))


def temperature_holding(held: Callable[[Array], Array], heat: Array) -> Array:
    """The temperature at which a gas holds this heat; `held` must rise with the temperature."""
    low, high, temperature = (
        np.zeros_like(heat),
        np.full(heat.shape, np.inf),
        np.full(heat.shape, 2000.0),
    )
    for _ in range(60):
        now = held(temperature)
        low, high = np.where(now < heat, temperature, low), np.where(now > heat, temperature, high)
        step = np.clip((heat - now) * 0.1 / (held(temperature + 0.1) - now), -1000, temperature / 3)
        if np.all(np.abs(step) < 1e-4):
            return floats(temperature + step)
        strays = (temperature + step < low) | (temperature + step > high)
        temperature = np.where(strays, (low + high) / 2, temperature + step)
    raise CalculationError("the flame temperature did not converge; check the fuel's heating value")
