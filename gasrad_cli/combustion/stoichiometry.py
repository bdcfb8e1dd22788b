"""Complete combustion: the moles that enter and leave the furnace for each kilogram of fuel."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

import numpy as np

from gasrad_cli.arrays import Array, floats, ratio
from gasrad_cli.combustion.species import ATOMIC_MASS, atoms, molar_mass

Moles: TypeAlias = "dict[str, Array]"
# element: (what it burns to, molecules for each atom)
_BURNS_TO = {
    "C": ("CO2", 1.0),
    "H": ("H2O", 0.5),
    "S": ("SO2", 1.0),
    "N": ("N2", 0.5),
    "Ar": ("Ar", 1.0),
    "He": ("He", 1.0),
}


class Fuel(NamedTuple):
    """One kilogram of fuel. A gas has `molecules`, which fix its heating value; other fuels state
    theirs (J/kg).
    """

    elements: Moles
    molecules: Moles
    stated_heating_value: Array | None = None
    ash: Array | float = 0.0

    @property
    def products(self) -> Moles:
        """What the fuel alone burns to."""
        burnt = (
            (_BURNS_TO[element], moles)
            for element, moles in self.elements.items()
            if element != "O"
        )
        return {species: count * moles for (species, count), moles in burnt}

    @property
    def oxygen_demand(self) -> Array:
        bound = sum(atoms(species).get("O", 0) * moles for species, moles in self.products.items())
        return floats((bound - self.elements.get("O", 0)) / 2)


class Streams(NamedTuple):
    """Moles for each kilogram of fuel.

    `furnace_gas` is what fills the furnace and leaves it, recirculation and all.
    """

    oxidizer: Moles
    recirculated: Moles
    furnace_gas: Moles


def total(moles: Mapping[str, Array]) -> Array:
    return floats(sum(moles.values()))


def mass(moles: Mapping[str, Array]) -> Array:
    return floats(sum(molar_mass(species) * amount for species, amount in moles.items()))


def mole_fractions(moles: Mapping[str, Array]) -> Moles:
    whole = total(moles)
    return {species: ratio(amount, whole, np.nan) for species, amount in moles.items()}


def dry(moles: Mapping[str, Array]) -> Moles:
    return {species: amount for species, amount in moles.items() if species != "H2O"}


def _added(*streams: Mapping[str, Array]) -> Moles:
    names = dict.fromkeys(name for stream in streams for name in stream)
    return {name: floats(sum(stream.get(name, 0.0) for stream in streams)) for name in names}


def _elements(molecules: Mapping[str, Array]) -> Moles:
    return _added(
        *(
            {e: n * amount for e, n in atoms(species).items()}
            for species, amount in molecules.items()
        )
    )


def gaseous_fuel(fractions: Mapping[str, Array]) -> Fuel:
    mean_molar_mass = mass(fractions)
    molecules = {species: fraction / mean_molar_mass for species, fraction in fractions.items()}
    return Fuel(_elements(molecules), molecules)


def analysed_fuel(mass_fractions: Mapping[str, Array], lower_heating_value: Array) -> Fuel:
    """A liquid or solid, from its ultimate analysis and heating value, both as fired."""
    whole = total(mass_fractions)
    elements = {
        part: share / whole / ATOMIC_MASS[part]
        for part, share in mass_fractions.items()
        if part in ATOMIC_MASS
    }
    water = {"H2O": mass_fractions.get("moisture", 0.0) / whole / molar_mass("H2O")}
    return Fuel(
        _added(elements, _elements(water)),
        {},
        lower_heating_value,
        mass_fractions.get("ash", 0.0) / whole,
    )


def excess_for_dry_oxygen(fuel: Fuel, oxidizer_oxygen: Array, dry_oxygen: Array) -> Array:
    """The excess of oxidizer, over the stoichiometric amount, that leaves this much O2 in the dry
    flue gas.
    """
    stoichiometric = fuel.oxygen_demand / oxidizer_oxygen
    dry_gas = total(dry(fuel.products)) + stoichiometric * (1 - oxidizer_oxygen)
    return floats(dry_oxygen * dry_gas / (stoichiometric * (oxidizer_oxygen - dry_oxygen)))


def burn(
    fuel: Fuel,
    oxidizer_oxygen: Array,
    excess: Array,
    steam: Array,
    recirculation: Array,
    dried: bool,
) -> Streams:
    """Burn with an oxidizer of O2 and N2, and `steam` kg of atomizing steam.

    `recirculation` is the share of the gas leaving the furnace that returns to it, `dried` of its
    water or not.
    """
    oxygen = fuel.oxygen_demand * (1 + excess)
    nitrogen = oxygen * (1 / oxidizer_oxygen - 1)
    rest = {
        "CO2": 0 * oxygen,
        "H2O": steam / molar_mass("H2O"),
        "O2": fuel.oxygen_demand * excess,
        "N2": nitrogen,
    }
    fresh = _added(rest, fuel.products)
    returning = {
        s: n * recirculation / (1 - recirculation)
        for s, n in (dry(fresh) if dried else fresh).items()
    }
    return Streams({"O2": oxygen, "N2": nitrogen}, returning, _added(fresh, returning))
