"""`solve`: varies one key of a case, at each of its points, until a result has its value."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.calculations import CALCULATIONS
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.reader import for_calculation, remake
from gasrad_cli.cases.reading.fields import dotted
from gasrad_cli.cases.reading.schema import number_of
from gasrad_cli.cases.sections.goal import Goal
from gasrad_cli.errors import CalculationError, Failure, GasradError, did_you_mean
from gasrad_cli.reports.report import FIRST_ROW, PER_SURFACE, Chart, Column, Report, View
from gasrad_cli.runs.dispatch import calculate_as_given, is_slow
from gasrad_cli.runs.failing_points import wherever_possible
from gasrad_cli.runs.studies.results import (
    Result,
    commands_for,
    report_with,
    result_columns,
    result_cure,
    surface_named,
    surface_names,
    value_at_each_point,
)
from gasrad_cli.runs.studies.root_search import RootSearch
from gasrad_cli.tabulation.columns import column_name, point_values
from gasrad_cli.tabulation.memo import fingerprint
from gasrad_cli.tabulation.variants import Context
from gasrad_cli.tabulation.warnings import with_warnings_of
from gasrad_cli.text import canonical, shown
from gasrad_cli.units.labels import Units
from gasrad_cli.units.quantities import POWER, TEMPERATURE
from gasrad_cli.units.reading import UnitError, unit_of

# A bare target below this was likely meant in another unit.
_LEAST_BARE = {POWER: 1000, TEMPERATURE: 200}
_DIGITS = 5
_USUAL_ROUNDS = 5
# Of the whole time; the last calculation takes the rest.
_SEARCH_SHARE = 0.9


class Aim(NamedTuple):
    """The result, the commands that may give it, and its target in SI at each point."""

    result: Result
    column: Column
    commands: tuple[str, ...]
    target: Array


class _Root(NamedTuple):
    """The key's value at each point, and the command that gave the result."""

    values: Array
    command: str


def aim_of(case: Case, goal: Goal, asked: str = "") -> Aim:
    """The goal, checked against the results that the case has."""
    columns = result_columns(case, asked)
    known: dict[str, Column] = {}
    for of_command in columns.values():
        known = of_command | known
    name = canonical(goal.column, known)
    if name is None:
        cure = result_cure(goal.column, known)
        raise case.refusal(goal.target_key, f"is no result of this case; {cure}")
    surface = surface_named(case, goal.surface)
    if surface is None:
        cure = did_you_mean(goal.surface, surface_names(case))
        raise case.refusal(("solve", "surface"), f"is {shown(goal.surface)}; {cure}")
    result = Result(name, surface)
    commands = tuple(commands_for(case, result, columns))
    return Aim(result, known[name], commands, _target_in_si(case, goal, known[name]))


def _target_in_si(case: Case, goal: Goal, column: Column) -> Array:
    try:
        unit = unit_of(goal.unit, column.quantity)
    except UnitError as error:
        raise case.refusal(goal.target_key, f"has the wrong unit: {error}") from None
    size = np.abs(goal.target)
    is_small = (size > 0) & (size < _LEAST_BARE.get(column.quantity, 0))
    if not goal.unit and is_small.any():
        problem = f"is a bare number, so in {column.quantity.si_symbol}; give its unit"
        raise case.refusal(goal.target_key, problem)
    return floats(goal.target * unit.scale + unit.offset)


def solved(command: str, case: Case, goal: Goal, context: Context) -> Report:
    """The command's report, with the key at its solved values."""
    aim = aim_of(case, goal, command)
    search = _Search(
        case, goal, aim, context._replace(rows="", result="", surface="", wants_elements=False)
    )
    if context.memo is not None and is_slow(command, case):
        key = (fingerprint(case), case.choices.first(), aim.commands, context.stretch)
        root = context.memo.lasting(key, search.run)
    else:
        root = search.run()
    at_root = remake(case, {goal.key: root.values})._replace(choices=case.choices)
    if goal.target_key in at_root.varied:
        at_root = at_root._replace(
            varied={**at_root.varied, goal.target_key: aim.target},
            quantities={**at_root.quantities, goal.target_key: aim.column.quantity},
        )
    report = calculate_as_given(
        command, at_root, context._replace(progress=context.progress.part(_SEARCH_SHARE, 1))
    )
    if root.command != command:
        source = search.trial(root.command, np.arange(case.points), root.values)
        report = with_warnings_of(report, source)
    notice = search.notice(at_root, root.command, command)
    of_rows = report.summary[0].without if command == "recovery" else PER_SURFACE
    lead = View((column_name(goal.key),), title="Solved", rows=FIRST_ROW, without=of_rows)
    return report._replace(
        notices=(notice, *report.notices),
        views=(lead, *report.views),
        chart=_chart_of_solved(report, case, goal),
    )


def _chart_of_solved(report: Report, case: Case, goal: Goal) -> Chart:
    """The curves of a sweep or a log begin with what was solved for, and omit what was held."""
    chart = report.chart
    is_averaged = len(report.axes) < len(case.sweep.axes)
    if case.points == 1 or is_averaged or chart.kind or chart.title:
        return chart
    varying = [name for name in chart.results if name != goal.column or goal.surface]
    return chart._replace(results=tuple(dict.fromkeys([column_name(goal.key), *varying])))


class _Search:
    """Each point has a search of its own, and they share each calculation."""

    def __init__(self, case: Case, goal: Goal, aim: Aim, context: Context) -> None:
        self.case = case
        self.goal = goal
        self.aim = aim
        self.context = context
        self.units = context.units or Units()
        # Some columns are left empty by some cases, so the first trial shows which command has it.
        self.commands = aim.commands
        self.rounds = 0

    def trial(self, command: str, points: Array, values: Array) -> Report:
        """The command's report on some of the case's points, with the key at these values."""
        case = for_calculation(self.case, CALCULATIONS[command])
        moved = remake(case, {self.goal.key: values}, points)
        moved = moved._replace(choices=case.choices.first())
        progress = self.context.progress.step(self.rounds, _USUAL_ROUNDS)
        return calculate_as_given(command, moved, self.context._replace(progress=progress))

    def _results(self, points: Array, values: Array) -> Array:
        result = self.aim.result
        report = report_with(result, self.commands, lambda name: self.trial(name, points, values))
        if report is None:
            whose = f" for {result.surface}" if result.surface else ""
            problem = f"is left empty by this case{whose}; name a result that it has"
            raise self.case.refusal(self.goal.target_key, problem)
        self.commands = (report.command,)
        results = value_at_each_point(report, result, len(points))
        if results is None:
            problem = "has several values at once; name one surface with solve.surface"
            raise self.case.refusal(self.goal.target_key, problem)
        return results

    @property
    def _precision(self) -> float:
        """As a share of the target, or of the first miss where the target is zero."""
        command = self.commands[0]
        rests_on = self.case.answered_by if is_slow(command, self.case) else command
        if CALCULATIONS[command].is_one_zone:
            rests_on = command
        return CALCULATIONS[rests_on].precision

    def run(self) -> _Root:
        target = self.aim.target
        precision = self._precision
        searches = [
            RootSearch(self.goal.start, self.goal.ends, precision * abs(value))
            for value in target.tolist()
        ]
        steps = [search.run() for search in searches]
        values = floats([next(step) for step in steps])
        searching = np.arange(self.case.points)
        first_errors: dict[int, GasradError] = {}
        while searching.size:
            done, failed = wherever_possible(
                lambda points: self._results(points, values[points]), searching
            )
            self.rounds += 1
            first_errors = failed | first_errors
            misses = np.full(self.case.points, np.nan)
            for points, results in done:
                misses[points] = results - target[points]
            unfinished = []
            for point, miss in zip(searching.tolist(), misses[searching].tolist(), strict=True):
                if not searches[point].tolerance and not np.isnan(miss):
                    searches[point].tolerance = precision * abs(miss)
                try:
                    values[point] = steps[point].send(miss)
                    unfinished.append(point)
                except StopIteration as end:
                    values[point] = end.value
            searching = np.array(unfinished, dtype=int)

        def reason(point: int) -> str:
            return self._why_unmet(searches[point], target[point], first_errors.get(point))

        if unmet := np.flatnonzero(np.isnan(values)).tolist():
            place = point_values(self.case, unmet[0])
            error = CalculationError(f"{self.case.source}: {reason(unmet[0])}{place}")
            error.failures = [Failure(unmet, reason)]
            raise error
        return _Root(values, self.commands[0])

    def _key_text(self, value: float) -> str:
        key = self.goal.key
        quantity = number_of(key, self.case.origin.fields.entries[key]).quantity
        return self.units.amount(value, quantity, _DIGITS)

    def _result_text(self, value: float) -> str:
        return self.units.amount(value, self.aim.column.quantity, _DIGITS)

    def _why_unmet(self, search: RootSearch, target: float, error: GasradError | None) -> str:
        key = dotted(self.goal.key)
        start = f"no solution: {self.aim.column.name} does not reach {self._result_text(target)}"
        known = search.known()
        if not known:
            return f"{start}, as no value of {key} that was tried can be calculated: {error}"
        if bracket := search.bracket():
            return f"{start}; it jumps past that where {key} is {self._key_text(bracket[0])}"
        results = [target + miss for _, miss in known]
        least = self._result_text(min(results))
        if min(results) == max(results):
            return f"{start}; it stays at {least} whatever {key} is, so vary another key"
        return (
            f"{start}; it ranges from {least} to {self._result_text(max(results))} as {key} "
            f"goes from {self._key_text(known[0][0])} to {self._key_text(known[-1][0])}"
        )

    def notice(self, at_root: Case, solver: str, command: str) -> str:
        """What was solved for, and by what if not by the command itself."""
        key = self.goal.key
        value = "is solved"
        if at_root.sweep.size == 1 and list(at_root.varied) == [key]:
            value = f"is {self._key_text(at_root.varied[key][0])}"
        target = "its target"
        if self.goal.target_key not in at_root.varied:
            target = self._result_text(self.aim.target[0])
        name, surface = self.aim.result
        result = f"{name} of {surface}" if surface else name
        notice = f"{dotted(key)} {value}, for {result} to be {target}"
        if solver != command:
            notice += f", by `gasrad {solver}`"
        if at_root.choices != at_root.choices.first():
            notice += ", by the first model and method alone"
        return f"{notice}."
