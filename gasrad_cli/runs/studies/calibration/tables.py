"""A calibration as tables: of the keys, of each measured result's errors, and of every reading."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.calculations import CALIBRATE
from gasrad_cli.cases.case import Case
from gasrad_cli.errors import InputError, did_you_mean
from gasrad_cli.gas.families.grey import GivenGas
from gasrad_cli.reports.drawings import Comparison
from gasrad_cli.reports.report import TEXT, Chart, Column, Report, Table, View, declare, row_count
from gasrad_cli.reports.tables.figures import as_typed, digits_to_show, figures, typed_decimals
from gasrad_cli.runs.studies.calibration.regression import blocks_of, rms
from gasrad_cli.runs.studies.calibration.study import Calibration
from gasrad_cli.runs.studies.calibration.warnings import Doubt, doubts_of, reading_notices
from gasrad_cli.runs.tables.rows import in_order, with_others
from gasrad_cli.tabulation.columns import COMMON, WARNINGS, Labels
from gasrad_cli.tabulation.records import Field, Name, Record, as_columns, column, declared, same_as
from gasrad_cli.tabulation.tabulate import spread
from gasrad_cli.tabulation.warnings import BAR, Warnings
from gasrad_cli.units import quantities as q
from gasrad_cli.units.digits import Digits
from gasrad_cli.units.labels import Label

ROW_KINDS = ("inputs", "errors", "readings")
_VALUES = "Its value before and after, in SI"
_RMS = "The rms error as given, as fitted, and on rows left out of the fit; without outliers"
_RESULTS = "The result as given, as fitted, and by the fit that left its row out"


class FittedInput(Record):
    """Each is [key]."""

    name: Field[Array] = column("input", TEXT, "input", "The dotted key")
    start: Field[Array] = column("start", q.NUMBER, "start", _VALUES)
    fitted: Field[Array] = column("fitted", q.NUMBER, "fitted", _VALUES)
    error: Field[Array] = column(
        "standard_error", q.NUMBER, "standard error", "From scatter alone, not an instrument's bias"
    )
    low: Field[Array] = column("low", q.NUMBER, "low", "Its bounds")
    high: Field[Array] = column("high", q.NUMBER, "high", "Its bounds")
    unit: Field[Array] = column("unit", TEXT, "unit", "That of the row's numbers")


class ResultErrors(Record):
    """Each is [measured]."""

    name: Field[Array] = column("measured", TEXT, "measured", "With `--rows errors`: the result")
    before: Field[Array] = column("rms_before", q.NUMBER, "before", _RMS)
    after: Field[Array] = column("rms_after", q.NUMBER, "after", _RMS)
    held_out: Field[Array] = column("rms_held_out", q.NUMBER, "held out", _RMS)
    bias: Field[Array] = column("bias", q.NUMBER, "bias", "The mean of result less reading, after")
    uncertainty: Field[Array] = column("uncertainty", q.NUMBER, "stated", "As stated")
    readings: Field[Array] = column("readings", q.COUNT, "readings", "Those fitted, and those not")
    outliers: Field[Array] = column("outliers", q.COUNT, "outliers", "Those fitted, and those not")
    unit: Field[Array] = same_as(FittedInput.unit)


class Reading(Record):
    """Each is [reading]."""

    name: Field[Array] = same_as(ResultErrors.name)
    reading: Field[Array] = column(
        "reading", q.NUMBER, "reading", "With `--rows readings`, beside the log's `line`"
    )
    before: Field[Array] = column("before", q.NUMBER, "before", _RESULTS)
    after: Field[Array] = column("after", q.NUMBER, "after", _RESULTS)
    held_out: Field[Array] = column("held_out", q.NUMBER, "held out", _RESULTS)
    is_outlier: Field[Array] = column("outlier", q.COUNT, "outlier", "1 for an outlier, else 0")
    unit: Field[Array] = same_as(FittedInput.unit)


COLUMNS = declared(FittedInput, ResultErrors, Reading)
_ERROR = Digits(figures=2)
# An exact fit has an error of nearly nothing.
_MOST_MORE_DIGITS = 2
_LINE = Column("line", q.COUNT, "line", "")


def row_kind(typed: str) -> str:
    kind = typed.lower() or ROW_KINDS[0]
    if kind not in ROW_KINDS:
        raise InputError(f"--rows is {typed}, which is unknown; {did_you_mean(kind, ROW_KINDS)}")
    return kind


def report_of(calibration: Calibration, rows: str) -> Report:
    """Files get this kind of rows. The terminal shows the keys and the errors in any case."""
    survey = calibration.survey
    units = survey.units
    doubts = doubts_of(calibration)
    inputs = _inputs_report(calibration, doubts)
    errors = _errors_report(calibration, doubts)
    table = inputs.table if rows == "inputs" else errors.table
    if rows == "readings":
        table = _reading_rows(calibration)
    of_the_case = Warnings(calibration.after.spans)
    notices = [
        *survey.log.notes(),
        *map(units.restated, (*calibration.after.notices, *of_the_case.remarks())),
        *calibration.notices,
        *survey.tally().notes(),
        *reading_notices(calibration),
    ]
    warnings = [
        *survey.log.table.warnings,
        *map(units.restated, of_the_case.lines()),
        *_bad_row_warnings(calibration),
        *(doubt.text for doubt in doubts),
    ]
    return inputs._replace(
        table=table,
        extras={Labels.model: spread(_model_name(survey.sample), (row_count(table),))},
        inputs=(Labels.model,),
        views=(),
        annexes=(inputs, errors),
        comparisons=tuple(_comparisons(calibration)),
        notes=(_test_note(calibration), "Standard errors do not allow for an instrument's bias."),
        notices=tuple(notices),
        warnings=tuple(warnings),
    )


def _model_name(case: Case) -> str:
    return GivenGas.info.name if case.gas_is_given else case.choices.models[0]


def _bad_row_warnings(calibration: Calibration) -> list[str]:
    survey = calibration.survey
    if not survey.reasons:
        return []
    count = f"{len(survey.reasons)} of {len(survey.whole.lines)} rows were not calculated"
    return [f"{count}; with --rows readings, each has its reason under `warnings`"]


def _test_note(calibration: Calibration) -> str:
    row_count = len(calibration.survey.rows)
    block_count = len(blocks_of(row_count))
    if np.isnan(calibration.held_out).all():
        return "There are too few rows to leave any out, so the fit is untested."
    if block_count == row_count:
        return f"Each of the {row_count} rows is held out in turn, and predicted from the others."
    return f"The {row_count} rows are held out in {block_count} blocks of time, one at a time."


def _texts(texts: Iterable[str]) -> Array:
    return np.array(list(texts), dtype=object)


def _inputs_report(calibration: Calibration, doubts: Sequence[Doubt]) -> Report:
    keys = calibration.keys
    record = FittedInput(
        name=_texts(bounded.name for bounded in keys),
        start=calibration.start,
        fitted=calibration.fit.values,
        error=calibration.standard_errors,
        low=floats([bounded.low for bounded in keys]),
        high=floats([bounded.high for bounded in keys]),
        unit=_texts(bounded.kind.quantity.si_symbol for bounded in keys),
    )
    labels = [calibration.survey.units.label("", bounded.kind.quantity) for bounded in keys]
    with_errors = list(map(_with_error, record.fitted, record.error, labels))
    as_shown = {
        FittedInput.start: _lined_up(map(_start_text, record.start, labels)),
        FittedInput.fitted: _lined_up(fitted for fitted, _ in with_errors),
        FittedInput.error: _lined_up(error for _, error in with_errors),
    }
    return _report(calibration, record, doubts, "Fitted", labels, as_shown)


def _errors_report(calibration: Calibration, doubts: Sequence[Doubt]) -> Report:
    survey = calibration.survey
    measurements = survey.measurements
    indices = range(len(measurements))
    after = [calibration.errors(calibration.after.results, index) for index in indices]
    is_kept = calibration.fit.is_kept
    record = ResultErrors(
        name=_texts(measured.name for measured in measurements),
        before=floats([rms(calibration.errors(calibration.before, index)) for index in indices]),
        after=floats([rms(errors) for errors in after]),
        held_out=floats(
            [rms(calibration.errors(calibration.held_out, index)) for index in indices]
        ),
        bias=floats([errors.mean() for errors in after]),
        uncertainty=floats(
            [rms(survey.uncertainties[is_kept[:, index], index]) for index in indices]
        ),
        readings=floats(is_kept.sum(axis=0)),
        outliers=floats(calibration.is_outlier.sum(axis=0)),
        unit=_texts(measured.column.quantity.si_symbol for measured in measurements),
    )
    labels = _differences(
        [survey.units.label("", measured.column.quantity) for measured in measurements]
    )
    errors = np.column_stack([record.before, record.after, record.held_out, record.uncertainty])
    rows = [figures(label.shown(row), _ERROR) for row, label in zip(errors, labels, strict=True)]
    names = (
        ResultErrors.before,
        ResultErrors.after,
        ResultErrors.held_out,
        ResultErrors.uncertainty,
    )
    as_shown = dict(zip(names, map(_lined_up, zip(*rows, strict=True)), strict=True))
    return _report(calibration, record, doubts, "Errors, rms", labels, as_shown)


def _differences(labels: Sequence[Label]) -> list[Label]:
    return [label._replace(unit=label.unit._replace(offset=0)) for label in labels]


def _start_text(value: float, label: Label) -> str:
    (decimals,) = typed_decimals(floats([value]), label.unit)
    if np.isnan(decimals) or label.typed_unit:
        return label.written(value)
    return as_typed(label.shown(floats([value])), int(decimals))[0]


def _with_error(value: float, error: float, label: Label) -> tuple[str, str]:
    """A fitted value down to the last digit of its standard error, and that error."""
    error /= label.unit.scale
    shown = floats([label.shown(value)])
    digits = label.digits
    if 0 < error < np.inf:
        last_place = 10.0 ** -_ERROR.decimals_for(error)
        digits = digits.finer(min(digits_to_show(last_place, shown, digits), _MOST_MORE_DIGITS))
    return digits.written(shown[0]), _ERROR.written(error)


def _lined_up(cells: Iterable[str]) -> Array:
    """Each row has a unit of its own, so its numbers are text, whose decimal points line up."""
    texts = list(cells)
    wholes = [len(text.partition(".")[0]) for text in texts]
    return _texts(
        text and " " * (max(wholes) - whole) + text
        for text, whole in zip(texts, wholes, strict=True)
    )


def rounded(value: float, digits: int) -> str:
    """A number to so many figures, without an exponent where it is of a usual size.

    >>> rounded(1234.5, 2), rounded(0.012345, 3), rounded(float("nan"), 3)
    ('1200', '0.0123', '')
    """
    return "" if np.isnan(value) else f"{float(f'{value:.{digits}g}'):z.10g}"


def _report(
    calibration: Calibration,
    record: FittedInput | ResultErrors,
    doubts: Sequence[Doubt],
    title: str,
    labels: Sequence[Label],
    as_shown: dict[Name, Array],
) -> Report:
    """A report whose view has each row's name, its unit for people, and these columns."""
    survey = calibration.survey
    warnings = _texts(
        BAR.join(doubt.text for doubt in doubts if name in doubt.subjects or not doubt.subjects)
        for name in record.name
    )
    cells = {FittedInput.unit: _texts(label.symbol for label in labels), **as_shown}
    shown = declare(*(Column(f"{name} as shown", TEXT, COLUMNS[name].label, "") for name in cells))
    return Report(
        case=survey.sample.name,
        command=CALIBRATE,
        table=_with_case(calibration, as_columns([record]) | {WARNINGS.name: warnings}),
        extras=dict(zip(shown, cells.values(), strict=True)),
        declared=COMMON | COLUMNS | declare(_LINE) | shown,
        inputs=(),
        axes=(),
        views=(View((type(record).name, *shown), title=title),),
        chart=Chart((), kind="calibration"),
        units=survey.units,
    )


def _with_case(calibration: Calibration, table: Table) -> Table:
    return {Labels.case: spread(calibration.survey.sample.name, (row_count(table),)), **table}


def _reading_rows(calibration: Calibration) -> Table:
    """A row for each reading, and one for each bad row of the log."""
    survey = calibration.survey
    has_reading = ~np.isnan(survey.readings)
    rows, columns = np.nonzero(has_reading)
    record = Reading(
        name=_texts(measured.name for measured in survey.measurements)[columns],
        reading=survey.readings[has_reading],
        before=calibration.before[has_reading],
        after=calibration.after.results[has_reading],
        held_out=calibration.held_out[has_reading],
        is_outlier=floats(calibration.is_outlier[has_reading]),
        unit=_texts(each.column.quantity.si_symbol for each in survey.measurements)[columns],
    )
    table = as_columns([record]) | {WARNINGS.name: spread("", rows.shape)}
    log_rows, table = in_order([(survey.rows[rows], table)], survey.reasons)
    table = _with_case(calibration, {_LINE.name: floats(survey.whole.lines)[log_rows], **table})
    return with_others(table, survey.whole.others, log_rows)


def _comparisons(calibration: Calibration) -> Iterable[Comparison]:
    survey = calibration.survey
    row_names = [_texts(cells)[survey.rows] for _, cells in survey.whole.others]
    for index, measured in enumerate(survey.measurements):
        yield Comparison(
            name=measured.name,
            group=" of ".join(filter(None, measured.result)),
            quantity=measured.column.quantity,
            lines=survey.lines,
            row_names=row_names[0] if row_names else None,
            readings=survey.readings[:, index],
            uncertainties=survey.uncertainties[:, index],
            before=calibration.before[:, index],
            after=calibration.after.results[:, index],
            is_outlier=calibration.is_outlier[:, index],
        )
