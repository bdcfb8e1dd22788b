"""Runs one case of a batch, each command into its own file.

A small case pauses between its steps, so that its neighbours can take the same step: see `lot`.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeAlias

from gasrad_cli import runs
from gasrad_cli.calculations import ANY_CALCULATION, CALCULATIONS, SHEET, USUAL, Calculation
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.reader import SAMPLE, assembled, case_units, read_origin
from gasrad_cli.errors import GasradError, StrictError
from gasrad_cli.reports.files.atomic import refuse_overwrites, writing
from gasrad_cli.reports.files.text_formats import CsvFormat
from gasrad_cli.reports.report import Report, Table
from gasrad_cli.runs.batch.job import Job, clash_error
from gasrad_cli.runs.batch.result_files import make_folder, remove_result
from gasrad_cli.runs.batch.summary import Outcome, case_headlines, report_headlines
from gasrad_cli.runs.dispatch import calculate, is_slow, usual_commands
from gasrad_cli.runs.tables.sweeps import reports_of, tables_of
from gasrad_cli.tabulation.variants import Context
from gasrad_cli.tabulation.warnings import BAR, Warnings
from gasrad_cli.units.labels import Units

# Each `next` takes a case one step on, and the last returns how it went.
Steps: TypeAlias = "Generator[None, None, Outcome]"


def case_steps(job: Job, clashing: frozenset[Path], case_name: Path) -> Steps:
    """Run a case's commands. No error stops the batch, even if the fault is this program's."""
    path = job.folder / case_name
    try:
        if case_name in clashing:
            raise clash_error(path)
        origin = read_origin(path, job.flags, calculation_to_read_for(job), job.encoding)
        yield
        case = assembled(origin, SAMPLE)
        commands = job.commands or usual_commands(case)
        is_small = is_small_case(case, commands)
        if is_small:
            yield
        _prepare_folder(job, case_name, commands, case)
    except Exception as error:
        remove_results(job, case_name, job.commands or USUAL)
        return Outcome(case_name, "failed", _message(path, error), exit_code=GasradError.exit_code)
    writer = ResultWriter(job, case_name, case)
    errors: dict[str, Exception] = {}
    for command in commands:
        try:
            if is_small:
                yield from writer.write_in_steps(command)
            else:
                writer.write(command)
        except Exception as error:
            errors[command] = error
            remove_results(job, case_name, [command])
    if is_small:
        yield
    if not job.commands:
        remove_results(job, case_name, set(USUAL) - set(commands))
    if not errors:
        return writer.outcome(commands)
    messages = dict.fromkeys(_message(path, error) for error in errors.values())
    is_strict = all(isinstance(error, StrictError) for error in errors.values())
    return Outcome(
        case_name=case_name,
        status="failed",
        message=BAR.join(messages),
        commands=tuple(command for command in commands if command not in errors),
        exit_code=StrictError.exit_code if is_strict else GasradError.exit_code,
    )


def calculation_to_read_for(job: Job) -> Calculation:
    """That whose needs a case must meet to be read at all."""
    if not job.commands:
        return ANY_CALCULATION
    first = CALCULATIONS.get(job.commands[0], ANY_CALCULATION)
    # What only the first command lacks must not fail the others.
    return first._replace(needs=()) if len(job.commands) > 1 else first


def _prepare_folder(job: Job, case_name: Path, commands: Sequence[str], case: Case) -> None:
    # The case file itself cannot have a result's name, but a table that it names may.
    if len(case.input_files) > 1:
        paths = [str(job.result_path(case_name, command)) for command in commands]
        refuse_overwrites([*paths, str(job.summary_path)], case.input_files)
    make_folder(job.out / case_name.parent)


def is_small_case(case: Case, commands: Sequence[str]) -> bool:
    """Whether it is done in a moment, and takes little memory while it waits."""
    if case.sweep.size > 1 or len(case.input_files) > 1 or case.has_interior:
        return False
    return not any(command == SHEET or is_slow(command, case) for command in commands)


def remove_results(job: Job, case_name: Path, commands: Iterable[str]) -> None:
    """So that no earlier result of these commands is taken for a current one."""
    for command in commands:
        remove_result(job.result_path(case_name, command))


def _message(path: Path, error: Exception) -> str:
    if isinstance(error, GasradError):
        return BAR.join(error.args)
    return f"{path}: internal error: {error!r}"


class ResultWriter:
    """Writes a case's result files, and gathers what the summary says of them."""

    def __init__(self, job: Job, case_name: Path, case: Case) -> None:
        self._job = job
        self._case_name = case_name
        self._case = case
        self._context = Context(job.band_data).with_memo()
        self._warnings = Warnings()
        self._notices: dict[str, None] = {}
        self._headlines_by_command: dict[str, dict[str, float]] = {}

    def write(self, command: str) -> None:
        """Write a result of any size, each piece as soon as it is calculated."""
        warnings = Warnings()
        if command == SHEET:
            contents = self._sheet(warnings)
        else:
            pieces = tables_of(reports_of(command, self._case, self._context))
            contents = self._csv(pieces, warnings)
        self._save(command, contents, warnings)

    def write_in_steps(self, command: str) -> Iterator[None]:
        """Write the table of a case of one point, with a pause before each step."""
        warnings = Warnings()
        yield
        report = calculate(command, self._case, self._context)
        yield
        contents = list(self._csv([(report, report.table)], warnings))
        yield
        self._save(command, contents, warnings)

    def write_report(self, report: Report, command: str) -> None:
        """Write the table of a report that was calculated elsewhere."""
        warnings = Warnings()
        self._save(command, self._csv([(report, report.table)], warnings), warnings)

    def _sheet(self, warnings: Warnings) -> Iterator[str | bytes]:
        page, spans = runs.sheet.sheet_of(self._case, self._job.flags, self._context)
        warnings.join(spans)
        yield page

    def _csv(
        self, pieces: Iterable[tuple[Report, Table]], warnings: Warnings
    ) -> Iterator[str | bytes]:
        csv = CsvFormat()
        for report, table in pieces:
            self._note(report)
            warnings.join(report.spans)
            yield from csv.rows(table)

    def _save(self, command: str, contents: Iterable[str | bytes], warnings: Warnings) -> None:
        """The `warnings` are whole only once the `contents` have all been taken."""
        with writing([str(self._job.result_path(self._case_name, command))]) as (draft,):
            for content in contents:
                draft.write(content)
            if self._job.strict and warnings.lines():
                raise StrictError(f"{self._case.source}: {BAR.join(warnings.lines())}")
        self._warnings.join(warnings.spans)

    def _note(self, report: Report) -> None:
        self._headlines_by_command.setdefault(report.command, report_headlines(report))
        # A remark is told once for all pieces, with the warnings.
        remarks = Warnings(report.spans).remarks()
        self._notices |= dict.fromkeys(text for text in report.notices if text not in remarks)

    def outcome(self, commands: tuple[str, ...]) -> Outcome:
        """That of a case whose commands have all been written."""
        case = self._case
        warnings = self._warnings.lines()
        return Outcome(
            case_name=self._case_name,
            status="warning" if warnings else "ok",
            message=BAR.join([*warnings, *self._notices, *self._warnings.remarks()]),
            title=case.name,
            commands=commands,
            points=case.sweep.size,
            headlines=case_headlines(case, self._headlines_by_command),
            units=case_units(case.origin, case.sweep) if warnings else Units(),
        )
