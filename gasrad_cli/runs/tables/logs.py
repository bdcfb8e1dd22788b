"""A calculation of a whole case for each row of a log, piece by piece."""

from __future__ import annotations

import zipfile
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Protocol

import numpy as np

from gasrad_cli import runs
from gasrad_cli.analyses.answer import with_answer
from gasrad_cli.arrays import Array, chunks
from gasrad_cli.calculations import CALCULATIONS, RUN
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.reader import SAMPLE, case_units, read_origin
from gasrad_cli.cases.sections.outline import face_count
from gasrad_cli.cases.tables.log import Log, Readings, open_log
from gasrad_cli.errors import GasradError, InputError
from gasrad_cli.formats.decimal_mark import DECIMAL_MARKS
from gasrad_cli.formats.findings import KEEP_GOING, MOST_FAULTS
from gasrad_cli.formats.table_file import TableFile
from gasrad_cli.reports.report import POINT, TEXT, Caveat, Column, Report, Table, declare
from gasrad_cli.runs.delivery.deliver import deliver
from gasrad_cli.runs.delivery.output import (
    Output,
    check_outputs,
    chosen_form,
    chosen_units,
    is_unwatched,
)
from gasrad_cli.runs.delivery.progress import watching
from gasrad_cli.runs.dispatch import calculate, is_slow
from gasrad_cli.runs.failing_points import wherever_possible
from gasrad_cli.runs.tables.digest import Digest
from gasrad_cli.runs.tables.rows import Tally, in_order, with_others
from gasrad_cli.runs.tables.sweeps import no_rows, with_columns_of
from gasrad_cli.tabulation.columns import column_name
from gasrad_cli.tabulation.progress import Progress
from gasrad_cli.tabulation.variants import Context
from gasrad_cli.text import printable, shown
from gasrad_cli.units.labels import Units
from gasrad_cli.units.quantities import COUNT

_POINTS_AT_ONCE = 4096
_VIEW_FACTORS_AT_ONCE = 1_000_000
_BYTES_AT_ONCE = 1 << 20
_LINE = Column("line of the log", COUNT, "line", "")


class LogOptions(Protocol):
    """The flags that say how a log is read."""

    @property
    def states(self) -> Path | None: ...
    @property
    def column(self) -> Sequence[str] | None: ...
    @property
    def sheet(self) -> str | None: ...
    @property
    def decimal(self) -> str | None: ...
    @property
    def keep_going(self) -> bool: ...


def _tags(mappings: Sequence[str]) -> dict[str, str]:
    """The title that each `--column` gives to a tag."""
    tags: dict[str, str] = {}
    for mapping in mappings:
        tag, _, title = (part.strip() for part in mapping.rpartition("="))
        if not tag or not title:
            raise InputError(
                f"--column is {shown(mapping)}; write it as 'TI-101=gas.temperature (°C)'"
            )
        if tag in tags:
            raise InputError(f"--column maps {shown(tag)} twice; keep one")
        tags[tag] = title
    return tags


def decimal_mark(name: str | None) -> str:
    """The mark that `--decimal` names; empty without that flag."""
    if name is None:
        return ""
    if name.lower() not in DECIMAL_MARKS:
        raise InputError(f"--decimal is {shown(name)}; it must be point or comma")
    return DECIMAL_MARKS[name.lower()]


def log_file(options: LogOptions, encoding: str | None) -> TableFile:
    return TableFile(
        path=options.states or Path(),
        encoding=encoding,
        sheet=options.sheet,
        tags=_tags(options.column or ()),
        keep_going=options.keep_going,
        decimal_mark=decimal_mark(options.decimal),
    )


def run_on_log(
    command: str,
    paths: Sequence[Path] | None,
    options: LogOptions,
    flags: Mapping[str, str],
    output: Output,
    band_data: Path | None,
    rows: str = "",
    details: bool = False,
) -> None:
    form = chosen_form(command, output, details)
    file = log_file(options, output.encoding)
    if not paths and command == "emissivity":
        runs.tables.states.run_on_states(file, flags, output, band_data)
        return
    if not paths and command == RUN:
        raise InputError(
            "`gasrad run --states` needs a case file; give one, or use `gasrad emissivity` or "
            "`gasrad wall` for a table of states"
        )
    if len(paths or ()) > 1:
        raise InputError("--states drives one case; give one case file")
    origin = read_origin(paths[0] if paths else None, flags, CALCULATIONS[command], output.encoding)
    with open_log(file, origin) as log:
        check_outputs(output, [file.protected, *(paths or ())], band_data)
        stream = LogStream(command, log, output, Context(band_data, rows), _line_count(file))
        deliver(stream.tables(), lambda: [stream.report()], stream.warnings, output, form=form)


def _line_count(file: TableFile) -> int:
    """For the progress alone; 0 for a workbook, or for what can be read only once."""
    path = file.protected
    if path.parts[:2] == ("/", "dev") or not path.is_file() or zipfile.is_zipfile(path):
        return 0
    with path.open("rb") as stream:
        return sum(block.count(b"\n") for block in iter(partial(stream.read, _BYTES_AT_ONCE), b""))


def bad_rows_error(source: str, by_line: Mapping[int, GasradError], units: Units) -> GasradError:
    """The errors of the first rows that cannot be calculated, as one."""
    lines = sorted(by_line)[:MOST_FAULTS]
    messages = [
        f"{source}:{line}: {units.converted(str(by_line[line]))}{KEEP_GOING}" for line in lines
    ]
    if len(by_line) > len(lines):
        messages.append(f"{source}: and more bad rows")
    error_class = type(by_line[lines[0]])
    return error_class(*messages)


class LogStream:
    """A log's results. Points count through the case's sweep within each row of the log."""

    def __init__(
        self, command: str, log: Log, output: Output, context: Context, line_count: int
    ) -> None:
        self.command = command
        self.log = log
        self.output = output
        self.context = context
        self.line_count = line_count
        self._is_slow: bool | None = None
        # Of any rows, since it only says what kind of furnace this is.
        self._sample: Case | None = None
        self.units = chosen_units(output.units, case_units(log.origin, log.sweep))
        self.digest = Digest(output.all_rows)
        self.tally = Tally()
        self._blank_table: Table = {}

    def tables(self) -> Iterator[Table]:
        """Bad rows at the start wait for a good one, which shows what the columns are."""
        waiting: list[tuple[Readings, Array, Table]] = []
        with watching(self.command, is_unwatched(self.output)) as progress:
            for readings in self.log.chunks():
                self._learn_pace(readings)
                rows_at_once = self._points_at_once() // self.log.sweep.size
                for rows in chunks(len(readings.lines), rows_at_once):
                    rows_progress = self._progress_of(progress, readings, rows)
                    waiting.append((readings, *self._calculate(readings, rows, rows_progress)))
                    rows_progress.reach(1)
                    while waiting and self._blank_table:
                        yield self._completed(*waiting.pop(0))
        if waiting:
            raise self.tally.none_left(self.log.table.source)

    def _learn_pace(self, readings: Readings) -> None:
        """The first rows that make a case show whether it must be solved a point at a time."""
        if self._is_slow is not None:
            return
        good_rows = [row for row in range(len(readings.lines)) if row not in readings.reasons]
        points = np.array(good_rows[:_POINTS_AT_ONCE], dtype=int) * self.log.sweep.size
        for some in chunks(len(points), SAMPLE):
            cases, _ = wherever_possible(partial(self.log.case_at, readings), points[some])
            if cases:
                self._is_slow = is_slow(self.command, cases[0][1])
                return

    def _points_at_once(self) -> int:
        if self._is_slow:
            return 1
        faces = face_count(self.log.origin.fields)
        return min(_POINTS_AT_ONCE, _VIEW_FACTORS_AT_ONCE // faces**2)

    def _progress_of(self, whole: Progress, readings: Readings, rows: slice) -> Progress:
        """Of a log of unknown length, the rows that have been read are taken for all."""
        last_line = max(self.line_count, readings.lines[-1])
        start = (readings.lines[rows.start] - 1) / last_line
        return whole.part(start, readings.lines[rows.stop - 1] / last_line)

    def _completed(self, readings: Readings, rows: Array, table: Table) -> Table:
        """The table with every column of the results, and those that pass through."""
        return with_others(with_columns_of(self._blank_table, table), readings.others, rows)

    def _calculate(
        self, readings: Readings, rows: slice, progress: Progress
    ) -> tuple[Array, Table]:
        """The row of the log that each result is of, and the results."""
        sweep_size = self.log.sweep.size
        bad_rows = [row for row in range(rows.start, rows.stop) if row in readings.reasons]
        points = np.arange(rows.start * sweep_size, rows.stop * sweep_size)
        good_points = points[~np.isin(points // sweep_size, bad_rows)]
        solved, errors = wherever_possible(
            partial(self._attempt, readings, progress), good_points, self._points_at_once()
        )
        if errors and not self.log.table.keep_going:
            by_line = {readings.lines[point // sweep_size]: errors[point] for point in errors}
            raise bad_rows_error(self.log.table.source, by_line, self.units)
        parts = []
        for solved_points, report in solved:
            result_points = solved_points[report.extras[POINT].astype(int)]
            self._blank_table = self._blank_table or no_rows(report.table)
            self.digest.add(self._labelled(report, readings, result_points // sweep_size))
            parts.append((result_points, report.table))
        reasons = {row * sweep_size: readings.reasons[row] for row in bad_rows}
        reasons |= {point: str(error) for point, error in errors.items()}
        self.tally.add(
            readings.lines[rows],
            {point // sweep_size - rows.start: reason for point, reason in reasons.items()},
        )
        result_points, table = in_order(parts, reasons)
        return result_points // sweep_size, table

    def _attempt(self, readings: Readings, progress: Progress, points: Array) -> Report:
        case = self.log.case_at(readings, points)
        if not self._blank_table:
            self._sample = case
            check_outputs(self.output, case.input_files, self.context.band_data)
        return calculate(self.command, case, self.context._replace(progress=progress))

    def _labelled(self, report: Report, readings: Readings, rows: Array) -> Report:
        """For people, a row is known by its line and by the first column that passes through."""
        labels = {_LINE.name: np.array(readings.lines, dtype=float)[rows]}
        columns = [_LINE]
        logged = set(map(column_name, readings.values))
        for title, cells in readings.others[:1]:
            columns.append(Column(f"{title} of the log", TEXT, printable(title), ""))
            labels[columns[-1].name] = np.array(cells, dtype=object)[rows]
        return report._replace(
            extras=report.extras | labels,
            declared={**report.declared, **declare(*columns)},
            inputs=(*labels, *report.inputs),
            axes=(_LINE.name, *report.axes),
            varied=tuple(name for name in report.varied if name not in logged),
        )

    def warnings(self) -> list[str]:
        result_warnings = map(self.units.restated, self.digest.warnings.lines())
        return [*self.log.table.warnings, *result_warnings, *self.tally.warnings()]

    def report(self) -> Report:
        report = self.digest.report()
        notes = (*report.notes, *map(Caveat, self.tally.notes()))
        notices = (*self.log.notes(), *report.notices)
        report = report._replace(notes=notes, notices=notices)
        if self._sample is not None and self.context.rows.lower() in ("", "surfaces"):
            report = with_answer(report, self._sample)
        return report.in_units(self.units)
