"""`gasrad sensitivity`: each uncertain input moved down and up, ranked by its effect on one
result.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.calculations import CALCULATIONS, SENSITIVITY
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.fields import Key
from gasrad_cli.cases.reader import model_error, remake, uncertain_inputs
from gasrad_cli.errors import CalculationError, InputError, did_you_mean
from gasrad_cli.gas.state import GasState
from gasrad_cli.gas.stretched import MODEL_ERRORS, OTHER_MODELS_ERROR, stretch_for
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
from gasrad_cli.runs.dispatch import calculate, main_command
from gasrad_cli.runs.goal import one_for_each_point, result_columns, result_cure
from gasrad_cli.runs.workers import mapped
from gasrad_cli.tabulation.columns import COMMON, column_name, column_of
from gasrad_cli.tabulation.progress import Progress
from gasrad_cli.tabulation.tabulate import spread
from gasrad_cli.tabulation.variants import Context, chosen_models
from gasrad_cli.tabulation.warnings import Warnings
from gasrad_cli.text import canonical, shown
from gasrad_cli.units import quantities as q
from gasrad_cli.units.labels import Units

_OF_THE_INPUT = (
    "Its values, in SI; of a list or a table, their mean; of the model, a factor on the gas's "
    "emissivity"
)
COLUMNS = declare(
    Column("input", TEXT, "input", "A dotted key, `model` or `method`; by falling swing"),
    *(Column(name, q.NUMBER, name, _OF_THE_INPUT) for name in ("low", "high")),
    Column(
        "result_low",
        q.NUMBER,
        "at low",
        "The result at each; for `method`, the least and the most of all methods",
    ),
    Column(
        "result_high",
        q.NUMBER,
        "at high",
        "The result at each; for `method`, the least and the most of all methods",
    ),
    Column("swing", q.NUMBER, "swing", "The span of those two and the result as given"),
    Column("nominal", q.NUMBER, "nominal", "The input as given"),
    Column("unit", TEXT, "unit", "That of `low`, `high` and `nominal`"),
    Column("result", q.NUMBER, "as given", "The result with nothing moved"),
    Column("result_column", TEXT, "result", "Its name"),
)
_USUAL_RESULTS = {
    "zones": "duty_W",
    "balance": "duty_W",
    "slab": "second_wall_flux_W_m2",
    "wall": "alpha_nongray_W_m2K",
    "emissivity": "emissivity",
    "flue": "equilibrium_flame_temperature_K",
    "chamber": "rosseland_optical_thickness",
}
_NOTE = (
    "Each input moves alone. Its range is a round figure, unless the case gives one under "
    "`uncertainty`."
)
_FIRST_ONLY = "Of several models or methods, the sensitivity is that of the first."
_ROUNDING = 1e-9


class _Question(NamedTuple):
    command: str
    column: str
    surface: str


class _Trial(NamedTuple):
    changes: dict[Key, Array]
    stretch: float = 1.0
    method: str = ""


class _Input(NamedTuple):
    name: str
    quantity: q.Quantity
    values: tuple[float, float, float]
    trials: list[_Trial]


def run(case: Case, context: Context) -> Report:
    """`case` has one point."""
    has_several = case.choices.first() != case.choices
    case, own = case._replace(choices=case.choices.first()), context._replace(rows="", memo=None)
    question, base, nominal = _question(case, own)
    inputs = [*_of_the_gas(case, own, question, base), *_of_the_keys(case)]
    if not inputs:
        raise case.refusal(
            ("uncertainty",), "is missing, and no key here has a usual range; give some"
        )
    trials = [trial for each in inputs for trial in each.trials]
    work = partial(_result, case, own._replace(progress=Progress()), question)
    found = []
    for outcome in (mapped if CALCULATIONS[question.command].is_slow else map)(work, trials):
        found.append(outcome)
        context.progress.pulse()
    outcomes = iter(found)
    rows = [
        _row(each, [next(outcomes) for _ in each.trials], nominal, context.units or Units())
        for each in inputs
    ]
    report = _report(case, question, base, sorted(rows, key=lambda row: -float(row["swing"])))
    return report._replace(notices=(*report.notices, *[_FIRST_ONLY] * has_several))


def _question(case: Case, context: Context) -> tuple[_Question, Report, float]:
    """Which command gives the result; its report, and the result in it."""
    main = main_command(case)
    typed = context.result or _usual_result(case, main)
    surfaces = case.surfaces.given.names if case.surfaces.given else ()
    if context.surface and canonical(context.surface, surfaces) is None:
        raise InputError(
            f"--surface is {shown(context.surface)}; {did_you_mean(context.surface, surfaces)}"
        )
    solved = [column_name(case.goal.key)] if case.goal else []
    columns = {command: [*own, *solved] for command, own in result_columns(case, main).items()}
    for command, known in columns.items():
        if (name := canonical(typed, known)) is None:
            continue
        report = calculate(command, case, context)
        if name in report.table and not np.isnan(report.table[name]).all():
            surface = context.surface or (
                "" if context.result or command != "wall" else surfaces[0]
            )
            if (found := one_for_each_point(report, name, surface, 1)) is None:
                raise InputError(
                    f"--result {name} has several values at once; name one surface with --surface"
                )
            if np.isnan(found[0]):
                raise InputError(f"--surface {shown(surface)} has no {name}; name another")
            return _Question(command, name, surface), report, float(found[0])
    cure = result_cure(typed, {name for known in columns.values() for name in known} - {typed})
    raise InputError(f"--result is {shown(typed)}, which is no result of this case; {cure}")


def _usual_result(case: Case, command: str) -> str:
    if case.goal is not None:
        return column_name(case.goal.key)
    if command == "heating":
        return "time_s" if case.charge.needed().goals else "core_temperature_K"
    if command == "balance" and not case.enclosure.needed().has_duty:
        return "gas_temperature_K" if case.gas_is_solved else "gas_loss_W"
    return _USUAL_RESULTS[command]


def _of_the_keys(case: Case) -> Iterator[_Input]:
    for own in uncertain_inputs(case):
        yield _Input(
            own.name, own.quantity, (*own.ends, own.nominal), [_Trial(own.low), _Trial(own.high)]
        )


def _of_the_gas(
    case: Case, context: Context, question: _Question, base: Report
) -> Iterator[_Input]:
    if case.gas_is_given or not base.table["model"][0]:
        return
    model, error = chosen_models(case.choices, context)[0].model, model_error(case)
    error = MODEL_ERRORS.get(model.info.name, OTHER_MODELS_ERROR) if error is None else error
    if error:
        mean = {
            name: np.nanmean(base.table[name])
            for name in COMMON
            if name.startswith(("x_", "gas_", "pressure", "soot"))
        }
        fractions = {name[2:]: value for name, value in mean.items() if name.startswith("x_")}
        gas = GasState.of(
            mean["gas_temperature_K"], mean["pressure_Pa"], fractions, mean["soot_fv"]
        )
        length = (
            case.slabs.needed().slabs[0].beam_length[0]
            if question.command == "slab"
            else case.length[0]
        )
        trials = [_Trial({}, stretch_for(model, gas, length, 1 + own)) for own in (-error, error)]
        yield _Input("model", q.NUMBER, (1 - error, 1 + error, 1), trials)
    is_stirred = question.command == "balance" or (
        question.command == "heating" and not case.charge.needed().moves
    )
    if is_stirred or ("method" in base.table and question.command not in ("heating", "slab")):
        methods = [
            own
            for own in CALCULATIONS["balance"].methods
            if model.info.spectral or own != "spectral"
        ]
        yield _Input(
            "method",
            q.NUMBER,
            (np.nan, np.nan, np.nan),
            [_Trial({}, method=own) for own in methods],
        )


def _result(case: Case, context: Context, question: _Question, trial: _Trial) -> tuple[float, str]:
    """NaN, with the reason, where the case cannot be calculated so."""
    choices = case.choices._replace(methods=(trial.method,)) if trial.method else case.choices
    try:
        moved = remake(case, trial.changes)._replace(choices=choices)
        report = calculate(question.command, moved, context._replace(stretch=trial.stretch))
    except (InputError, CalculationError) as error:
        return np.nan, error.failures[0].reason(0) if error.failures else str(
            error.args[0]
        ).removeprefix(f"{case.source}: ")
    found = one_for_each_point(report, question.column, question.surface, 1)
    return np.nan if found is None else float(found[0]), ""


def _row(
    moved: _Input, outcomes: list[tuple[float, str]], nominal: float, units: Units
) -> dict[str, float | str]:
    results, (low, high, given) = floats([value for value, _ in outcomes]), moved.values
    span = (
        f"{units.label('', moved.quantity).shown(low):.5g} to "
        f"{units.amount(high, moved.quantity, 5)}"
    )
    if moved.name == "method":
        ends = [np.nanargmin(results), np.nanargmax(results)]
        results, span = results[ends], " to ".join(moved.trials[end].method for end in ends)
    elif moved.name == "model":
        span = f"±{100 * (high - 1):.3g} % in ε"
    swing = np.nanmax([*results, nominal]) - np.nanmin([*results, nominal])
    return {
        "input": moved.name,
        "low": low,
        "high": high,
        "result_low": results[0],
        "result_high": results[1],
        "swing": swing if swing > _ROUNDING * abs(nominal) else 0.0,
        "nominal": given,
        "unit": moved.quantity.si_symbol,
        "result": nominal,
        SPAN: span,
        "warnings": " | ".join(f"not calculated: {reason}" for _, reason in outcomes if reason),
    }


def _report(
    case: Case, question: _Question, base: Report, rows: list[dict[str, float | str]]
) -> Report:
    result, shape = base.declared[question.column], (len(rows),)
    columns = {
        name: np.array([row[name] for row in rows], dtype=object if isinstance(own, str) else float)
        for name, own in rows[0].items()
    }
    swept = {column_of(case, key): values[0] for key, values in case.varied.items()}
    leading = {"case": case.name, **{own.name: value for own, value in swept.items()}}
    span, reasons = columns.pop(SPAN), columns.pop("warnings")
    differences = q.TEMPERATURE_DIFFERENCE if result.quantity is q.TEMPERATURE else result.quantity
    quantities = dict.fromkeys(("result", "result_low", "result_high"), result.quantity) | {
        "swing": differences
    }
    title = f"{result.label} of {question.surface}" if question.surface else result.label
    failed = [
        (name, reason) for name, reason in zip(columns["input"], reasons, strict=True) if reason
    ]
    failures = {
        (f"{name} is {reason} (at {{}} of its ends)", False): (reason.count("not calculated"),) * 2
        for name, reason in failed
    }
    spans = {**base.spans, **failures}
    warnings = Warnings(spans)
    first = np.arange(len(rows)) == 0
    model = f" with model {base.table['model'][0]}" if base.table["model"][0] else ""
    return Report(
        case=case.name,
        command=SENSITIVITY,
        table={
            **{name: spread(own, shape) for name, own in leading.items()},
            **columns,
            "result_column": spread(question.column, shape),
            "warnings": reasons,
        },
        extras={SPAN: span, POINT: np.zeros(shape), FIRST_ROW: floats(first)},
        declared={
            **COMMON,
            **declare(*swept, Column(SPAN, TEXT, "from low to high", "")),
            **{
                name: own._replace(quantity=quantities.get(name, own.quantity))
                for name, own in COLUMNS.items()
            },
            "result": COLUMNS["result"]._replace(quantity=result.quantity, label=title),
        },
        inputs=(*leading, "input", "result"),
        axes=tuple(column_name(next(iter(axis))) for axis in case.sweep.axes),
        views=(View((SPAN, "result_low", "result_high", "swing"), without=("result",)),),
        chart=Chart(("result",), title=title, kind="tornado"),
        notes=(f"The result is {question.column}, by `gasrad {question.command}`{model}.", _NOTE),
        notices=warnings.remarks(),
        warnings=warnings.lines(),
        spans=spans,
    )
