"""The page of a sheet that is signed: question, drawing, answer, uncertainty and warnings."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gasrad_cli.analyses.furnace.rows.heater import heater_notes
from gasrad_cli.analyses.furnace.rows.probes import probe_columns
from gasrad_cli.analyses.leading import Figure, figure_values, subject_of
from gasrad_cli.analyses.question import givens_of, listed, question_of
from gasrad_cli.analyses.sketches import sketches_of
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.reader import remake
from gasrad_cli.reports.report import FIRST_ROW, Report
from gasrad_cli.reports.sheet.headline import Headline, margin_text
from gasrad_cli.reports.sheet.page import FirstPage
from gasrad_cli.runs.studies.goal import aim_of
from gasrad_cli.runs.studies.sensitivity import Study
from gasrad_cli.runs.studies.sensitivity.mixing import BURNERS, MIXING
from gasrad_cli.runs.studies.sensitivity.ranking import TRIAL_WARNING
from gasrad_cli.runs.studies.sensitivity.uncertainty import Uncertainty
from gasrad_cli.tabulation.columns import column_name
from gasrad_cli.units.labels import Units

# The doubts of the calculation itself, which a sensitivity moves beside the case's keys.
_DOUBTS = {
    "model": "the gas model's error",
    "method": "the choice of method",
    MIXING: "how the gas mixes",
    BURNERS: "the error of the burners' model",
}
_NOT_CALCULATED = "No uncertainty was calculated, as the sheet was made with `--no-sensitivity`."
_NO_PEAK = (
    "One stirred zone lights the tubes evenly from end to end. Near the flame the flux, and so the "
    "metal, is higher than here; a case with `zones` finds that peak."
)
_MARKS = "*†‡§¶#◊¤"


def first_page_of(
    first_point: Case,
    whole_reports: Sequence[Report],
    state_reports: Sequence[Report],
    figures: Sequence[Figure],
    trials: Study | None,
) -> FirstPage:
    """Each list starts with the answer: for the whole case, and at its first state."""
    answer = whole_reports[0]
    state = state_reports[0]
    units = answer.units
    has_states = np.count_nonzero(answer.extras[FIRST_ROW]) > 1
    headlines = [_headline(state, figure) for figure in figures]
    warnings = [line for report in (*whole_reports, *state_reports) for line in report.warnings]
    coverage = [_NOT_CALCULATED]
    if trials is not None:
        headlines, footnotes = _with_uncertainties(headlines, state, figures, trials.uncertainties)
        coverage = [_coverage(first_point, trials), *footnotes]
        warnings += [line for line in trials.ranking.warnings if line.startswith(TRIAL_WARNING)]
    caveats = answer.answer.notes if answer.answer else ()
    notices = [*answer.notices, *caveats]
    if subject_of(first_point) == "heater" and not first_point.is_zoned:
        # A coil's own caveat says the same, and goes among the limits.
        of_coils = heater_notes(first_point, is_zoned=False)
        notices = [_NO_PEAK, *(notice for notice in notices if notice not in of_coils)]
    return FirstPage(
        question=question_of(first_point, _target(first_point, units)),
        givens=givens_of(first_point, units),
        sketches=sketches_of(_as_solved(first_point, state), units),
        headlines=[headline for headline in headlines if headline.value],
        states=answer.answer if has_states else None,
        coverage=coverage,
        warnings=list(dict.fromkeys(warnings)),
        notices=notices,
    )


def _as_solved(case: Case, state: Report) -> Case:
    """The case with the value that `solve` found, which may be one of its sizes."""
    if case.goal is None:
        return case
    return remake(case, {case.goal.key: state.table[column_name(case.goal.key)][:1]})


def _target(case: Case, units: Units) -> str:
    if case.goal is None:
        return ""
    aim = aim_of(case, case.goal)
    amount = units.amount(aim.target[0], aim.column.quantity)
    if case.goal.target_key in case.varied:
        amount = "its target"
    label = aim.column.label
    if aim.column.name in probe_columns(case) and label.endswith(" reads"):
        return f"does {label.removesuffix('s')} {amount}"
    whose = f" of {aim.result.surface}" if aim.result.surface else ""
    return f"is the {label}{whose} {amount}"


def _headline(state: Report, figure: Figure) -> Headline:
    value = float(figure_values(state, figure)[0])
    label = state.label(figure.column)
    return Headline(figure.column_in(state), figure.label, label.written(value), label.symbol)


def _with_uncertainties(
    headlines: Sequence[Headline],
    state: Report,
    figures: Sequence[Figure],
    uncertainties: Sequence[Uncertainty],
) -> tuple[list[Headline], list[str]]:
    """The headlines, and a footnote for each set of inputs that some uncertainty lacks."""
    gaps = list(dict.fromkeys(one.lacks for one in uncertainties if one.lacks))
    marks = dict(zip(gaps, _MARKS, strict=False))
    uncertain = []
    for headline, figure, uncertainty in zip(headlines, figures, uncertainties, strict=True):
        if not headline.value:
            continue
        value = float(figure_values(state, figure)[0])
        quantity = state.declared[figure.column].quantity
        margin = margin_text(value, uncertainty.below, uncertainty.above, quantity, state.units)
        cause = f"most from {_DOUBTS.get(uncertainty.largest, uncertainty.largest)}"
        uncertain.append(
            headline._replace(
                margin=margin,
                cause=cause if margin else "no input moved it",
                marks=marks.get(uncertainty.lacks, ""),
            )
        )
    return uncertain, [f"{mark} {_footnote(lacks)}" for lacks, mark in marks.items()]


def _footnote(lacks: Sequence[str]) -> str:
    reasons = []
    if BURNERS in lacks:
        reasons.append(f"{_DOUBTS[BURNERS]}, which has not been measured for this figure")
    if failed := [_DOUBTS.get(name, name) for name in lacks if name != BURNERS]:
        reasons.append(f"all or part of {', '.join(failed)}, with which it could not be calculated")
    return f"Leaves out {'; and '.join(reasons)}."


def _coverage(case: Case, trials: Study) -> str:
    """What the uncertainties are, and what they are not."""
    moved = trials.ranking.table["input"].tolist()
    keys = [name for name in moved if name not in _DOUBTS]
    covered = [f"{len(keys)} of the inputs"] if keys else []
    has_burners = case.zoning.given is not None and case.zoning.given.burners is not None
    if has_burners and any(BURNERS not in one.lacks for one in trials.uncertainties):
        moved.append(BURNERS)
    covered += [words for name, words in _DOUBTS.items() if name in moved]
    if MIXING in moved:
        covered[-1] += " (from well stirred to plug flow)"
    left_out = "any other input"
    if case.firing is not None and not has_burners and MIXING not in moved:
        left_out += f", {_DOUBTS[MIXING]}"
    if case.origin.fields.has("zones", "field"):
        left_out += ", the field's own errors"
    if case.is_zoned:
        left_out += ", the size of the tiles"
    return (
        f"The uncertainties cover {listed(covered)}. Each is moved alone over its range under "
        "“What matters most”, and the effects are added as a root sum of squares. The ranges are "
        "round figures unless the case gives its own, so these are no confidence intervals. They "
        f"do not cover {left_out}, or the simplifications under “Method and limits”."
    )
