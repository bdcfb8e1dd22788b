"""A calculation of one or more cases, from files or from flags, piece by piece."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from gasrad_cli import runs
from gasrad_cli.analyses.answer import with_answer
from gasrad_cli.calculations import CALCULATIONS
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.reader import SAMPLE, case_units, read_case
from gasrad_cli.errors import CalculationError, InputError
from gasrad_cli.reports.report import Report, Table, joined
from gasrad_cli.runs.delivery.deliver import deliver
from gasrad_cli.runs.delivery.output import (
    Output,
    check_outputs,
    chosen_form,
    chosen_units,
    is_unwatched,
)
from gasrad_cli.runs.delivery.progress import watching
from gasrad_cli.runs.tables.sweeps import no_rows, reports_of, with_columns_of
from gasrad_cli.tabulation.progress import Progress
from gasrad_cli.tabulation.variants import Context

if TYPE_CHECKING:
    from gasrad_cli.runs.tables.digest import Digest


def run_on_cases(
    command: str,
    paths: Sequence[Path] | None,
    flags: Mapping[str, str],
    output: Output,
    band_data: Path | None = None,
    *,
    rows: str = "",
    result: str = "",
    surface: str = "",
    vtk: str | None = None,
    details: bool = False,
) -> None:
    """Read the cases, calculate them, and deliver their rows as one table."""
    if not paths and not flags:
        raise InputError(
            f"give a case file, or the flags of one state; see `gasrad {command} --help`"
        )
    form = chosen_form(command, output, details)
    cases = _read_cases(command, paths or (None,), flags, output.encoding)
    if output.plot and len(cases) > 1:
        raise InputError("--plot draws one case; give one case file")
    if vtk is not None and (len(cases) > 1 or cases[0].sweep.size > 1):
        raise InputError("--vtk writes one furnace; give one case file, with no sweep")
    check_outputs(output, [file for case in cases for file in case.input_files], band_data, vtk)
    context = Context(band_data, rows, result=result, surface=surface, wants_elements=bool(vtk))
    prefixes = [f"{case.source}: " if len(cases) > 1 else "" for case in cases]
    streams: list[CaseStream] = []

    def reports() -> list[Report]:
        has_answer = not is_unwatched(output) and rows.lower() in ("", "surfaces")
        return [stream.report(has_answer) for stream in streams]

    def warnings() -> list[str]:
        lines = []
        for prefix, stream in zip(prefixes, streams, strict=True):
            lines += [prefix + line for line in stream.warnings()]
        return lines

    with watching(command, is_unwatched(output)) as progress:
        for index, case in enumerate(cases):
            case_context = context._replace(progress=progress.piece(index, len(cases)))
            streams.append(CaseStream(command, case, case_context, output.units, output.all_rows))
        deliver(_tables(streams, progress), reports, warnings, output, prefixes, vtk, form)


def _read_cases(
    command: str, paths: Sequence[Path | None], flags: Mapping[str, str], encoding: str | None
) -> list[Case]:
    """Read every file, so that the faults of all of them are told at once."""
    cases = []
    faults: list[str] = []
    for path in paths:
        try:
            cases.append(read_case(path, flags, CALCULATIONS[command], encoding, SAMPLE))
        except InputError as error:
            faults += error.args
    if faults:
        raise InputError(*dict.fromkeys(faults))
    return cases


def _tables(streams: Sequence[CaseStream], progress: Progress) -> Iterator[Table]:
    """Each case's pieces in turn, with the columns of all the cases."""
    blank = joined([no_rows(stream.first.table) for stream in streams])
    for stream in streams:
        for table in stream.tables():
            yield with_columns_of(blank, table)
    progress.finish()


class CaseStream:
    """A case's results in the units for people. The first piece is calculated at once."""

    def __init__(
        self, command: str, case: Case, context: Context, system: str | None, all_rows: bool = False
    ) -> None:
        self.units = chosen_units(system, case_units(case.origin, case.sweep))
        self._case = case
        self._all_rows = all_rows
        self._pieces = self._calculate(command, case, context._replace(units=self.units))
        # Only a case of several pieces needs one.
        self._digest: Digest | None = None
        self.first = next(self._pieces)

    def _calculate(self, command: str, case: Case, context: Context) -> Iterator[Report]:
        try:
            yield from reports_of(command, case, context)
        except CalculationError as error:
            error.args = tuple(map(self.units.converted, error.args))
            raise

    def tables(self) -> Iterator[Table]:
        yield self.first.table
        for report in self._pieces:
            if self._digest is None:
                self._digest = runs.tables.digest.Digest(self._all_rows)
                self._digest.add(self.first)
            self._digest.add(report)
            yield report.table

    def warnings(self) -> list[str]:
        lines = self._digest.warnings.lines() if self._digest else self.first.warnings
        return list(map(self.units.restated, lines))

    def report(self, has_answer: bool = False) -> Report:
        report = self._digest.report() if self._digest else self.first
        if has_answer:
            report = with_answer(report, self._case)
        return report.in_units(self.units)

    def whole_report(self) -> Report:
        """Calculate every piece, for a reader that wants the answer and no rows."""
        for _ in self.tables():
            pass
        return self.report(has_answer=True)
