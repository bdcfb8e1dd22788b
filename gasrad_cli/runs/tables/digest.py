"""What the terminal and a plot need of a result that comes in pieces, kept in bounded memory."""

from __future__ import annotations

import numpy as np

from gasrad_cli.arrays import Array, take
from gasrad_cli.reports.report import POINT, Report, Table, is_text, joined, row_count
from gasrad_cli.runs.tables.sweeps import no_rows
from gasrad_cli.tabulation.warnings import Warnings

_MOST_ROWS, MOST_IN_FULL = 40_000, 200_000
_END_POINTS = 5
_GOLDEN = (5**0.5 - 1) / 2


class Digest:
    """It keeps whole points: the first and the last, those with any column's extremes, and an
    even sample.
    """

    def __init__(self, keeps_more: bool) -> None:
        self.most, self.keeps_more = MOST_IN_FULL if keeps_more else _MOST_ROWS, keeps_more
        self.warnings, self.first = Warnings(), list[Report]()
        self._pieces: list[Table] = []
        self._notices: dict[str, None] = {}
        self._annexes: list[Digest] = []
        self._plotted: list[Digest] = []
        self._points, self._rows, self._held, self._share = 0, 0, 0, 1.0

    def add(self, report: Report) -> None:
        if not self.first:
            self.first = [report._replace(table=no_rows(report.table), extras={}, plotted=None)]
            self._annexes = [Digest(self.keeps_more) for _ in report.annexes]
            self._plotted = [Digest(False)] if report.plotted else []
        for digest, own in zip(
            [*self._plotted, *self._annexes],
            filter(None, [report.plotted, *report.annexes]),
            strict=False,
        ):
            digest.add(own)
        self.warnings.join(report.spans)
        remarks = Warnings(report.spans).remarks()
        self._notices |= dict.fromkeys(own for own in report.notices if own not in remarks)
        columns = report.columns | {POINT: report.extras[POINT] + self._points}
        self._points, self._rows = columns[POINT][-1] + 1, self._rows + report.rows
        self._pieces.append(self._thinned(columns) if self._share < 1 else columns)
        self._held += row_count(self._pieces[-1])
        if self._held > self.most:
            self._share /= 2
            self._pieces = [self._thinned(joined(self._pieces))]
            self._held = row_count(self._pieces[0])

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
            annexes=tuple(own.report() for own in self._annexes),
            plotted=next((own.report() for own in self._plotted), None),
            notices=(*self._notices, *self.warnings.remarks()),
            warnings=self.warnings.lines(),
            abridged=self._rows / row_count(columns),
        )
