"""A sensitivity as a short table, with a bar for each end of each input's range."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats, ratio, take
from gasrad_cli.reports.report import SPAN, Report
from gasrad_cli.reports.tables.layout import Cells, grids

_MOST_BARS = 10
# In percent of the column's width, so that a bar that is there can be seen.
_LEAST_BAR = 0.4


class Bar(NamedTuple):
    """In percent of the column's width."""

    left: float
    width: float


class Tornado(NamedTuple):
    """Each row's `bars` are for its input's low and high end, and start from the `axis`.

    The inputs that have no row are `smaller`, each with its range.
    """

    result: str
    columns: list[Cells]
    bars: list[tuple[Bar, Bar]]
    axis: float
    smaller: list[str]


def tornado_of(ranking: Report) -> Tornado:
    """The largest swings of a sensitivity of one point."""
    count = int(np.clip(np.count_nonzero(ranking.table["swing"]), 1, _MOST_BARS))
    largest = np.arange(count)
    table = take(ranking.table, largest)
    view = ranking.views[0]._replace(columns=("input", *ranking.views[0].columns))
    spans = np.array(list(map(ranking.units.restated, ranking.extras[SPAN])), dtype=object)
    extras = take(ranking.extras | {SPAN: spans}, largest)
    shown = ranking._replace(table=table, extras=extras, views=(view,))
    (grid,) = grids(shown, count)
    changes = np.nan_to_num(
        floats([table["result_low"], table["result_high"]]).T - table["result"][0]
    )
    least = changes.min(initial=0)
    span = changes.max(initial=0) - least

    def percent(change: Array) -> Array:
        return floats(100 * ratio(change - least, span))

    def bar(change: float) -> Bar:
        left, right = np.sort(percent(floats([0, change]))).tolist()
        return Bar(round(left, 1), round(max(right - left, _LEAST_BAR if change else 0), 1))

    label = ranking.label("result")
    others = zip(ranking.table["input"][count:], spans[count:], strict=True)
    return Tornado(
        result=f"{label.text}, {label.written(table['result'][0])} {label.symbol}".strip(),
        columns=grid.results,
        bars=[(bar(low), bar(high)) for low, high in changes.tolist()],
        axis=round(float(percent(floats(0))), 1),
        smaller=[f"{name} ({words})" for name, words in others],
    )
