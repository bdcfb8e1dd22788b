"""How uncertain each leading figure is, from the trials of one sensitivity."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from gasrad_cli.analyses.leading import Figure, figure_values
from gasrad_cli.arrays import Array, floats
from gasrad_cli.cases.case import Case
from gasrad_cli.reports.report import Report
from gasrad_cli.runs.studies.sensitivity.mixing import BURNERS, burners_error
from gasrad_cli.runs.studies.sensitivity.trials import MovedInput, Outcome


class Uncertainty(NamedTuple):
    """How far a figure may lie `below` and `above` its value, in SI.

    Each is the root of the sum of the squares of the inputs' effects in that direction. The
    `largest` effect is that input's. It `lacks` the inputs that gave no figure when moved.
    """

    below: float
    above: float
    largest: str
    lacks: tuple[str, ...]


def uncertainties(
    case: Case,
    answer: Report,
    figures: Sequence[Figure],
    inputs: Sequence[MovedInput],
    outcomes: Sequence[Sequence[Outcome]],
) -> list[Uncertainty]:
    """That of each of the answer's figures, whose values the outcomes have."""
    has_burners = case.zoning.given is not None and case.zoning.given.burners is not None
    combined = []
    for index, figure in enumerate(figures):
        value = float(figure_values(answer, figure)[0])
        changes = {
            moved.name: _changes(moved, moved_outcomes, index, value)
            for moved, moved_outcomes in zip(inputs, outcomes, strict=True)
        }
        if has_burners:
            error = burners_error(figure.column_in(answer), value)
            changes[BURNERS] = floats([-error, error])
        combined.append(combine(changes))
    return combined


def _changes(moved: MovedInput, outcomes: Sequence[Outcome], index: int, value: float) -> Array:
    """What each calculated trial of an input adds to one figure; NaN for one that failed."""
    return floats(
        [
            outcome.figures[index] - value if outcome.figures else np.nan
            for trial, outcome in zip(moved.trials, outcomes, strict=True)
            if trial.shift is None
        ]
    )


def combine(changes: Mapping[str, Array]) -> Uncertainty:
    """The uncertainty from what each input's trials add to a figure.

    >>> combine({"rate": floats([-3, 5]), "air": floats([12, -4]), "soot": floats([np.nan, 0])})
    Uncertainty(below=5.0, above=13.0, largest='air', lacks=('soot',))
    """
    falls = {name: -np.nanmin(change, initial=0) for name, change in changes.items()}
    rises = {name: np.nanmax(change, initial=0) for name, change in changes.items()}
    return Uncertainty(
        below=math.hypot(*falls.values()),
        above=math.hypot(*rises.values()),
        largest=max(changes, key=lambda name: falls[name] + rises[name]),
        lacks=tuple(name for name, change in changes.items() if np.isnan(change).any()),
    )
