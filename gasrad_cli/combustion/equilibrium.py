"""Chemical equilibrium of many gases at once, by the least Gibbs energy (Gordon and McBride,
NASA RP-1311).
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.combustion.species import atoms
from gasrad_cli.combustion.stoichiometry import Moles, elements_of
from gasrad_cli.combustion.thermo import gibbs_energies
from gasrad_cli.constants import ATMOSPHERE
from gasrad_cli.errors import CalculationError

# No soot, and no hydrocarbon: a gas rich enough for those is refused.
_SPECIES = (
    *("CO2", "H2O", "O2", "N2", "CO", "H2", "OH", "H", "O", "NO", "N"),
    *("SO2", "SO", "S", "S2", "SH", "SO3", "H2S", "COS", "HCl", "Cl", "Ar", "He"),
)
_ITERATIONS = 150
# An element that a state lacks is given this share of its atoms, so that every state has one set.
_NEXT_TO_NONE = 1e-12
_TRACE = np.log(1e-8)


def equilibrium(burnt: Mapping[str, Array], temperature: Array, pressure: Array) -> Moles:
    """The moles that these become.

    Every array is [state], in mol, K and Pa; a lack of O2 is a negative amount.
    """
    elements = {name: amount for name, amount in elements_of(burnt).items() if amount.any()}
    names = [name for name in _SPECIES if set(atoms(name)) <= set(elements)]
    formula = floats([[atoms(name).get(element, 0) for name in names] for element in elements])
    whole = floats(sum(np.abs(amount) for amount in burnt.values()))[:, None]
    wanted = np.maximum(np.column_stack(list(elements.values())) / whole, _NEXT_TO_NONE)
    standard = gibbs_energies(names, temperature) + np.log(pressure / ATMOSPHERE)[:, None]

    most = np.min(wanted[:, :, None] / np.where(formula > 0, formula, 1e-300), axis=1)
    start = np.column_stack([np.maximum(burnt.get(name, 0 * temperature), 0) for name in names])
    moles, total = np.log(start / whole + 0.01 * most), np.zeros((len(whole), 1))
    open_states = np.arange(len(whole))
    for _ in range(_ITERATIONS):
        own = open_states
        step, total_step = _steps(formula, wanted[own], standard[own], moles[own], total[own])
        share = _damping(moles[own] - total[own], step, total_step)
        error = (np.exp(moles[own]) * np.abs(np.expm1(np.minimum(step, 50)))).max(axis=1)
        moles[own] += share * step
        total[own] += share * total_step
        if not (open_states := own[error > 1e-11]).size:
            return dict(zip(names, (np.exp(moles) * whole).T, strict=True))
    raise CalculationError("the gas's equilibrium did not converge; check the fuel and pressure")


def _steps(
    formula: Array, wanted: Array, standard: Array, moles: Array, total: Array
) -> tuple[Array, Array]:
    """Newton's steps in the logarithms of each species' moles and of their total."""
    amounts, potential = np.exp(moles), standard + moles - total
    rows = np.vstack([formula, np.ones(formula.shape[1])])
    matrix = (amounts[:, None] * rows) @ rows.T
    matrix[:, -1, -1] -= np.exp(total[:, 0])
    lacking = np.hstack([wanted, np.exp(total)]) + (amounts * (potential - 1)) @ rows.T
    # At the stoichiometric point only traces fix the potential of oxygen.
    matrix += 1e-14 * matrix * np.eye(len(rows))
    multipliers = np.linalg.solve(matrix, lacking[..., None])[..., 0]
    return multipliers @ rows - potential, multipliers[:, -1:]


def _damping(log_fractions: Array, step: Array, total_step: Array) -> Array:
    is_trace = log_fractions < _TRACE
    largest = np.maximum(
        5 * np.abs(total_step), np.where(is_trace, 0, step).max(axis=1, keepdims=True)
    )
    rising = np.where(is_trace, step - total_step, 0)
    room = np.where(rising > 0, (np.log(1e-4) - log_fractions) / np.maximum(rising, 1e-300), 1)
    return floats(np.minimum(2 / np.maximum(largest, 2), room.min(axis=1, keepdims=True)))
