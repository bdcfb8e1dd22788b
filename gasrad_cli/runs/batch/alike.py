"""Calculates a batch's cases that differ only in their numbers together, as the rows of a log are.

This takes only those with nothing to tell. A case with a fault, a warning or a note that may rest
on its numbers is left to be run alone, so that every message is its own.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, take
from gasrad_cli.calculations import USUAL
from gasrad_cli.cases.assembly import title_of
from gasrad_cli.cases.case import Case, Origin
from gasrad_cli.cases.reader import assembled, points_at_once, read_origin, remake
from gasrad_cli.cases.reading.fields import Entry, Fields
from gasrad_cli.cases.sections.choices import MODEL_OPTIONS
from gasrad_cli.reports.report import POINT, Report, is_empty
from gasrad_cli.runs.batch.job import Job
from gasrad_cli.runs.batch.one_case import (
    ResultWriter,
    calculation_to_read_for,
    is_small_case,
    remove_results,
)
from gasrad_cli.runs.batch.result_files import make_folder
from gasrad_cli.runs.batch.summary import Outcome
from gasrad_cli.runs.dispatch import calculate, usual_commands
from gasrad_cli.tabulation.columns import Labels
from gasrad_cli.tabulation.variants import Context

# Fewer are as quickly run alone.
_FEWEST_ALIKE = 8
_PLAIN_SECTIONS = {
    *("name", "version", "model", "method", *MODEL_OPTIONS),
    *("gas", "beam_length", "geometry", "surfaces", "view_factors", "fuel", "firing"),
}


class _Member(NamedTuple):
    case_name: Path
    origin: Origin


class _Shared(NamedTuple):
    """One command's report on a group, in which each member has so many `rows`.

    A member's rows are the very table that it would have alone where it `is_plain`.
    """

    report: Report
    rows: int
    is_plain: Array


class _UnlikeError(Exception):
    """The group's results cannot be parted among its members."""


def run_alike(job: Job, case_names: Sequence[Path]) -> list[Outcome]:
    """The outcomes of those of these cases that could be calculated together."""
    groups: dict[Hashable, list[_Member]] = defaultdict(list)
    for case_name in case_names:
        # Whatever goes wrong here or below goes wrong again, and is told, when it is run alone.
        with suppress(Exception):
            path = job.folder / case_name
            origin = read_origin(path, job.flags, calculation_to_read_for(job), job.encoding)
            if _is_plain(origin.fields):
                groups[_likeness(origin.fields)].append(_Member(case_name, origin))
    outcomes: list[Outcome] = []
    for members in groups.values():
        if len(members) >= _FEWEST_ALIKE:
            with suppress(Exception):
                outcomes += list(_run_group(job, members))
    return outcomes


def _is_plain(fields: Fields) -> bool:
    return not fields.faults and _PLAIN_SECTIONS.issuperset(fields.children[()])


def _is_number(entry: Entry) -> bool:
    return isinstance(entry.value, np.ndarray)


def _likeness(fields: Fields) -> Hashable:
    """Equal for cases with the same keys, words and units, and with their zeros in one place."""

    def kind(entry: Entry) -> Hashable:
        if _is_number(entry):
            return entry.unit, entry.is_other, entry.value.item() == 0
        return repr(entry.value)

    return tuple((key, kind(entry)) for key, entry in fields.entries.items() if key != ("name",))


def _run_group(job: Job, members: Sequence[_Member]) -> Iterator[Outcome]:
    """The first member is also calculated alone, to show what each table should look like."""
    first = assembled(members[0].origin, most_points=1)
    commands = job.commands or usual_commands(first)
    if not is_small_case(first, commands) or points_at_once(first) < len(members):
        return
    group = _as_points(first, members)
    alone_context = Context(job.band_data).with_memo()
    group_context = Context(job.band_data).with_memo()
    shared = {}
    for command in commands:
        alone = calculate(command, first, alone_context)
        shared[command] = _shared(group, calculate(command, group, group_context), alone)

    for point, (case_name, origin) in enumerate(members):
        if not all(of_command.is_plain[point] for of_command in shared.values()):
            continue
        title = title_of(origin.fields)
        writer = ResultWriter(job, case_name, first._replace(name=title))
        make_folder(job.out / case_name.parent)
        for command, of_command in shared.items():
            writer.write_report(_member_report(of_command, point, title), command)
        if not job.commands:
            remove_results(job, case_name, set(USUAL) - set(commands))
        yield writer.outcome(commands)


def _as_points(first: Case, members: Sequence[_Member]) -> Case:
    """The first member's case, with a point for each member."""
    changes = {}
    for key, entry in first.origin.fields.entries.items():
        if _is_number(entry):
            values = np.concatenate([member.origin.fields.entries[key].value for member in members])
            if (values != values[0]).any():
                changes[key] = values
    return remake(first, changes, points=np.zeros(len(members), dtype=int))


def _shared(group: Case, report: Report, alone: Report) -> _Shared:
    """Which members have no warning, and results in just the cells in which the first has."""
    of_keys_alone = {*group.unused_by(report.command), *group.choices.notes}
    if report.notices != alone.notices or not of_keys_alone.issuperset(report.notices):
        raise _UnlikeError
    added = set(report.varied) - set(alone.table)
    table = {name: column for name, column in report.table.items() if name not in added}
    points = np.repeat(np.arange(group.points), alone.rows)
    if list(table) != list(alone.table) or not np.array_equal(report.extras[POINT], points):
        raise _UnlikeError
    is_plain = np.ones(group.points, dtype=bool)
    for name, column in table.items():
        should_be_empty = True if name == "warnings" else is_empty(alone.table[name])
        is_plain &= (is_empty(column).reshape(group.points, -1) == should_be_empty).all(axis=1)
    return _Shared(report._replace(table=table, spans={}), alone.rows, is_plain)


def _member_report(shared: _Shared, point: int, title: str) -> Report:
    table = take(shared.report.table, slice(point * shared.rows, (point + 1) * shared.rows))
    table[Labels.case] = np.full(shared.rows, title, dtype=object)
    return shared.report._replace(table=table)
