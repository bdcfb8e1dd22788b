"""Enthalpies from the NASA polynomials that Cantera ships (McBride, Gordon and Reno, NASA TM-4513,
1993).
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from gasrad_cli.arrays import Array, floats, polynomial
from gasrad_cli.combustion.species import ISOMERS
from gasrad_cli.combustion.stoichiometry import mass
from gasrad_cli.constants import GAS_CONSTANT, STANDARD_TEMPERATURE
from gasrad_cli.errors import CalculationError, import_extra

# The polynomials' range; beyond it the heat capacity is held.
_COLDEST, _HOTTEST = 200.0, 5000.0
_DISSOCIATION_PRODUCTS = ("CO", "H2", "OH", "H", "O", "NO", "N")
_SULPHUR_PRODUCTS = ("SO", "S", "S2", "SH", "SO3")


def _cantera() -> Any:
    return import_extra("cantera", "fuel", "the heat balance of a fuel")


def data_file(name: str) -> str:
    """Cantera's own copy. Given a bare name, it would look in the working folder first."""
    cantera = _cantera()
    folders = [Path(cantera.__file__).with_name("data"), *map(Path, cantera.get_data_directories())]
    for folder in folders:
        if folder.is_absolute() and (folder / name).is_file():
            return str(folder / name)
    raise CalculationError(f"Cantera's {name} is missing; install Cantera again")


@cache
def _nasa_entries() -> dict[str, str]:
    text = Path(data_file("nasa_gas.yaml")).read_text(encoding="utf-8")
    return {entry.partition("\n")[0].strip("'\" "): entry for entry in text.split("\n- name: ")[1:]}


@cache
def _nasa_species(name: str) -> Any:
    """Only the species that are asked for are parsed: all 700 would take longer than most
    calculations.
    """
    entry = _nasa_entries()[ISOMERS.get(name, name)]
    return _cantera().Species.from_yaml(f"  name: {entry}")


@cache
def _nasa_terms(species: str) -> tuple[float, Array, Array]:
    """The temperature that divides the two polynomials, and each one's h/R as powers of T."""
    terms = _nasa_species(species).thermo.coeffs
    high, low = (np.append(part[5], part[:5] / np.arange(1, 6)) for part in (terms[1:8], terms[8:]))
    return float(terms[0]), low, high


def enthalpy(moles: Mapping[str, Array], temperature: Array) -> Array:
    """J, with the heat of formation."""
    inside = np.clip(temperature, _COLDEST, _HOTTEST)
    result = floats(0.0)
    for species, amount in moles.items():
        divide, low, high = _nasa_terms(species)
        terms = np.moveaxis(np.where(inside[..., None] <= divide, low, high), -1, 0)
        capacity = polynomial([power * terms[power] for power in range(1, 6)], inside)
        result = result + amount * GAS_CONSTANT * (
            polynomial(terms, inside) + capacity * (temperature - inside)
        )
    return result


def sensible_heat(moles: Mapping[str, Array], temperature: Array) -> Array:
    """J above 298.15 K."""
    return floats(enthalpy(moles, temperature) - enthalpy(moles, floats(STANDARD_TEMPERATURE)))


def frozen_temperature(moles: Mapping[str, Array], heat: Array) -> Array:
    """The temperature at which this gas holds this sensible heat, with no dissociation."""
    temperature = np.full(heat.shape, 2000.0)
    for _ in range(30):
        held = sensible_heat(moles, temperature)
        step = (heat - held) / (sensible_heat(moles, temperature + 1) - held)
        temperature = temperature + step
        if np.all(np.abs(step) < 1e-4):
            return floats(temperature)
    raise CalculationError("the flame temperature did not converge; check the fuel's heating value")


def equilibrium_temperature(moles: Mapping[str, Array], frozen: Array, pressure: Array) -> Array:
    """The temperature that gas at `frozen` reaches when it dissociates to equilibrium."""
    cantera = _cantera()
    names = (*moles, *_DISSOCIATION_PRODUCTS, *(_SULPHUR_PRODUCTS if "SO2" in moles else ()))
    gas = cantera.Solution(thermo="ideal-gas", species=list(map(_nasa_species, names)))
    states = np.column_stack(
        [np.minimum(frozen, 2800), pressure, enthalpy(moles, frozen) / mass(moles), *moles.values()]
    )
    distinct, index = np.unique(states, axis=0, return_inverse=True)
    found = distinct[:, 0].copy()
    # Below 1000 K nothing dissociates.
    for row in np.flatnonzero(found > 1000):
        start, pascals, per_kg, *amounts = distinct[row]
        try:
            gas.TPX = start, pascals, dict(zip(moles, amounts, strict=True))
            gas.equilibrate("TP")
            gas.HP = per_kg, pascals
            gas.equilibrate("HP")
        except cantera.CanteraError as error:
            raise CalculationError(
                "the flame's equilibrium did not converge; check the fuel and pressure"
            ) from error
        found[row] = gas.T
    return found[index.ravel()]
