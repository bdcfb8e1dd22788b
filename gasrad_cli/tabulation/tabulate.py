"""Runs a calculation for each variant, and lays its records out by state, variant and surface."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, take
from gasrad_cli.calculations import CALCULATIONS
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.sections.choices import MODEL_OPTIONS
from gasrad_cli.errors import CalculationError, GasradError, NotApplicableError
from gasrad_cli.gas.ranges import Excursion
from gasrad_cli.reports.report import (
    FIRST_ROW,
    NOT_RUN,
    POINT,
    RANGE,
    Chart,
    Column,
    Report,
    Table,
    View,
    declare,
    joined,
)
from gasrad_cli.tabulation.columns import (
    COMMON,
    IN_RANGE,
    WARNINGS,
    Inputs,
    Labels,
    Method,
    RowMarks,
    axis_columns,
    column_name,
    column_of,
    gas_inputs,
)
from gasrad_cli.tabulation.records import EMPTY, Record, as_columns, filled
from gasrad_cli.tabulation.variants import Variant
from gasrad_cli.tabulation.warnings import Warnings
from gasrad_cli.units.quantities import COUNT

MOST_ROWS = 5_000_000
MODEL_SETTINGS = tuple(MODEL_OPTIONS)
_POINT = Column(POINT, COUNT, "point", "")


class Block(NamedTuple):
    """One variant's records, in the order of their columns. One that is None gives no columns.

    Each field of a record is a single value, [state], or [row of the state, state]. `inputs` add to
    the case's own, or replace them. `extras` are for the terminal and plots alone.
    """

    inputs: Sequence[Record | None]
    results: Sequence[Record | None]
    excursions: Sequence[Excursion] = ()
    extras: Sequence[Record | None] = ()


class Layout(NamedTuple):
    """How a calculation's results are presented. See `Report`.

    The results are means over the `averaged` inputs, whose columns are therefore left empty.
    """

    command: str
    columns: Mapping[str, Column]
    views: Sequence[View]
    chart: Chart
    notes: Sequence[str] = ()
    notices: Sequence[str] = ()
    rows_per_state: int = 1
    summary: Sequence[View] = ()
    rows_are_surfaces: bool = True
    averaged: Sequence[str] = ()


def tabulate(
    case: Case, variants: Sequence[Variant], calculate: Callable[[Variant], Block], layout: Layout
) -> Report:
    """The report of every variant. Under `all`, one that fails gets a row with the reason."""
    if case.sweep.size * layout.rows_per_state * len(variants) > MOST_ROWS:
        problem = f"gives more than {MOST_ROWS} rows, which is the limit; split it"
        raise case.refusal(("sweep",), problem)
    rows = _Rows(case, layout, marks_range=len(variants) > 1)
    failures: list[GasradError] = []
    for variant in variants:
        try:
            block = calculate(variant)
        except (NotApplicableError, CalculationError) as error:
            if not _is_tolerated(case, error):
                raise _located(case, error) from None
            failures.append(error)
            rows.add(variant, Block([], []), failure=f"not calculated: {error}")
        else:
            rows.add(variant, block)
    if len(failures) == len(variants):
        raise _located(case, failures[0])
    return rows.report(failures)


class _Rows:
    """Gathers the variants' blocks as columns."""

    def __init__(self, case: Case, layout: Layout, marks_range: bool) -> None:
        self.case = case
        self.layout = layout
        self.marks_range = marks_range
        self.case_columns = _case_columns(case)
        self.case_doubts = case.doubts(*CALCULATIONS[layout.command].needs)
        self.warnings = Warnings()
        self.tables: list[Table] = []
        self.declared: dict[str, Column] = {}
        # Dicts serve as sets that keep their order.
        self.input_names = dict.fromkeys(self.case_columns)
        self.extra_names = dict.fromkeys((FIRST_ROW, POINT))

    def add(self, variant: Variant, block: Block, failure: str = "") -> None:
        method = Method(method=variant.method) if variant.method else None
        inputs = self.case_columns | variant.labels | self._columns([method, *block.inputs])
        if not failure:
            inputs |= dict.fromkeys(self.layout.averaged, EMPTY)
        extras = self._columns(block.extras)
        self.input_names |= dict.fromkeys(inputs)
        self.extra_names |= dict.fromkeys(extras)
        columns = inputs | self._columns(block.results) | extras
        rows = max((len(values) for values in columns.values() if _has_rows(values)), default=1)
        shape = (rows, self.case.points)
        columns[POINT] = np.arange(self.case.points)
        columns.setdefault(FIRST_ROW, (np.arange(rows) == 0)[:, None])
        excursions = [*self.case_doubts, *block.excursions]
        by_surface = self.layout.rows_are_surfaces
        texts = failure or self.warnings.column(excursions, shape, by_surface)
        columns[WARNINGS.name] = texts
        if self.marks_range:
            outside = np.where(texts == "", "", "outside").astype(object)
            columns[RANGE] = NOT_RUN if failure else outside
            self.extra_names[RANGE] = None
        self.tables.append({name: spread(values, shape) for name, values in columns.items()})

    def _columns(self, records: Sequence[Record | None]) -> dict[str, Any]:
        """The records' values by column; the report will declare those columns."""
        values_by_name = {}
        for column, values in filled(records):
            self.declared[column.name] = column
            values_by_name[column.name] = values
        return values_by_name

    def report(self, failures: Sequence[GasradError]) -> Report:
        case = self.case
        layout = self.layout
        table = {name: values.T.ravel() for name, values in joined(self.tables).items()}
        if RowMarks.kept in table:
            table = take(table, table[RowMarks.kept] != 0)
        not_results = {*self.input_names, *self.extra_names, WARNINGS.name}
        results = [name for name in table if name not in not_results]
        varied = [column_of(case, key) for key in case.varied]
        not_run = dict.fromkeys(f"Not calculated: {error}." for error in failures)
        return Report(
            case=case.name,
            command=layout.command,
            table={name: table[name] for name in (*self.input_names, *results, WARNINGS.name)},
            extras={name: table[name] for name in self.extra_names},
            declared={
                **COMMON,
                **declare(IN_RANGE, _POINT, *varied),
                **self.declared,
                **layout.columns,
            },
            inputs=tuple(self.input_names),
            axes=tuple(name for name in axis_columns(case) if name not in layout.averaged),
            views=tuple(layout.views),
            chart=layout.chart,
            varied=tuple(column.name for column in varied),
            summary=tuple(layout.summary),
            notes=tuple(layout.notes),
            notices=(
                *layout.notices,
                *case.unused_by(layout.command),
                *case.choices.notes,
                *self.warnings.remarks(),
                *not_run,
            ),
            warnings=self.warnings.lines(),
            spans=self.warnings.spans,
            details={Inputs.beam_length: case.length_rule},
        )


def _has_rows(values: Any) -> bool:
    """Whether a field is [row of the state, state]."""
    return isinstance(values, np.ndarray) and values.ndim == 2


def _case_columns(case: Case) -> dict[str, Any]:
    """The input columns that every result starts with, and any other key that is varied."""
    columns = as_columns(
        [
            Labels(case=case.name, model="", overlap=""),
            gas_inputs(case.gas, case.length),
            Inputs(surface="", wall_temperature=EMPTY),
        ]
    )
    # This one comes after the varied keys, from the calculations that use it.
    columns.pop(Inputs.particles, None)
    for key, values in case.varied.items():
        if column_name(key) not in COMMON:
            columns[column_name(key)] = values
    return columns


def spread(value: Any, shape: tuple[int, ...]) -> Array:
    """A column of this shape, as floats or as text."""
    if isinstance(value, str):
        column = np.empty(shape, object)
        column.fill(value)
        return column
    is_text = isinstance(value, np.ndarray) and value.dtype.hasobject
    column = np.empty(shape, object if is_text else float)
    column[...] = value
    return column


def _is_tolerated(case: Case, error: GasradError) -> bool:
    if isinstance(error, NotApplicableError):
        return case.choices.tolerant
    return case.choices.every_model


def _located(case: Case, error: GasradError) -> GasradError:
    if case.source:
        error.args = (f"{case.source}: {error}",)
    return error
