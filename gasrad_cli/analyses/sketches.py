"""What the drawings of a case show."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from gasrad_cli.analyses.furnace.rows.heat_balance import roles
from gasrad_cli.arrays import Array, floats
from gasrad_cli.cases.case import Case
from gasrad_cli.cases.sections.geometry import Shape
from gasrad_cli.cases.sections.zones import Zoning
from gasrad_cli.geometry.bodies import HEIGHT, Room
from gasrad_cli.geometry.box import AXES, FACES
from gasrad_cli.reports.drawings import COLOURS
from gasrad_cli.reports.sheet import schematics
from gasrad_cli.reports.sheet.canvas import Named, Sketch
from gasrad_cli.reports.sheet.furnace_sketch import Flow, FurnaceDrawing, Panel, furnace_sketch
from gasrad_cli.units import quantities as q
from gasrad_cli.units.labels import Units

if TYPE_CHECKING:
    from gasrad_cli.cases.sections.field import Field

_NAMES = {
    "tube-bank": "A bank of tubes",
    "annulus": "An annulus",
    "parallel-plates": "A pair of plates",
}
_QUANTITIES = {"area": q.AREA, "fill": q.PERCENTAGE, "rotation": q.ROTATION}
_ROLES = {"load": "load", "loss": "loss", "source": "powered", "": "insulated"}
# The proportions in which a pair of plates and a small chamber are drawn.
_PLATES = (4.0, 4.0, 1.0)
_CHAMBER_DIAMETERS = 3
# More zones than this are only the resolution, and would hide the furnace.
_MOST_ZONES = 12
_MOST_CELLS = 24
# Of the recovery's sections in the SVG's units: by themselves, and under a furnace.
_TALL_SECTIONS = 130
_LOW_SECTIONS = 40


def sketches_of(case: Case, units: Units) -> list[Sketch]:
    """Those of a case of one point: what answers it, and then any heat recovery."""
    drawers = {
        "recovery": None,
        "slab": _slab,
        "flue": _fuel,
        "chamber": _chamber,
        "wall": _gas_path,
        "emissivity": _gas_path,
    }
    drawer = drawers.get(case.answered_by, _furnace)
    sketches = [drawer(case, units)] if drawer else []
    if case.has_recovery:
        sketches.append(_recovery(case))
    if case.sweep.size > 1:
        sketches[0] = sketches[0]._replace(caption=f"{sketches[0].caption} At the first point.")
    return sketches


def _furnace(case: Case, units: Units) -> Sketch:
    enclosure = case.enclosure.given
    named = _named(case, units)
    shape = None if enclosure is None else enclosure.shape
    if shape is None:
        return schematics.ring_of_surfaces(named, "The surfaces round the gas; not to scale.")
    size = {name: float(values[0]) for name, values in shape.size.items()}
    caption = _caption(shape, size, units)
    if shape.kind == "tube-bank":
        return schematics.tube_bank(named[0], shape.is_staggered, f"{caption} Not to scale.")
    if shape.kind == "sphere":
        return schematics.ring_of_surfaces(named, f"{caption} Not to scale.")
    drawing = _outline(shape, size, named, units)._replace(
        pitches=_pitches(case),
        probes=[
            (Named(probe.name, type(probe).__name__.lower()), probe.at[0])
            for probe in case.probes.given or ()
            if probe.at is not None
        ],
    )
    if case.kiln.given is not None:
        drawing = drawing._replace(bed_angle=float(case.kiln.given.section.angle[0]))
    if case.is_zoned:
        drawing = _with_zones(drawing, case, case.zoning.needed())
    elif case.firing is not None:
        middle = drawing.room.centre[drawing.axis]
        drawing = drawing._replace(firing={middle: "one stirred zone"})
    return furnace_sketch(drawing, " ".join([caption, *_legend(case, drawing)]))


def _outline(
    shape: Shape, size: dict[str, float], named: list[Named], units: Units
) -> FurnaceDrawing:
    """The room, its walls and its bodies."""
    lengths = {name: units.amount(value, q.LENGTH) for name, value in size.items()}
    panels = [Panel(face, owner) for face, owner in shape.owners.items()]
    if "diameter" in size:
        radius = size["diameter"] / 2
        along = "height" if "height" in size else "length"
        room = Room((-radius, -radius, 0.0), (radius, radius, size[along]), is_round=True)
        sizes = {0: f"Ø {lengths['diameter']}", HEIGHT: lengths[along]}
    else:
        is_plates = "gap" in size
        length, width, height = _PLATES if is_plates else (size[axis] for axis in AXES)
        room = Room((0.0, 0.0, 0.0), (length, width, height))
        names = {HEIGHT: "gap"} if is_plates else dict(enumerate(AXES))
        sizes = {axis: lengths[name] for axis, name in names.items()}
        panels = [panel for panel in panels if panel.face in FACES]
        for owner, patch in shape.patches.items():
            spans = {axis: span[:, 0] for axis, span in patch.spans.items()}
            panels.append(Panel(patch.face, owner, spans))
    return FurnaceDrawing(
        room=room,
        named=named,
        panels=panels,
        sizes=sizes,
        is_lying=shape.is_lying,
        inner_diameter=size.get("inner_diameter", 0),
        mirrors=shape.mirrors,
        bodies=shape.interior_at(0).bodies if shape.interiors else (),
        axis=HEIGHT if room.is_round else 0,
    )


def _pitches(case: Case) -> dict[int, float]:
    fields = case.origin.fields
    return {
        index: float(fields.number("surfaces", name, "tubes", "pitch")[0])
        for index, name in enumerate(case.surfaces.needed().names)
        if fields.has("surfaces", name, "tubes", "pitch")
    }


def _with_zones(drawing: FurnaceDrawing, case: Case, zoning: Zoning) -> FurnaceDrawing:
    drawing = drawing._replace(axis=zoning.axis)
    if zoning.field is not None:
        return drawing._replace(section=_section(case, zoning.field))
    edges = zoning.edges(0)
    if zoning.is_reversed:
        edges = edges[-1] - edges
    if zoning.burners is None and not case.is_kiln and len(edges) <= _MOST_ZONES + 1:
        drawing = drawing._replace(edges=edges[1:-1].tolist())
    flows = []
    if case.firing is not None or case.inflow is not None:
        flows.append(Flow("gas", COLOURS["input"], zoning.is_reversed))
    if (charge := case.charge.given) is not None:
        flows.append(Flow("load", COLOURS["load"], zoning.is_reversed == charge.is_with_gas))
    drawing = drawing._replace(flows=flows)
    if case.firing is None:
        return drawing
    if not np.isnan(zoning.flame_length[0]):
        return drawing._replace(flames=_flames(drawing.room, zoning, edges))
    return drawing._replace(firing=_firing(case, zoning, edges))


def _section(case: Case, field: Field) -> Array:
    """The temperatures half way across the width, at no more cells than can be told apart."""
    temperature = field.gas(case.gas.pressure, 0).temperature
    cells = np.broadcast_to(temperature, math.prod(field.cells)).reshape(field.cells)
    along, _, up = (
        ((np.arange(shown) + 0.5) * count / shown).astype(int)
        for count, shown in zip(field.cells, np.minimum(field.cells, _MOST_CELLS), strict=True)
    )
    return floats(cells[along, field.cells[1] // 2][:, up])


def _flames(room: Room, zoning: Zoning, edges: Array) -> list[tuple[Array, Array]]:
    """Each burner's; without burners, one along the middle."""
    places = zoning.burners.places[0] if zoning.burners else [np.delete(room.centre, zoning.axis)]
    length = min(zoning.flame_length[0], room.size[zoning.axis])
    tip = edges[0] + (-length if zoning.is_reversed else length)
    return [
        (
            np.insert(floats(place), zoning.axis, edges[0]),
            np.insert(floats(place), zoning.axis, tip),
        )
        for place in places
    ]


def _firing(case: Case, zoning: Zoning, edges: Array) -> dict[float, str]:
    """The middle of each zone that is fired, with its share unless a setpoint decides that."""
    middles = ((edges[1:] + edges[:-1]) / 2).tolist()
    if not zoning.shares.size:
        return dict.fromkeys(middles if case.has_setpoint else middles[:1], "")
    has_words = not case.has_setpoint and len(middles) <= _MOST_ZONES
    return {
        middle: f"{100 * share:.3g} %" if has_words else ""
        for middle, share in zip(middles, zoning.shares[0], strict=True)
        if share
    }


def _legend(case: Case, drawing: FurnaceDrawing) -> list[str]:
    zoning = case.zoning.given if case.is_zoned else None
    lines = []
    if drawing.edges:
        lines.append("Dashed lines divide the zones.")
    if zoning is not None and drawing.firing:
        lines.append("Flames mark the zones that are fired.")
    if zoning is not None and zoning.burners is not None:
        count = len(drawing.flames)
        lines.append(f"It has {count} burners." if count > 1 else "It has one burner.")
    if drawing.section is not None:
        lines.append("The field is cut half way across the width; red is its hottest there.")
    if drawing.pitches:
        lines.append("Rows of tubes are only indicated.")
    if drawing.mirrors:
        lines.append(f"Mirrors: {', '.join(drawing.mirrors)}.")
    return lines


def _named(case: Case, units: Units) -> list[Named]:
    surfaces = case.surfaces.needed()
    enclosure = case.enclosure.given
    has_roles = enclosure is not None and (enclosure.has_duty or case.is_zoned)
    named = []
    areas = surfaces.area[0].tolist()
    for name, area, role in zip(surfaces.names, areas, roles(surfaces)[0].tolist(), strict=True):
        words = [] if np.isnan(area) else [units.amount(area, q.AREA, digits=3)]
        if has_roles or not role:
            words.append(_ROLES[role])
        named.append(Named(name, ", ".join(words), role))
    return named


def _caption(shape: Shape, size: dict[str, float], units: Units) -> str:
    kind = shape.kind
    if shape.is_lying:
        size = {name.replace("height", "length"): value for name, value in size.items()}
    phrases = [
        f"{name.replace('_', ' ')} {units.amount(value, _QUANTITIES.get(name, q.LENGTH))}"
        for name, value in size.items()
    ]
    return f"{_NAMES.get(kind, f'A {kind}')}: {', '.join(phrases)}."


def _gas_path(case: Case, units: Units) -> Sketch:
    temperature = units.amount(float(case.gas.temperature[0]), q.TEMPERATURE)
    path = f"beam length {units.amount(case.length[0], q.LENGTH)}"
    walls = _named(case, units) if case.surfaces.given else []
    return schematics.gas_path(f"gas at {temperature}", path, walls, "Not to scale.")


def _slab(case: Case, units: Units) -> Sketch:
    slab = case.slabs.needed().slabs[0]
    temperature = np.broadcast_to(slab.layers.temperature, slab.thickness.shape)
    words = [
        units.amount(slab.thickness.sum(), q.LENGTH),
        f"gas, up to {units.amount(temperature.max(), q.TEMPERATURE)}",
    ]
    walls = [
        f"{units.amount(wall_temperature, q.TEMPERATURE)}, ε {emissivity:g}"
        for wall_temperature, emissivity in zip(
            slab.wall_temperature, slab.wall_emissivity, strict=True
        )
    ]
    caption = "An endless plane layer. The outline is the gas's absolute temperature."
    return schematics.plane_layer(slab.thickness, temperature, words, walls, caption)


def _fuel(case: Case, units: Units) -> Sketch:
    temperature = units.amount(float(case.flame.needed().oxidizer_temperature[0]), q.TEMPERATURE)
    return schematics.burner("fuel", f"oxidizer at {temperature}", "The flame loses no heat.")


def _chamber(case: Case, units: Units) -> Sketch:
    chamber = case.chamber.needed()
    diameter = float(chamber.point.diameter[0])
    length = _CHAMBER_DIAMETERS * diameter
    drawing = FurnaceDrawing(
        room=Room((-diameter / 2, -diameter / 2, 0), (diameter / 2, diameter / 2, length), True),
        named=[Named("chamber", f"fired with {chamber.fuel}", "load")],
        panels=[Panel("side", 0)],
        sizes={0: f"Ø {units.amount(diameter, q.LENGTH)}"},
        is_lying=True,
        axis=HEIGHT,
        flames=[(np.zeros(3), floats([0, 0, 0.7 * length]))],
    )
    return furnace_sketch(drawing, "A small chamber. Its length is no part of the case.")


def _recovery(case: Case) -> Sketch:
    fields = case.origin.fields
    sections = []
    for name in fields.keys("recovery"):
        key = ("recovery", name)
        if fields.has(*key, "bank"):
            rows = round(fields.number(*key, "bank", "rows")[0])
            about = f"{rows} × {fields.number(*key, 'bank', 'per_row')[0]:g} tubes"
            sections.append(schematics.Section(name, "bank", about, rows))
        elif fields.has(*key, "firetubes"):
            about = f"{fields.number(*key, 'firetubes', 'count')[0]:g} fire tubes"
            sections.append(schematics.Section(name, "firetubes", about))
        else:
            sections.append(schematics.Section(name, "air_heater", "air heater"))
    caption = "The heat recovery, as the gas meets it; not to scale."
    if case.answered_by == "recovery":
        return schematics.train("gas", sections, _TALL_SECTIONS, caption)
    return schematics.train("furnace", sections, _LOW_SECTIONS, caption)
