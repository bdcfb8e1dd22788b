"""A furnace of zones, summed up by surface, with every warning that belongs to that solution."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gasrad_cli.analyses.furnace import solving
from gasrad_cli.analyses.furnace.rows.probes import Probed
from gasrad_cli.analyses.furnace.solving.zoned_furnace import (
    Zoned,
    elements_of,
    moving_charge,
    moving_load,
    solve_zoned,
)
from gasrad_cli.analyses.furnace.warnings.elements import (
    element_doubts,
    given_gas_doubts,
    zone_setpoint_doubts,
)
from gasrad_cli.analyses.furnace.warnings.firing import (
    clear_gas_doubt,
    duty_doubts,
    firing_doubts,
    inlet_doubt,
    source_doubts,
)
from gasrad_cli.analyses.furnace.warnings.loads import material_doubts
from gasrad_cli.analyses.furnace.warnings.walls import (
    band_notices,
    convection_doubts,
    lining_doubts,
)
from gasrad_cli.analyses.furnace.warnings.zones import zone_doubts
from gasrad_cli.arrays import Array, floats, ratio
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.sections.enclosure import Enclosure
from gasrad_cli.exchange.enclosure import Balance
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.ranges import Excursion
from gasrad_cli.gas.state import GasState, mean_state
from gasrad_cli.tabulation.variants import Context, Variant, model_variants
from gasrad_cli.tabulation.warnings import by_point
from gasrad_cli.zones.furnace import Solution
from gasrad_cli.zones.precedent import Precedent


class ZonedState(NamedTuple):
    """A solved furnace: `gas` is the mean over its volume, and `means` over each surface's area."""

    zoned: Zoned
    gas: GasState
    exit_temperature: Array
    means: Balance
    excursions: list[Excursion]
    probed: Probed


def zoned_state(case: Case, variant: Variant, context: Context) -> ZonedState:
    """The case's furnace of zones, which is solved once for all the commands that ask."""
    return context.once(case, _key(case, variant), lambda: _summed_up(case, variant.model, context))


def _key(case: Case, variant: Variant) -> Hashable:
    return "zones", variant._replace(method="spectral").identity, case.choices.first().methods


def precedent_of(case: Case, context: Context) -> Precedent | None:
    """The furnace of zones that was last solved with the case's first model, if any was."""
    state: ZonedState | None = context.recalled(_key(case, model_variants(case, context)[0]))
    if state is None:
        return None
    return Precedent(state.zoned.furnaces[0], state.zoned.solutions[0])


def _summed_up(case: Case, model: GasModel, context: Context) -> ZonedState:
    if case.heater.given is None:
        zoned = solve_zoned(case, case.zoning.needed(), model, context)
    else:
        zoned = solving.zoned_heater.solve_heater(case, model, context)
    gases = [solution.gas for solution in zoned.solutions]
    volumes = [solution.volume for solution in zoned.solutions]
    gas = mean_state(gases, volumes, power=1)
    means = _mean_balance(case, model, zoned, gas)
    exit_temperature = floats([zones.temperature[-1] for zones in gases])
    excursions = _doubts(case, model, zoned, means, replace(gas, temperature=exit_temperature))
    probed = solving.probes.read_in_zones(case, model, zoned) if case.probes.given else Probed()
    return ZonedState(zoned, gas, exit_temperature, means, excursions + probed.warnings, probed)


def as_powered(enclosure: Enclosure, zoned: Zoned) -> Enclosure:
    """The enclosure, with the power that its surfaces draw, and not their most."""
    parts = [elements for elements in map(elements_of, zoned.furnaces) if elements]
    if not parts:
        return enclosure
    share = floats([elements.surface_shares() for elements in parts])
    return enclosure._replace(surfaces=enclosure.surfaces.at_power(share))


def surface_means(solution: Solution, values: Array, count: int) -> Array:
    """The mean of a value on the tiles over each of `count` surfaces."""
    tiles = solution.mesh.tiles
    totals = np.bincount(tiles.owner, values * tiles.area, count)
    return ratio(totals, np.bincount(tiles.owner, tiles.area, count))


def surface_temperatures(
    solution: Solution, extreme: Callable[[Array], float], count: int
) -> Array:
    """An extreme of the tiles' temperatures, such as `np.max`, on each of `count` surfaces."""
    owner = solution.mesh.tiles.owner
    return floats([extreme(solution.temperature[owner == surface]) for surface in range(count)])


def _mean_balance(case: Case, model: GasModel, zoned: Zoned, gas: GasState) -> Balance:
    def mean(on_tiles: Callable[[Solution], Array]) -> Array:
        count = case.surface_count
        return floats(
            [surface_means(solution, on_tiles(solution), count) for solution in zoned.solutions]
        )

    temperature = mean(lambda solution: solution.temperature)
    irradiation = mean(lambda solution: solution.irradiation)
    flux = mean(lambda solution: solution.radiative_flux)
    properties = model.evaluate(gas, case.length, temperature.T)
    return Balance(
        gas_temperature=gas.temperature,
        gas_emissivity=properties.emissivity,
        temperature=temperature,
        absorptivity=properties.absorptivity.T,
        irradiation=irradiation,
        radiosity=irradiation - flux,
        radiative_flux=flux,
        emitted_flux=mean(lambda solution: solution.emitted_flux),
        convective_flux=mean(lambda solution: solution.convective_flux),
    )


def _doubts(
    case: Case, model: GasModel, zoned: Zoned, means: Balance, leaving: GasState
) -> list[Excursion]:
    enclosure = case.enclosure.needed()
    surfaces = enclosure.surfaces
    solutions = zoned.solutions
    count = case.surface_count
    coldest = floats([surface_temperatures(solution, np.min, count) for solution in solutions])
    hottest = floats([surface_temperatures(solution, np.max, count) for solution in solutions])
    points = zip(zoned.furnaces, solutions, strict=True)
    doubts = [
        *by_point([zone_doubts(model, furnace, solution) for furnace, solution in points]),
        *band_notices(surfaces, model, "spectral"),
        *lining_doubts(surfaces, coldest, hottest),
        *convection_doubts(surfaces, zoned.start.gas),
    ]
    if (charge := moving_charge(case)) is not None:
        extremes = floats([moving_load(furnace).extremes for furnace in zoned.furnaces])
        doubts += material_doubts(charge, *extremes.T)
    if zoned.heater is not None:
        doubts += zoned.heater.doubts
    if case.is_kiln:
        doubts += by_point([solving.kiln.kiln_doubts(furnace) for furnace in zoned.furnaces])
    if enclosure.has_duty:
        doubts += duty_doubts(surfaces)
    else:
        doubts += source_doubts(surfaces)
    taken = (means.radiative_flux + means.convective_flux) * surfaces.area
    if surfaces.has_power:
        solved = zip(map(elements_of, zoned.furnaces), solutions, strict=True)
        doubts += by_point([zone_setpoint_doubts(*point) for point in solved])
        doubts += element_doubts(surfaces, hottest)
    if not case.gas_is_solved:
        doubts += given_gas_doubts(surfaces, taken)
    if case.zoning.needed().setpoints.size and not surfaces.has_power:
        doubts.append(clear_gas_doubt(means.gas_emissivity))
    if case.inflow is not None:
        doubts.append(inlet_doubt(leaving))
    if zoned.firing is not None:
        hottest_zone = floats([solution.gas.temperature.max() for solution in solutions])
        doubts += firing_doubts(
            zoned.firing, leaving, surfaces, means.temperature, taken, hottest_zone
        )
    return doubts
