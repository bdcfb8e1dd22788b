"""`gasrad report`: a case's answer and its uncertainty, gathered on one sheet."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gasrad_cli.analyses import sheet_tables
from gasrad_cli.analyses.answer import with_answer
from gasrad_cli.analyses.equations import equations_of
from gasrad_cli.analyses.leading import Figure, leading_figures, subject_of
from gasrad_cli.cases import sections
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.reader import SAMPLE, at_points, read_case
from gasrad_cli.errors import InputError, did_you_mean
from gasrad_cli.formats.encoding import LEGACY_ERRORS, detect_encoding
from gasrad_cli.reports.files.atomic import is_standard_output, writing
from gasrad_cli.reports.report import FIRST_ROW, Report, Spans
from gasrad_cli.reports.sheet.page import HeatAccount, Inputs, Sheet, render_sheet
from gasrad_cli.reports.sheet.sankey import sankey_of
from gasrad_cli.runs.delivery.deliver import refuse_warnings
from gasrad_cli.runs.delivery.messages import show_line, warn
from gasrad_cli.runs.delivery.output import protect_inputs
from gasrad_cli.runs.delivery.progress import watching
from gasrad_cli.runs.dispatch import calculate, commands_of_the_state, supported_commands
from gasrad_cli.runs.first_page import first_page_of
from gasrad_cli.runs.studies.sensitivity import Study, study
from gasrad_cli.runs.tables.cases import CaseStream
from gasrad_cli.tabulation.variants import Context
from gasrad_cli.tabulation.warnings import Warnings
from gasrad_cli.text import canonical, shown

# The share of a sheet's time that all but its sensitivity takes.
_ANSWER_SHARE = 0.1
_ALL = "all"


class Request(NamedTuple):
    """What `gasrad report` is asked for. `appended` names calculations, with commas between."""

    out: str = ""
    band_data: Path | None = None
    result: str = ""
    surface: str = ""
    has_sensitivity: bool = True
    appended: str | None = None
    units: str | None = None
    quiet: bool = False
    strict: bool = False
    encoding: str | None = None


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
            sheet, _ = _gathered(case, flags, context, request)
        if request.strict:
            refuse_warnings(sheet.first_page.warnings)
        warn(sheet.first_page.warnings)
        file.write(render_sheet(sheet))
    if not request.quiet and not is_standard_output(request.out):
        show_line(f"Wrote {request.out}.")


def sheet_of(case: Case, flags: Mapping[str, str], context: Context) -> tuple[str, Spans]:
    """The page, and its warnings."""
    sheet, reports = _gathered(case, flags, context, Request())
    warnings = Warnings()
    for report in reports:
        warnings.join(report.spans)
    return render_sheet(sheet), warnings.spans


def _gathered(
    case: Case, flags: Mapping[str, str], context: Context, request: Request
) -> tuple[Sheet, list[Report]]:
    """The sheet, and the reports whose warnings it has."""
    if not Path(case.source).is_file():
        raise InputError(f"{case.source}: a sheet quotes its case, so that must be a file")
    commands = [case.answered_by, *_appended_commands(case, request.appended)]
    answer_share = _ANSWER_SHARE if request.has_sensitivity else 1
    context = context.with_memo()
    progress = context.progress
    context = context._replace(progress=progress.part(0, answer_share))
    answer, *appendices = _whole_reports(case, commands, context, request.units)
    context = context._replace(
        units=answer.units, progress=progress.part(answer_share, answer_share)
    )

    # The details are those of one state. The memo keeps them from being solved again.
    first_point = at_points(case, np.zeros(1, dtype=int))
    first_point = first_point._replace(choices=case.choices.first())
    reports = _state_reports(first_point, answer, context)
    state = reports[0]
    figures = leading_figures(case, answer)
    trials = None
    if request.has_sensitivity:
        context = context._replace(progress=progress.part(answer_share, 1))
        trials = _trials(first_point, state, figures, context)

    recovery = next((report for report in reports if report.command == "recovery"), None)
    equations = equations_of(case, [answer, *reports, *appendices])
    notes = [note for report in reports for note in sheet_tables.in_full(report).notes]
    first_page = first_page_of(first_point, [answer, *appendices], reports, figures, trials)
    limits = [equation.assumes for equation in equations]
    limits += [note for note in notes if note not in first_page.notices]
    sheet = Sheet(
        answer=state,
        first_page=first_page,
        inputs=_inputs(case, flags),
        heat=HeatAccount(
            sankey=sankey_of(state, recovery),
            tables=sheet_tables.balance_tables(case, state),
            closure=sheet_tables.closure(state),
        ),
        pictured=[answer] if answer.axes else [one for one in reports if _has_picture(case, one)],
        results=[table for one in reports for table in sheet_tables.result_tables(case, one)],
        ranking=trials.ranking if trials else None,
        limits=list(dict.fromkeys(filter(None, limits))),
        equations=equations,
        appendices=list(map(sheet_tables.in_full, appendices)),
    )
    return sheet, [answer, *appendices, *([trials.ranking] if trials else [])]


def _appended_commands(case: Case, typed: str | None) -> list[str]:
    """The further calculations that are the case's subject, and those that are asked for."""
    supported = supported_commands(case)
    others = [command for command in commands_of_the_state(case) if command in supported]
    subjects = [command for command in ("slab", "chamber") if command != case.answered_by]
    if subject_of(case) == "enclosure" and case.surface_count == 1:
        subjects.append("wall")
    asked: list[str] = []
    for word in [] if typed is None else map(str.strip, typed.split(",")):
        if not word:
            raise InputError(f"--with lacks a name; {did_you_mean(word, [*others, _ALL])}")
        name = canonical(word, [*others, _ALL])
        if name is None and canonical(word, supported):
            problem = "which would be a second answer to this case; run it by itself"
            raise InputError(f"--with names {shown(word)}, {problem}")
        if name is None:
            cure = did_you_mean(word, [*others, _ALL])
            raise InputError(f"--with names {shown(word)}, which this case cannot give; {cure}")
        # Only some models have overlap corrections to compare.
        asked += set(others) - {"overlap"} if name == _ALL else [name]
    return [command for command in others if command in (*subjects, *asked)]


def _whole_reports(
    case: Case, commands: Sequence[str], context: Context, system: str | None
) -> list[Report]:
    """Each command's, for every point and model."""
    streams = {}
    for index, command in enumerate(dict.fromkeys(commands)):
        progress = context.progress.step(index, usual_steps=1)
        streams[command] = CaseStream(command, case, context._replace(progress=progress), system)
    reports = {command: stream.whole_report() for command, stream in streams.items()}
    return [sheet_tables.in_large_units(case, reports[command]) for command in commands]


def _state_reports(first_point: Case, answer: Report, context: Context) -> list[Report]:
    """The answer at its first state, and then the zones and the recovery that are part of it."""
    has_part = {"zones": first_point.is_zoned, "recovery": first_point.has_recovery}
    commands = dict.fromkeys([answer.command, *filter(has_part.get, has_part)])
    is_one_state = np.count_nonzero(answer.extras[FIRST_ROW]) == 1
    reports = []
    for command in commands:
        if command == answer.command and is_one_state:
            reports.append(answer)
        else:
            report = with_answer(calculate(command, first_point, context), first_point)
            reports.append(_as_shown(first_point, report, answer))
    return reports


def _as_shown(case: Case, report: Report, answer: Report) -> Report:
    return sheet_tables.in_large_units(case, report.in_units(answer.units))


def _has_picture(case: Case, report: Report) -> bool:
    """A kiln's flux is the same all round, so that its map adds nothing to its profile."""
    return bool(report.chart.kind or (report.drawing and not case.is_kiln))


def _trials(first_point: Case, state: Report, figures: Sequence[Figure], context: Context) -> Study:
    """The sensitivity; by default, of the first leading figure that `--result` could name.

    A load's is of whichever its case leaves open, its time or its core.
    """
    is_chosen = context.result or context.surface or subject_of(first_point) == "load"
    nameable = [
        figure
        for figure in figures
        if figure.column in state.table
        and (len(figure.surfaces) == 1 or (figure.pick == "last" and not figure.surfaces))
    ]
    if nameable and not is_chosen:
        context = context._replace(result=nameable[0].column, surface="".join(nameable[0].surfaces))
    trials = study(first_point, context, figures)
    return trials._replace(ranking=_as_shown(first_point, trials.ranking, state))


def _inputs(case: Case, flags: Mapping[str, str]) -> Inputs:
    content = Path(case.source).read_bytes()
    return Inputs(
        typed=content.decode(detect_encoding(content, case.origin.encoding), LEGACY_ERRORS),
        flags=flags,
        checksums=[(path.name, _checksum(path)) for path in case.input_files],
        calibration=_calibration(case),
    )


def _calibration(case: Case) -> list[str]:
    fields = case.origin.fields
    if not fields.has("calibrated"):
        return []
    solved_keys = [case.goal.key] if case.goal else []
    return sections.calibrated.statements(fields, varied=[*case.varied, *solved_keys])


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
