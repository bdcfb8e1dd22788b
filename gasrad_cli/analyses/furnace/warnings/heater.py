"""What is impossible in a heater's coils and sections, and what is doubtful."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gasrad_cli.analyses.furnace.warnings.walls import fired_side_doubt
from gasrad_cli.arrays import Array
from gasrad_cli.cases.case import Case
from gasrad_cli.combustion.water import dew_point
from gasrad_cli.exchange.enclosure import NoSolutionError
from gasrad_cli.gas.ranges import Excursion, check_span, warning_where
from gasrad_cli.heater.flue_gas import SO3_SHARE, acid_dew_point
from gasrad_cli.heater.fluids import Stream, interpolate
from gasrad_cli.heater.sections import AirHeater
from gasrad_cli.heater.tube_wall import TubeWall
from gasrad_cli.walls.convection import DUCT_REYNOLDS_RANGE

if TYPE_CHECKING:
    from gasrad_cli.analyses.furnace.solving.heater import HeaterState

# In K: a difference so small is the solver's.
_ROUNDING = 1e-3
_UNKNOWN = np.full(1, np.nan)


class _Passage(NamedTuple):
    """A stream's way through one coil or section, between two enthalpies."""

    name: str
    stream: Stream
    wall: TubeWall | None
    inlet: Array
    outlet: Array
    coldest_metal: Array
    hottest_metal: Array
    hottest_film: Array


def _passages(case: Case, state: HeaterState) -> Iterator[_Passage]:
    """Those of the sections from the stack back, as their fluids go, and then the coils'."""
    for result in reversed(state.sections):
        section = result.section
        yield _Passage(
            name=section.name,
            stream=result.stream,
            wall=None if isinstance(section, AirHeater) else section.wall,
            inlet=result.inlet,
            outlet=result.outlet,
            coldest_metal=result.coldest_metal,
            hottest_metal=result.tubes.hottest_metal if result.tubes else _UNKNOWN,
            hottest_film=result.tubes.hottest_film if result.tubes else _UNKNOWN,
        )
    for index, coil in case.heater.needed().coils.items():
        peaks = state.peaks[index]
        yield _Passage(
            name=case.surfaces.needed().names[index],
            stream=coil.stream,
            wall=coil.wall,
            inlet=peaks.inlet,
            outlet=peaks.outlet,
            coldest_metal=peaks.coldest_metal,
            hottest_metal=peaks.hottest_metal,
            hottest_film=peaks.hottest_film,
        )


def refuse_the_impossible(case: Case, state: HeaterState) -> None:
    """Raise for each state with a temperature cross, or a fluid that is not known as it leaves."""
    reasons: dict[int, str] = {}
    for fault in (*_crosses(state), *_cooled_coils(case, state), *_unknown_fluids(case, state)):
        for point in np.flatnonzero(~np.isnan(fault.values)).tolist():
            reasons.setdefault(point, fault.text.replace("{}", f"{fault.values[point]:.5g}"))
    if reasons:
        raise NoSolutionError(reasons)


def _crosses(state: HeaterState) -> Iterator[Excursion]:
    for result in state.sections:
        if result.stream.is_pool:
            continue
        start = f"temperature cross in {result.section.name}"
        coolant = result.stream.fluid.temperature(result.inlet)
        gas_in = result.cells.gas_in[0]
        gas_out = result.cells.gas_out[-1]
        text = f"{start}: the gas enters at {{}} K, which is colder than its coolant"
        cure = "check the coolant's inlet and the order of the sections"
        yield warning_where(gas_in < coolant - _ROUNDING, f"{text}; {cure}", gas_in)
        if isinstance(result.section, AirHeater):
            text = f"{start}: the gas would leave at {{}} K, which is colder than the air enters"
            cure = "lower the effectiveness, or give ua"
            yield warning_where(gas_out < coolant - _ROUNDING, f"{text}; {cure}", gas_out)


def _cooled_coils(case: Case, state: HeaterState) -> Iterator[Excursion]:
    for index, coil in case.heater.needed().coils.items():
        entering = coil.stream.fluid.temperature(state.peaks[index].inlet)
        leaving = coil.stream.fluid.temperature(state.peaks[index].outlet)
        text = (
            f"temperature cross in {case.surfaces.needed().names[index]}: its coolant enters at "
            "{} K, and would heat the furnace; check its inlet, and the heat input"
        )
        yield warning_where(leaving < entering - _ROUNDING, text, entering)


def _unknown_fluids(case: Case, state: HeaterState) -> Iterator[Excursion]:
    for passage in _passages(case, state):
        fluid = passage.stream.fluid
        leaving = fluid.temperature(passage.outlet)
        low, high = fluid.ends
        text = f"the fluid in {passage.name} leaves its table, which ends at {{}} K"
        cure = "check its flow, or extend the table"
        yield warning_where(leaving > high + _ROUNDING, f"{text}; {cure}", high)
        yield warning_where(leaving < low - _ROUNDING, f"{text}; {cure}", low)
        if passage.wall is not None and passage.wall.reynolds is not None:
            liquid, vapour = fluid.boiling.T
            boils = (passage.outlet > liquid) & (passage.inlet < vapour)
            text = (
                f"the fluid boils in {passage.name}, at {{}} K, and a film is computed only for "
                "one phase; give its coolant's film, or more flow or pressure"
            )
            yield warning_where(boils, text, fluid.temperature(np.nan_to_num(liquid)))


def heater_doubts(case: Case, state: HeaterState) -> list[Excursion]:
    """Warnings about dew points, and about the ranges of the correlations."""
    gas = case.gas
    steam = gas.partial_pressure("H2O")
    water = dew_point(steam)
    acid = acid_dew_point(steam, SO3_SHARE * gas.partial_pressure("SO2"))

    def dew_doubts(what: str, temperature: Array) -> list[Excursion]:
        wet = f"{what} is below the water's dew point, {{}} K; condensation is not counted"
        sour = (
            f"{what} is below the acid's dew point, {{}} K, if {100 * SO3_SHARE:g} % of the SO2 "
            "becomes SO3"
        )
        return [
            warning_where(temperature < water, wet, water),
            warning_where(temperature < acid, sour, acid),
        ]

    doubts = []
    for passage in _passages(case, state):
        doubts += dew_doubts(f"the coldest metal of {passage.name}", passage.coldest_metal)
        doubts += _film_doubts(passage)
        if passage.wall is not None:
            _, limit = passage.wall.conductivity.ends
            text = f"{passage.name}: the metal reaches {{}} K, beyond the data of its conductivity"
            doubts.append(warning_where(passage.hottest_metal > limit, text, passage.hottest_metal))
    for result in state.sections:
        doubts += result.tubes.doubts if result.tubes else []
        duty = result.from_gas + result.from_firebox
        is_warmed = result.cells.gas_out[-1] > result.cells.gas_in[0] + _ROUNDING
        text = f"{result.section.name} is hotter than the gas, so its duty is negative, {{}} kW"
        doubts.append(warning_where(is_warmed & (duty < 0), text, duty / 1000))
    if state.sections:
        doubts += dew_doubts("the stack", state.stack_temperature)
        doubts += _recirculation_doubts(state)
    return doubts


def with_coil_doubts(case: Case, state: HeaterState, hottest: Array) -> HeaterState:
    """The state, with a warning for a coil's metal above its fluid and the firebox's `hottest`."""
    doubts = list(state.doubts)
    for index, coil in case.heater.needed().coils.items():
        peaks = state.peaks[index]
        fluid = coil.stream.fluid.temperature(peaks.inlet)
        doubts.append(fired_side_doubt(peaks.hottest_metal, np.maximum(hottest, fluid)))
    return state._replace(doubts=doubts)


def _recirculation_doubts(state: HeaterState) -> list[Excursion]:
    if state.firing is None:
        return []
    flame = state.firing.flame
    recirculates = sum(flame.streams.recirculated.values()) > 0
    stack = state.stack_temperature
    text = "firing: recirculation returns hotter than the stack that it is drawn from, at {} K"
    return [warning_where(recirculates & (flame.recirculation_temperature > stack), text, stack)]


def _film_doubts(passage: _Passage) -> list[Excursion]:
    if passage.wall is None or passage.wall.reynolds is None:
        return []
    fluid = passage.stream.fluid
    middle = (passage.inlet + passage.outlet) / 2
    reynolds = interpolate(middle, fluid.enthalpies, passage.wall.reynolds)
    liquid, _ = fluid.boiling.T
    boiling = fluid.temperature(np.nan_to_num(liquid))
    text = f"{passage.name}: the film passes the boiling point, {{}} K, but is taken as a liquid's"
    return [
        *check_span(passage.name, "the fluid's Reynolds number", "", DUCT_REYNOLDS_RANGE, reynolds),
        warning_where((passage.outlet < liquid) & (passage.hottest_film > boiling), text, boiling),
    ]
