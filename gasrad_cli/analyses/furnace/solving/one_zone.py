"""A case's enclosure, solved as one well-stirred zone and checked against what is possible."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gasrad_cli.analyses.furnace import solving
from gasrad_cli.analyses.furnace.rows.probes import Probed
from gasrad_cli.analyses.furnace.warnings.elements import (
    element_doubts,
    given_gas_doubts,
    held_doubts,
)
from gasrad_cli.analyses.furnace.warnings.firing import duty_doubts, firing_doubts, inlet_doubt
from gasrad_cli.analyses.furnace.warnings.radiation import enclosure_doubts, spectral_doubts
from gasrad_cli.analyses.furnace.warnings.walls import (
    band_notices,
    convection_doubts,
    lining_doubts,
)
from gasrad_cli.arrays import Array
from gasrad_cli.cases.case import Case
from gasrad_cli.errors import CalculationError, NotApplicableError
from gasrad_cli.exchange.enclosure import Balance, GasHeat, NoSolutionError, solve_enclosure
from gasrad_cli.exchange.fired import HeatInput, heat_input
from gasrad_cli.exchange.held import hold_setpoint, usually_held
from gasrad_cli.exchange.surfaces import Surfaces
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.ranges import Excursion, warning_where
from gasrad_cli.gas.state import GasState
from gasrad_cli.tabulation.columns import point_values
from gasrad_cli.tabulation.variants import Context, Variant

if TYPE_CHECKING:
    from gasrad_cli.analyses.furnace.solving.heater import HeaterState


class Solved(NamedTuple):
    """One well-stirred zone, whose `surfaces` have their convection in this gas.

    `spectral_flux` is what the spectral method gives, as [state, surface], where it has been tried.
    Powered surfaces have `power_share` of their most, as [state, 1].
    """

    gas: GasState
    surfaces: Surfaces
    balance: Balance
    firing: HeatInput | None
    excursions: list[Excursion]
    spectral_flux: Array | None = None
    power_share: Array | float = 1.0
    probed: Probed = Probed()
    heater: HeaterState | None = None


def one_zone(case: Case, variant: Variant, context: Context) -> Solved:
    """The case as one well-stirred zone, with every warning that belongs to that solution."""
    return context.once(case, ("one zone", variant.identity), lambda: _checked(case, variant))


def _checked(case: Case, variant: Variant) -> Solved:
    model = variant.model
    enclosure = case.enclosure.needed()
    solved = solve_case(case, model, variant.method)
    flux = solved.balance.radiative_flux
    # The gray method reads no absorptivity, so the walls' temperatures are no concern of the
    # model's.
    walls = None if variant.method == "gray" else solved.balance.temperature.T
    excursions = model.excursions(solved.gas, case.length, walls) + solved.excursions
    absorptivity = case.gas.given_absorptivity
    if variant.method == "gray" and absorptivity is not None:
        text = (
            "method gray takes the absorptivity to be the emissivity, and not gas.absorptivity, {}"
        )
        differs = absorptivity != case.gas.given_emissivity
        excursions.append(warning_where(differs, text, absorptivity))
    if enclosure.has_duty:
        excursions += duty_doubts(enclosure.surfaces)
    spectral_flux = flux if variant.method == "spectral" else None
    if spectral_flux is None:
        with suppress(NotApplicableError, CalculationError):
            spectral = solve_case(case, model, "spectral", near=solved.balance, warns=False)
            spectral_flux = spectral.balance.radiative_flux
            excursions += spectral_doubts(variant.method, flux, spectral_flux)
    if case.probes.given:
        solved = solved._replace(probed=solving.probes.read_in_one_zone(case, variant, solved))
        excursions += solved.probed.warnings
    return solved._replace(excursions=excursions, spectral_flux=spectral_flux)


def solve_case(
    case: Case, model: GasModel, method: str, near: Balance | None = None, *, warns: bool = True
) -> Solved:
    """The case as one well-stirred zone, without the model's warnings or a second method's.

    Unless it `warns`, the solution's own warnings may be left out too.
    """
    if case.heater.given is not None:
        return solving.stirred_heater.solve_heater(case, model, method, near)
    enclosure = case.enclosure.needed()
    surfaces = enclosure.surfaces
    view = enclosure.view
    firing = full_firing(case)
    heat = gas_heat(case, firing)
    factors = view_factors(case)
    if case.has_interior:
        surfaces = solving.traced.with_sides(case)
        assert surfaces.sides is not None
        factors = surfaces.sides.between_surfaces()

    def solve(share: Array, start: Balance | None) -> Balance:
        powered = surfaces.at_power(share[:, None])
        start = near if start is None else start
        return solve_enclosure(model, method, case.gas, case.length, powered, factors, heat, start)

    held = usually_held(surfaces)
    if case.control and enclosure.setpoint is not None:
        held = solving.control.held_in_one_zone(case, model, method, surfaces, factors, heat)
    share = np.ones(case.points)
    try:
        if enclosure.setpoint is None:
            balance = solve(share, None)
        else:
            share, balance = hold_setpoint(solve, held, enclosure.setpoint)
    except NoSolutionError as error:
        raise at_its_point(case, error) from None
    gas = case.gas if heat is None else heat.heated(case.gas, balance.gas_temperature)
    solved = Solved(gas, surfaces.in_gas(gas), balance, firing, [], power_share=share[:, None])
    if not warns:
        return solved
    misclosure = np.where(view.adjusted, 0, view.residual)
    excursions = enclosure_doubts(balance, surfaces, case.gas_is_solved, misclosure)
    excursions += lining_doubts(surfaces, balance.temperature, balance.temperature)
    excursions += convection_doubts(surfaces, gas)
    excursions += band_notices(surfaces, model, method)
    if case.inflow is not None:
        excursions.append(inlet_doubt(gas))
    taken = (balance.radiative_flux + balance.convective_flux) * surfaces.area
    excursions += element_doubts(surfaces, balance.temperature)
    if heat is None:
        excursions += given_gas_doubts(surfaces, taken)
    if enclosure.setpoint is not None:
        excursions += held_doubts(held.name, enclosure.setpoint, held.reading_in(balance))
    if firing is not None:
        excursions += firing_doubts(
            firing, gas, surfaces, balance.temperature, taken, gas.temperature
        )
    return solved._replace(excursions=excursions)


def full_firing(case: Case) -> HeatInput | None:
    """What the fuel brings at the case's rate, which under a setpoint is the burners' most."""
    return None if case.firing is None else heat_input(*case.firing)


def gas_heat(case: Case, firing: HeatInput | None) -> GasHeat | None:
    """What heats the gas; None where its temperature is given."""
    if firing is not None:
        return firing.gas_heat
    if case.inflow is not None:
        return case.inflow.gas_heat
    return None if case.heat_input is None else GasHeat(case.heat_input)


def view_factors(case: Case) -> Array:
    """The enclosure's, as [state, surface, surface]."""
    factors = case.enclosure.needed().view.factors
    return np.broadcast_to(factors, (case.points, *factors.shape[1:]))


def at_its_point(case: Case, error: NoSolutionError) -> NoSolutionError:
    """The error, with the varied values at which it arose."""
    error.args = (f"{error.reasons[error.state]}{point_values(case, error.state)}",)
    return error
