"""An enclosure in steady state: its unknown temperatures, and the heat that each surface takes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, chunk_of, chunks, floats
from gasrad_cli.errors import CalculationError, Failure
from gasrad_cli.exchange.conditions import (
    FIRST_GAS_TEMPERATURE,
    TOO_COLD,
    convective_flux,
    taken_flux,
    why_unsolvable,
)
from gasrad_cli.exchange.newton import solve_temperatures
from gasrad_cli.exchange.radiosity import prepare_exchange
from gasrad_cli.exchange.surfaces import Surfaces
from gasrad_cli.gas.model import CHUNK_STATES, GasModel
from gasrad_cli.gas.planck import emissive_power
from gasrad_cli.gas.state import GasState

if TYPE_CHECKING:
    from gasrad_cli.combustion.products import Products

_MATRIX_ENTRIES_AT_ONCE = 200_000
# A gas with less emissivity than this is clear.
_CLEAR = 1e-7
_UNDETERMINED = (
    "no solution: nothing fixes the temperature of {}, as it exchanges no heat with "
    "anything of known temperature; give a surface a temperature, a loss or convection"
)


class NoSolutionError(CalculationError):
    """Some states have no solution.

    `reasons` has the cause for each, by its index. The first stands for all.
    """

    def __init__(self, reasons: dict[int, str]) -> None:
        self.reasons = reasons
        self.state = min(reasons)
        self.failures = [Failure(list(reasons), reasons.__getitem__)]
        super().__init__(reasons[self.state])


@dataclass(frozen=True)
class GasHeat:
    """The heat released in a well-stirred gas (W), and the gas that leaves (mol/s), as [state]."""

    release: Array
    outflow: Products | None = None

    def carried(self, temperature: Array) -> Array:
        """The heat in the gas that leaves, in W above 298.15 K."""
        return self.outflow.carried(temperature) if self.outflow else np.zeros_like(temperature)

    def heat_capacity(self, temperature: Array) -> Array:
        """The slope of the heat that is carried, in W/K."""
        if self.outflow is None:
            return np.zeros_like(temperature)
        return self.outflow.heat_capacity(temperature)

    def heated(self, gas: GasState, temperature: Array) -> GasState:
        """The gas at this temperature, with the composition that it then has."""
        if self.outflow is None:
            return replace(gas, temperature=temperature)
        return self.outflow.heated(gas, temperature)

    def available(self, temperature: Array) -> Array:
        """The available heat, in W: what the surfaces must take if the gas is this hot."""
        return floats(self.release - self.carried(temperature))

    def is_still(self, emissivity: Array, surfaces: Surfaces) -> Array:
        """Whether nothing at all heats or cools the gas among powered surfaces, as in a vacuum.

        It then has the surfaces' mean temperature, to which the least convection would bring it.
        """
        if self.outflow is not None or not surfaces.has_power:
            return np.zeros(len(emissivity), dtype=bool)
        is_touched = surfaces.has_convection | ~np.isnan(surfaces.below_gas)
        return np.asarray((self.release == 0) & (emissivity < _CLEAR) & ~is_touched.any(axis=1))


class Balance(NamedTuple):
    """The gas as [state], and the surfaces as [state, surface], with fluxes in W/m² into each."""

    gas_temperature: Array
    gas_emissivity: Array
    temperature: Array
    absorptivity: Array
    irradiation: Array
    radiosity: Array
    radiative_flux: Array
    emitted_flux: Array
    convective_flux: Array


def solve_enclosure(
    model: GasModel,
    method: str,
    gas: GasState,
    length: Array,
    surfaces: Surfaces,
    view: Array,
    heat: GasHeat | None = None,
    near: Balance | None = None,
) -> Balance:
    """The steady temperatures (K) and fluxes (W/m²) of enclosures, each with one uniform gas.

    `method` is wandrasz, spectral or gray. `gas` and the beam `length` (m) are [state], and `view`
    holds the view factors as [state, from, to]. With q_i the whole flux into surface i:

        q_i = what it passes on         for each surface of unknown temperature
        Σ A_i q_i = available heat      for the gas, if there is `heat`

    With `heat`, the temperature in `gas` is not read. The search starts from a balance that is
    `near`, if there is one. A state with no solution raises `NoSolutionError`.

    Take a gas of ε_g = 0.2 between a black plate and an insulated one. By Hottel's formula, the
    first takes ε_g (2 − ε_g) σ (T_g⁴ − T⁴), here 0.36 × 53,160 W/m²:

    >>> from gasrad_cli.gas.families.grey import GivenGas
    >>> gas = GasState.of([1000], emissivity=0.2)
    >>> plates = Surfaces.of(["load", "roof"], area=1, emissivity=1, temperature=[500, np.nan])
    >>> view = floats([[[0, 1], [1, 0]]])
    >>> balance = solve_enclosure(GivenGas(), "gray", gas, np.ones(1), plates, view)
    >>> round(float(balance.radiative_flux[0, 0]))
    19138
    """
    states = len(length)
    bands = 1 + surfaces.cuts.shape[1]
    factors = view if surfaces.sides is None else surfaces.sides.factors
    states_at_once = min(CHUNK_STATES, _MATRIX_ENTRIES_AT_ONCE // (factors[0].size * bands))
    enclosures = _Enclosure(model, method, gas, length, surfaces, view, heat)
    balances = []
    for rows in chunks(states, states_at_once):
        start = None
        if near is not None:
            start = np.column_stack([near.temperature[rows], near.gas_temperature[rows]])
        try:
            balances.append(chunk_of(enclosures, rows, states).solve(start))
        except NoSolutionError as error:
            reasons = {rows.start + state: reason for state, reason in error.reasons.items()}
            raise NoSolutionError(reasons) from None
    if len(balances) == 1:
        return balances[0]
    return Balance(*map(np.concatenate, zip(*balances, strict=True)))


def _refuse_any(is_at_fault: Array, names: Sequence[str], text: str) -> None:
    """Raise for each state with a fault, as [state, body], and name its first body at fault."""
    if is_at_fault.any():
        faults = np.argwhere(is_at_fault).tolist()
        raise NoSolutionError({state: text.format(names[body]) for state, body in reversed(faults)})


@dataclass
class _Enclosure:
    """The search for the unknown temperatures: those of surfaces, and last the gas's if sought."""

    model: GasModel
    method: str
    gas: GasState
    length: Array
    surfaces: Surfaces
    view: Array
    heat: GasHeat | None

    def solve(self, start: Array | None) -> Balance:
        """The balance, from a `start` that has every surface's temperature and last the gas's."""
        self.is_unknown = self.surfaces.unknown
        self.names = (*self.surfaces.names, "the gas")
        self.is_sought = np.append(self.is_unknown, self.heat is not None)
        if start is None:
            start = self._hot_start()
        self._set_gas(start[:, -1])
        unknowns = start[:, self.is_sought]
        if self.is_sought.any():
            _refuse_any(~self._is_determined(), self.names, _UNDETERMINED)
            unknowns = self._search(unknowns)
        temperature = self._take_up(unknowns)
        is_below_zero = self.surfaces.below_gas > self.gas.temperature[:, None]
        _refuse_any(is_below_zero, self.names, "no solution: below_gas puts {} below 0 K")
        return self._balance(temperature)

    def _hot_start(self) -> Array:
        """Everything at the hottest known temperature.

        From a cold start, the steep fall of absorptivity with temperature can mislead the search.
        """
        gas = self.gas.temperature
        if self.heat is not None:
            gas = np.full(len(self.length), FIRST_GAS_TEMPERATURE)
        hottest = np.fmax(gas, np.fmax.reduce(self.surfaces.temperature, axis=1))
        return np.repeat(hottest[:, None], len(self.names), axis=1)

    def _search(self, start: Array) -> Array:
        unknowns, is_unsettled = solve_temperatures(self._residuals, start)
        if is_unsettled.any() and self.surfaces.surveys:
            start = np.where(is_unsettled[:, None], self._below_surveyed_casings(), unknowns)
            unknowns, is_unsettled = solve_temperatures(self._residuals, start)
        if is_unsettled.any():
            failed = np.flatnonzero(is_unsettled).tolist()
            raise NoSolutionError({state: self._cause(unknowns[state]) for state in failed})
        return unknowns

    def _below_surveyed_casings(self) -> Array:
        """A second start, as [state, 1]. Above its casing, a surveyed wall's loss has no slope."""
        ambients = [lining.ambient for lining in self.surfaces.surveys.values()]
        return floats(np.min(ambients, axis=0) + 1)

    def _set_gas(self, temperature: Array) -> None:
        if self.heat is not None:
            self.gas = self.heat.heated(self.gas, temperature.copy())
            self.available = self.heat.available(temperature)
        self.exchange = prepare_exchange(
            self.model, self.method, self.gas, self.length, self.view, self.surfaces
        )
        self.convection = self.surfaces.convection_in(self.gas)
        self.is_still = np.zeros(len(temperature), dtype=bool)
        if self.heat is not None:
            self.is_still = self.heat.is_still(self.exchange.gas_emissivity, self.surfaces)

    def _take_up(self, unknowns: Array) -> Array:
        """Bring the gas to its temperature among the unknowns, and give every surface's."""
        if self.heat is not None and not np.array_equal(unknowns[:, -1], self.gas.temperature):
            self._set_gas(unknowns[:, -1])
        temperature = self.surfaces.stated_temperatures(self.gas.temperature)
        temperature[:, self.is_unknown] = unknowns[:, : self.is_unknown.sum()]
        return temperature

    def _residuals(self, unknowns: Array) -> Array:
        """The surplus of each unknown surface, in W/m², and then of the gas, in W."""
        temperature = self._take_up(unknowns)
        radiation = self.exchange.fluxes(temperature).net_radiation
        taken = taken_flux(radiation, self.convection, self.gas.temperature[:, None], temperature)
        wall_surplus = (taken - self.surfaces.passed_on(temperature))[:, self.is_unknown]
        wall_surplus = self.surfaces.with_shields_joined(
            wall_surplus, temperature[:, self.is_unknown], self.is_unknown
        )
        if self.heat is None:
            return floats(wall_surplus)
        gas_surplus = self.available - (taken * self.surfaces.area).sum(axis=1)
        if self.is_still.any():
            above_gas = (temperature - self.gas.temperature[:, None]) * self.surfaces.area
            gas_surplus = np.where(self.is_still, above_gas.sum(axis=1), gas_surplus)
        return np.column_stack([wall_surplus, gas_surplus])

    def _balance(self, temperature: Array) -> Balance:
        fluxes = self.exchange.fluxes(temperature)
        emissivity = self.surfaces.emissivity_at(temperature)
        black_power = emissive_power(temperature)
        irradiation = black_power + fluxes.excess_irradiation
        # What a perfect mirror takes is only the solver's stand-in.
        radiative_flux = np.where(emissivity > 0, fluxes.net_radiation, 0)
        gas_temperature = self.gas.temperature
        return Balance(
            gas_temperature=gas_temperature,
            gas_emissivity=self.exchange.gas_emissivity,
            temperature=temperature,
            absorptivity=self.exchange.absorptivity(temperature),
            irradiation=irradiation,
            radiosity=irradiation - radiative_flux,
            radiative_flux=radiative_flux,
            emitted_flux=emissivity * black_power,
            convective_flux=convective_flux(self.convection, gas_temperature[:, None], temperature),
        )

    def _is_determined(self) -> Array:
        """Whether each body exchanges heat, by some route, with one of fixed temperature.

        It is [state, body], with the gas last.
        """
        surfaces = self.surfaces
        gas_radiates = self.exchange.gas_emissivity[:, None] > 0
        touches_gas = surfaces.has_convection | ~np.isnan(surfaces.below_gas)
        is_fixed = ~np.isnan(surfaces.temperature) | surfaces.is_cooled
        is_gas_fixed = np.full(gas_radiates.shape, self.heat is None or bool(self.heat.outflow))
        # A surface is lit once radiation from something fixed reaches it, even by reflection.
        is_lit = np.zeros_like(is_fixed)
        while True:
            reached_before = is_fixed.sum() + is_lit.sum() + is_gas_fixed.sum()
            shines = is_fixed & (surfaces.emissivity > 0)
            sees_light = (self.view @ is_lit[..., None])[..., 0] > 0
            is_lit |= shines | sees_light | (is_gas_fixed & gas_radiates)
            is_fixed |= is_lit | (is_gas_fixed & touches_gas)
            for shield in map(list, surfaces.shields):
                is_fixed[:, shield] = is_fixed[:, shield].any(axis=1, keepdims=True)
            fixes_gas = (is_lit & gas_radiates) | (is_fixed & touches_gas)
            is_gas_fixed |= fixes_gas.any(axis=1, keepdims=True)
            if is_fixed.sum() + is_lit.sum() + is_gas_fixed.sum() == reached_before:
                return np.column_stack([is_fixed, is_gas_fixed | self.is_still[:, None]])

    def _cause(self, unknowns: Array) -> str:
        names = [self.names[body] for body in np.flatnonzero(self.is_sought)]
        if cause := why_unsolvable(names, unknowns, TOO_COLD):
            return cause
        cure = "try another model or method"
        return f"the temperatures did not converge with model {self.model.info.name}; {cure}"
