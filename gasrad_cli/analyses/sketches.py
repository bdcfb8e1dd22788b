"""What a sketch of a case shows."""

from __future__ import annotations

import numpy as np

from gasrad_cli.arrays import Array
from gasrad_cli.cases.case import Case
from gasrad_cli.geometry.box import AXES, FACES
from gasrad_cli.reports.sheet import sketch
from gasrad_cli.units.labels import Units
from gasrad_cli.units.quantities import AREA, LENGTH

_NAMES = {"annulus": "An annulus", "parallel-plates": "A pair of plates"}


def sketch_of(case: Case, units: Units) -> sketch.Sketch | None:
    """`case` has one point."""
    surfaces, enclosure = case.surfaces.given, case.enclosure.given
    if surfaces is None:
        if case.slabs.given is None:
            return None
        slab = case.slabs.given.slabs[0]
        caption = f"A plane layer, {units.amount(slab.thickness.sum(), LENGTH)} thick."
        return sketch.schematic(
            [sketch.Named("first wall", "", ""), sketch.Named("second wall", "", "")], caption
        )
    roles = np.where(surfaces.takes_duty[0], "load", np.where(surfaces.is_load[0], "", "loss"))
    named = [
        sketch.Named(
            name,
            units.amount(area, AREA) if area == area else "",
            role * bool(enclosure and enclosure.has_duty),
        )
        for name, area, role in zip(
            surfaces.names, surfaces.area[0].tolist(), roles.tolist(), strict=True
        )
    ]
    if (
        enclosure is None
        or (shape := enclosure.shape) is None
        or shape.kind in ("sphere", "tube-bank")
    ):
        return sketch.schematic(named, "The surfaces around the gas; not to scale.")
    size = {name: float(own[0]) for name, own in shape.size.items()}
    words = ", ".join(
        f"{name.replace('_', ' ')} {units.amount(own, AREA if name == 'area' else LENGTH)}"
        for name, own in size.items()
    )
    caption, zoning = f"{_NAMES.get(shape.kind, f'A {shape.kind}')}: {words}.", case.zoning.given
    zones = tuple((zoning.edges(0) / zoning.edges(0)[-1])[1:-1].tolist()) if zoning else ()
    caption += " Dashed lines divide the zones." * bool(zones)
    if "diameter" in size:
        sizes = (
            size["diameter"],
            size.get("inner_diameter", 0),
            size.get("height") or size["length"],
        )
        return sketch.round_shape(
            named, shape.owners, sizes, zones, caption, is_lying=shape.kind == "duct"
        )
    extent = [size[axis] for axis in AXES] if "height" in size else [4, 4, 1]
    panels: list[tuple[str, int, dict[int, Array]]] = [
        (face, owner, {}) for face, owner in shape.owners.items() if face in FACES
    ]
    panels += [
        (patch.face, owner, {axis: span[:, 0] / extent[axis] for axis, span in patch.spans.items()})
        for owner, patch in shape.patches.items()
    ]
    return sketch.box(named, panels, extent, zoning.axis if zoning else 0, zones, caption)
