"""A heater whose firebox is in tiles and zones."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from gasrad_cli.analyses.furnace.rows.places import shown_tiles
from gasrad_cli.analyses.furnace.solving import heater, stirred_heater
from gasrad_cli.analyses.furnace.solving.heater import CoilPeaks, Firebox, Precision, Unknowns
from gasrad_cli.analyses.furnace.solving.one_zone import at_its_point
from gasrad_cli.analyses.furnace.solving.zoned_furnace import Zoned, moving_charge, solve_zoned
from gasrad_cli.analyses.furnace.warnings.heater import refuse_the_impossible, with_coil_doubts
from gasrad_cli.arrays import floats, take
from gasrad_cli.calculations import METHODS
from gasrad_cli.cases.case import Case
from gasrad_cli.errors import CalculationError, NotApplicableError
from gasrad_cli.exchange.enclosure import NoSolutionError
from gasrad_cli.gas.model import GasModel
from gasrad_cli.heater.coil import Coil
from gasrad_cli.heater.coil_tiles import CoilTiles
from gasrad_cli.tabulation.variants import Context, chosen_methods
from gasrad_cli.zones.furnace import Furnace, Solution

# The zones' own iteration leaves small steps in their results, which no loop can get under.
_PRECISION = Precision(tolerance=2e-3, passes=6, loosest=0.2)
_USUAL_PASSES = 4


def solve_heater(case: Case, model: GasModel, context: Context) -> Zoned:
    """The case's furnace of zones, in the state that its loops settle on."""
    zoning = case.zoning.needed()
    passes: list[Zoned] = []

    def solve(plain: Case, coils: dict[int, Coil]) -> Firebox[Zoned]:
        progress = context.progress
        if case.heater.needed().sections:
            progress = progress.step(len(passes), _USUAL_PASSES)
        parts = [_parts(coils, zoning.is_reversed, point) for point in range(case.points)]
        near = passes[-1] if passes else None
        zoned = solve_zoned(plain, zoning, model, context._replace(progress=progress), parts, near)
        passes.append(zoned)
        return _firebox(case, zoned, parts)

    try:
        zoned, state = heater.settle(case, model, solve, _first_guess(case, model), _PRECISION)
        refuse_the_impossible(case, state)
    except NoSolutionError as error:
        raise at_its_point(case, error) from None
    hottest = floats([solution.hottest for solution in zoned.solutions])
    state = with_coil_doubts(case, state, hottest)
    stirred = None
    if passes[0].stirred is not None:
        uniform = case._replace(gas=zoned.start.gas)
        with suppress(CalculationError):
            stirred, _ = stirred_heater.settled(uniform, model, chosen_methods(case, METHODS)[0])
    return zoned._replace(stirred=stirred, heater=state)


def _first_guess(case: Case, model: GasModel) -> Unknowns:
    """That of one zone, where the loops are worth it and one zone can stand for the furnace."""
    is_like_one_zone = moving_charge(case) is None and not case.zoning.needed().setpoints.size
    if case.heater.needed().sections and is_like_one_zone:
        with suppress(CalculationError, NotApplicableError):
            _, state = stirred_heater.settled(case, model, "spectral")
            return state.unknowns
    return heater.first_guess(case)


def _parts(coils: dict[int, Coil], is_reversed: bool, point: int) -> list[CoilTiles]:
    return [
        CoilTiles(take(coil, slice(point, point + 1)), index, coil.is_with_gas != is_reversed)
        for index, coil in coils.items()
    ]


def _firebox(case: Case, zoned: Zoned, parts: list[list[CoilTiles]]) -> Firebox[Zoned]:
    taken = []
    for solution in zoned.solutions:
        tiles = solution.mesh.tiles
        heat = (solution.radiative_flux + solution.convective_flux) * tiles.area
        taken.append(np.bincount(tiles.owner, heat, case.surface_count))
    peaks = {}
    for at_points in zip(*parts, strict=True):
        each_point = map(_peaks, at_points, zoned.furnaces, zoned.solutions)
        peaks[at_points[0].surface] = CoilPeaks(*map(np.concatenate, zip(*each_point, strict=True)))
    exit_temperature = floats([solution.gas.temperature[-1] for solution in zoned.solutions])
    return Firebox(zoned, exit_temperature, zoned.firing, floats(taken), peaks, temperatures={})


def _peaks(part: CoilTiles, furnace: Furnace, solution: Solution) -> CoilPeaks:
    shown = shown_tiles(furnace, solution)
    # A tile that was solved for several places is named by the first of them.
    _, first_shown = np.unique(shown.solved, return_index=True)
    return heater.coil_peaks(part.route(furnace, solution), shown.centre[first_shown[part.tiles]])
