"""Finds a CSV file's header among its first lines: the separator, the titles, and a row of units
under them.
"""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from gasrad_cli.units.quantities import QUANTITIES
from gasrad_cli.units.reading import UnitError, find_unit

_MOST_TITLES = 500
_NO_UNIT = ("", "-", "–", "1")


class Header(NamedTuple):
    """`line` is where the titles start, and `end` the header's last line.

    `units` is empty without such a row.
    """

    line: int
    end: int
    separator: str
    titles: list[str]
    units: list[str]


def find_header(head: list[str], is_known: Callable[[str], bool]) -> Header | None:
    """The first record and separator that give the most known columns."""
    best, found, is_known = 0, None, cache(is_known)
    candidates = [header for separator in ",;\t" for header in _candidates(head, separator)]
    for header in sorted(candidates, key=lambda header: header.line):
        titles = zip(
            header.titles[:_MOST_TITLES], [*header.units, *[""] * _MOST_TITLES], strict=False
        )
        known = sum(is_known(title) or is_known(with_unit(title, unit)) for title, unit in titles)
        if known > best:
            best, found = known, header
    return found


def with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def _candidates(head: list[str], separator: str) -> Iterator[Header]:
    records = list(_records(head, separator))
    for (line, end, titles), (_, below_end, below) in zip(
        records, [*records[1:], (0, 0, [])], strict=False
    ):
        while titles and not titles[-1]:
            titles = titles[:-1]
        units = _units(below)
        yield Header(line, below_end if units else end, separator, titles, units)


def _records(head: list[str], separator: str) -> Iterator[tuple[int, int, list[str]]]:
    """Each record's first and last line, and its cells.

    As in RFC 4180, quotes may hold line breaks.
    """
    start = 0
    while start < len(head):
        reader = csv.reader(head[start:], delimiter=separator, strict=True)
        try:
            cells, lines = next(reader, []), reader.line_num
        except csv.Error:
            # A caption above the table may have a stray quote.
            cells, lines = (
                next(csv.reader([head[start].rstrip("\r\n")], delimiter=separator), []),
                1,
            )
        yield (
            start + 1,
            start + lines,
            [re.sub(r"\s*[\r\n]\s*", " ", cell.strip()) for cell in cells],
        )
        start += lines


def _units(cells: list[str]) -> list[str]:
    """The row's units, if it is a row of units: it has no number, and some cell is a unit that is
    known.
    """
    units = [re.sub(r"^[(\[](.*)[)\]]$", r"\1", cell).strip() for cell in cells[:_MOST_TITLES]]
    units = ["" if unit in _NO_UNIT else unit for unit in units]
    has_number = any(re.match(r"[-+]?[.,]?\d(?!/)", unit) for unit in units)
    return units if not has_number and any(map(_is_unit, units)) else []


def _is_unit(text: str) -> bool:
    try:
        return 0 < len(text) < 20 and any(find_unit(text, quantity) for quantity in QUANTITIES)
    except UnitError:
        return True
