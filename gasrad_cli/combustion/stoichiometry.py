"""Complete combustion: the moles that enter and leave the furnace for each kilogram of fuel."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

import numpy as np

from gasrad_cli.arrays import Array, floats, ratio
from gasrad_cli.combustion.species import ATOMIC_MASS, atoms, molar_mass
from gasrad_cli.constants import ATMOSPHERE, GAS_CONSTANT, ZERO_CELSIUS

Moles: TypeAlias = "dict[str, Array]"
# element: (what it burns to, molecules for each atom)
_BURNS_TO = {
    "C": ("CO2", 1.0),
    "H": ("H2O", 0.5),
    "S": ("SO2", 1.0),
    "N": ("N2", 0.5),
    "Cl": ("HCl", 1.0),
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
        # Chlorine takes its hydrogen first.
        chlorine = {"H": -self.elements["Cl"]} if "Cl" in self.elements else {}
        burnt = (
            (_BURNS_TO[element], moles)
            for element, moles in _added(self.elements, chlorine).items()
            if element != "O"
        )
        return {species: count * moles for (species, count), moles in burnt}

    @property
    def normal_volume(self) -> Array:
        """Nm³/kg of a gas; NaN for any other fuel."""
        return normal_volume(self.molecules) if self.molecules else floats([np.nan])

    @property
    def oxygen_demand(self) -> Array:
        bound = sum(atoms(species).get("O", 0) * moles for species, moles in self.products.items())
        return floats((bound - self.elements.get("O", 0)) / 2)


class Oxidizer(NamedTuple):
    """Moles of O2, and of water besides, for each mole of a dry gas whose rest is N2."""

    oxygen: Array
    humidity: Array


class Streams(NamedTuple):
    """Moles for each kilogram of fuel.

    `furnace_gas` is what fills the furnace and leaves it, recirculation and all.
    """

    oxidizer: Moles
    recirculated: Moles
    furnace_gas: Moles


def total(moles: Mapping[str, Array]) -> Array:
    return floats(sum(moles.values()))


def normal_volume(moles: Mapping[str, Array]) -> Array:
    """m³ of an ideal gas at 0 °C and 1 atm."""
    return floats(total(moles) * GAS_CONSTANT * ZERO_CELSIUS / ATMOSPHERE)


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


def elements_of(molecules: Mapping[str, Array]) -> Moles:
    return _added(
        *(
            {e: n * amount for e, n in atoms(species).items()}
            for species, amount in molecules.items()
        )
    )


def gaseous_fuel(fractions: Mapping[str, Array]) -> Fuel:
    mean_molar_mass = mass(fractions)
    molecules = {species: fraction / mean_molar_mass for species, fraction in fractions.items()}
    return Fuel(elements_of(molecules), molecules)


def analysed_fuel(mass_fractions: Mapping[str, Array]) -> Fuel:
    """A liquid or solid, from its ultimate analysis as fired. It lacks its heating value."""
    whole = total(mass_fractions)
    elements = {
        part: share / whole / ATOMIC_MASS[part]
        for part, share in mass_fractions.items()
        if part in ATOMIC_MASS
    }
    water = {"H2O": mass_fractions.get("moisture", 0.0) / whole / molar_mass("H2O")}
    return Fuel(
        _added(elements, elements_of(water)), {}, ash=mass_fractions.get("ash", 0.0) / whole
    )


def burn(
    fuel: Fuel, oxidizer: Oxidizer, excess: Array, steam: Array, recirculation: Array, dried: bool
) -> Streams:
    """Burn completely, with `steam` kg of atomizing steam. A negative `excess` leaves a debt of O2.

    `recirculation` is the share of the gas leaving the furnace that returns to it, `dried` of its
    water or not.
    """
    oxygen = fuel.oxygen_demand * (1 + excess)
    nitrogen, humidity = (
        oxygen / oxidizer.oxygen * own for own in (1 - oxidizer.oxygen, oxidizer.humidity)
    )
    rest = {
        "CO2": 0 * oxygen,
        "H2O": steam / molar_mass("H2O") + humidity,
        "O2": fuel.oxygen_demand * excess,
        "N2": nitrogen,
    }
    fresh = _added(rest, fuel.products)
    returning = {
        s: n * recirculation / (1 - recirculation)
        for s, n in (dry(fresh) if dried else fresh).items()
    }
    entering = {"O2": oxygen, "N2": nitrogen, "H2O": humidity}
    return Streams(entering, returning, _added(fresh, returning))
