"""What a table of states and a log share: columns that pass through, and rows that fail."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from gasrad_cli.arrays import Array, take
from gasrad_cli.errors import InputError
from gasrad_cli.reports.report import Table, joined

_REASONS_SHOWN = 5


def with_others(table: Table, others: Iterable[tuple[str, Sequence[str]]], rows: Array) -> Table:
    """The columns that pass through come first. One whose name is taken gets `input_` before it."""
    passed: Table = {}
    for title, cells in others:
        while title in table or title in passed:
            title = f"input_{title}"
        passed[title] = np.array(cells, dtype=object)[rows]
    results = {name: column for name, column in table.items() if name != "warnings"}
    return passed | results | {"warnings": table["warnings"]}


def in_order(parts: list[tuple[Array, Table]], reasons: Mapping[int, str]) -> tuple[Array, Table]:
    """Each part has the place of each of its rows.

    A place with a reason gets a row of that alone.
    """
    if reasons:
        texts = np.array([f"not calculated: {own}" for own in reasons.values()], dtype=object)
        parts = [*parts, (np.array(list(reasons)), {"warnings": texts})]
    places, table = np.concatenate([own for own, _ in parts]), joined(own for _, own in parts)
    if (np.diff(places) >= 0).all():
        return places, table
    order = np.argsort(places, kind="stable")
    return places[order], take(table, order)


class Tally:
    """How many rows there were, and which could not be calculated."""

    def __init__(self) -> None:
        self.rows, self.failed, self.first = 0, 0, dict[int, str]()

    def add(self, lines: Sequence[int], reasons: Mapping[int, str]) -> None:
        """`reasons` are by the rows' index."""
        self.rows, self.failed = self.rows + len(lines), self.failed + len(reasons)
        shown = sorted(reasons)[: _REASONS_SHOWN - len(self.first)]
        self.first |= {lines[row]: reasons[row] for row in shown}

    def warnings(self) -> list[str]:
        text = (
            f"{self.failed} of {self.rows} rows were not calculated; each has its reason under "
            "`warnings`"
        )
        return [text] if self.failed else []

    def notes(self) -> list[str]:
        return [f"Line {line} is not calculated: {reason}." for line, reason in self.first.items()]

    def none_left(self, source: str) -> InputError:
        reasons = (f"{source}:{line}: {reason}" for line, reason in self.first.items())
        return InputError(*reasons, f"{source}: no row can be calculated")
