"""A report as Rich tables that fit the terminal's width."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from functools import partial

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from gasrad_cli.reports.report import (
    Report,
)
from gasrad_cli.reports.tables.console import LongTable, Part, captured
from gasrad_cli.reports.tables.layout import GAP, Cells, Grid, assumptions, grids
from gasrad_cli.text import printable

MOST_ROWS_ON_TERMINAL, MOST_ROWS_PIPED = 120, 1000
_ROWS_FOR_RICH = 1000
# Up to this many rows, a table too wide for the terminal is turned on its side rather than split.
_ROWS_ON_SIDE = 4


def _plain_table() -> RichTable:
    return RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))


def render(report: Report, console: Console, all_rows: bool = False) -> str:
    parts: list[Part] = [
        Text(f"{printable(report.case)}: {report.command}", style="bold"),
        _wrapped(assumptions(report), console.width),
    ]
    most = MOST_ROWS_ON_TERMINAL if sys.stdout.isatty() else MOST_ROWS_PIPED
    is_summary, most = (
        bool(report.summary and report.axes) and not all_rows,
        max(own.rows for own in (report, *report.annexes)) if all_rows else most,
    )
    for grid in grids(report, most, is_summary):
        for number, part in enumerate(_fitted(grid, console.width)):
            parts += [
                Text(),
                *[Text(grid.title, style="bold")] * bool(grid.title and not number),
                part,
            ]
        if grid.summarised:
            cure = "--csv FILE" if all_rows else "--csv FILE, or --all-rows"
            parts.append(Text(f"A summary of {grid.summarised} rows. For every row use {cure}."))
    rest = ["For the other tables use --all-rows."] * is_summary
    notes = [Text(printable(note)) for note in (*rest, *report.notes, *report.notices)]
    return captured(console, [*parts, *[Text()] * bool(notes), *notes])


def _wrapped(parts: list[str], width: int) -> Text:
    """Join with commas, breaking lines only between parts."""
    return Text(_filled([f"{part}, " for part in parts], width).removesuffix(","))


def _filled(pieces: Iterable[str], width: int) -> str:
    """The pieces on as few lines as fit. Each ends with whatever separates it from the next."""
    lines = [""]
    for piece in pieces:
        if lines[-1] and cell_len((lines[-1] + piece).rstrip()) > width:
            lines.append("")
        lines[-1] += piece
    return "\n".join(line.rstrip() for line in lines)


def _fitted(grid: Grid, width: int) -> list[Part]:
    """One table if it fits; else on its side, or split."""
    parts, is_short = grid.parts(width), len(grid.results[0].cells) <= _ROWS_ON_SIDE
    if len(parts) > 1 and is_short and (sideways := _on_side(grid.keys, grid.results, width)):
        return [sideways]
    return list(map(_rich, parts))


def _on_side(keys: list[Cells], results: list[Cells], width: int) -> RichTable | None:
    names = [f"{c.heading} ({c.unit})" if c.unit else c.heading for c in keys + results]
    states = list(zip(*(column.cells for column in keys + results), strict=True))
    if sum(max(map(cell_len, cells)) + GAP for cells in (names, *states)) > width + GAP:
        return None
    table = _plain_table()
    table.show_header = False
    for index in range(len(states) + 1):
        table.add_column(justify="right" if index else "left")
    for index, row in enumerate(zip(names, *states, strict=True)):
        table.add_row(*map(Text, row), style="bold" if index < len(keys) else None)
    return table


def _rich(columns: list[Cells]) -> Part:
    table = _plain_table()
    for column in columns:
        heading = _broken(column.heading, column.width) + (
            f"\n{column.unit}" if column.unit else ""
        )
        # Text may fold to make room; a number is never cut.
        table.add_column(
            Text(heading),
            justify="right" if column.numeric else "left",
            no_wrap=column.numeric,
            overflow="fold",
            max_width=column.width,
        )
    if len(columns[0].cells) > _ROWS_FOR_RICH:
        return _long(table, columns)
    for row in zip(*(column.cells for column in columns), strict=True):
        table.add_row(*map(Text, row))
    return table


def _long(heading: RichTable, columns: list[Cells]) -> LongTable:
    """Rich lays out about a thousand rows a second, and keeps them all."""
    padded = []
    for own, column in zip(heading.columns, columns, strict=True):
        own.max_width = width = max(
            [column.width, *map(cell_len, () if column.numeric else set(column.cells))]
        )
        # Older releases of Rich make a first column wider than the `width` that it is given.
        lines = str(own.header).split("\n")
        own.header = Text("\n".join(_padded(width, column.numeric, line) for line in lines))
        padded.append(map(partial(_padded, width, column.numeric), column.cells))
    return LongTable(heading, "\n".join(map("  ".join, zip(*padded, strict=True))))


def _padded(width: int, is_numeric: bool, cell: str) -> str:
    return cell.rjust(width) if is_numeric else cell + " " * (width - cell_len(cell))


def _broken(heading: str, width: int) -> str:
    """The heading on as few lines as fit, broken at spaces and after dots."""
    return _filled(heading.replace(".", ".\0").replace(" ", " \0").split("\0"), width)
