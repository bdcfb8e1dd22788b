"""The furnace's walls unfolded and coloured by flux, with the temperatures along it."""

from __future__ import annotations

from typing import Any

import numpy as np

from gasrad_cli.arrays import Array, floats, ratio
from gasrad_cli.geometry.bodies import HEIGHT
from gasrad_cli.reports.drawings import FluxMap
from gasrad_cli.reports.plots.net import Net, axis_name, is_end, unfold
from gasrad_cli.reports.plots.panels import (
    add_colour_bar,
    add_legend,
    add_panel,
    add_scale_drawing,
    extent,
    fit_page,
)
from gasrad_cli.reports.plots.series import cycle_colour
from gasrad_cli.reports.plots.style import plot_module
from gasrad_cli.reports.report import Report
from gasrad_cli.units.quantities import LARGE_HEAT_FLUX, LENGTH, TEMPERATURE

# In inches: the most that the map may take, as width and height; and the temperatures' panel.
_UPRIGHT_MAP = (4.8, 5.4)
_LYING_MAP = (7.2, 4.4)
_PROFILE_DEPTH = 2.0
_LEAST_PROFILE_LENGTH = 1.1
# A box of one zone stands upright if its height is this share of its longest side.
_TALL = 2 / 3
# The colours leave out this share of the area at each end, lest a small door take them all.
_OUTLYING = 0.002
# But a peak that is no further out than this share of the scale stays on it.
_NEAR_PEAK = 0.2
# In the unit shown, so that an even flux still has a scale.
_LEAST_SCALE = 1e-3
_MOST_NAMED = 12
# A patch with less than this share of the area has no line among the temperatures.
_SMALL_PATCH = 0.02
# In m: tiles' edges that differ by less are one.
_EDGE_DECIMALS = 9
# In points: the step by which a name moves until it is clear of the others.
_NUDGE = 4


def draw_flux_map(figure: Any, report: Report, drawing: FluxMap) -> None:
    """An upright furnace has its temperatures beside it, and any other has them below."""
    drawing = _stood_up(drawing)
    chamber = drawing.chamber
    net = unfold(chamber, drawing.tiles)
    if chamber.is_upright:
        net = net._replace(outlines=[outline[:, ::-1] for outline in net.outlines])
    largest = _UPRIGHT_MAP if chamber.is_upright else _LYING_MAP
    map_axes = add_scale_drawing(figure, np.vstack(net.outlines), largest)
    _name_surfaces(map_axes, drawing, net)
    if net.widening > 1:
        map_axes.set_title(f"not to scale: {net.widening} times too wide", fontsize="small")
    map_extent = extent(figure)
    _colour_tiles(map_axes, report, drawing, net)

    # The temperatures line up with the walls, unless those are too short for that.
    diagonal = np.outer([0, chamber.size[chamber.axis]], [1, 1])
    wall_ends = map_axes.transData.transform(diagonal)[:, int(chamber.is_upright)] / figure.dpi
    length = max(np.ptp(wall_ends), _LEAST_PROFILE_LENGTH)
    start = wall_ends.mean() - length / 2
    if chamber.is_upright:
        left = map_extent.x0 - 0.15 - _PROFILE_DEPTH
        profile_axes = add_panel(figure, left, start, _PROFILE_DEPTH, length)
    else:
        bottom = extent(figure).y0 - 0.15 - _PROFILE_DEPTH
        profile_axes = add_panel(figure, start, bottom, length, _PROFILE_DEPTH)
    _draw_temperatures(profile_axes, report, drawing)
    fit_page(figure)


def _stood_up(drawing: FluxMap) -> FluxMap:
    """A tall box of one zone, with its height as its axis: its gas has no direction."""
    chamber = drawing.chamber
    height = chamber.size[HEIGHT]
    is_one_zone = len(drawing.gas_temperature) == 1
    if chamber.is_round or chamber.is_duct or not is_one_zone or height < _TALL * max(chamber.size):
        return drawing
    return drawing._replace(chamber=chamber._replace(axis=HEIGHT), zone_edges=floats([0, height]))


def _colour_tiles(axes: Any, report: Report, drawing: FluxMap, net: Net) -> None:
    label = report.label_for("net radiation", LARGE_HEAT_FLUX)
    flux = label.shown(drawing.flux)
    low, high = _colour_limits(flux, drawing.tiles.area)
    polygons = plot_module("matplotlib.collections").PolyCollection
    tiles = polygons(net.outlines, array=flux, cmap="inferno", edgecolors="face", lw=0.3)
    tiles.set_clim(low, high)
    axes.add_collection(tiles)
    axes.add_collection(polygons(net.bed_sections, facecolors="0.75", edgecolors="face", lw=0.3))
    arrows = _arrow_ends(flux.min() < low, flux.max() > high)
    add_colour_bar(axes, tiles, gap=0.2, label=str(label), extend=arrows)


def _colour_limits(flux: Array, area: Array) -> tuple[float, float]:
    order = np.argsort(flux)
    covered = np.cumsum(area[order]) / area.sum()
    low, high = flux[order][np.searchsorted(covered, [_OUTLYING, 1 - _OUTLYING])]
    if flux.max() < high + _NEAR_PEAK * (high - low):
        high = flux.max()
    if flux.min() > low - _NEAR_PEAK * (high - low):
        low = flux.min()
    return float(low), float(max(high, low + _LEAST_SCALE))


def _arrow_ends(runs_below: bool, runs_above: bool) -> str:
    """matplotlib's word for the ends of a colour bar beyond which the values run."""
    if runs_below:
        return "both" if runs_above else "min"
    return "max" if runs_above else "neither"


def _name_surfaces(axes: Any, drawing: FluxMap, net: Net) -> None:
    """Frame and name each surface's part of each face."""
    tiles = drawing.tiles
    chamber = drawing.chamber
    patch_owners = {patch.owner for patch in chamber.patches}
    parts = dict.fromkeys(zip(tiles.face, tiles.owner, strict=True))
    # Faces come first, so that a patch's name gives way to theirs.
    for face, owner in sorted(parts, key=lambda part: part[1] in patch_owners):
        in_part = np.flatnonzero((tiles.face == face) & (tiles.owner == owner))
        points = np.vstack([net.outlines[tile] for tile in in_part])
        left, bottom = points.min(axis=0)
        right, top = points.max(axis=0)
        if not (chamber.is_round and is_end(chamber, face)):
            x = [left, right, right, left, left]
            y = [bottom, bottom, top, top, bottom]
            axes.plot(x, y, color="white", lw=0.7)
        name = drawing.names[owner]
        middle = ((left + right) / 2, (bottom + top) / 2)
        if owner in patch_owners:
            if len(patch_owners) <= _MOST_NAMED:
                text = _write(axes, name, middle, (0, 7), ha="center", va="center")
                _move_clear(axes, text, (0, -_NUDGE))
            continue
        if name != face:
            name = f"{face}: {name}"
        if not is_end(chamber, face):
            _name_wall(axes, name, (left, top), right, chamber.is_upright)
        elif chamber.is_upright:
            _write(axes, name, (right, middle[1]), (4, 0), ha="left", va="center")
        elif middle[0] < 0:
            _write(axes, name.replace(": ", ":\n"), (right, top), (-4, 3), ha="right", va="bottom")
        else:
            _write(axes, name.replace(": ", ":\n"), (left, top), (4, 3), ha="left", va="bottom")


def _name_wall(
    axes: Any, name: str, top_left: tuple[float, float], right: float, is_upright: bool
) -> None:
    """Write a name in a wall's corner; up an upright wall, if that is too narrow for it."""
    text = _write(axes, name, top_left, (3, -3), ha="left", va="top")
    if is_upright and text.get_window_extent().x1 > axes.transData.transform((right, 0))[0]:
        text.set_rotation(90)
    _move_clear(axes, text, (0, -_NUDGE) if is_upright else (_NUDGE, 0))


def _write(
    axes: Any, name: str, place: tuple[float, float], offset: tuple[int, int], **alignment: str
) -> Any:
    return axes.annotate(
        name,
        place,
        offset,
        textcoords="offset points",
        annotation_clip=False,
        fontsize="x-small",
        bbox={"facecolor": "white", "alpha": 0.8, "lw": 0, "pad": 1},
        **alignment,
    )


def _move_clear(axes: Any, text: Any, step: tuple[int, int]) -> None:
    """Move a name by steps, in points, until it covers no other."""
    others = [other.get_window_extent().padded(2) for other in axes.texts if other is not text]
    while text.get_window_extent().count_overlaps(others):
        text.xyann = tuple(np.add(text.xyann, step))


def _draw_temperatures(axes: Any, report: Report, drawing: FluxMap) -> None:
    """Draw the gas and each surface along the flow."""
    tiles = drawing.tiles
    chamber = drawing.chamber
    metres = report.label_for(axis_name(chamber), LENGTH)
    degrees = report.label_for("temperature", TEMPERATURE)

    def stairs(edges: Array, temperature: Array, colour: str, width: float) -> Any:
        return axes.stairs(
            degrees.shown(temperature),
            metres.shown(edges),
            baseline=None,
            orientation="horizontal" if chamber.is_upright else "vertical",
            color=colour,
            lw=width,
        )

    lines = {"gas": stairs(drawing.zone_edges, drawing.gas_temperature, "black", 2)}
    lies_along = (tiles.upper - tiles.lower)[:, chamber.axis] > 0
    patch_owners = {patch.owner for patch in chamber.patches}
    for owner in np.unique(tiles.owner[lies_along])[:_MOST_NAMED]:
        is_owned = lies_along & (tiles.owner == owner)
        if owner in patch_owners and tiles.area[is_owned].sum() < _SMALL_PATCH * tiles.area.sum():
            continue
        edges, temperature = _profile(drawing, is_owned)
        # The space keeps a surface that is named "gas" apart from the gas.
        lines[drawing.names[owner] + " "] = stairs(edges, temperature, cycle_colour(owner), 1.3)
    ends = metres.shown(drawing.zone_edges[[0, -1]])
    if chamber.is_upright:
        axes.set(xlabel=str(degrees), ylabel=str(metres), ylim=ends)
    else:
        axes.set(xlabel=str(metres), ylabel=str(degrees), xlim=ends)
    add_legend(axes, lines, is_above=chamber.is_upright)


def _profile(drawing: FluxMap, is_chosen: Array) -> tuple[Array, Array]:
    """Some tiles' edges along the flow, and their mean temperature between; NaN in a gap."""
    tiles = drawing.tiles
    starts = tiles.lower[is_chosen, drawing.chamber.axis]
    ends = tiles.upper[is_chosen, drawing.chamber.axis]
    edges = np.unique(np.append(starts, ends).round(_EDGE_DECIMALS))
    middles = (edges[1:, None] + edges[:-1, None]) / 2
    # As [slice, tile]: each tile's width across the flow, in the slices that it lies in.
    widths = ((starts < middles) & (middles < ends)) * (tiles.area[is_chosen] / (ends - starts))
    return edges, ratio(widths @ drawing.temperature[is_chosen], widths.sum(axis=1), np.nan)
