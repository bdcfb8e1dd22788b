"""A case's furnace, solved in tiles and zones at each point of its sweep."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple, cast

import numpy as np

from gasrad_cli.analyses.furnace import solving
from gasrad_cli.analyses.furnace.solving.one_zone import (
    Solved,
    at_its_point,
    full_firing,
    solve_case,
)
from gasrad_cli.arrays import floats, take
from gasrad_cli.calculations import METHODS
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.reading.fields import at_point
from gasrad_cli.cases.sections.zones import MOST_POINTS, Zoning, too_many_points
from gasrad_cli.errors import CalculationError, NotApplicableError
from gasrad_cli.exchange.enclosure import GasHeat, NoSolutionError
from gasrad_cli.exchange.fired import HeatInput, heat_input
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.state import GasState, mean_state
from gasrad_cli.tabulation.variants import Context, chosen_methods
from gasrad_cli.zones.furnace import Furnace, Solution
from gasrad_cli.zones.parts.elements import Elements
from gasrad_cli.zones.parts.given_gas import GivenGas
from gasrad_cli.zones.parts.interface import GasPart, SurfacePart
from gasrad_cli.zones.parts.jet_flow import JetFlow
from gasrad_cli.zones.parts.plug_flow import PlugFlow
from gasrad_cli.zones.parts.setpoints import Setpoints
from gasrad_cli.zones.parts.still_gas import StillGas
from gasrad_cli.zones.steady import solve_furnace

if TYPE_CHECKING:
    from gasrad_cli.analyses.furnace.solving.heater import HeaterState
    from gasrad_cli.cases.sections.load import Charge
    from gasrad_cli.heating.continuous import MovingLoad

# How many steps the solver usually takes, for showing its progress.
_USUAL_STEPS = 100
# A share of the full rate that stands for burners which are all off.
_LEAST_FIRING = 1e-12
# The first guess of a gas under setpoints: this share of the highest, kept within a range in K.
_SHARE_OF_SETPOINT = 0.9
_GUESS_RANGE = (400, 2500)
# In K: for a first guess of the load, where the gas's temperature is not known yet.
_USUAL_GAS = 1500


class Zoned(NamedTuple):
    """A furnace and its solution for each point, and the one zone from which the search began.

    `stirred` is what one well-stirred zone gives by the case's method, where it has an answer.
    `firing` is at the rate that the burners have.
    """

    furnaces: list[Furnace]
    solutions: list[Solution]
    start: Solved
    stirred: Solved | None
    firing: HeatInput | None
    heater: HeaterState | None = None


def solve_zoned(
    case: Case,
    zoning: Zoning,
    model: GasModel,
    context: Context,
    coils: Sequence[Sequence[SurfacePart]] = (),
    near: Zoned | None = None,
) -> Zoned:
    """The case's furnace at each point, with that point's `coils`.

    It is solved from a start as one zone, from a furnace that is `near`, or from the
    context's precedent.
    """
    _check(case, zoning)
    gases = [_zone_gas(case, zoning, point) for point in range(case.points)]
    lengths = [
        None if zoning.field else np.diff(zoning.edges(point)) for point in range(case.points)
    ]
    uniform = case._replace(gas=mean_state(gases, lengths))
    charge = moving_charge(case)
    try:
        start = solve_case(
            _first_guess(uniform, zoning, charge), model, "spectral", near and near.start.balance
        )
    except NotApplicableError:
        raise NotApplicableError(
            f"model {model.info.name} has no spectrum for zones; use band, snb or a WSGG model"
        ) from None
    method = chosen_methods(case, METHODS)[0]
    stirred = None
    if near is None and charge is None and not zoning.setpoints.size:
        with suppress(CalculationError):
            stirred = start if method == "spectral" else solve_case(uniform, model, method)
    firing = full_firing(case)
    furnaces = [
        _furnace(case, zoning, gas, start, firing, point) for point, gas in enumerate(gases)
    ]
    for point, parts in enumerate(coils):
        furnaces[point] = furnaces[point]._replace(parts=(*furnaces[point].parts, *parts))
    solutions = []
    for point, furnace in enumerate(furnaces):
        after_step = context.progress.piece(point, case.points).stepping(_USUAL_STEPS)
        nearest = context.precedent or (None if near is None else near.solutions[point])
        try:
            solutions.append(solve_furnace(model, furnace, after_step, nearest))
        except CalculationError as error:
            raise at_its_point(case, NoSolutionError({point: str(error)})) from None
    if case.firing is not None and zoning.setpoints.size:
        used_share = floats([max(solution.firing.sum(), _LEAST_FIRING) for solution in solutions])
        firing = heat_input(*case.firing._replace(rate=case.firing.rate * used_share))
    return Zoned(furnaces, solutions, start, stirred, firing)


def moving_charge(case: Case) -> Charge | None:
    """The case's load, if it moves through the zones."""
    charge = case.charge.given
    return charge if charge is not None and charge.moves else None


def _check(case: Case, zoning: Zoning) -> None:
    if case.sweep.size > MOST_POINTS:
        raise case.refusal(("sweep",), too_many_points(case.sweep.size))
    if excess := zoning.excess(case.points):
        raise case.refusal(("geometry",), f"gives {excess}, so set a longer zones.tile")
    if case.gas.given_absorptivity is not None:
        raise case.refusal(("gas", "absorptivity"), "has no meaning along a ray; leave it out")


def _zone_gas(case: Case, zoning: Zoning, point: int) -> GasState:
    """The gas of each zone. Where its temperatures are given, a fuel's has its make-up at them."""
    gas = zoning.gas(case.gas, point)
    flame = case.flame.given
    if flame is None or not zoning.temperatures.size:
        return gas
    return take(flame.products, slice(point, point + 1)).heated(gas, gas.temperature)


def _first_guess(case: Case, zoning: Zoning, charge: Charge | None) -> Case:
    """One zone like the furnace: near its setpoints, and with a moving load half heated."""
    if zoning.setpoints.size and not case.surfaces.needed().has_power:
        guess = np.broadcast_to(zoning.setpoints.max(axis=1) * _SHARE_OF_SETPOINT, case.points)
        gas = replace(case.gas, temperature=np.clip(guess, *_GUESS_RANGE))
        case = case._replace(gas=gas, firing=None, heat_input=None)
    enclosure = case.enclosure.needed()
    gas_temperature = np.nan_to_num(case.gas.temperature, nan=_USUAL_GAS)
    if zoning.setpoints.size and enclosure.surfaces.has_power:
        highest = np.broadcast_to(zoning.setpoints.max(axis=1), case.points)
        enclosure = enclosure._replace(setpoint=highest)
        if len(case.control) > 1:
            case = case._replace(control=())
        gas_temperature = np.clip(highest, *_GUESS_RANGE)
    if charge is None:
        return case._replace(enclosure=case.enclosure._replace(given=enclosure))
    temperature = enclosure.surfaces.temperature.copy()
    temperature[:, charge.surface] = (charge.temperature + gas_temperature) / 2
    enclosure = enclosure._replace(surfaces=replace(enclosure.surfaces, temperature=temperature))
    return case._replace(enclosure=case.enclosure._replace(given=enclosure))


def _furnace(
    case: Case, zoning: Zoning, gas: GasState, start: Solved, firing: HeatInput | None, point: int
) -> Furnace:
    stirred_temperature = start.gas.temperature[point]
    surfaces = take(start.surfaces, slice(point, point + 1))
    charge = moving_charge(case)
    parts: list[SurfacePart] = []
    if charge is not None and not case.is_kiln:
        parts.append(charge.moving(surfaces, point, zoning.is_reversed))
    setpoints = zoning.setpoints_at(point)
    if setpoints is not None and case.control:
        setpoints = setpoints._replace(sensors=solving.control.control_probes(case, point))
    for_burners = None if surfaces.has_power else setpoints
    gas_part = _gas_part(case, gas, stirred_temperature, firing, point, for_burners)
    if surfaces.has_power:
        by_zone = {index: at_point(power, point) for index, power in case.power_by_zone.items()}
        parts.append(Elements(surfaces, by_zone, zoning.zone_count(point), setpoints))
        emissivity = start.balance.gas_emissivity[point : point + 1]
        if isinstance(gas_part, PlugFlow) and gas_part.gas_heat.is_still(emissivity, surfaces)[0]:
            gas_part = StillGas(gas_part.start)
    furnace = Furnace(
        chamber=zoning.chamber(point),
        grid=zoning.grid(point),
        surfaces=surfaces,
        by_zone=zoning.wall_temperatures(len(start.surfaces.names), point),
        gas=gas_part,
        beam_length=float(case.length[point]),
        first_guess=start.balance.temperature[point],
        parts=tuple(parts),
        sensors=None if setpoints is None else setpoints.sensors,
    )
    if charge is not None and case.is_kiln:
        return furnace._replace(parts=(solving.kiln.kiln_part(case, charge, furnace, point),))
    return furnace


def _gas_part(
    case: Case,
    gas: GasState,
    stirred_temperature: float,
    firing: HeatInput | None,
    point: int,
    setpoints: Setpoints | None,
) -> GasPart:
    zoning = case.zoning.needed()
    fuel_shares = zoning.fuel_shares(point)
    heat_shares = zoning.heat_shares(point)
    if firing is not None:
        gas_heat = take(firing.gas_heat, slice(point, point + 1))
        burnt = (firing.rate - firing.casing_loss)[point]
        if zoning.burners is not None:
            stirred = gas_heat.heated(take(gas, slice(1)), np.full(1, stirred_temperature))
            jet = zoning.burners.jets[point]
            flow = zoning.burners.flows[point]
            return JetFlow(stirred, gas_heat, burnt, jet, flow, zoning.edges(point))
        release = burnt * heat_shares + (gas_heat.release - burnt) * fuel_shares
    elif case.inflow is not None:
        gas_heat = take(case.inflow.gas_heat, slice(point, point + 1))
        release = gas_heat.release * fuel_shares
    elif case.heat_input is not None:
        gas_heat = GasHeat(case.heat_input[point : point + 1])
        release = case.heat_input[point] * heat_shares
    else:
        return GivenGas(gas)
    start = gas_heat.heated(gas, np.full(len(fuel_shares), stirred_temperature))
    return_flow = float(at_point(zoning.return_flow, point))
    return PlugFlow(start, gas_heat, release, fuel_shares, setpoints, return_flow)


def elements_of(furnace: Furnace) -> Elements | None:
    """Its powered surfaces, if it has any."""
    return next((part for part in furnace.parts if isinstance(part, Elements)), None)


def moving_load(furnace: Furnace) -> MovingLoad:
    """The load of a furnace that has one."""
    return cast("MovingLoad", furnace.parts[0])
