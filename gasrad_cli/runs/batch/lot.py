"""Runs one lot of a batch's cases, of which the small ones take each step together.

A small case runs much code once, so the processor spends a third of its time fetching that code.
A step that is taken for one case after another finds its code at hand. No case's numbers meet
another's, so each has the very results that it would have alone.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from pathlib import Path

from gasrad_cli.runs.batch.job import Job
from gasrad_cli.runs.batch.one_case import case_steps
from gasrad_cli.runs.batch.summary import Outcome


def run_lot(job: Job, clashing: frozenset[Path], case_names: Sequence[Path]) -> Iterator[Outcome]:
    """Each case's outcome as soon as it has ended."""
    waiting = deque(case_steps(job, clashing, case_name) for case_name in case_names)
    while waiting:
        steps = waiting.popleft()
        try:
            next(steps)
        except StopIteration as ending:
            yield ending.value
        else:
            waiting.append(steps)


def run_whole_lot(job: Job, clashing: frozenset[Path], case_names: Sequence[Path]) -> list[Outcome]:
    """All the outcomes at once, as a worker must send them."""
    return list(run_lot(job, clashing, case_names))
