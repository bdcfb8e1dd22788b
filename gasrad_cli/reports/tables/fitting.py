"""One table as Rich's, made to fit the terminal's width."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from rich import box
from rich.cells import cell_len
from rich.table import Table as RichTable
from rich.text import Text

from gasrad_cli.reports.tables.console import LongTable, Part
from gasrad_cli.reports.tables.layout import GAP, Cells, Grid

# Rich lays out about a thousand rows a second, and keeps them all.
_MOST_ROWS_FOR_RICH = 1000
# Up to this many rows, a table too wide for the terminal is turned on its side rather than split.
ROWS_ON_SIDE = 4


def _plain_table() -> RichTable:
    return RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))


def wrapped(phrases: list[str], width: int) -> Text:
    """The phrases joined with commas, with lines broken only between them."""
    return Text(_filled([f"{phrase}, " for phrase in phrases], width).removesuffix(","))


def _filled(pieces: Iterable[str], width: int) -> str:
    """The pieces on as few lines as fit. Each ends with whatever separates it from the next."""
    lines = [""]
    for piece in pieces:
        if lines[-1] and cell_len((lines[-1] + piece).rstrip()) > width:
            lines.append("")
        lines[-1] += piece
    return "\n".join(line.rstrip() for line in lines)


def fitted(grid: Grid, width: int) -> list[Part]:
    """One table if it fits; else on its side, or split."""
    parts = grid.parts(width)
    is_short = len(grid.results[0].cells) <= ROWS_ON_SIDE
    if len(parts) > 1 and is_short and (sideways := _on_side(grid, width)):
        return [sideways]
    return list(map(_upright, parts))


def _on_side(grid: Grid, width: int) -> RichTable | None:
    """The table with a line for each column, if it fits so."""
    columns = grid.keys + grid.results
    names = [
        f"{column.heading} ({column.unit})" if column.unit else column.heading for column in columns
    ]
    states = list(zip(*(column.cells for column in columns), strict=True))
    needed = sum(max(map(cell_len, cells)) + GAP for cells in (names, *states)) - GAP
    if needed > width:
        return None
    table = _plain_table()
    table.show_header = False
    table.add_column(justify="left")
    for _ in states:
        table.add_column(justify="right")
    for index, row in enumerate(zip(names, *states, strict=True)):
        table.add_row(*map(Text, row), style="bold" if index < len(grid.keys) else None)
    return table


def _upright(columns: list[Cells]) -> Part:
    table = _plain_table()
    for column in columns:
        heading = _broken(column.heading, column.width)
        if column.unit:
            heading += f"\n{column.unit}"
        # Text may fold to make room; a number is never cut.
        table.add_column(
            Text(heading),
            justify="right" if column.numeric else "left",
            no_wrap=column.numeric,
            overflow="fold",
            max_width=column.width,
        )
    if len(columns[0].cells) > _MOST_ROWS_FOR_RICH:
        return _long(table, columns)
    for row in zip(*(column.cells for column in columns), strict=True):
        table.add_row(*map(Text, row))
    return table


def _long(heading: RichTable, columns: list[Cells]) -> LongTable:
    """The rows padded here, under a heading of Rich's that is made to match them."""
    padded_columns = []
    for rich_column, column in zip(heading.columns, columns, strict=True):
        width = column.width
        if not column.numeric:
            width = max(width, *map(cell_len, set(column.cells)))
        pad = partial(_padded, width, column.numeric)
        rich_column.max_width = width
        # Older releases of Rich make a first column wider than the `width` that it is given.
        lines = str(rich_column.header).split("\n")
        rich_column.header = Text("\n".join(map(pad, lines)))
        padded_columns.append(map(pad, column.cells))
    rows = map((" " * GAP).join, zip(*padded_columns, strict=True))
    return LongTable(heading, "\n".join(rows))


def _padded(width: int, is_numeric: bool, cell: str) -> str:
    return cell.rjust(width) if is_numeric else cell + " " * (width - cell_len(cell))


def _broken(heading: str, width: int) -> str:
    """The heading on as few lines as fit, broken at spaces and after dots."""
    return _filled(heading.replace(".", ".\0").replace(" ", " \0").split("\0"), width)
