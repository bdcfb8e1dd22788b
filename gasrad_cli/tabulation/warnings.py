"""Warnings: each row's own for the `warnings` column, and one line for each kind on standard
error.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from gasrad_cli.arrays import Array
from gasrad_cli.gas.ranges import Excursion, Remark
from gasrad_cli.reports.report import Spans


def _filled(text: str, value: str) -> str:
    # The model's name comes first, and as a file's name it may hold braces of its own.
    before, _, after = text.rpartition("{}")
    return before + value + after


class Warnings:
    def __init__(self, spans: Spans | None = None) -> None:
        self.spans = dict(spans or {})

    def join(self, spans: Spans) -> None:
        for key, (least, most) in spans.items():
            low, high = self.spans.get(key, (np.inf, -np.inf))
            self.spans[key] = min(low, least), max(high, most)

    def count(self, excursions: Iterable[Excursion]) -> None:
        for excursion in excursions:
            if (values := excursion.values[~np.isnan(excursion.values)]).size:
                key = excursion.text, isinstance(excursion, Remark)
                self.join({key: (values.min(), values.max())})

    def column(self, excursions: Iterable[Excursion], shape: tuple[int, ...]) -> Array:
        """Each row's warnings as text; they also count toward `lines`."""
        texts = np.empty(shape, dtype=object)
        texts.fill("")
        for excursion in excursions:
            if np.isnan(excursion.values).all():
                continue
            self.count([excursion])
            if isinstance(excursion, Remark):
                continue
            values = _per_row(excursion.values, shape)
            concerned = ~np.isnan(values)
            distinct, index = np.unique(values[concerned], return_inverse=True)
            own = np.array(
                [_filled(excursion.text, f"{value:.5g}") for value in distinct.tolist()],
                dtype=object,
            )[index]
            before = texts[concerned]
            texts[concerned] = np.where(before == "", own, before + " | " + own)
        return texts

    def lines(self) -> tuple[str, ...]:
        return self._lines(remarks=False)

    def remarks(self) -> tuple[str, ...]:
        return self._lines(remarks=True)

    def _lines(self, remarks: bool) -> tuple[str, ...]:
        return tuple(
            _filled(text, " to ".join(dict.fromkeys(f"{end:.5g}" for end in ends)))
            for (text, is_remark), ends in self.spans.items()
            if is_remark == remarks
        )


def _per_row(values: Array, shape: tuple[int, ...]) -> Array:
    """What concerns one surface concerns the whole state, where the rows are not the surfaces."""
    if values.ndim == 2 and (len(shape) == 1 or len(values) != shape[0]):
        values = np.fmax.reduce(values, axis=0)
    return np.broadcast_to(values, shape)
