"""Builds a whole `Case` from a file's values, section by section."""

from __future__ import annotations

from pathlib import Path
from types import ModuleType
from typing import Any

from gasrad_cli.arrays import Array, floats
from gasrad_cli.cases.case import Case, Origin, Part
from gasrad_cli.cases.draft import Draft
from gasrad_cli.cases.needs import all_lacks, evident_needs, fullest_calculation
from gasrad_cli.cases.reading.fields import SI, Entry, Fields
from gasrad_cli.cases.reading.kinds import section_module
from gasrad_cli.cases.reading.schema import alternatives, number_of
from gasrad_cli.cases.reading.sweep import Sweep
from gasrad_cli.cases.sections import SECTION_FILES
from gasrad_cli.cases.sections.gas import gas_state, heat_input
from gasrad_cli.gas.registry import is_coefficient_file
from gasrad_cli.text import printable


def assemble(origin: Origin, sweep: Sweep, indices: Array) -> Case:
    """The case at these points of its sweep. All its faults are raised at once."""
    fields = fields_at(origin, sweep, indices)
    draft = Draft(fields, origin)
    records = _read_sections(draft)
    lacks = all_lacks(fields, draft.has_unknown_walls)
    fields.raise_faults([fault for need in origin.calculation.needs for fault in lacks[need]])

    draft.gas = gas_state(draft)
    draft.answered_by = fullest_calculation(fields, lacks, draft.choices)
    for name in records:
        _take_notes(section_module(name), draft)

    parts: dict[str, Any] = {
        file.gives.field: Part(records.get(file.name), lacks[file.gives.need])
        for file in SECTION_FILES
        if file.gives
    }
    varied = [key for key in (*sweep.keys, *origin.changes) if key in fields.entries]
    return Case(
        name=title_of(fields),
        source=fields.source,
        input_files=_input_files(draft),
        sweep=sweep,
        indices=indices,
        varied={key: fields.number(*key) for key in varied},
        quantities={key: number_of(key, fields.entries[key]).quantity for key in varied},
        choices=draft.choices,
        gas=draft.gas,
        gas_is_given=draft.gas_is_given,
        length=fields.per_point(draft.length),
        length_rule=draft.length_rule,
        firing=draft.firing,
        heat_input=heat_input(fields),
        power_by_zone=draft.power_by_zone,
        inflow=draft.inflow,
        control=draft.control if any(draft.control) else (),
        goal=draft.goal,
        slips=tuple(fields.slips),
        unused=tuple(fields.unused),
        lacks=lacks,
        evident_needs=evident_needs(fields),
        answered_by=draft.answered_by,
        origin=origin,
        **parts,
    )


def title_of(fields: Fields) -> str:
    """The case's name, by default that of its file."""
    title: str = fields.get("name") or printable(Path(fields.source).stem) or "command line"
    return title


def fields_at(origin: Origin, sweep: Sweep, indices: Array) -> Fields:
    """The values as typed, with the swept and the changed ones at these points."""
    fields = origin.fields.copy(points=len(indices))
    fields.swept = sweep.size
    for key, entry in sweep.entries_at(indices).items():
        fields.put(key, entry)
    for key, values in origin.changes.items():
        typed = fields.entries.get(key, Entry(None, 1, unit=SI))
        fields.replace(key, typed._replace(value=floats(values), text=""), alternatives(key))
        kind = number_of(key, typed)
        with fields.attempt():
            fields.check(key, kind.within(values), f"it must be {kind.rule}")
    return fields


def _read_sections(draft: Draft) -> dict[str, object]:
    """What each file that the case calls for makes of it, by the file's name."""
    fields = draft.fields
    records = {}
    for file in SECTION_FILES:
        is_typed = any(map(fields.has, file.keys))
        if file.absence and not is_typed:
            file.absence.note(fields, file.keys[0])
        if is_typed or (file.also_serves and file.also_serves(draft)):
            with fields.attempt():
                records[file.name] = section_module(file.name).read(draft)
    return records


def _take_notes(section: ModuleType, draft: Draft) -> None:
    if hasattr(section, "note_slips"):
        section.note_slips(draft)
    if hasattr(section, "note_unused"):
        section.note_unused(draft)


def _input_files(draft: Draft) -> tuple[Path, ...]:
    coefficient_files = filter(is_coefficient_file, draft.choices.models)
    names: list[str | Path] = [draft.fields.source, *coefficient_files, *draft.fields.files]
    return tuple(Path(name) for name in names if name)
