"""A report's answer: its leading figures as a small report, with one row for each state."""

from __future__ import annotations

import numpy as np

from gasrad_cli.analyses.leading import Figure, figure_values, leading_figures
from gasrad_cli.arrays import Array
from gasrad_cli.calculations import FURNACES
from gasrad_cli.cases.case import Case
from gasrad_cli.reports.report import (
    FIRST_ROW,
    POINT,
    RANGE,
    Caveat,
    Column,
    Report,
    View,
    declare,
    is_empty,
)
from gasrad_cli.tabulation.columns import Inputs
from gasrad_cli.tabulation.tabulate import MODEL_SETTINGS

# The other commands are studies, whose first table is their answer.
_WITH_FIGURES = (*FURNACES, "emissivity", "wall", "recovery", "flue", "slab", "chamber")


def with_answer(report: Report, case: Case) -> Report:
    """The report with its `answer`, if its command has leading figures."""
    if report.command not in _WITH_FIGURES:
        return report
    figures = leading_figures(case._replace(answered_by=report.command), report)
    if not figures:
        return report
    columns = report.columns
    is_first = columns[FIRST_ROW] == 1
    results = declare(*(_column(report, figure, figures) for figure in figures))
    values = [figure_values(report, figure) for figure in figures]
    inputs = [name for name in _state_inputs(report, case) if name not in results]
    marks = [name for name in (FIRST_ROW, POINT, RANGE) if name in columns]
    compares_models = len(set(columns["model"].tolist())) > 1
    view = View((*results, RANGE), without=MODEL_SETTINGS if compares_models else ())
    answer = report._replace(
        table={name: columns[name][is_first] for name in inputs}
        | dict(zip(results, values, strict=True)),
        extras={name: columns[name][is_first] for name in marks},
        declared={**report.declared, **results},
        inputs=tuple(inputs),
        views=(view,),
        summary=(view,),
        notes=tuple(note for note in report.notes if isinstance(note, Caveat)),
        notices=(),
        warnings=(),
        annexes=(),
        plotted=None,
    )
    return report._replace(answer=answer)


def _column(report: Report, figure: Figure, figures: list[Figure]) -> Column:
    """The first figure of a column keeps its name, and any other has its label after it."""
    name = figure.column_in(report)
    column = report.declared[name]._replace(label=figure.label)
    first = next(other for other in figures if other.column_in(report) == name)
    return column if figure is first else column._replace(name=f"{name}, {figure.label}")


def _state_inputs(report: Report, case: Case) -> list[str]:
    """The inputs that hold for a whole state, without those that only describe its result."""
    beside_the_point: set[str] = set()
    if case.gas_is_solved or report.command in ("zones", "heating", "recovery"):
        beside_the_point |= {Inputs.gas_temperature, Inputs.wall_temperature, Inputs.surface}
    if report.command in ("zones", "recovery") or (report.command == "heating" and case.is_zoned):
        beside_the_point.add(Inputs.beam_length)
    columns = report.columns
    is_first = columns[FIRST_ROW] == 1
    return [
        name
        for name in report.inputs
        if name in report.axes
        or (name not in beside_the_point and _holds_for_states(columns[name], is_first))
    ]


def _holds_for_states(column: Array, is_first: Array) -> bool:
    at_first = column[is_first][np.cumsum(is_first) - 1]
    return bool(((column == at_first) | is_empty(column)).all())
