"""A report in short, for one screen: its answer, what it rests on, and any table that fits."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np
from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from gasrad_cli.arrays import take
from gasrad_cli.reports.report import POINT, Report
from gasrad_cli.reports.tables.console import Part, captured
from gasrad_cli.reports.tables.fitting import ROWS_ON_SIDE, wrapped
from gasrad_cli.reports.tables.layout import Grid, assumptions, grids
from gasrad_cli.reports.tables.terminal import answer_lines, note_parts, table_parts, title

# Of 24, the next prompt takes one. It is not the terminal's own height, so that output repeats.
_LINES = 23
# However long the notices, a sweep may have this many rows.
_LEAST_ROWS = 7
_POINTER = "For every table and assumption, add --details."


def render_screen(report: Report, answer: Report, console: Console, warnings: Sequence[str]) -> str:
    """The short form. It leaves room for the warnings, and never drops a notice to fit."""
    width = console.width
    head = [title(report)]
    basis = [wrapped(_basis(answer), width)] if assumptions(answer) else []
    notes = note_parts([*answer.notes, *report.notices])
    pointer = _POINTER
    room = _LINES - _height(console, [*head, Text(), *basis, *notes, Text(pointer)])
    room -= sum(math.ceil(cell_len(f"warning: {line}") / width) for line in warnings)
    if answer.rows == 1:
        body: list[Part] = [Text(), *answer_lines(answer)]
        for grid in _ranked_tables(report):
            longer = [*body, *table_parts(grid, width)]
            if not grid.summarised and _height(console, longer) <= room:
                body = longer
    else:
        most_rows = _rows_with_room(answer, console, room)
        if answer.rows > most_rows:
            # More rows are worth more than the assumptions.
            most_rows = _rows_with_room(answer, console, room + _height(console, basis))
            basis = []
        if answer.rows > most_rows:
            pointer = f"A summary of {round(answer.rows * answer.abridged)} rows. {_POINTER}"
        body = table_parts(_states_table(answer, width, most_rows), width)
    return captured(console, [*head, *body, Text(), *basis, *notes, Text(pointer)])


def _basis(answer: Report) -> list[str]:
    """The assumptions, as the phrases of a sentence."""
    phrases = assumptions(answer)
    phrases[0] = f"For {phrases[0]}"
    phrases[-1] += "."
    return phrases


def _height(console: Console, parts: Sequence[Part]) -> int:
    return captured(console, parts).count("\n")


def _rows_with_room(answer: Report, console: Console, room: int) -> int:
    """How many of the states fit under their heading in so many lines."""
    if not answer.axes:
        # Models and methods have no order, so that some of them say nothing of the rest.
        return answer.rows
    grid = _states_table(answer, console.width, _LINES)
    heading = _height(console, table_parts(grid, console.width)) - len(grid.results[0].cells)
    return max(room - heading, _LEAST_ROWS)


def _states_table(answer: Report, width: int, most_rows: int) -> Grid:
    """As many figures as fit side by side. Too long a sweep of one key is shown at even steps."""
    is_one_curve = len(answer.axes) == 1 and answer.axes[0] in answer.varied
    is_one_curve &= len(np.unique(answer.extras[POINT])) == answer.rows
    if is_one_curve and answer.rows > most_rows:
        step = math.ceil((answer.rows - 1) / (most_rows - 1))
        rows = np.append(np.arange(0, answer.rows - 1, step), answer.rows - 1)
        answer = answer._replace(
            table=take(answer.table, rows), extras=take(answer.extras, rows), abridged=1
        )
    (grid,) = grids(answer, most_rows, is_summary=True)
    if answer.rows <= ROWS_ON_SIDE:
        return grid
    return grid._replace(results=grid.parts(width)[0][len(grid.keys) :])


def _ranked_tables(report: Report) -> Iterator[Grid]:
    """The tables that may follow the answer, the most wanted first."""
    ranked = [
        (view.screen_rank, part._replace(views=(view,), annexes=()))
        for part in (report, *report.annexes)
        for view in part.views
        if view.screen_rank is not None
    ]
    for _, part in sorted(ranked, key=lambda entry: entry[0]):
        yield from grids(part, _LINES)
