"""`gasrad sensitivity`: each uncertain input moved down and up, and ranked by its effect."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from gasrad_cli.analyses.leading import Figure
from gasrad_cli.cases.case import Case
from gasrad_cli.reports.report import Report
from gasrad_cli.runs.dispatch import calculate
from gasrad_cli.runs.studies.sensitivity.baseline import baseline_of
from gasrad_cli.runs.studies.sensitivity.mixing import mixing_input
from gasrad_cli.runs.studies.sensitivity.ranking import COLUMNS, ranked_report
from gasrad_cli.runs.studies.sensitivity.trials import inputs_to_move, run_trials
from gasrad_cli.runs.studies.sensitivity.uncertainty import Uncertainty, uncertainties
from gasrad_cli.tabulation.variants import Context
from gasrad_cli.units.labels import Units

__all__ = ["COLUMNS", "Study", "run", "study"]

_FIRST_ONLY = "Of several models or methods, the sensitivity is that of the first."
# Of the whole time.
_BASELINE_SHARE = 0.05


class Study(NamedTuple):
    """The ranking for one result, and the uncertainty of each figure that was asked for."""

    ranking: Report
    uncertainties: list[Uncertainty]


def run(case: Case, context: Context) -> Report:
    """The ranking for a case of one point."""
    return study(case, context, figures=()).ranking


def study(case: Case, context: Context, figures: Sequence[Figure]) -> Study:
    """One set of trials serves the ranking and all these figures of the case's answer."""
    has_several_choices = case.choices.first() != case.choices
    case = case._replace(choices=case.choices.first())
    trials_progress = context.progress.part(_BASELINE_SHARE, 1)
    context = context._replace(rows="", progress=context.progress.part(0, _BASELINE_SHARE))
    baseline = baseline_of(case, context)._replace(figures=tuple(figures))
    inputs = inputs_to_move(case, context, baseline)
    mixing, notices = mixing_input(case, baseline)
    inputs += mixing
    outcomes = run_trials(case, context._replace(progress=trials_progress), baseline, inputs)
    report = ranked_report(case, baseline, inputs, outcomes, context.units or Units())
    if has_several_choices:
        notices.append(_FIRST_ONLY)
    report = report._replace(notices=(*report.notices, *notices))
    if not figures:
        return Study(report, [])
    answer = baseline.report
    if answer.command != case.answered_by:
        answer = calculate(case.answered_by, case, context)
    return Study(report, uncertainties(case, answer, figures, inputs, outcomes))
