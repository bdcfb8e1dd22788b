"""The `geometry` section of a case: a shape, with its areas, view factors and beam length."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.cases import sections
from gasrad_cli.cases.draft import Draft
from gasrad_cli.cases.reading import numbers
from gasrad_cli.cases.reading.fields import (
    Fields,
    columns,
)
from gasrad_cli.cases.reading.kinds import (
    Choice,
    Names,
    Section,
)
from gasrad_cli.cases.sections import outline
from gasrad_cli.cases.sections.surface.placement import BODY, PATCH, face_groups, read_patches
from gasrad_cli.errors import did_you_mean
from gasrad_cli.gas.ranges import warning_where
from gasrad_cli.geometry import shapes
from gasrad_cli.geometry.box import AXES, FACES, Patch, box
from gasrad_cli.geometry.kiln import kiln
from gasrad_cli.geometry.layout import MOST_SLENDER, Layout, mean_beam_length
from gasrad_cli.geometry.view_factors import ViewFactors
from gasrad_cli.text import canonical, shown
from gasrad_cli.units import quantities as q
from gasrad_cli.units.number import Implausible, Number

if TYPE_CHECKING:
    from gasrad_cli.cases.sections.interior import Interior


class _Dimensions(NamedTuple):
    needed: tuple[str, ...]
    optional: tuple[str, ...] = ()


_SHAPES = {
    "box": _Dimensions(("length", "width", "height")),
    "cylinder": _Dimensions(("diameter", "height")),
    "annulus": _Dimensions(("inner_diameter", "diameter", "height")),
    "kiln": _Dimensions(("diameter", "length", "fill", "rotation")),
    "sphere": _Dimensions(("diameter",)),
    "parallel-plates": _Dimensions(("gap",), optional=("area",)),
    "duct": _Dimensions(("width", "height"), optional=("length",)),
    "tube-bank": _Dimensions(("diameter", "pitch", "arrangement"), optional=("length",)),
}
_PITCHES = ("transverse_pitch", "longitudinal_pitch")
_ROUNDING = 1e-9
_FILL = numbers.percentage("the share of a kiln's section that its bed takes")._replace(
    low=0.005, high=0.5, rule="between 0.5 and 50 %"
)
_ROTATION = Number(
    "of a kiln",
    q.ROTATION,
    1e-4,
    100,
    "between 0.001 and 950 rpm",
    Implausible(0, math.inf, "a bare number is in rad/s; did you mean {:g} rpm?".format),
)
_INSIDE = ("length", "width", "height", "diameter", "inner_diameter", "gap")

KEYS = {
    "geometry": Section(
        "a shape, which gives areas, view factors and beam length",
        {
            "shape": Choice("the enclosure's shape", tuple(_SHAPES)),
            **dict.fromkeys(_INSIDE, numbers.length("inside")),
            "pitch": numbers.length("between tube centres"),
            "transverse_pitch": numbers.length(
                "between tube centres across the flow, instead of `pitch`"
            ),
            "longitudinal_pitch": numbers.length("between rows along the flow, with that"),
            "area": numbers.area("of each plate; default 1 m2"),
            "symmetry": Names("faces that are planes of symmetry, and so mirrors"),
            "fill": _FILL.give_or_take(0.02),
            "rotation": _ROTATION,
            "arrangement": Choice(
                "of a tube bank",
                ("triangular", "square"),
                {
                    "staggered": "triangular",
                    "inline": "square",
                    "in-line": "square",
                    "aligned": "square",
                },
            ),
        },
    )
}


class Shape(NamedTuple):
    """A geometry as typed.

    `size` has its dimensions by key, and `owners` the index of the surface on each face and patch.
    With bodies or `mirrors` it has `interiors`: one for each point, or one for all. A round shape
    `is_lying` unless it was given a height.
    """

    kind: str
    size: dict[str, Array]
    owners: dict[str, int]
    patches: dict[int, Patch]
    areas: dict[str, Array]
    is_staggered: bool
    mirrors: tuple[str, ...] = ()
    interiors: tuple[Interior, ...] = ()
    is_lying: bool = False

    def interior_at(self, point: int) -> Interior:
        return self.interiors[point % len(self.interiors)]

    def faces_of(self, surface: int) -> dict[str, Array]:
        """Its area on each face of the shape, with a patch under the face that it lies on."""
        areas = {face: self.areas[face] for face, owner in self.owners.items() if owner == surface}
        if areas and surface in self.patches:
            return {self.patches[surface].face: next(iter(areas.values()))}
        return areas


def read(draft: Draft) -> None:
    fields = draft.fields
    names = draft.surface_names
    outline.require_room_for_faces(fields)
    kind = fields.required("geometry", "shape", cure=f"use one of {', '.join(_SHAPES)}")
    size = _size(fields, kind)
    patches = read_patches(fields, names, size) if kind == "box" else {}
    layout = _layout(fields, kind, size, patches)
    typed_areas = [("surfaces", name, "area") for name in names]
    fields.exclude(("geometry",), ("view_factors",), *typed_areas)
    fields.keys("surfaces")  # Gives up on faulty surfaces.
    is_staggered = _is_staggered(fields)
    mirrors = _mirrors(fields, kind, patches)
    groups = face_groups(fields, layout, names, mirrors) if names else []

    draft.length = layout.beam_length
    draft.length_rule = layout.rule
    draft.shape = Shape(
        kind=kind,
        size=size,
        owners={
            face: index for index, group in enumerate(groups) for face in group if face != BODY
        },
        patches={names.index(name): patch for name, patch in patches.items()},
        areas=dict(zip(layout.faces, layout.areas.T, strict=True)),
        is_staggered=is_staggered,
        mirrors=mirrors,
        is_lying="diameter" in size and not fields.has("geometry", "height"),
    )
    if "length" in _SHAPES[kind].optional and not fields.has("geometry", "length"):
        subject = "duct" if kind == "duct" else "tube"
        draft.shape_notes.append(f"Areas and heat rates are for 1 m of {subject}.")
    if mirrors or outline.has_bodies(fields):
        _furnish(draft, draft.shape, is_closed=bool(groups))
    elif groups:
        draft.areas, factors = layout.grouped(groups)
        draft.view = ViewFactors(factors, np.zeros(1), np.zeros(1, dtype=bool))


def _mirrors(fields: Fields, kind: str, patches: dict[str, Patch]) -> tuple[str, ...]:
    key = ("geometry", "symmetry")
    flat_faces = {"box": tuple(FACES), "cylinder": ("floor", "roof")}.get(kind, ())
    mirrors = []
    for typed in fields.get(*key, default=()):
        face = canonical(typed, flat_faces)
        if face is None:
            cure = did_you_mean(typed, flat_faces) if flat_faces else "it needs a box or a cylinder"
            raise fields.refuse(key, f"names {shown(typed)}, which is no flat face; {cure}")
        mirrors.append(face)
    for name, patch in patches.items():
        if patch.face in mirrors:
            raise fields.refuse(("surfaces", name, "patch"), f"lies on {patch.face}, a mirror")
    return tuple(dict.fromkeys(mirrors))


def _furnish(draft: Draft, shape: Shape, is_closed: bool) -> None:
    """With bodies or mirrors, the view factors are left for the tracer."""
    fields = draft.fields
    if shape.kind not in ("box", "cylinder"):
        problem = f"is {shape.kind}; bodies stand only in a box or a cylinder"
        raise fields.refuse(("geometry", "shape"), problem)
    if not is_closed:
        draft.length = np.full(1, np.nan)
        for need in ("length", "gas"):
            fields.lack(need, ("surfaces",), "the beam length needs them", "must close the furnace")
        return
    interiors = sections.interior.read_interiors(fields, draft.surface_names, shape)
    draft.shape = shape._replace(interiors=interiors)
    draft.areas = floats([interior.areas for interior in interiors])
    volume = floats([interior.volume for interior in interiors])
    draft.length = mean_beam_length(volume, draft.areas.sum(axis=1))
    untraced = np.full((1, len(draft.surface_names), len(draft.surface_names)), np.nan)
    draft.view = ViewFactors(untraced, np.zeros(1), np.zeros(1, dtype=bool))


def _is_staggered(fields: Fields) -> bool:
    return bool(fields.get("geometry", "arrangement") == "triangular")


def _needed_keys(fields: Fields, kind: str) -> tuple[str, ...]:
    """The keys that the shape needs, in the way in which the case has begun to give it."""
    needed = _SHAPES[kind].needed
    if kind == "duct" and fields.has("geometry", "diameter"):
        return ("diameter",)
    if (
        kind in ("cylinder", "annulus")
        and fields.one_of(("geometry",), ("height", "length")) == "length"
    ):
        return (*needed[:-1], "length")
    if kind == "tube-bank" and any(fields.has("geometry", key) for key in _PITCHES):
        return ("diameter", *_PITCHES, "arrangement")
    return needed


def _size(fields: Fields, kind: str) -> dict[str, Array]:
    needed = _needed_keys(fields, kind)
    taken = needed + _SHAPES[kind].optional
    for key in fields.keys("geometry"):
        if key not in ("shape", "symmetry", *taken):
            problem = f"does not apply to this {kind}, which takes {', '.join(taken)}"
            fields.refuse(("geometry", key), problem)
    for key in needed:
        with fields.attempt():
            fields.required("geometry", key, cure=f"a {kind} needs {', '.join(needed)}")
    names = [key for key in taken if key != "arrangement"]
    table = columns([fields.number("geometry", key, default=1) for key in names])
    size = dict(zip(names, table.T, strict=True))
    lengths = [key for key in needed if key in size and key not in ("fill", "rotation")]
    _check_slenderness(fields, [size[key] for key in lengths])
    if "length" in needed and kind not in ("box", "kiln"):
        size["height"] = size.pop("length")
    return _with_pitches(fields, size) if kind == "tube-bank" else size


def _check_slenderness(fields: Fields, lengths: list[Array]) -> None:
    if len(lengths) < 2:
        return
    slenderness = np.max(lengths, axis=0) / np.min(lengths, axis=0)
    problem = f"has dimensions more than {MOST_SLENDER:g} times apart"
    cure = "check the units, or use plates or a duct"
    fields.check(("geometry",), slenderness <= MOST_SLENDER * (1 + _ROUNDING), f"{problem}; {cure}")


def _with_pitches(fields: Fields, size: dict[str, Array]) -> dict[str, Array]:
    """A bank's size with both pitches. One pitch makes equilateral triangles, or squares."""
    diameter = size["diameter"]
    rule = "it must be larger than the diameter"
    if "pitch" in size:
        pitch = size.pop("pitch")
        fields.check(("geometry", "pitch"), pitch > diameter, rule)
        along = pitch * math.sqrt(3) / 2 if _is_staggered(fields) else pitch
        return size | {"transverse_pitch": pitch, "longitudinal_pitch": along}
    across = size["transverse_pitch"]
    along = size["longitudinal_pitch"]
    fields.check(("geometry", "transverse_pitch"), across > diameter, rule)
    nearest = np.minimum(np.hypot(across / 2, along), 2 * along) if _is_staggered(fields) else along
    rule = "the tubes would then overlap"
    fields.check(("geometry", "longitudinal_pitch"), nearest > diameter, rule)
    return size


def _layout(fields: Fields, kind: str, size: dict[str, Array], patches: dict[str, Patch]) -> Layout:
    if kind == "box":
        spans = [span[0] for patch in patches.values() for span in patch.spans.values()]
        length, width, height, *_ = np.broadcast_arrays(*(size[axis] for axis in AXES), *spans)
        return box(length, width, height, {PATCH + name: patch for name, patch in patches.items()})
    if kind == "tube-bank":
        return shapes.tube_bank(**size, arrangement=fields.get("geometry", "arrangement"))
    if kind == "annulus":
        has_gap = size["inner_diameter"] < size["diameter"] * (1 - 1 / MOST_SLENDER)
        rule = "it must be smaller than the diameter"
        fields.check(("geometry", "inner_diameter"), has_gap, rule)
        return shapes.annulus(**size)
    if kind == "duct":
        return shapes.round_duct(**size) if "diameter" in size else shapes.rectangular_duct(**size)
    if kind == "kiln":
        return kiln(size["diameter"], size["length"], size["fill"])
    if kind == "sphere":
        return shapes.sphere(**size)
    if kind == "cylinder":
        return shapes.cylinder(**size)
    return shapes.parallel_plates(**size)


def note_slips(draft: Draft) -> None:
    """Warn of heat that is released in the default metre, or square metre, of an endless shape."""
    fields = draft.fields
    kind = fields.get("geometry", "shape")
    for extent in _SHAPES[kind].optional:
        if fields.has("geometry", extent):
            continue
        firing = np.fmax(fields.number("firing", "rate"), fields.number("firing", "fuel_flow"))
        heat = np.fmax(firing, np.abs(fields.number("gas", "heat_input")))
        if draft.surfaces is not None:
            heat = np.fmax(heat, draft.surfaces.power.sum(axis=1))
        unit = "m²" if extent == "area" else "m"
        text = (
            f"all the heat is released in {{}} {unit} of the {kind}, which is the default; give "
            f"geometry.{extent}"
        )
        fields.doubt(warning_where(heat > 0, text, np.ones(1)), "enclosure")
