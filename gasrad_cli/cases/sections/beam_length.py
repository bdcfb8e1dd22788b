"""The `beam_length` of a case, where it is stated."""

from __future__ import annotations

from gasrad_cli.cases.draft import Draft
from gasrad_cli.cases.reading import numbers
from gasrad_cli.cases.sections import outline

KEYS = {"beam_length": numbers.BEAM_LENGTH.give_or_take_share(0.1)}


def read(draft: Draft) -> None:
    fields = draft.fields
    if fields.has("beam_length"):
        draft.length = fields.number("beam_length")
        if draft.length_rule:
            draft.length_rule = "as stated"
    elif not fields.has("geometry"):
        cure = "give it or a geometry; it is never defaulted" if fields.source else "give --length"
        fields.lack("length", ("beam_length",), cure)
        if not (fields.has("gas", "emissivity") or outline.has_no_gas(fields)):
            fields.lack("gas", ("beam_length",), cure)


def note_unused(draft: Draft) -> None:
    fields = draft.fields
    answer = draft.answered_by
    if answer == "slab":
        fields.leave_unused(("beam_length",), (answer,), "a slab's paths are its layers'")
    is_one_zone = answer in ("emissivity", "wall", "balance") or outline.is_batch(fields)
    is_stated = fields.has("gas", "emissivity") or outline.has_no_gas(fields)
    # A path of another length than the beam's needs the absorption coefficient.
    has_other_paths = fields.has("probes") or fields.has("recovery")
    has_other_paths |= draft.shape is not None and bool(draft.shape.interiors)
    # A file's own may serve `gasrad absorption`, and so is no slip.
    is_flag = fields.has("beam_length") and fields.entries[("beam_length",)].flag
    if is_flag and is_one_zone and is_stated and not has_other_paths:
        fields.leave_unused(("beam_length",), (answer,), "the gas is a stated grey one")
