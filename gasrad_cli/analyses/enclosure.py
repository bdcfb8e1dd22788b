"""A case's enclosure, solved; and the temperatures that other calculations take from that."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from gasrad_cli.analyses.tabulate import column_of, surface_columns
from gasrad_cli.analyses.variants import chosen_methods
from gasrad_cli.arrays import Array, floats, percent_difference
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.choices import METHODS
from gasrad_cli.errors import CalculationError, NotApplicableError
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.ranges import Excursion
from gasrad_cli.gas.state import GasState

if TYPE_CHECKING:
    from gasrad_cli.exchange.enclosure import Balance
    from gasrad_cli.exchange.fired import HeatInput


class Solved(NamedTuple):
    gas: GasState
    balance: Balance
    firing: HeatInput | None
    excursions: list[Excursion]


class Temperatures(NamedTuple):
    """The gas, and its surfaces' temperatures as [surface, state]: NaN where they cannot be found."""

    gas: GasState
    names: tuple[str, ...]
    walls: Array
    excursions: list[Excursion]
    method: str = ""

    def columns(self) -> dict[str, Any]:
        """The input columns, with the method that solved the temperatures if one did."""
        columns = {"gas_temperature_K": self.gas.temperature, **surface_columns(self.names, self.walls)}
        return {**columns, "method": self.method} if self.method else columns

    def only_wall(self) -> tuple[Array | None, dict[str, Any]]:
        """For calculations with no row for each surface: the one surface's temperature if any, and the inputs."""
        if len(self.names) == 1 and not np.isnan(self.walls).any():
            return self.walls[0], self.columns()
        return None, {"gas_temperature_K": self.gas.temperature}


def solve_case(case: Case, model: GasModel, method: str) -> Solved:
    from gasrad_cli.analyses.doubts import enclosure_doubts, firing_doubts
    from gasrad_cli.exchange.enclosure import GasHeat, NoSolutionError, solve_enclosure
    from gasrad_cli.exchange.fired import heat_input

    assert case.surfaces is not None and case.view is not None
    fields, firing, heat = case.fields, None, None
    if case.flame is not None and fields.has("firing", "rate"):
        rate = np.broadcast_to(fields.number("firing", "rate"), case.points)
        firing = heat_input(case.flame, rate, fields.number("firing", "casing_loss", default=0))
        heat = firing.gas_heat
    elif fields.has("gas", "heat_input"):
        heat = GasHeat(np.broadcast_to(fields.number("gas", "heat_input"), case.points), {})
    view = np.broadcast_to(case.view.factors, (case.points, *case.view.factors.shape[1:]))
    try:
        balance = solve_enclosure(model, method, case.gas, case.length, case.surfaces, view, heat)
    except NoSolutionError as error:
        swept = [f"{column_of(key)} = {fields.number(*key)[error.state]:g}" for axis in case.axes for key in axis]
        raise CalculationError(f"{error} (at {', '.join(swept)})" if swept else str(error)) from None
    gas = replace(case.gas, temperature=balance.gas_temperature)
    misclosure = case.view.residual * ~case.view.adjusted
    excursions = enclosure_doubts(balance, case.surfaces, heat is not None, misclosure)
    if case.flame is not None and firing is not None:
        excursions += firing_doubts(case.flame, firing, rate, gas, balance, case.surfaces)
    return Solved(gas, balance, firing, excursions)


def flux_difference(flux: Array, reference: Array) -> Array:
    """In percent, as [surface, state]; NaN for a surface that takes next to nothing, such as an insulated one."""
    counts = np.abs(reference) > 1e-6 * np.abs(reference).max(axis=1, keepdims=True)
    return percent_difference(flux, reference * counts).T


def temperatures(case: Case, model: GasModel, *, walls: bool = True) -> Temperatures:
    """The stated temperatures, or else those of the balance by the case's first method."""
    surfaces = case.surfaces
    if surfaces is None:
        return Temperatures(case.gas, ("",), np.full((1, case.points), np.nan), [])
    if not (case.gas_is_solved or (walls and surfaces.unknown.any() and case.supports("walls", "enclosure"))):
        return Temperatures(case.gas, surfaces.names, floats(surfaces.stated_temperatures(case.gas.temperature).T), [])
    method = chosen_methods(case, METHODS)[0]
    try:
        solved = solve_case(case, model, method)
    except NotApplicableError:
        # This command has no --method with which to mend it; its `method` column says what was used.
        solved = solve_case(case, model, method := METHODS[0])
    return Temperatures(solved.gas, surfaces.names, solved.balance.temperature.T, solved.excursions, method)
