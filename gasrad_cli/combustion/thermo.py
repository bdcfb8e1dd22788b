"""Enthalpies, heat capacities and Gibbs energies of ideal gases.

They are NASA's polynomials (McBride, Gordon and Reno, NASA TM-4513), as Cantera ships them. Each
species has seven terms, a0 to a6, for each of two ranges of temperature.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from gasrad_cli.arrays import Array, floats, polynomial
from gasrad_cli.combustion.species import GROUPS, NASA_NAMES
from gasrad_cli.constants import GAS_CONSTANT, STANDARD_TEMPERATURE
from gasrad_cli.errors import CalculationError, import_extra

# K. The polynomials' range; beyond it the heat capacity is held.
COLDEST = 200.0
HOTTEST = 5000.0
# Of each species: the temperature between its ranges, and the terms of both.
_TERMS = 15

# Newton's method for a flame's temperature; all but the first are in K.
_ITERATIONS = 60
_FIRST_GUESS = 2000.0
_TEMPERATURE_STEP = 0.1
_LARGEST_FALL = 1000
_TOLERANCE = 1e-4


def cantera() -> Any:
    """The Cantera package, imported on first use."""
    return import_extra("cantera", "fuel", "the heat balance of a fuel")


def data_file(name: str) -> str:
    """The path of one of Cantera's data files.

    Given a bare name, Cantera would look in the working folder first.
    """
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
    """The text of each species in Cantera's file, by its name."""
    text = Path(data_file("nasa_gas.yaml")).read_text(encoding="utf-8")
    entries = text.split("\n- name: ")[1:]
    return {entry.partition("\n")[0].strip("'\" "): entry for entry in entries}


@cache
def _nasa_terms(species: str) -> Array:
    """The temperature that divides the two polynomials, then seven terms above it and seven below.

    Only the species that are asked for are parsed: all 700 would take longer than most
    calculations.
    """
    names = NASA_NAMES.get(GROUPS.get(species, species), [species])
    entries = (cantera().Species.from_yaml(f"  name: {_nasa_entries()[name]}") for name in names)
    return floats(np.mean([entry.thermo.coeffs for entry in entries], axis=0))


@cache
def _nasa_table(names: tuple[str, ...]) -> Array:
    """The terms of several species, as [term, species]."""
    return floats([_nasa_terms(species) for species in names]).reshape(len(names), _TERMS).T


def _by_species(
    names: Iterable[str], temperature: Array, formula: Callable[[Array, Array], Array]
) -> Array:
    """A formula of the seven terms and the temperature, with the species along a new first axis."""
    table = _nasa_table(tuple(names))
    table = table.reshape(*table.shape, *[1] * temperature.ndim)
    is_low = temperature <= table[0]
    if is_low.all():
        return formula(table[8:], temperature)
    high = formula(table[1:8], temperature)
    return np.where(is_low, formula(table[8:], temperature), high) if is_low.any() else high


def _total(moles: Mapping[str, Array], per_mole: Array) -> Array:
    """The sum over the species, of a property that is given over R."""
    total = floats(0.0)
    for amount, molar in zip(moles.values(), per_mole, strict=True):
        total = total + amount * GAS_CONSTANT * molar
    return total


def _molar_heat_capacity(a: Array, temperature: Array) -> Array:
    return polynomial(a[:5], temperature)


def _molar_enthalpy(a: Array, temperature: Array) -> Array:
    integral = temperature * polynomial([a[n] / (n + 1) for n in range(5)], temperature)
    return floats(a[5] + integral)


def _molar_gibbs_energy(a: Array, temperature: Array) -> Array:
    powers = temperature * polynomial([a[n] / (n * (n + 1)) for n in range(1, 5)], temperature)
    return floats(a[0] * (1 - np.log(temperature)) - powers + a[5] / temperature - a[6])


def heat_capacity(moles: Mapping[str, Array], temperature: Array) -> Array:
    """The heat capacity, J/K, of a gas at constant pressure and composition.

    c_p/R = a0 + a1 T + a2 T² + a3 T³ + a4 T⁴ for each mole. Amounts (mol) and T (K) broadcast.

    >>> heat_capacity({"N2": floats(1)}, floats([300, 1500])).round(1)
    array([29.1, 34.8])
    """
    temperature = np.clip(temperature, COLDEST, HOTTEST)
    return _total(moles, _by_species(moles, temperature, _molar_heat_capacity))


def enthalpy(moles: Mapping[str, Array], temperature: Array) -> Array:
    """The enthalpy of a gas, J, with its heat of formation.

    h/R = a5 + a0 T + a1 T²/2 + ... + a4 T⁵/5 for each mole. Amounts (mol) and T (K) broadcast.

    >>> (enthalpy({"CO2": floats(1)}, floats([298.15, 1000])) / 1000).round(1)
    array([-393.5, -360.1])
    """
    in_range = np.clip(temperature, COLDEST, HOTTEST)
    heat = _total(moles, _by_species(moles, in_range, _molar_enthalpy))
    if np.any(temperature != in_range):
        heat = heat + heat_capacity(moles, in_range) * (temperature - in_range)
    return heat


@cache
def _molar_formation_enthalpies(names: tuple[str, ...]) -> Array:
    return _by_species(names, floats(STANDARD_TEMPERATURE), _molar_enthalpy)


def formation_enthalpy(moles: Mapping[str, Array]) -> Array:
    """The enthalpy at 298.15 K, J."""
    return _total(moles, _molar_formation_enthalpies(tuple(moles)))


def sensible_heat(moles: Mapping[str, Array], temperature: Array) -> Array:
    """The enthalpy above that at 298.15 K, J."""
    return floats(enthalpy(moles, temperature) - formation_enthalpy(moles))


def gibbs_energies(names: Sequence[str], temperature: Array) -> Array:
    """Each pure species' g/RT at 1 atm, as [state, species].

    g/RT = a0 (1 − ln T) − a1 T/2 − a2 T²/6 − a3 T³/12 − a4 T⁴/20 + a5/T − a6.
    """
    return _by_species(names, temperature, _molar_gibbs_energy).T


def temperature_holding(heat_at: Callable[[Array], Array], heat: Array) -> Array:
    """The temperature at which a gas holds this heat; `heat_at` must rise with the temperature.

    It is Newton's method, which halves a bracket instead where its step would leave that.
    `heat_at` is given two trials at once, along a new first axis.
    """
    low = np.zeros_like(heat)
    high = np.full(heat.shape, np.inf)
    temperature = np.full(heat.shape, _FIRST_GUESS)
    for _ in range(_ITERATIONS):
        held, warmer = heat_at(np.stack([temperature, temperature + _TEMPERATURE_STEP]))
        low = np.where(held < heat, temperature, low)
        high = np.where(held > heat, temperature, high)
        capacity = (warmer - held) / _TEMPERATURE_STEP
        largest_rise = temperature / 3
        step = np.clip((heat - held) / capacity, -_LARGEST_FALL, largest_rise)
        trial = temperature + step
        if np.all(np.abs(step) < _TOLERANCE):
            return floats(trial)
        temperature = np.where((trial < low) | (trial > high), (low + high) / 2, trial)
    raise CalculationError("the flame temperature did not converge; check the fuel's heating value")
