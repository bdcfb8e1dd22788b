"""Delivers a calculation's results: its files, its plot, its tables and its warnings."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import cast

from gasrad_cli.errors import StrictError
from gasrad_cli.reports import files, plots
from gasrad_cli.reports.files.atomic import writing
from gasrad_cli.reports.files.text_formats import CsvFormat, Format, JsonFormat, Written
from gasrad_cli.reports.report import Report, Table
from gasrad_cli.reports.tables.console import make_console
from gasrad_cli.reports.tables.screen import render_screen
from gasrad_cli.reports.tables.terminal import render
from gasrad_cli.runs.delivery.messages import show, tell, warn
from gasrad_cli.runs.delivery.output import Form, Output, is_unwatched

_Reports = Callable[[], Sequence[Report]]
_Warnings = Callable[[], Sequence[str]]


def deliver(
    tables: Iterable[Table | Written],
    reports: _Reports,
    warnings: _Warnings,
    output: Output,
    prefixes: Sequence[str] = ("",),
    vtk: str | None = None,
    form: Form = Form.TABLES,
) -> None:
    """Write the tables as they come, and then show the reports and the warnings.

    Rows may come as CSV already, if `takes_only_csv`. Each report's notes start with its prefix.
    """
    _write_files(tables, reports, warnings, output, vtk)
    if is_unwatched(output):
        warn(warnings())
        for prefix, report in zip(prefixes, reports(), strict=True):
            tell(f"note: {prefix}{notice}" for notice in report.notices)
        return
    try:
        show("\n".join(_as_text(report, form, output.all_rows, warnings()) for report in reports()))
    finally:
        warn(warnings())


def _as_text(report: Report, form: Form, all_rows: bool, warnings: Sequence[str]) -> str:
    console = make_console()
    if form is Form.SCREEN and report.answer is not None:
        return render_screen(report, report.answer, console, warnings)
    return render(report, console, all_rows, details=form is Form.DETAILS)


def refuse_warnings(lines: Sequence[str]) -> None:
    """Stop at any warning, as `--strict` does before a result is written."""
    if lines:
        warn(lines)
        raise StrictError("a range warning under --strict, so no result was written")


def _write_files(
    tables: Iterable[Table | Written],
    reports: _Reports,
    warnings: _Warnings,
    output: Output,
    vtk: str | None,
) -> None:
    formats = _formats(output, reports)
    names = list(formats)
    if vtk:
        names.append(vtk)
    if output.plot:
        names.append(output.plot)
    with writing(names) as drafts:
        table_drafts = list(zip(drafts, formats.values(), strict=False))
        for table in tables:
            # The rest is calculated only for its warnings.
            if output.strict and warnings():
                continue
            for draft, file_format in table_drafts:
                for content in file_format.rows(cast("Table", table)):
                    draft.write(content)
        if output.strict:
            refuse_warnings(warnings())
        for draft, file_format in table_drafts:
            for content in file_format.end():
                draft.write(content)
        if vtk:
            for content in files.vtk.contents(vtk, reports()[0].elements):
                drafts[len(formats)].write(content)
        if output.plot:
            picture = _picture(reports()[0], output.plot, output.plot_column)
            drafts[-1].write(picture.content)
            tell(f"note: {note}" for note in picture.notes)


def _formats(output: Output, reports: _Reports) -> dict[str, Format]:
    """The format of each file of rows, by the file's name."""
    formats: dict[str, Format] = {}
    if output.csv:
        formats[output.csv] = CsvFormat()
    if output.json:
        formats[output.json] = JsonFormat()
    if output.xlsx:
        formats[output.xlsx] = files.workbook.XlsxFormat(reports)
    return formats


def _picture(report: Report, file_name: str, columns: str | None) -> plots.picture.Picture:
    if columns is not None:
        names = [name.strip() for name in columns.split(",")]
        report = plots.picture.with_results(report, names)
    return plots.picture.draw(report, plots.picture.plot_format(file_name))
