"""A report as Rich tables that fit the terminal's width."""

from __future__ import annotations

import sys

from rich.console import Console
from rich.text import Text

from gasrad_cli.reports.report import Report
from gasrad_cli.reports.tables.console import Part, captured
from gasrad_cli.reports.tables.fitting import fitted, wrapped
from gasrad_cli.reports.tables.layout import assumptions, grids
from gasrad_cli.text import printable

_MOST_ROWS_ON_TERMINAL = 120
_MOST_ROWS_PIPED = 1000


def render(report: Report, console: Console, all_rows: bool = False) -> str:
    """The report's title, assumptions, tables and notes."""
    parts: list[Part] = [
        Text(f"{printable(report.case)}: {report.command}", style="bold"),
        wrapped(assumptions(report), console.width),
    ]
    is_summary = bool(report.summary and report.axes) and not all_rows
    for grid in grids(report, _most_rows(report, all_rows), is_summary):
        for number, table in enumerate(fitted(grid, console.width)):
            parts.append(Text())
            if grid.title and number == 0:
                parts.append(Text(grid.title, style="bold"))
            parts.append(table)
        if grid.summarised:
            cure = "--csv FILE" if all_rows else "--csv FILE, or --all-rows"
            parts.append(Text(f"A summary of {grid.summarised} rows. For every row use {cure}."))
    notes = [*report.notes, *report.notices]
    if is_summary:
        notes.insert(0, "For the other tables use --all-rows.")
    if notes:
        parts.append(Text())
        parts += [Text(printable(note)) for note in notes]
    return captured(console, parts)


def _most_rows(report: Report, all_rows: bool) -> int:
    if all_rows:
        return max(part.rows for part in (report, *report.annexes))
    return _MOST_ROWS_ON_TERMINAL if sys.stdout.isatty() else _MOST_ROWS_PIPED
