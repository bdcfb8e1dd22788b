"""`solve`: varies one key of a case, at each of its points, until a result has its value."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.calculations import CALCULATIONS
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.fields import dotted
from gasrad_cli.cases.reader import for_calculation, remake
from gasrad_cli.cases.schema import number_of
from gasrad_cli.cases.sections.goal import Goal
from gasrad_cli.errors import CalculationError, Failure, GasradError, did_you_mean
from gasrad_cli.reports.report import FIRST_ROW, PER_SURFACE, POINT, TEXT, Column, Report, View
from gasrad_cli.runs.dispatch import calculate_as_given, columns_of
from gasrad_cli.runs.root_search import RootSearch
from gasrad_cli.runs.tolerance import wherever_possible
from gasrad_cli.tabulation.columns import COMMON, column_name, point_values
from gasrad_cli.tabulation.variants import Context
from gasrad_cli.text import canonical, shown
from gasrad_cli.units.labels import Units
from gasrad_cli.units.quantities import POWER, TEMPERATURE
from gasrad_cli.units.reading import UnitError, unit_of

# Where the command's own results lack the column, the first of these that has it is asked.
_ASKED = ("balance", "heating", "zones", "wall", "emissivity", "flue")
_NOT_OF_A_FLUE = ("gas_temperature_K", "wall_temperature_K", "beam_length_m")
# A bare target below this was likely meant in another unit.
_LEAST_BARE = {POWER: 1000, TEMPERATURE: 200}


class Aim(NamedTuple):
    """The commands that may give the result, its column, and its target in SI at each point."""

    commands: list[str]
    column: Column
    target: Array


class _NoResultError(Exception):
    """This command leaves the column empty for this case."""


def result_columns(case: Case, command: str = "") -> dict[str, dict[str, Column]]:
    """The numeric columns of each command that the case supports, in the order in which they
    are asked.
    """
    columns = {}
    for name in dict.fromkeys(filter(None, [command, *_ASKED, *CALCULATIONS])):
        own = CALCULATIONS[name]
        if own.needs and case.supports(*own.needs, *own.usual_with * (name != command)):
            lacking = _NOT_OF_A_FLUE if name == "flue" else ()
            known = {**COMMON, **columns_of(name)}.items()
            columns[name] = {
                key: column
                for key, column in known
                if column.quantity is not TEXT and key not in lacking
            }
    return columns


def aim_of(case: Case, goal: Goal, command: str = "") -> Aim:
    columns = result_columns(case, command)
    known = {name: column for own in reversed(columns.values()) for name, column in own.items()}
    if (name := canonical(goal.column, known) or "") not in known:
        raise case.refusal(
            goal.target_key, f"is no result of this case; {result_cure(goal.column, known)}"
        )
    surfaces = case.surfaces.given.names if case.surfaces.given else ()
    if goal.surface and canonical(goal.surface, surfaces) is None:
        cure = did_you_mean(goal.surface, surfaces)
        raise case.refusal(("solve", "surface"), f"is {shown(goal.surface)}; {cure}")
    commands = [own for own in columns if name in columns[own]]
    return Aim(commands, known[name], _in_si(case, goal, known[name]))


def result_cure(typed: str, known: Iterable[str]) -> str:
    cure = did_you_mean(typed, sorted(known))
    return cure if cure.endswith("?") else "name a column of the CSV, such as duty_W"


def _in_si(case: Case, goal: Goal, column: Column) -> Array:
    try:
        unit = unit_of(goal.unit, column.quantity)
    except UnitError as error:
        raise case.refusal(goal.target_key, f"has the wrong unit: {error}") from None
    size = np.abs(goal.target)
    if not goal.unit and ((size > 0) & (size < _LEAST_BARE.get(column.quantity, 0))).any():
        problem = f"is a bare number, so in {column.quantity.si_symbol}; give its unit"
        raise case.refusal(goal.target_key, problem)
    return floats(goal.target * unit.scale + unit.offset)


def solved(command: str, case: Case, goal: Goal, context: Context) -> Report:
    """The command's report, with the key at its solved values."""
    aim, quiet = (
        aim_of(case, goal, command),
        Context(context.band_data, progress=context.progress, stretch=context.stretch),
    )
    words = _words(case, goal, aim, context.units or Units())
    for asked in aim.commands:
        try:
            values = _search(
                case,
                goal,
                aim,
                words,
                _prober(asked, case, goal, aim, quiet),
                CALCULATIONS[asked].precision,
            )
            break
        except _NoResultError:
            continue
    else:
        raise case.refusal(goal.target_key, "is left empty by this case; name a result that it has")
    found = remake(case, {goal.key: values})._replace(choices=case.choices)
    if goal.target_key in found.varied:
        found = found._replace(
            varied={**found.varied, goal.target_key: aim.target},
            quantities={**found.quantities, goal.target_key: aim.column.quantity},
        )
    report = calculate_as_given(command, found, context)
    notice = _notice(found, goal, aim, words, asked, command)
    lead = View((column_name(goal.key),), title="Solved", rows=FIRST_ROW, without=PER_SURFACE)
    return report._replace(notices=(notice, *report.notices), views=(lead, *report.views))


def _prober(
    command: str, case: Case, goal: Goal, aim: Aim, context: Context
) -> Callable[[Array, Array], Array]:
    """The result at some of the case's points, with the key at some values."""
    case = for_calculation(case, CALCULATIONS[command])
    choices = case.choices.first()

    def probe(points: Array, values: Array) -> Array:
        trial = remake(case, {goal.key: values}, points)
        report = calculate_as_given(command, trial._replace(choices=choices), context)
        if aim.column.name not in report.table or np.isnan(report.table[aim.column.name]).all():
            raise _NoResultError
        results = one_for_each_point(report, aim.column.name, goal.surface, len(points))
        if results is None:
            problem = "has several values at once; name one surface with solve.surface"
            raise case.refusal(goal.target_key, problem)
        return results

    return probe


def one_for_each_point(report: Report, name: str, surface: str, points: int) -> Array | None:
    """A column's value at each point, or that surface's; None where it has several."""
    values, point = report.table[name], report.extras[POINT].astype(int)
    wanted = ~np.isnan(values)
    if own := canonical(surface, set(report.table["surface"]) - {""}):
        wanted &= report.table["surface"] == own
    results = np.full(points, np.nan)
    results[point[wanted]] = values[wanted]
    is_one = (
        CALCULATIONS[report.command].ends_in_its_result
        or (results[point[wanted]] == values[wanted]).all()
    )
    return results if is_one else None


def _search(
    case: Case,
    goal: Goal,
    aim: Aim,
    words: _Words,
    probe: Callable[[Array, Array], Array],
    precision: float,
) -> Array:
    """`precision` is a share of the target, or of the first result where the target is zero."""
    searches = [
        RootSearch(goal.start, goal.ends, precision * abs(own)) for own in aim.target.tolist()
    ]
    runs = [search.run() for search in searches]
    values, active = floats([next(run) for run in runs]), np.arange(case.points)
    first_errors: dict[int, GasradError] = {}
    while active.size:
        done, failed = wherever_possible(lambda points: probe(points, values[points]), active)
        misses, first_errors = np.full(case.points, np.nan), failed | first_errors
        for points, results in done:
            misses[points] = results - aim.target[points]
        going = []
        for point, miss in zip(active.tolist(), misses[active].tolist(), strict=True):
            if not searches[point].tolerance and miss == miss:
                searches[point].tolerance = precision * abs(miss)
            try:
                values[point] = runs[point].send(miss)
                going.append(point)
            except StopIteration as end:
                values[point] = end.value
        active = np.array(going, dtype=int)

    def reason(point: int) -> str:
        return _unmet(goal, aim, words, searches[point], point, first_errors.get(point))

    if unmet := np.flatnonzero(np.isnan(values)).tolist():
        error = CalculationError(f"{case.source}: {reason(unmet[0])}{point_values(case, unmet[0])}")
        error.failures = [Failure(unmet, reason)]
        raise error
    return values


class _Words(NamedTuple):
    """How a value of the key reads, and one of the result."""

    of_key: Callable[[float], str]
    of_result: Callable[[float], str]


def _words(case: Case, goal: Goal, aim: Aim, units: Units) -> _Words:
    quantity = number_of(goal.key, case.origin.fields.entries[goal.key]).quantity
    return _Words(
        *(partial(units.amount, quantity=own, digits=5) for own in (quantity, aim.column.quantity))
    )


def _unmet(
    goal: Goal, aim: Aim, words: _Words, search: RootSearch, point: int, error: GasradError | None
) -> str:
    (of_key, of_result), key, target = words, dotted(goal.key), aim.target[point]
    start = f"no solution: {aim.column.name} does not reach {of_result(target)}"
    if not (known := search.known()):
        return f"{start}, as no value of {key} that was tried can be calculated: {error}"
    if bracket := search.bracket():
        return f"{start}; it jumps past that where {key} is {of_key(bracket[0])}"
    results = [target + miss for _, miss in known]
    if min(results) == max(results):
        return (
            f"{start}; it stays at {of_result(results[0])} whatever {key} is, so vary another key"
        )
    return (
        f"{start}; it ranges from {of_result(min(results))} to {of_result(max(results))} as {key} "
        f"goes from {of_key(known[0][0])} to {of_key(known[-1][0])}"
    )


def _notice(case: Case, goal: Goal, aim: Aim, words: _Words, asked: str, command: str) -> str:
    of_key, of_result = words
    is_one = case.sweep.size == 1 and list(case.varied) == [goal.key]
    value = f"is {of_key(case.varied[goal.key][0])}" if is_one else "is solved"
    target = "its target" if goal.target_key in case.varied else of_result(aim.target[0])
    by = [f"`gasrad {asked}`"] * (asked != command)
    by += ["the first model and method alone"] * (case.choices != case.choices.first())
    result = f"{aim.column.name} of {goal.surface}" if goal.surface else aim.column.name
    return (
        f"{dotted(goal.key)} {value}, for {result} to be "
        f"{target}{''.join(f', by {own}' for own in by)}."
    )
