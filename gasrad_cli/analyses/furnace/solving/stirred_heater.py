"""A heater whose firebox is one well-stirred zone, or that has none."""

from __future__ import annotations

import numpy as np

from gasrad_cli.analyses.furnace.solving import heater
from gasrad_cli.analyses.furnace.solving.heater import Firebox, HeaterState, Precision
from gasrad_cli.analyses.furnace.solving.one_zone import Solved, at_its_point, solve_case
from gasrad_cli.analyses.furnace.warnings.heater import refuse_the_impossible, with_coil_doubts
from gasrad_cli.cases.case import Case
from gasrad_cli.exchange.enclosure import Balance, NoSolutionError
from gasrad_cli.gas.model import GasModel
from gasrad_cli.heater.coil import Coil, EvenSurface, follow_evenly

_PRECISION = Precision(tolerance=1e-6, passes=15, loosest=1e-3, roughest=0.5)


def solve_heater(case: Case, model: GasModel, method: str, near: Balance | None = None) -> Solved:
    """The case as one zone, in the state that its loops settle on."""
    try:
        solved, state = settled(case, model, method, near)
        refuse_the_impossible(case, state)
    except NoSolutionError as error:
        raise at_its_point(case, error) from None
    hottest = np.maximum(solved.gas.temperature, solved.balance.temperature.max(axis=1))
    state = with_coil_doubts(case, state, hottest)
    excursions = solved.excursions + state.doubts
    return solved._replace(excursions=excursions, heater=state)


def settled(
    case: Case, model: GasModel, method: str, near: Balance | None = None
) -> tuple[Solved, HeaterState]:
    """That state, whether or not it is possible. Each pass starts from the one before."""

    def solve(plain: Case, coils: dict[int, Coil]) -> Firebox[Solved]:
        nonlocal near
        solved = solve_case(plain, model, method, near)
        near = solved.balance
        taken = (near.radiative_flux + near.convective_flux) * solved.surfaces.area
        firebox = Firebox(solved, solved.gas.temperature, solved.firing, taken, {}, {})
        for index, coil in coils.items():
            route, firebox.temperatures[index] = follow_evenly(coil, _even_surface(solved, index))
            firebox.peaks[index] = heater.coil_peaks(route)
        return firebox

    return heater.settle(case, model, solve, heater.first_guess(case), _PRECISION)


def _even_surface(solved: Solved, index: int) -> EvenSurface:
    surfaces = solved.surfaces
    balance = solved.balance
    return EvenSurface(
        area=surfaces.area[:, index],
        temperature=balance.temperature[:, index],
        emissivity=surfaces.emissivity_at(balance.temperature)[:, index],
        convection=surfaces.convection[:, index],
        radiative_flux=balance.radiative_flux[:, index],
        convective_flux=balance.convective_flux[:, index],
        crown_ratio=np.nan_to_num(surfaces.crown_ratio[:, index], nan=1),
        swept_ratio=surfaces.swept_ratio[:, index],
    )


def without_furnace(case: Case, model: GasModel) -> HeaterState:
    """The sections of a case that has only those and a gas's inlet."""
    try:
        state = heater.recovery_alone(case, model)
        refuse_the_impossible(case, state)
    except NoSolutionError as error:
        raise at_its_point(case, error) from None
    return state
