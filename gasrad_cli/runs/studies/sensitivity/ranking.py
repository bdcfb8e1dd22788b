"""The table of a sensitivity: each input's swing in the result, the largest first."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.calculations import SENSITIVITY
from gasrad_cli.cases.case import Case
from gasrad_cli.reports.report import (
    FIRST_ROW,
    POINT,
    SPAN,
    TEXT,
    Chart,
    Column,
    Report,
    View,
    declare,
)
from gasrad_cli.reports.tables.figures import digits_to_show
from gasrad_cli.runs.studies.sensitivity.baseline import Baseline
from gasrad_cli.runs.studies.sensitivity.mixing import BURNERS, MIXING
from gasrad_cli.runs.studies.sensitivity.trials import MovedInput, Outcome
from gasrad_cli.tabulation.columns import COMMON, column_name, column_of
from gasrad_cli.tabulation.tabulate import spread
from gasrad_cli.tabulation.warnings import BAR, Warnings
from gasrad_cli.units import quantities as q
from gasrad_cli.units.labels import Units
from gasrad_cli.units.messages import rounded

_INPUT_ENDS = (
    "Its values, in SI; of a list or a table, their mean; of the model, a factor on the gas's "
    "emissivity"
)
_RESULT_ENDS = "The result at each; for `method`, the least and the most of all methods"
COLUMNS = declare(
    Column(
        "input",
        TEXT,
        "input",
        "A dotted key, `model`, `method`, `mixing` or `burners`; by falling swing",
    ),
    Column("low", q.NUMBER, "low", _INPUT_ENDS),
    Column("high", q.NUMBER, "high", _INPUT_ENDS),
    Column("result_low", q.NUMBER, "at low", _RESULT_ENDS),
    Column("result_high", q.NUMBER, "at high", _RESULT_ENDS),
    Column("swing", q.NUMBER, "swing", "The span of those two and the result as given"),
    Column("nominal", q.NUMBER, "nominal", "The input as given"),
    Column("unit", TEXT, "unit", "That of `low`, `high` and `nominal`"),
    Column("result", q.NUMBER, "as given", "The result with nothing moved"),
    Column("result_column", TEXT, "result", "Its name"),
)
_VIEW = View((SPAN, "result_low", "result_high", "swing"), without=("result",), solved=("result",))
_NOTE = (
    "Each input moves alone. Its range is a round figure, unless the case gives one under "
    "`uncertainty`."
)
_SPANS = {MIXING: "stirred to plug flow", BURNERS: "the measured error"}
# A swing below this share of the result is only rounding.
_ROUNDING = 1e-9
_DIGITS = 5
# A warning that is only a trial's starts so.
TRIAL_WARNING = "with"


class _Swing(NamedTuple):
    """What moving one input does. `span` is its range in words."""

    moved: MovedInput
    span: str
    result_low: float
    result_high: float
    size: float
    warnings: Warnings


def ranked_report(
    case: Case,
    baseline: Baseline,
    inputs: Sequence[MovedInput],
    outcomes: Sequence[Sequence[Outcome]],
    units: Units,
) -> Report:
    """The report, from the outcomes of each input's trials."""
    swings = [
        _swing(moved, moved_outcomes, baseline, units)
        for moved, moved_outcomes in zip(inputs, outcomes, strict=True)
    ]
    swings.sort(key=lambda swing: -swing.size)
    report = _report(case, baseline, swings)
    if report.axes or not swings:
        return report
    return report._replace(verdict=_verdict(report._replace(units=units), swings[0], baseline))


def _verdict(report: Report, largest: _Swing, baseline: Baseline) -> str:
    """What moves the result most, and how far."""
    label = report.label("result")
    if not largest.size:
        return "No input moves the result."
    results = [largest.result_low, largest.result_high, baseline.value]
    ends = label.shown(floats([np.nanmin(results), np.nanmax(results)]))
    digits = label.digits.finer(digits_to_show(ends[1] - ends[0], ends, label.digits))
    amounts = f"{' and '.join(map(digits.written, ends))} {label.symbol}".rstrip()
    return f"What matters most is {largest.moved.name}: it moves the result between {amounts}."


def _swing(
    moved: MovedInput, outcomes: Sequence[Outcome], baseline: Baseline, units: Units
) -> _Swing:
    results = floats([outcome.value for outcome in outcomes])
    if moved.name == "method":
        ends = [np.nanargmin(results), np.nanargmax(results)]
        results = results[ends]
        span = " to ".join(moved.trials[end].method for end in ends)
    elif moved.name in _SPANS:
        span = _SPANS[moved.name]
    elif moved.name == "model":
        span = f"±{100 * (moved.high - 1):.3g} % in ε"
    else:
        low = units.label("", moved.quantity).shown(moved.low)
        span = f"{low:.{_DIGITS}g} to {units.amount(moved.high, moved.quantity, _DIGITS)}"
        span = rounded(span, units.typed_numbers)
    every_result = [*results, baseline.value]
    size = float(np.nanmax(every_result) - np.nanmin(every_result))
    if size <= _ROUNDING * abs(baseline.value):
        size = 0.0
    at_low, at_high = results
    warnings = _trial_warnings(moved, outcomes, baseline.report)
    return _Swing(moved, span, at_low, at_high, size, warnings)


def _trial_warnings(moved: MovedInput, outcomes: Sequence[Outcome], as_given: Report) -> Warnings:
    """The failures, and the kinds of warning that the case as given does not have."""
    warnings = Warnings()
    start = f"{TRIAL_WARNING} {moved.name} moved"
    failures = [outcome.failure for outcome in outcomes if outcome.failure]
    if failures:
        text = f"{start}, it is not calculated: {'; '.join(failures)} (at {{}} of its ends)"
        warnings.join({(text, False): (len(failures), len(failures))})
    for outcome in outcomes:
        for (text, is_remark), ends in outcome.spans.items():
            # How far a method is from the spectral one is what its own row tells.
            is_told = moved.name == "method" and text.startswith("method ")
            if not (is_remark or is_told or (text, is_remark) in as_given.spans):
                warnings.join({(f"{start}: {text}", False): ends})
    return warnings


def _report(case: Case, baseline: Baseline, swings: Sequence[_Swing]) -> Report:
    as_given = baseline.report
    shape = (len(swings),)
    swept = {column_of(case, key): values[0] for key, values in case.varied.items()}
    leading = {"case": case.name, **{column.name: value for column, value in swept.items()}}
    warnings = Warnings(as_given.spans)
    for swing in swings:
        warnings.join(swing.warnings.spans)
    column, surface = baseline.result
    result = as_given.declared[column]
    title = f"{result.label} of {surface}" if surface else result.label
    source = f"`gasrad {as_given.command}`"
    if model := as_given.table["model"][0]:
        source += f" with model {model}"
    return Report(
        case=case.name,
        command=SENSITIVITY,
        table={
            **{name: spread(value, shape) for name, value in leading.items()},
            "input": _texts(swing.moved.name for swing in swings),
            "low": floats([swing.moved.low for swing in swings]),
            "high": floats([swing.moved.high for swing in swings]),
            "result_low": floats([swing.result_low for swing in swings]),
            "result_high": floats([swing.result_high for swing in swings]),
            "swing": floats([swing.size for swing in swings]),
            "nominal": floats([swing.moved.nominal for swing in swings]),
            "unit": _texts(swing.moved.quantity.si_symbol for swing in swings),
            "result": spread(baseline.value, shape),
            "result_column": spread(column, shape),
            "warnings": _texts(
                BAR.join([*as_given.warnings, *swing.warnings.lines()]) for swing in swings
            ),
        },
        extras={
            SPAN: _texts(swing.span for swing in swings),
            POINT: np.zeros(shape),
            FIRST_ROW: floats(np.arange(len(swings)) == 0),
        },
        declared={**COMMON, **declare(*swept), **_columns_for(result, title)},
        inputs=(*leading, "input", "result"),
        axes=tuple(column_name(next(iter(axis))) for axis in case.sweep.axes),
        views=(_VIEW,),
        chart=Chart(("result",), title=title, kind="tornado"),
        notes=(f"The result is {column}, by {source}.", _NOTE),
        notices=(*case.unused_by(as_given.command), *warnings.remarks()),
        warnings=warnings.lines(),
        spans=warnings.spans,
    )


def _texts(texts: Iterable[str]) -> Array:
    return np.array(list(texts), dtype=object)


def _columns_for(result: Column, title: str) -> dict[str, Column]:
    """The columns, with those of the result in its own quantity."""
    quantity = result.quantity
    difference = q.TEMPERATURE_DIFFERENCE if quantity is q.TEMPERATURE else quantity
    return COLUMNS | declare(
        Column(SPAN, TEXT, "from low to high", ""),
        COLUMNS["result"]._replace(quantity=quantity, label=title),
        COLUMNS["result_low"]._replace(quantity=quantity),
        COLUMNS["result_high"]._replace(quantity=quantity),
        COLUMNS["swing"]._replace(quantity=difference),
    )
