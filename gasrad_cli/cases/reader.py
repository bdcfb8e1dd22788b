"""Reads a case from a file, from flags, or from both; and remakes one with other values."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from gasrad_cli.arrays import Array, chunks
from gasrad_cli.calculations import ANY_CALCULATION, Calculation
from gasrad_cli.cases import sections
from gasrad_cli.cases.assembly import assemble, fields_at
from gasrad_cli.cases.case import Case, Origin
from gasrad_cli.cases.reading.fields import Fields, Key
from gasrad_cli.cases.reading.flags import apply_flags
from gasrad_cli.cases.reading.schema import CASE, FORMAT_VERSION, MOST_POINTS, number_of
from gasrad_cli.cases.reading.sweep import Sweep, read_sweep
from gasrad_cli.cases.reading.walk import walk
from gasrad_cli.cases.sections.choices import ALL
from gasrad_cli.cases.sections.outline import face_count
from gasrad_cli.errors import InputError
from gasrad_cli.formats.yaml_document import Node, read_document
from gasrad_cli.text import shown
from gasrad_cli.units.labels import Units, typed_units
from gasrad_cli.units.quantities import POWER, TEMPERATURE, TIME

# So much of a sweep shows what a case is, and is read at once.
SAMPLE = 16
_VIEW_FACTORS_AT_ONCE = 1_000_000
_MOST_POINTS_AT_ONCE = 16_384
# Each has tables of its fluids, and a matrix of its recovery's cells.
_MOST_HEATERS_AT_ONCE = 512


def read_case(
    path: Path | None,
    flags: Mapping[str, str] | None = None,
    calculation: Calculation = ANY_CALCULATION,
    encoding: str | None = None,
    most_points: int = MOST_POINTS,
) -> Case:
    """Read a case at the first `most_points` of its sweep.

    `flags` maps a flag to its text. All faults, and all that the calculation lacks, are raised at
    once.
    """
    return assembled(read_origin(path, flags or {}, calculation, encoding), most_points)


def case_from_document(
    root: Node,
    source: str,
    flags: Mapping[str, str],
    calculation: Calculation = ANY_CALCULATION,
    most_points: int = MOST_POINTS,
) -> Case:
    return assembled(origin_of(root, source, flags, calculation, None), most_points)


def read_origin(
    path: Path | None, flags: Mapping[str, str], calculation: Calculation, encoding: str | None
) -> Origin:
    """The values as typed, for a case that may lack what a log will give."""
    root = Node((), 1) if path is None else read_document(path, encoding)
    return origin_of(root, str(path or ""), flags, calculation, encoding)


def origin_of(
    root: Node,
    source: str,
    flags: Mapping[str, str],
    calculation: Calculation,
    encoding: str | None,
) -> Origin:
    _refuse_later_version(root, source)
    fields = Fields(source)
    walk(fields, (), CASE, root)
    if () in fields.broken:
        fields.raise_faults()
    overridden = apply_flags(fields, flags)
    return Origin(fields, calculation, encoding, changes={}, overridden=frozenset(overridden))


def planned(origin: Origin) -> tuple[Origin, Sweep]:
    """Read the sections that name other keys: the sweep, the goal and the ranges."""
    fields = origin.fields
    sweep = Sweep()
    with fields.attempt():
        sweep = read_sweep(fields, origin.overridden)
    taken = {*sweep.keys, *origin.overridden}
    goal = fields.section("solve", lambda: sections.goal.read_goal(fields, taken))
    ranges = fields.section("uncertainty", lambda: sections.uncertainty.read_ranges(fields))
    return origin._replace(goal=goal, ranges=ranges), sweep


def assembled(origin: Origin, most_points: int) -> Case:
    """The case that these values make, at the first `most_points` of its sweep."""
    origin, sweep = planned(origin)
    return assemble(origin, sweep, np.arange(min(sweep.size, most_points)))


def at_points(case: Case, indices: Array) -> Case:
    """The case as typed, at these points of its sweep."""
    return assemble(case.origin._replace(changes={}), case.sweep, indices)


def uncertain_inputs(case: Case) -> list[sections.uncertainty.Uncertain]:
    """The uncertain inputs of a case of one point."""
    fields = fields_at(case.origin, case.sweep, case.indices)
    solved_key = case.goal.key if case.goal else None
    return sections.uncertainty.uncertain_inputs(fields, case.origin.ranges or {}, solved_key)


def model_error(case: Case) -> float | None:
    """The gas model's error as the case states it, if it does."""
    ranges = case.origin.ranges or {}
    stated = ranges.get(sections.uncertainty.MODEL)
    return None if stated is None else stated.amount


def points_at_once(case: Case) -> int:
    """Few enough points that their view factors are small in memory."""
    points = _VIEW_FACTORS_AT_ONCE // face_count(case.origin.fields) ** 2
    most = _MOST_POINTS_AT_ONCE if case.heater.given is None else _MOST_HEATERS_AT_ONCE
    return max(min(points, most), 1)


def every_piece(case: Case) -> Iterator[Case]:
    """The case over its whole sweep, some points at a time."""
    for piece in chunks(case.sweep.size, points_at_once(case)):
        yield at_points(case, np.arange(piece.start, piece.stop))


def case_units(origin: Origin, sweep: Sweep) -> Units:
    """The units in which the case was typed."""
    entries = dict(origin.fields.entries)
    for axis in sweep.axes:
        entries.update(axis)
    typed = [
        (number_of(key, entry).quantity, entry.unit) for key, entry in entries.items() if entry.unit
    ]
    # A goal's target is of whichever quantity its column has.
    target_units = [entry.unit for key, entry in entries.items() if key[:2] == ("solve", "until")]
    typed += [(quantity, unit) for unit in target_units for quantity in (POWER, TEMPERATURE, TIME)]
    texts = " ".join(entry.text for entry in entries.values())
    numbers = frozenset(map(float, re.findall(r"-?\d+(?:\.\d+)?", texts)))
    return typed_units(typed)._replace(typed_numbers=numbers)


def remake(case: Case, changes: Mapping[Key, Array], points: Array | None = None) -> Case:
    """The same case with some numbers changed, checked as if the file had them.

    No file is read again. `points` picks the case's points, in any order and any number of times;
    by default, all of them. Each of `changes` has an SI value for each point that is picked.
    """
    points = np.arange(case.points) if points is None else points
    earlier = {key: values[points] for key, values in case.origin.changes.items()}
    origin = case.origin._replace(changes=earlier | dict(changes))
    return assemble(origin, case.sweep, case.indices[points])


def for_calculation(case: Case, calculation: Calculation) -> Case:
    """The case as this calculation would have read it."""
    if calculation.default_model == case.origin.calculation.default_model:
        case.require(*calculation.needs)
        return case
    return assemble(case.origin._replace(calculation=calculation), case.sweep, case.indices)


def check_flags(flags: Mapping[str, str]) -> None:
    """Refuse flags that no case could take, before they are tried on many."""
    read_case(None, {"--model": ALL, **flags})


def _refuse_later_version(root: Node, source: str) -> None:
    """Refuse a later format at once, since its keys would only give a heap of misleading faults."""
    if not isinstance(root.value, tuple):
        return
    for key, (value, line, _) in root.value:
        if str(key.value).lower() != "version":
            continue
        is_number = str(value).replace(".", "", 1).isdecimal()
        if is_number and float(str(value)) > FORMAT_VERSION:
            raise InputError(
                f"{source}:{line}: version is {shown(value)}, but this gasrad reads case files "
                f"up to version {FORMAT_VERSION}; upgrade gasrad"
            )
