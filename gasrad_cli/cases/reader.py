"""Reads a case from a file, from flags, or from both."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from gasrad_cli.arrays import Array
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.choices import ALL, read_choices
from gasrad_cli.cases.document import Node, read_document
from gasrad_cli.cases.fields import Entry, Fields, Key, shown
from gasrad_cli.cases.gas import check_gas, read_composition, read_gas
from gasrad_cli.cases.schema import CASE, FORMAT_VERSION, MODEL_OPTIONS, kind_at
from gasrad_cli.cases.slips import likely_slips
from gasrad_cli.cases.walk import walk
from gasrad_cli.errors import InputError, printable
from gasrad_cli.gas.state import MODELLED_SPECIES

# Sweep points times surfaces squared: the size of the view factors in memory.
MOST_VIEW_FACTORS = 40_000_000
_EVERY_SURFACE = "*"
FLAG_KEYS: dict[str, Key] = {
    "--temperature": ("gas", "temperature"),
    "--pressure": ("gas", "pressure"),
    **{f"--{species.lower()}": ("gas", "composition", species) for species in MODELLED_SPECIES},
    "--soot": ("gas", "soot"),
    "--length": ("beam_length",),
    "--wall-temperature": ("surfaces", _EVERY_SURFACE, "temperature"),
    "--wall-emissivity": ("surfaces", _EVERY_SURFACE, "emissivity"),
    **{f"--{key.replace('_', '-')}": (key,) for key in ("model", "overlap", "method", *MODEL_OPTIONS)},
    **{
        f"--{key.replace('_', '-').lower()}": ("chamber", key)
        for key in ("fuel", "diameter", "excess_air", "air_ratio", "A")
    },
    "--measured-kt": ("chamber", "measured", "K_T"),
    "--measured-diameter": ("chamber", "measured", "diameter"),
    "--measured-excess-air": ("chamber", "measured", "excess_air"),
}
# A flag also takes the place of the keys that stand for its own.
_ALTERNATIVES = {
    "--wall-temperature": ("below_gas", "insulated", "heat_flux", "loss", "coolant"),
    "--excess-air": ("air_ratio",),
    "--air-ratio": ("excess_air",),
}


def read_case(
    path: Path | None, flags: Mapping[str, str] | None = None, needs: tuple[str, ...] = (), encoding: str | None = None
) -> Case:
    """`flags` maps a flag of `FLAG_KEYS` to its text. All faults, and all that `needs` lack, are raised at once."""
    root = Node((), 1) if path is None else read_document(path, encoding)
    return case_from_document(root, str(path or ""), flags or {}, needs, encoding)


def case_from_document(
    root: Node, source: str, flags: Mapping[str, str], needs: tuple[str, ...], encoding: str | None = None
) -> Case:
    _refuse_later_version(root, source)
    case = Case(fields := Fields(source))
    walk(fields, (), CASE, root)
    if () in fields.broken:
        fields.raise_faults()
    overridden = _apply_flags(fields, flags)
    if fields.has("sweep"):
        from gasrad_cli.cases.sweep import apply_sweep

        with fields.attempt():
            case.axes = apply_sweep(fields, overridden)
    check_gas(fields)
    with fields.attempt():
        case.name = fields.get("name") or printable(Path(source).stem) or "command line"
    _read_gas_and_slab(case, encoding)
    _read_enclosure(case)
    with fields.attempt():
        _read_chamber(case)
    with fields.attempt():
        case.choices = read_choices(fields, case.gas_is_given)
    case.require(*needs)
    case.slips = likely_slips(fields, case.gas, case.length, case.flame, case.surfaces)
    return case


def check_flags(flags: Mapping[str, str]) -> None:
    """Refuse flags that no case could take, before they are tried on many."""
    read_case(None, {"--model": ALL, **flags})


def _refuse_later_version(root: Node, source: str) -> None:
    """A later format's keys would only give a heap of misleading faults."""
    for key, (value, line, _) in root.value if isinstance(root.value, tuple) else ():
        text = str(value).replace(".", "", 1)
        if str(key.value).lower() == "version" and text.isdecimal() and float(str(value)) > FORMAT_VERSION:
            raise InputError(
                f"{source}:{line}: version is {shown(value)}, but this gasrad reads case files up to version "
                f"{FORMAT_VERSION}; upgrade gasrad"
            )


def _apply_flags(fields: Fields, flags: Mapping[str, str]) -> set[Key]:
    overridden = set()
    for flag, text in flags.items():
        keys = [FLAG_KEYS[flag]]
        if _EVERY_SURFACE in keys[0]:
            keys = [("surfaces", name, keys[0][-1]) for name in fields.children.get(("surfaces",)) or ["wall"]]
        for key in keys:
            overridden.add(key)
            for other in ((*key[:-1], name) for name in _ALTERNATIVES.get(flag, ())):
                if other in fields.entries and not fields.entries[other].flag:
                    fields.drop(other)
                overridden.add(other)
            if key[:-1] not in fields.entries:
                fields.put(key[:-1], Entry(None, 0, flag=flag))
            walk(fields, key, kind_at(key), Node(text, 0), flag)
    return overridden


def _read_gas_and_slab(case: Case, encoding: str | None) -> None:
    fields = case.fields
    if not fields.has("slab"):
        fields.lack("slab", ("slab",), "give its layers and walls; `gasrad init slab` writes an example")
    fractions: dict[str, Array] = {}
    with fields.attempt():
        if fields.has("fuel") or fields.has("firing"):
            from gasrad_cli.cases.firing import read_flame

            case.flame = read_flame(fields)
            fractions = case.flame.composition()
        else:
            fields.lack("fuel", ("fuel",), "give one, as `fuel: natural-gas`, with `firing: {excess_air: 15 %}`")
            fractions = read_composition(fields, ("gas", "composition"))
        case.gas = read_gas(fields, fractions)
    if fields.has("slab"):
        from gasrad_cli.cases.slab import read_slabs

        with fields.attempt():
            case.slabs = read_slabs(fields, fractions, encoding)


def _read_enclosure(case: Case) -> None:
    fields = case.fields
    names = list(fields.children.get(("surfaces",), []))
    if not (names or ("surfaces",) in fields.broken):
        cure = (
            "give one, as `wall: {temperature: 900 K, emissivity: 0.8}`"
            if fields.source
            else "give --wall-temperature and --wall-emissivity"
        )
        for need in ("walls", "enclosure"):
            fields.lack(need, ("surfaces",), cure)
    if not (fields.has("beam_length") or fields.has("geometry")):
        cure = "give it or a geometry; it is never defaulted" if fields.source else "give --length"
        for need in ("length",) if fields.has("gas", "emissivity") else ("length", "gas"):
            fields.lack(need, ("beam_length",), cure)
    if fields.points * (faces := _face_count(fields, names)) ** 2 > MOST_VIEW_FACTORS:
        fields.refuse(("sweep",), f"is too large for {faces} faces: points × faces² may be {MOST_VIEW_FACTORS}")
        return
    areas, length = np.full((1, len(names)), np.nan), np.full(1, np.nan)
    with fields.attempt():
        if fields.has("geometry"):
            from gasrad_cli.cases.geometry import read_geometry

            (length, case.length_rule), grouped = read_geometry(fields, names, case.notes)
            areas, case.view = grouped or (areas, None)
        elif fields.has("view_factors") and not fields.has("surfaces"):
            fields.refuse(("view_factors",), "needs `surfaces`; add them, or leave it out")
        elif names:
            from gasrad_cli.cases.surfaces import read_areas, read_view_factors

            fields.keys("surfaces")
            areas = read_areas(fields, names)
            case.view = read_view_factors(fields, names, areas)
    with fields.attempt():
        if fields.has("beam_length"):
            length, case.length_rule = fields.number("beam_length"), "as stated" if case.length_rule else ""
        case.length = np.broadcast_to(length, fields.points)
    if names:
        from gasrad_cli.cases.surfaces import read_surfaces

        with fields.attempt():
            case.surfaces = read_surfaces(fields, names, areas)


def _face_count(fields: Fields, names: list[str]) -> int:
    """A box has six faces, and one for each patch. No other shape has enough to reach the limit."""
    if not fields.has("geometry"):
        return len(names)
    is_box = ("geometry", "shape") in fields.entries and fields.entries["geometry", "shape"].value == "box"
    return 6 + sum(fields.has("surfaces", name, "patch") for name in names) if is_box else 1


def _read_chamber(case: Case) -> None:
    if case.fields.has("chamber"):
        from gasrad_cli.cases.chamber import read_chamber

        case.chamber = read_chamber(case.fields)
    else:
        case.fields.lack("chamber", ("chamber",), "give its fuel, diameter and excess air, in the file or as flags")
