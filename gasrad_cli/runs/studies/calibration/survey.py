"""A log held whole, with its readings, and the case calculated for its rows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, chunks
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.reader import SAMPLE, points_at_once, remake
from gasrad_cli.cases.reading.fields import Key
from gasrad_cli.cases.tables.log import Log, Readings
from gasrad_cli.errors import CalculationError, GasradError, InputError
from gasrad_cli.reports.report import Report, Spans
from gasrad_cli.runs.dispatch import calculate, is_slow
from gasrad_cli.runs.failing_points import wherever_possible
from gasrad_cli.runs.studies.calibration.measured import (
    Measured,
    calculated_values,
    commands_giving,
)
from gasrad_cli.runs.tables.logs import bad_rows_error
from gasrad_cli.runs.tables.rows import Tally
from gasrad_cli.runs.workers import mapped
from gasrad_cli.tabulation.progress import Progress
from gasrad_cli.tabulation.variants import Context
from gasrad_cli.tabulation.warnings import Warnings
from gasrad_cli.units.labels import Units

_ROWS_AT_ONCE = 2048
# Each key's value in SI.
Changes = Mapping[Key, float]


class Outcome(NamedTuple):
    """The case calculated for some rows.

    `results` is [row, measured], and `errors` is by the row's index in the whole log.
    """

    results: Array
    errors: dict[int, GasradError]
    spans: Spans
    notices: tuple[str, ...]


class Survey:
    """The rows that are in use are those with a reading that the case can be calculated for.

    `rows` are their indices in the log, and `reasons` says why a bad row is not among them.
    """

    def __init__(self, log: Log, measurements: Sequence[Measured], context: Context) -> None:
        self.log = log
        self.measurements = measurements
        self.context = context._replace(progress=Progress())
        self.units = context.units or Units()
        self.whole = _joined(list(log.chunks()))
        self.reasons = dict(self.whole.reasons)
        self._readings = np.column_stack(
            [self.whole.measured[measured.name] for measured in measurements]
        )
        has_reading = ~np.isnan(self._readings).all(axis=1)
        has_reading[list(self.reasons)] = False
        self.rows = np.flatnonzero(has_reading)
        self.idle_rows = len(self.whole.lines) - len(self.rows) - len(self.reasons)
        self._uncertainties = np.full(self._readings.shape, np.nan)
        self._require_rows()
        self.sample = self._first_case()
        self._commands = [commands_giving(self.sample, measured) for measured in measurements]
        self.is_slow = any(is_slow(name, self.sample) for name in chain(*self._commands))
        self._count_piece = self.context.progress.pulse

    @property
    def readings(self) -> Array:
        """As [row in use, measured], with NaN for a gap."""
        return self._readings[self.rows]

    @property
    def uncertainties(self) -> Array:
        """The same of their uncertainties, once the rows have been admitted."""
        return self._uncertainties[self.rows]

    @property
    def lines(self) -> Array:
        return np.array(self.whole.lines)[self.rows]

    def tally(self) -> Tally:
        tally = Tally()
        tally.add(self.whole.lines, self.reasons)
        return tally

    def show_progress(self, progress: Progress, usual_trials: int) -> None:
        self._count_piece = progress.stepping(usual_trials * len(self._pieces()))

    def admit(self, trials: Sequence[Changes]) -> list[Outcome]:
        """The first trials' outcomes. A row that fails in any of them is a bad one."""
        outcomes = self.outcomes(trials)
        for outcome in outcomes:
            self._refuse_empty_results(outcome)
        errors = {row: error for outcome in outcomes for row, error in outcome.errors.items()}
        for column, measured in enumerate(self.measurements):
            self._uncertainties[self.rows, column] = measured.uncertainty_of(
                self.readings[:, column], outcomes[0].results[:, column]
            )
        errors = self._rows_without_uncertainty() | errors
        is_good = ~np.isin(self.rows, list(errors))
        self._leave_out(errors)
        return [outcome._replace(results=outcome.results[is_good]) for outcome in outcomes]

    def outcomes(self, trials: Sequence[Changes]) -> list[Outcome]:
        """The outcome of each trial, for the rows in use. Slow ones share the cores."""
        pieces = self._pieces()
        tasks = [(changes, rows) for changes in trials for rows in pieces]
        parts = []
        for part in (mapped if self.is_slow else map)(self._outcome, tasks):
            parts.append(part)
            self._count_piece()
        return [_merged(parts[of_trial]) for of_trial in chunks(len(parts), len(pieces))]

    def first_failure(self, outcome: Outcome) -> str:
        row, error = min(outcome.errors.items())
        return f"line {self.whole.lines[row]}: {self.units.converted(str(error))}"

    def _pieces(self) -> list[Array]:
        size = 1 if self.is_slow else min(points_at_once(self.sample), _ROWS_AT_ONCE)
        return [self.rows[piece] for piece in chunks(len(self.rows), size)]

    def _leave_out(self, errors: Mapping[int, GasradError]) -> None:
        table = self.log.table
        if errors and not table.keep_going:
            by_line = {self.whole.lines[row]: error for row, error in errors.items()}
            raise bad_rows_error(table.source, by_line, self.units)
        self.reasons |= {row: self.units.converted(str(error)) for row, error in errors.items()}
        self.rows = self.rows[~np.isin(self.rows, list(errors))]
        self._require_rows()

    def _require_rows(self) -> None:
        source = self.log.table.source
        if self.reasons and not self.rows.size:
            raise self.tally().none_left(source)
        if not self.rows.size:
            raise InputError(f"{source}: no row has a reading of a measured result")

    def _rows_without_uncertainty(self) -> dict[int, GasradError]:
        problem = "is 0, so a share of it is no uncertainty; state one with its unit"
        return {
            int(self.rows[index]): InputError(f"{self.measurements[column].name} {problem}")
            for index, column in np.argwhere((self.uncertainties == 0) & ~np.isnan(self.readings))
        }

    def _first_case(self) -> Case:
        """The case at the first rows that make one."""
        while True:
            make = partial(self.log.case_at, self.whole)
            cases, errors = wherever_possible(make, self.rows[:SAMPLE])
            self._leave_out(errors)
            if cases:
                return cases[0][1]

    def _refuse_empty_results(self, outcome: Outcome) -> None:
        if not any(isinstance(error, _EmptyResultError) for error in outcome.errors.values()):
            return
        for measured, results in zip(self.measurements, outcome.results.T, strict=True):
            if np.isnan(results).all():
                cure = "name a result that it has"
                if measured.place:
                    cure += " there, within the furnace's length or the load's time"
                raise self.sample.refusal(measured.key, f"is left empty by this case; {cure}")

    def _outcome(self, task: tuple[Changes, Array]) -> Outcome:
        changes, rows = task
        done, failed = wherever_possible(partial(self._attempt, changes), rows)
        results = np.full((len(rows), len(self.measurements)), np.nan)
        reports: list[Report] = []
        for solved_rows, (values, solved_reports) in done:
            results[np.searchsorted(rows, solved_rows)] = values
            reports += solved_reports
        # Another process cannot be sent an error's `failures`.
        errors = {row: type(error)(*error.args) for row, error in failed.items()}
        for index, column in np.argwhere(np.isnan(results) & ~np.isnan(self._readings[rows])):
            problem = f"the case has no {self.measurements[column].name} here"
            errors.setdefault(int(rows[index]), _EmptyResultError(problem))
        warnings = Warnings()
        for report in reports:
            warnings.join(report.spans)
        return Outcome(results, errors, warnings.spans, tuple(_input_notices(reports)))

    def _attempt(self, changes: Changes, rows: Array) -> tuple[Array, list[Report]]:
        case = self.log.case_at(self.whole, rows)
        if changes:
            case = remake(case, {key: np.full(len(rows), changes[key]) for key in changes})
        context = self.context.with_memo()
        reports = []

        @cache
        def report_of(command: str, kind_of_rows: str) -> Report:
            reports.append(calculate(command, case, context._replace(rows=kind_of_rows)))
            return reports[-1]

        columns = [
            calculated_values(case, measured, commands, report_of)
            for measured, commands in zip(self.measurements, self._commands, strict=True)
        ]
        return np.column_stack(columns), reports


class _EmptyResultError(CalculationError):
    """A row was calculated, but lacks a result that it has a reading of."""


def _input_notices(reports: Sequence[Report]) -> Iterator[str]:
    """The notices of the first report, without the remarks, whose values differ between rows."""
    for report in reports[:1]:
        remarks = Warnings(report.spans).remarks()
        yield from (notice for notice in report.notices if notice not in remarks)


def _merged(parts: Sequence[Outcome]) -> Outcome:
    warnings = Warnings()
    for part in parts:
        warnings.join(part.spans)
    return Outcome(
        results=np.concatenate([part.results for part in parts]),
        errors={row: error for part in parts for row, error in part.errors.items()},
        spans=warnings.spans,
        notices=parts[0].notices,
    )


def _joined(pieces: Sequence[Readings]) -> Readings:
    """A log's chunks as one, with only the first of the columns that pass through."""
    lines: list[int] = []
    reasons: dict[int, str] = {}
    for piece in pieces:
        reasons |= {len(lines) + row: reason for row, reason in piece.reasons.items()}
        lines += piece.lines
    first = pieces[0]
    labels: list[tuple[str, Sequence[str]]] = [
        (title, [cell for piece in pieces for cell in piece.others[0][1]])
        for title, _ in first.others[:1]
    ]
    return Readings(
        lines=lines,
        values={
            key: np.concatenate([piece.values[key] for piece in pieces]) for key in first.values
        },
        others=labels,
        reasons=reasons,
        measured={
            name: np.concatenate([piece.measured[name] for piece in pieces])
            for name in first.measured
        },
    )
