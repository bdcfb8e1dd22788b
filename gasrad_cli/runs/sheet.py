"""`gasrad report`: runs all that a case supports, and gathers it on one sheet."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gasrad_cli.analyses.equations import equations_of
from gasrad_cli.analyses.sketches import sketches_of
from gasrad_cli.calculations import SENSITIVITY
from gasrad_cli.cases import sections
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.reader import SAMPLE, at_points, case_units, read_case
from gasrad_cli.errors import InputError
from gasrad_cli.formats.encoding import LEGACY_ERRORS, detect_encoding
from gasrad_cli.reports.files.atomic import is_standard_output, writing
from gasrad_cli.reports.report import Report, Spans
from gasrad_cli.reports.sheet.page import Sheet, render_sheet
from gasrad_cli.runs.delivery.deliver import refuse_warnings
from gasrad_cli.runs.delivery.messages import show_line, warn
from gasrad_cli.runs.delivery.output import chosen_units, protect_inputs
from gasrad_cli.runs.delivery.progress import watching
from gasrad_cli.runs.dispatch import calculate, commands_of_the_state, usual_commands
from gasrad_cli.runs.studies.sensitivity.ranking import TRIAL_WARNING
from gasrad_cli.runs.tables.cases import CaseStream
from gasrad_cli.tabulation.variants import Context
from gasrad_cli.tabulation.warnings import Warnings

# The share of a sheet's time that all but its sensitivity takes.
_ANSWER_SHARE = 0.1


class Request(NamedTuple):
    """What `gasrad report` is asked for."""

    out: str
    band_data: Path | None
    result: str
    surface: str
    has_sensitivity: bool
    units: str | None
    quiet: bool
    strict: bool
    encoding: str | None


def write_sheet(path: Path, flags: Mapping[str, str], request: Request) -> None:
    if not request.has_sensitivity and (request.result or request.surface):
        raise InputError("--result and --surface are for the sensitivity; leave them out")
    case = read_case(path, flags, encoding=request.encoding, most_points=SAMPLE)
    protect_inputs([request.out], case.input_files, request.band_data)
    with writing([request.out]) as (file,):
        with watching("report", request.quiet) as progress:
            context = Context(
                request.band_data, progress=progress, result=request.result, surface=request.surface
            )
            sheet = _gathered(case, flags, context, request.units, request.has_sensitivity)
        if request.strict:
            refuse_warnings(sheet.warnings)
        warn(sheet.warnings)
        file.write(render_sheet(sheet))
    if not request.quiet and not is_standard_output(request.out):
        show_line(f"Wrote {request.out}.")


def sheet_of(case: Case, flags: Mapping[str, str], context: Context) -> tuple[str, Spans]:
    """The page, and its warnings."""
    sheet = _gathered(case, flags, context, None, has_sensitivity=True)
    assert sheet.sensitivity is not None
    warnings = Warnings()
    for report in (*sheet.reports, sheet.sensitivity):
        warnings.join(report.spans)
    return render_sheet(sheet), warnings.spans


def _gathered(
    case: Case,
    flags: Mapping[str, str],
    context: Context,
    system: str | None,
    has_sensitivity: bool,
) -> Sheet:
    if not Path(case.source).is_file():
        raise InputError(f"{case.source}: a sheet quotes its case, so that must be a file")
    context = context.with_memo()
    units = chosen_units(system, case_units(case.origin, case.sweep))
    answer_share = _ANSWER_SHARE if has_sensitivity else 1
    answer_context = context._replace(progress=context.progress.part(0, answer_share))
    reports = _state_reports(case, answer_context, system)
    warnings = [line for report in reports for line in report.warnings]
    first_point = at_points(case, np.zeros(1, dtype=int))
    sensitivity = None
    if has_sensitivity:
        context = context._replace(units=units, progress=context.progress.part(answer_share, 1))
        sensitivity = calculate(SENSITIVITY, first_point, context).in_units(units)
        warnings += [line for line in sensitivity.warnings if line.startswith(TRIAL_WARNING)]
    content = Path(case.source).read_bytes()
    return Sheet(
        reports=reports,
        sensitivity=sensitivity,
        warnings=list(dict.fromkeys(warnings)),
        sketches=sketches_of(first_point, units),
        typed=content.decode(detect_encoding(content, case.origin.encoding), LEGACY_ERRORS),
        flags=flags,
        equations=equations_of(case, reports),
        checksums=[(path.name, _checksum(path)) for path in case.input_files],
        calibration=_calibration(case),
    )


def _state_reports(case: Case, context: Context, system: str | None) -> list[Report]:
    """The report of the case's answer, and then the usual others of the same state."""
    usual = usual_commands(case)
    others = [command for command in commands_of_the_state(case) if command in usual]
    # The answer's own refusal says best why a case has none.
    commands = dict.fromkeys([case.answered_by, *others])
    streams = []
    for index, command in enumerate(commands):
        progress = context.progress.step(index, usual_steps=1)
        streams.append(CaseStream(command, case, context._replace(progress=progress), system))
    return [stream.whole_report() for stream in streams]


def _calibration(case: Case) -> list[str]:
    fields = case.origin.fields
    if not fields.has("calibrated"):
        return []
    solved_keys = [case.goal.key] if case.goal else []
    return sections.calibrated.statements(fields, varied=[*case.varied, *solved_keys])


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
