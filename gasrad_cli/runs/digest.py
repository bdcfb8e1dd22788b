"""What the terminal and a plot need of a result that comes in pieces, kept in bounded memory."""

from __future__ import annotations

import numpy as np

from gasrad_cli.arrays import Array, take
from gasrad_cli.reports.report import POINT, Report, Table, is_text, joined, row_count
from gasrad_cli.tabulation.warnings import Warnings

_MOST_ROWS = 40_000
_END_POINTS = 5
_GOLDEN = (5**0.5 - 1) / 2


class Digest:
    """It keeps whole points: the first and the last, those with any column's extremes, and an
    even sample.
    """

    def __init__(self, keeps_all: bool) -> None:
        self.most = np.inf if keeps_all else _MOST_ROWS
        self.warnings, self.first = Warnings(), list[Report]()
        self._pieces: list[Table] = []
        self._notes: dict[str, None] = {}
        self._notices: dict[str, None] = {}
        self._points, self._rows, self._share = 0, 0, 1.0

    def add(self, report: Report) -> None:
        self.first = self.first or [report._replace(table=take(report.table, slice(0)), extras={})]
        self.warnings.join(report.spans)
        remarks = Warnings(report.spans).remarks()
        self._notes |= dict.fromkeys(report.notes)
        self._notices |= dict.fromkeys(own for own in report.notices if own not in remarks)
        columns = report.columns | {POINT: report.extras[POINT] + self._points}
        self._points, self._rows = columns[POINT][-1] + 1, self._rows + report.rows
        self._pieces.append(self._thinned(columns) if self._share < 1 else columns)
        while (count := sum(map(row_count, self._pieces))) > self.most:
            self._share /= 2
            self._pieces = [self._thinned(joined(self._pieces))]
            if row_count(self._pieces[0]) == count:
                break

    def _thinned(self, columns: Table) -> Table:
        point = columns[POINT]
        numbers = [own for own in columns.values() if not is_text(own) and not np.isnan(own).all()]
        extremes = [find(own) for own in numbers for find in (np.nanargmin, np.nanargmax)]
        distinct: Array = np.unique(point)
        needed = [distinct[:_END_POINTS], distinct[-_END_POINTS:], point[extremes]]
        return take(
            columns, np.isin(point, np.concatenate(needed)) | (point * _GOLDEN % 1 < self._share)
        )

    def report(self) -> Report:
        first, columns = self.first[0], joined(self._pieces)
        return first._replace(
            table={name: columns[name] for name in first.table},
            extras={name: own for name, own in columns.items() if name not in first.table},
            notes=tuple(self._notes),
            notices=(*self._notices, *self.warnings.remarks()),
            warnings=self.warnings.lines(),
            abridged=self._rows / row_count(columns),
        )
