"""A case's enclosure, solved as one well-stirred zone and checked against what is possible."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gasrad_cli.analyses.furnace import wall_details
from gasrad_cli.analyses.furnace.doubts import enclosure_doubts, firing_doubts
from gasrad_cli.arrays import Array, percent_difference
from gasrad_cli.cases.case import Case
from gasrad_cli.exchange.enclosure import Balance, GasHeat, NoSolutionError, solve_enclosure
from gasrad_cli.exchange.fired import HeatInput, heat_input
from gasrad_cli.exchange.surfaces import Surfaces
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.ranges import Excursion
from gasrad_cli.gas.state import GasState
from gasrad_cli.tabulation.columns import point_values


class Solved(NamedTuple):
    """`surfaces` have their convection in this gas."""

    gas: GasState
    surfaces: Surfaces
    balance: Balance
    firing: HeatInput | None
    excursions: list[Excursion]


def solve_case(case: Case, model: GasModel, method: str, near: Balance | None = None) -> Solved:
    surfaces, view, *_ = case.enclosure.needed()
    firing = None if case.firing is None else heat_input(*case.firing)
    heat = None if case.heat_input is None else GasHeat(case.heat_input)
    heat = heat if firing is None else firing.gas_heat
    factors = np.broadcast_to(view.factors, (case.points, *view.factors.shape[1:]))
    try:
        balance = solve_enclosure(
            model, method, case.gas, case.length, surfaces, factors, heat, near
        )
    except NoSolutionError as error:
        raise at_its_point(case, error) from None
    gas = case.gas if heat is None else heat.heated(case.gas, balance.gas_temperature)
    misclosure = view.residual * ~view.adjusted
    excursions = enclosure_doubts(balance, surfaces, case.gas_is_solved, misclosure)
    excursions += wall_details.lining_doubts(surfaces, balance.temperature, balance.temperature)
    excursions += wall_details.convection_doubts(surfaces, gas)
    excursions += wall_details.band_notices(surfaces, model, method)
    if firing is not None:
        excursions += firing_doubts(firing, gas, balance, surfaces, gas.temperature)
    return Solved(gas, surfaces.in_gas(gas), balance, firing, excursions)


def at_its_point(case: Case, error: NoSolutionError) -> NoSolutionError:
    """The error, with the varied values at which it arose."""
    error.args = (f"{error}{point_values(case, error.state)}",)
    return error


def flux_difference(flux: Array, reference: Array) -> Array:
    """In percent, as [surface, state]; NaN for a surface that takes next to nothing, such as an
    insulated one.
    """
    counts = np.abs(reference) > 1e-6 * np.abs(reference).max(axis=1, keepdims=True)
    return percent_difference(flux, reference * counts).T
