"""The molecules of fuels and flue gases, and the named fuels."""

from __future__ import annotations

import re
from functools import cache

# kg/mol, IUPAC's conventional values
ATOMIC_MASS = {
    "C": 12.011e-3,
    "H": 1.008e-3,
    "O": 15.999e-3,
    "N": 14.007e-3,
    "S": 32.06e-3,
    "Ar": 39.95e-3,
    "He": 4.0026e-3,
}
# formula: its name in NASA's thermodynamic tables, where that differs
ISOMERS = {
    "C2H2": "C2H2,acetylene",
    "C3H6": "C3H6,propylene",
    "C4H8": "C4H8,1-butene",
    "C4H10": "C4H10,n-butane",
    "C5H12": "C5H12,n-pentane",
}
FUEL_SPECIES = (
    "CH4", "C2H6", "C2H4", "C3H8", *ISOMERS, "C6H6", "H2", "CO", "H2S", "NH3",
    "CO2", "H2O", "N2", "O2", "Ar", "He",
)  # fmt: skip
ULTIMATE_PARTS = ("C", "H", "O", "N", "S", "moisture", "ash")
# Round, typical mole fractions. Real supplies vary: for design, give the analysis.
PRESETS = {
    "natural-gas": {
        "CH4": 0.93,
        "C2H6": 0.035,
        "C3H8": 0.008,
        "C4H10": 0.002,
        "CO2": 0.008,
        "N2": 0.017,
    },
    "methane": {"CH4": 1.0},
    "propane": {"C3H8": 1.0},
    "hydrogen": {"H2": 1.0},
    "coke-oven-gas": {
        "H2": 0.57,
        "CH4": 0.25,
        "CO": 0.065,
        "C2H4": 0.025,
        "CO2": 0.025,
        "N2": 0.06,
        "O2": 0.005,
    },
    "blast-furnace-gas": {"CO": 0.23, "CO2": 0.22, "H2": 0.04, "N2": 0.51},
}
AIR_OXYGEN = 0.21


@cache
def atoms(formula: str) -> dict[str, int]:
    """
    >>> atoms("C2H6")
    {'C': 2, 'H': 6}
    """
    return {
        element: int(count or 1) for element, count in re.findall(r"([A-Z][a-z]?)(\d*)", formula)
    }


def molar_mass(formula: str) -> float:
    return sum(ATOMIC_MASS[element] * count for element, count in atoms(formula).items())
