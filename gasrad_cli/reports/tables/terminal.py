"""A report on the terminal: its answer, and then its tables and notes."""

from __future__ import annotations

import sys
from collections.abc import Sequence

import numpy as np
from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from gasrad_cli.reports.report import Report
from gasrad_cli.reports.tables.console import Part, captured
from gasrad_cli.reports.tables.fitting import fitted, wrapped
from gasrad_cli.reports.tables.layout import GAP, Grid, assumptions, grids
from gasrad_cli.reports.tables.rounding import Rounding
from gasrad_cli.text import printable

_MOST_ROWS_ON_TERMINAL = 120
_MOST_ROWS_PIPED = 1000


def render(report: Report, console: Console, all_rows: bool = False, details: bool = False) -> str:
    """The report's title, assumptions, tables and notes.

    Its answer comes first, unless the first table starts to give it and no `details` are asked for.
    """
    parts: list[Part] = [title(report)]
    if phrases := assumptions(report):
        parts.append(wrapped(phrases, console.width))
    is_summary = bool(report.summary and report.axes) and not (all_rows or details)
    most_rows = _most_rows(report, all_rows)
    tables = list(grids(report, most_rows, is_summary))
    cure = "--csv FILE" if all_rows else "--csv FILE, or --all-rows"
    if report.verdict:
        parts += [Text(), *note_parts([report.verdict])]
    answer = report.answer
    if answer is not None and (details or not _starts_with_answer(tables, answer)):
        if answer.rows == 1:
            parts += [Text(), *answer_lines(answer)]
        else:
            tables[:0] = grids(answer, most_rows, is_summary=True)
    for grid in tables:
        parts += table_parts(grid, console.width)
        if grid.summarised:
            parts.append(Text(f"A summary of {grid.summarised} rows. For every row use {cure}."))
    notes = [*report.notes, *report.notices]
    if is_summary:
        notes.insert(0, "For the other tables use --all-rows.")
    if notes:
        parts += [Text(), *note_parts(notes)]
    return captured(console, parts)


def title(report: Report) -> Text:
    return Text(f"{printable(report.case)}: {report.command}", style="bold")


def answer_lines(answer: Report) -> list[Text]:
    """The figures of one state, each on a line with its name and its unit."""
    names = [name for name in answer.table if name not in answer.inputs]
    rounding = Rounding(answer, np.arange(1))
    labels = [answer.label(name) for name in names]
    texts = [printable(label.text) for label in labels]
    numbers = [rounding.texts([name], rounding.values(name))[0] for name in names]
    text_width = max(map(cell_len, texts)) + GAP
    number_width = max(map(len, numbers))
    return [
        Text.assemble(
            text + " " * (text_width - cell_len(text)),
            (f"{number:>{number_width}} {label.symbol}".rstrip(), "bold"),
        )
        for text, number, label in zip(texts, numbers, labels, strict=True)
    ]


def table_parts(grid: Grid, width: int) -> list[Part]:
    """The table under its title, with an empty line before each of its pieces."""
    parts: list[Part] = []
    for number, table in enumerate(fitted(grid, width)):
        parts.append(Text())
        if grid.title and number == 0:
            parts.append(Text(grid.title, style="bold"))
        parts.append(table)
    return parts


def note_parts(notes: Sequence[str]) -> list[Part]:
    return [Text(printable(note)) for note in notes]


def _starts_with_answer(tables: list[Grid], answer: Report) -> bool:
    first_figure = answer.views[0].columns[0]
    columns = [*tables[0].keys, *tables[0].results] if tables else []
    return any(column.name == first_figure for column in columns)


def _most_rows(report: Report, all_rows: bool) -> int:
    if all_rows:
        return max(part.rows for part in (report, *report.annexes))
    return _MOST_ROWS_ON_TERMINAL if sys.stdout.isatty() else _MOST_ROWS_PIPED
