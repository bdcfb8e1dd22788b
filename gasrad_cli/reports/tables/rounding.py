"""Which digits each column of a report's table shows, from its quantity and its neighbours."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.reports.report import FIRST_ROW, POINT, RESIDUALS, UNSETTLED, Report, is_text
from gasrad_cli.reports.tables.figures import (
    TYPED_FIGURES,
    as_typed,
    digits_to_show,
    figures,
    typed_decimals,
)
from gasrad_cli.units.digits import Digits
from gasrad_cli.units.quantities import COUNT, TIME

# Below this share of the largest value of its kind in the same state, a term is a rounded zero.
_NOISE = 1e-6
# Steps below this share of a value are not shown, however fine the sweep.
_LEAST_STEP = 1e-7


class Rounding:
    """The numbers in some `rows` of a report as text.

    The inputs that are `solved` were not typed. Of a summary, only the `first_rows` are neighbours.
    """

    def __init__(
        self, report: Report, rows: Array, solved: Sequence[str] = (), first_rows: int | None = None
    ) -> None:
        self._report = report
        self._columns = report.columns
        self._rows = rows
        self._solved = solved
        self._first_rows = first_rows
        self._scales: dict[str, Array] = {}

    @cached_property
    def _state(self) -> Array:
        """For each row of the report, the number of its state, model and method."""
        if FIRST_ROW not in self._columns:
            return np.arange(self._report.rows)
        return np.cumsum(self._columns[FIRST_ROW] == 1)

    def _largest_by_state(self, sizes: Array, state: Array) -> Array:
        largest = np.zeros(self._state[-1] + 1)
        np.fmax.at(largest, state, sizes)
        return largest

    def _scale(self, kind: str) -> Array:
        """For each row, the largest value of this kind of quantity anywhere in its state."""
        if kind not in self._scales:
            declared = self._report.declared
            sizes = np.zeros(self._report.rows)
            for name, values in self._columns.items():
                if name in declared and declared[name].quantity.name == kind:
                    sizes = np.fmax(sizes, np.abs(values))
            by_state = self._largest_by_state(sizes, self._state)
            self._scales[kind] = by_state[self._state[self._rows]]
        return self._scales[kind]

    def values(self, name: str) -> Array:
        """The column in SI, with zero for what is only rounding."""
        values = self._columns[name][self._rows]
        if is_text(values) or name in self._report.inputs:
            return np.asarray(values)
        quantity = self._report.declared[name].quantity
        noise: Array | float = quantity.digits.noise
        if quantity.digits.add_up:
            share = UNSETTLED if name in RESIDUALS else _NOISE
            noise = np.maximum(noise, share * self._scale(quantity.name))
        return np.where(np.abs(values) < noise, 0, values)

    def more_digits(self, names: Sequence[str]) -> int:
        """How many more digits these results need, for most of a sweep's steps to show in one."""
        # A log's rows are told apart by their lines, and may well be alike.
        is_swept = any(axis in self._report.varied for axis in self._report.axes)
        if not is_swept or POINT not in self._columns:
            return 0
        point = self._columns[POINT][self._rows]
        rows_of_point = int((point == point[0]).sum())
        compared = self._first_rows and self._first_rows * rows_of_point
        needs = []
        for name in names:
            values = self.values(name)[:compared]
            if is_text(values) or name in self._report.varied:
                continue
            steps = self._steps(name, values, rows_of_point)
            if steps.size:
                needs.append(self._digits_to_show(name, values, float(np.median(steps))))
        return min(needs, default=0)

    def _steps(self, name: str, values: Array, rows_apart: int) -> Array:
        """The differences between values so many rows apart, where there are any, as shown."""
        steps = np.abs(values[rows_apart:] - values[:-rows_apart])
        is_real = steps > _LEAST_STEP * np.abs(values[rows_apart:])
        return floats(steps[is_real] / self._report.label(name).unit.scale)

    def _digits_to_show(self, name: str, values: Array, step: float) -> int:
        label = self._report.label(name)
        return digits_to_show(step, label.shown(values), label.digits)

    def texts(self, names: Sequence[str], values: Array, more_digits: int = 0) -> list[str]:
        """Some values of these columns, which are of one quantity, with one count of decimals."""
        report = self._report
        name = names[0]
        label = report.label(name)
        quantity = report.declared[name].quantity
        numbers = label.shown(values)
        if quantity is COUNT:
            return as_typed(numbers, 0)
        if name in report.axes or quantity is TIME:
            # These tell the rows apart.
            steps = self._steps(name, values[: self._first_rows], rows_apart=1)
            if steps.size:
                more_digits = max(more_digits, self._digits_to_show(name, values, steps.min()))
        digits = label.digits.finer(more_digits)
        decimals = self._typed_decimals(name, values)
        is_typed = ~np.isnan(decimals)
        most_decimals = int(decimals[is_typed].max(initial=0))
        is_echo = name in report.inputs and (is_typed | np.isnan(values)).all()
        if is_echo and not label.typed_unit:
            return as_typed(numbers, most_decimals)
        if any(_loses_whole_digits(value, digits) for value in set(numbers[is_typed].tolist())):
            digits = digits._replace(keeps_whole=True)
        is_balance = len(names) > 1
        return figures(numbers, digits, self._leading(names), most_decimals, is_balance)

    def _typed_decimals(self, name: str, values: Array) -> Array:
        """The decimals with which each value was typed; NaN for one that was calculated."""
        report = self._report
        label = report.label(name)
        unit = label.typed_unit or label.unit
        decimals = typed_decimals(values, unit)
        if label.typed_unit:
            decimals = np.fmin(decimals, typed_decimals(values, label.unit))
        are_all_short = (np.isnan(decimals) == np.isnan(values)).all()
        if are_all_short and name in report.inputs and name not in self._solved:
            return decimals
        # A calculated value may be short by chance, and a result may repeat an input.
        numbers = ((values - unit.offset) / unit.scale).round(TYPED_FIGURES)
        return np.where(np.isin(numbers, list(report.units.typed_numbers)), decimals, np.nan)

    def _leading(self, names: Sequence[str]) -> Array:
        """The largest size in each state among these columns, as shown."""
        sizes = np.fmax.reduce([np.abs(self.values(name)) for name in names])
        by_state = self._largest_by_state(sizes, self._state[self._rows])
        return floats(by_state / self._report.label(names[0]).unit.scale)


def _loses_whole_digits(value: float, digits: Digits) -> bool:
    return round(value, min(digits.decimals_for(abs(value)), 0)) != round(value)
