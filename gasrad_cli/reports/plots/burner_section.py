"""A section through a burner, coloured by the gas's temperature, with the flux along the flow."""

from __future__ import annotations

from typing import Any

import numpy as np

from gasrad_cli.arrays import Array, floats, ratio
from gasrad_cli.geometry.box import AXES
from gasrad_cli.reports.drawings import Cutaway
from gasrad_cli.reports.plots.net import axis_name
from gasrad_cli.reports.plots.panels import add_colour_bar, add_legend, add_panel, extent
from gasrad_cli.reports.plots.series import cycle_colour
from gasrad_cli.reports.plots.style import plot_module
from gasrad_cli.units.labels import Label, Units
from gasrad_cli.units.quantities import LARGE_HEAT_FLUX, LENGTH, TEMPERATURE
from gasrad_cli.zones.tiles import Chamber
from gasrad_cli.zones.traced.solids import ACROSS

# In inches: the most that the section may take, as width and height. It is to scale unless a side
# would be less than the least.
_UPRIGHT_SECTION = (4.0, 4.2)
_LYING_SECTION = (6.4, 2.6)
_LEAST_SIDE = 1.0
_PROFILE_DEPTH = 2.2
_MOST_NAMED = 6
# A surface that takes less than this share of the largest flux has no line.
_FAINT = 0.05
# As a share of the room: what lies this near the section is drawn in it.
_NEAR = 0.03


def draw_burner_section(figure: Any, units: Units, drawing: Cutaway) -> None:
    """An upright furnace stands upright, with the flux beside it; any other has the flux below."""
    chamber = drawing.chamber
    across, _ = _section_axes(chamber)
    length = chamber.room.size[chamber.axis]
    breadth = chamber.room.size[across]
    size = floats([breadth, length] if chamber.is_upright else [length, breadth])
    largest = _UPRIGHT_SECTION if chamber.is_upright else _LYING_SECTION
    width, height = np.maximum(size * (largest / size).min(), _LEAST_SIDE)
    section = add_panel(figure, 0, 0, width, height)
    gas = _draw_gas(section, units, drawing)
    degrees = units.label("gas", TEMPERATURE)
    add_colour_bar(section, gas, gap=0.15, label=str(degrees))

    metres = units.label(axis_name(chamber), LENGTH)
    flux = units.label("net radiation", LARGE_HEAT_FLUX)
    if chamber.is_upright:
        section.set_ylabel(str(metres))
        profile = add_panel(figure, extent(figure).x1 + 0.5, 0, _PROFILE_DEPTH, height)
        profile.set(xlabel=str(flux), ylim=section.get_ylim())
    else:
        profile = add_panel(figure, 0, -0.35 - _PROFILE_DEPTH, width, _PROFILE_DEPTH)
        profile.set(xlabel=str(metres), ylabel=str(flux), xlim=section.get_xlim())
    _draw_fluxes(profile, metres, flux, drawing)


def _section_axes(chamber: Chamber) -> tuple[int, int]:
    """The axis that lies in the section across the flow, and the one that is normal to it."""
    first, second = ACROSS[chamber.axis].tolist()
    return (first, second) if chamber.is_round else (second, first)


def _draw_gas(axes: Any, units: Units, drawing: Cutaway) -> Any:
    """Draw the gas and the bodies that the section cuts, and give the gas's polygons."""
    chamber = drawing.chamber
    is_upright = chamber.is_upright
    assert chamber.jets is not None and drawing.gas_temperature is not None
    room = chamber.room
    across, normal = _section_axes(chamber)
    burners = np.zeros((len(chamber.jets.places), 3))
    burners[:, ACROSS[chamber.axis]] = chamber.jets.places
    plane = burners[np.abs(burners[:, normal] - room.centre[normal]).argmin(), normal]
    near = _NEAR * room.size[normal]
    edges = floats(chamber.zone_edges)
    wall = floats([room.lower[across], room.upper[across]])
    jet_temperature, return_temperature = drawing.gas_temperature

    metres = units.label(AXES[across], LENGTH)

    def rectangle(along: Array, sideways: Array) -> Array:
        corners = np.column_stack([along[[0, 1, 1, 0]], sideways.clip(*wall)[[0, 0, 1, 1]]])
        return floats(metres.shown(corners[:, ::-1] if is_upright else corners))

    rectangles = []
    temperatures = []
    for zone, radius in enumerate(chamber.jets.radii):
        ends = edges[zone : zone + 2]
        rectangles.append(rectangle(ends, wall))
        temperatures.append(return_temperature[zone])
        for burner in burners[np.abs(burners[:, normal] - plane) < radius]:
            half_width = np.sqrt(radius**2 - (burner[normal] - plane) ** 2)
            rectangles.append(rectangle(ends, burner[across] + half_width * floats([-1, 1])))
            temperatures.append(jet_temperature[zone])
    degrees = units.label("gas", TEMPERATURE)
    polygons = plot_module("matplotlib.collections").PolyCollection
    gas = polygons(
        rectangles,
        array=degrees.shown(floats(temperatures)),
        cmap="inferno",
        edgecolors="face",
        lw=0.3,
    )
    axes.add_collection(gas)

    cut = []
    for body in chamber.bodies:
        spans = np.stack([body.lower, body.upper], axis=-1)
        is_cut = (spans[:, normal, 0] < plane + near) & (spans[:, normal, 1] > plane - near)
        cut += [rectangle(span[chamber.axis], span[across]) for span in spans[is_cut]]
    axes.add_collection(polygons(cut, facecolors="0.75", edgecolors="0.75", lw=0.8))
    axes.margins(0)
    axes.autoscale_view()
    name = str(units.label("across", LENGTH) if chamber.is_round else metres)
    axes.set(**{"xlabel" if is_upright else "ylabel": name})
    axes.grid(False)
    return gas


def _draw_fluxes(axes: Any, metres: Label, flux: Label, drawing: Cutaway) -> None:
    """Each surface's mean in each slice, and its peak there if that is much more."""
    chamber = drawing.chamber
    facets = drawing.facets
    assert drawing.flux is not None
    edges = floats(chamber.zone_edges)
    middles = metres.shown((edges[1:] + edges[:-1]) / 2)
    zone = np.searchsorted(edges[1:-1], facets.centre[:, chamber.axis])
    lies_along = np.abs(facets.normal[:, chamber.axis]) < 0.5
    largest = np.abs(drawing.flux).max()
    for owner in np.unique(facets.owner[lies_along])[:_MOST_NAMED]:
        is_owned = lies_along & (facets.owner == owner)
        values = drawing.flux[is_owned]
        if np.abs(values).max() < _FAINT * largest:
            continue
        area = facets.area[is_owned]
        slices = zone[is_owned]
        heat = np.bincount(slices, values * area, len(middles))
        mean = ratio(heat, np.bincount(slices, area, len(middles)), np.nan)
        peak = np.full(len(middles), np.nan)
        np.fmax.at(peak, slices, values)
        lines = {f"{drawing.names[owner]} ": (mean, "-")}
        if np.nanmax(peak - mean) > _FAINT * largest:
            lines[f"{drawing.names[owner]}, peak"] = (peak, "--")
        for name, (line, style) in lines.items():
            points = (middles, flux.shown(line))
            if chamber.is_upright:
                points = points[::-1]
            axes.plot(*points, style, color=cycle_colour(owner), label=name)
    if axes.lines:
        add_legend(
            axes, {line.get_label(): line for line in axes.lines}, is_above=chamber.is_upright
        )
