"""The warnings of one furnace of zones, from its zones and tiles."""

from __future__ import annotations

import numpy as np

from gasrad_cli.analyses.furnace.warnings.burners import burner_doubts
from gasrad_cli.analyses.furnace.warnings.firing import ON_SETPOINT
from gasrad_cli.analyses.furnace.warnings.radiation import uphill_doubt
from gasrad_cli.analyses.furnace.warnings.walls import fired_side_doubt
from gasrad_cli.arrays import floats
from gasrad_cli.exchange import second_law
from gasrad_cli.exchange.fired_side import fired_side
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.planck import emissive_power
from gasrad_cli.gas.ranges import Excursion, Remark, steam_share, warning_where
from gasrad_cli.gas.state import GasState
from gasrad_cli.zones.furnace import Furnace, Solution
from gasrad_cli.zones.parts.interface import GasPart
from gasrad_cli.zones.parts.plug_flow import PlugFlow

# A weighted sum of grey gases takes one H2O/CO2 ratio throughout; it may vary by this share of
# steam.
_SAME_SHARE = 0.05


def zone_doubts(model: GasModel, furnace: Furnace, solution: Solution) -> list[Excursion]:
    """The warnings, with a value for any of the zones."""
    return [
        *_model_doubts(model, furnace, solution),
        *_setpoint_doubts(furnace.gas, solution),
        *burner_doubts(furnace, solution),
        *_sharing_notices(solution),
        _second_law_doubt(solution),
        *_tube_doubts(furnace, solution),
        *_ratio_doubts(model, solution.gas),
    ]


def _model_doubts(model: GasModel, furnace: Furnace, solution: Solution) -> list[Excursion]:
    """Each zone is checked as if it filled the furnace."""
    # A wall at 0 K sends nothing for the model to absorb.
    walls = np.where(solution.temperature > 0, solution.temperature, np.nan)
    extremes = floats([[np.fmin.reduce(walls)], [np.fmax.reduce(walls)]])
    length = np.full(len(solution.gas.temperature), furnace.beam_length)
    return model.excursions(solution.gas, length, extremes)


def _tube_doubts(furnace: Furnace, solution: Solution) -> list[Excursion]:
    """Of tubes whose coolant has a fixed temperature; a coil's come with its heater."""
    if np.isnan(furnace.surfaces.crown_ratio).all():
        return []
    tiles = furnace.surfaces.tiled(solution.mesh.tiles.owner)
    side = fired_side(
        tiles, solution.temperature, solution.radiative_flux, solution.convective_flux
    )
    # The coolant itself may be what heats the furnace.
    return [fired_side_doubt(side.temperature, np.fmax(solution.hottest, tiles.ambient))]


def _setpoint_doubts(flow: GasPart, solution: Solution) -> list[Excursion]:
    if not isinstance(flow, PlugFlow) or flow.setpoints is None:
        return []
    setpoint = flow.setpoints.temperature
    reading = flow.setpoints.reading(solution.gas.temperature)
    doubts: list[Excursion] = []
    for zone in np.flatnonzero((setpoint > 0) & (flow.setpoints.most > 0)).tolist():
        reached = reading[zone : zone + 1].round(1)
        subject = flow.setpoints.subject(zone)
        too_cold = (
            f"{subject} reaches only {{}} K, short of its setpoint, with the burners at their most"
        )
        too_hot = f"{subject} is at {{}} K, above its setpoint, with its burners off."
        doubts += [
            warning_where(reached < setpoint[zone] - ON_SETPOINT, too_cold, reached),
            Remark(
                too_hot[0].upper() + too_hot[1:],
                np.where(reached > setpoint[zone] + ON_SETPOINT, reached, np.nan),
            ),
        ]
    return doubts


def _sharing_notices(solution: Solution) -> list[Excursion]:
    tracing = solution.mesh.tracing
    if tracing is None or tracing.sharing == 1:
        return []
    text = (
        "There are so many bodies that up to {} neighbours share their tiles, which evens out "
        "their peaks; for each one's own, take a part between mirrors."
    )
    return [Remark(text, floats([tracing.sharing]))]


def _second_law_doubt(solution: Solution) -> Excursion:
    mesh = solution.mesh
    area = mesh.tiles.area
    convected = solution.convective_flux * area
    from_gas = np.bincount(mesh.source[mesh.beside], convected, len(solution.gas.temperature))
    gained = np.append(solution.radiative_flux * area + convected, solution.gained - from_gas)[None]
    temperature = np.append(solution.temperature, solution.gas.temperature)[None]
    tolerance = second_law.rounding(gained, emissive_power(temperature.max(axis=1)) * area.sum())
    return uphill_doubt(temperature, gained, tolerance, cure="use model band")


def _ratio_doubts(model: GasModel, gas: GasState) -> list[Excursion]:
    shares = steam_share(gas)[gas.partial_pressure("CO2", "H2O") > 0]
    if not (model.takes_one_ratio and shares.size):
        return []
    text = (
        f"{model.info.name}: steam's share of the CO2 and H2O varies by {{}}, but the mean "
        "serves throughout; use model band"
    )
    return [warning_where(np.ptp(shares) > _SAME_SHARE, text, floats(np.ptp(shares)))]
