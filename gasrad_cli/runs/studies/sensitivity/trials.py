"""The inputs that a sensitivity moves, and the case calculated with each of them moved."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from gasrad_cli.analyses.flue import rests_on_furnace
from gasrad_cli.analyses.furnace import solving
from gasrad_cli.analyses.leading import figure_values
from gasrad_cli.arrays import Array
from gasrad_cli.calculations import methods_of_model
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.reader import model_error, remake, uncertain_inputs
from gasrad_cli.cases.reading.fields import Key
from gasrad_cli.errors import CalculationError, InputError
from gasrad_cli.gas.state import MODELLED_SPECIES, GasState
from gasrad_cli.gas.stretched import MODEL_ERRORS, OTHER_MODELS_ERROR, stretch_for
from gasrad_cli.reports.report import Report, Spans
from gasrad_cli.runs.dispatch import calculate, is_slow
from gasrad_cli.runs.studies.results import value_at_each_point
from gasrad_cli.runs.studies.sensitivity.baseline import Baseline
from gasrad_cli.runs.workers import mapped
from gasrad_cli.tabulation.progress import Progress
from gasrad_cli.tabulation.variants import Context, chosen_models
from gasrad_cli.units.quantities import NUMBER, Quantity


class Trial(NamedTuple):
    """One calculation: with keys changed, with the gas's absorption stretched, or by a method.

    One with a `shift` is not calculated: it is the result as given, and that much more.
    """

    changes: dict[Key, Array]
    stretch: float = 1.0
    method: str = ""
    command: str = ""
    shift: float | None = None


class Outcome(NamedTuple):
    """A trial's result and warnings. Its value is NaN where it has a `failure`.

    `figures` are the values of the baseline's, if the trial was calculated.
    """

    value: float
    spans: Spans
    failure: str = ""
    figures: tuple[float, ...] = ()


class MovedInput(NamedTuple):
    """A dotted key or a doubt of the calculation, with its range and the trials that span it."""

    name: str
    quantity: Quantity
    low: float
    high: float
    nominal: float
    trials: list[Trial]


def inputs_to_move(case: Case, context: Context, baseline: Baseline) -> list[MovedInput]:
    inputs = list(_model_and_method(case, context, baseline.report))
    for key in uncertain_inputs(case):
        low, high = key.ends
        trials = [Trial(key.low), Trial(key.high)]
        inputs.append(MovedInput(key.name, key.quantity, low, high, key.nominal, trials))
    if not inputs:
        problem = "is missing, and no key here has a usual range; give some"
        raise case.refusal(("uncertainty",), problem)
    return inputs


def _model_and_method(case: Case, context: Context, report: Report) -> Iterator[MovedInput]:
    """The gas model's own error, and the choice of method."""
    if report.command == "flue" and (case.goal or rests_on_furnace(case)):
        report = calculate(case.answered_by, case, context)
    if case.gas_is_given or not report.table["model"][0]:
        return
    model = chosen_models(case.choices, context)[0].model
    error = model_error(case)
    if error is None:
        error = MODEL_ERRORS.get(model.info.name, OTHER_MODELS_ERROR)
    if error:
        gas = _mean_gas(report)
        length = case.length[0]
        if report.command == "slab":
            length = case.slabs.needed().slabs[0].beam_length[0]
        if case.answered_by == "recovery":
            length = np.nanmean(report.table["beam_length_m"])
        factors = (1 - error, 1 + error)
        trials = [Trial({}, stretch_for(model, gas, length, factor)) for factor in factors]
        yield MovedInput("model", NUMBER, *factors, nominal=1, trials=trials)
    # Among bodies, the other methods are known to be wrong, which is no uncertainty.
    has_one_method = case.is_zoned or case.has_interior or report.command == "slab"
    if "method" in report.table and not has_one_method:
        trials = [Trial({}, method=method) for method in methods_of_model(model.info.spectral)]
        yield MovedInput("method", NUMBER, np.nan, np.nan, np.nan, trials)


def _mean_gas(report: Report) -> GasState:
    def mean(column: str) -> float:
        return float(np.nanmean(report.table[column]))

    fractions = {species: mean(f"x_{species}") for species in MODELLED_SPECIES}
    return GasState.of(mean("gas_temperature_K"), mean("pressure_Pa"), fractions, mean("soot_fv"))


def run_trials(
    case: Case, context: Context, baseline: Baseline, inputs: Sequence[MovedInput]
) -> list[list[Outcome]]:
    """The outcomes of each input's trials. Slow ones share the cores."""
    trials = [trial for moved in inputs for trial in moved.trials]
    trial_context = context._replace(progress=Progress(), memo=None)
    are_slow = is_slow(baseline.report.command, case)
    if are_slow and not case.is_batch:
        precedent = solving.zoned_state.precedent_of(case, context)
        trial_context = trial_context._replace(precedent=precedent)
    run_trial = partial(_run_trial, case, trial_context, baseline)
    map_trials = mapped if are_slow else map
    outcomes = []
    for outcome in map_trials(run_trial, trials):
        outcomes.append(outcome)
        context.progress.reach(len(outcomes) / len(trials))
    in_order = iter(outcomes)
    return [list(islice(in_order, len(moved.trials))) for moved in inputs]


def _run_trial(case: Case, context: Context, baseline: Baseline, trial: Trial) -> Outcome:
    if trial.shift is not None:
        return Outcome(baseline.value + trial.shift, {})
    command = trial.command or baseline.report.command
    choices = case.choices._replace(methods=(trial.method,)) if trial.method else case.choices
    context = context._replace(stretch=trial.stretch).with_memo()
    try:
        moved = remake(case, trial.changes)._replace(choices=choices)
        report = calculate(command, moved, context)
        answer = report
        if baseline.figures and baseline.report.command != case.answered_by:
            answer = calculate(moved.answered_by, moved, context)
    except (InputError, CalculationError) as error:
        if error.failures:
            return Outcome(np.nan, {}, error.failures[0].reason(0))
        return Outcome(np.nan, {}, str(error.args[0]).removeprefix(f"{case.source}: "))
    values = value_at_each_point(report, baseline.result, 1)
    figures = tuple(float(figure_values(answer, figure)[0]) for figure in baseline.figures)
    value = np.nan if values is None else float(values[0])
    return Outcome(value, dict(report.spans), figures=figures)
