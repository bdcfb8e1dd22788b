"""A furnace in three dimensions, seen from outside with its nearer walls cut away."""

from __future__ import annotations

from itertools import combinations, product
from typing import Any

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.geometry.box import AXES
from gasrad_cli.reports.drawings import Cutaway
from gasrad_cli.reports.plots.panels import add_colour_bar, add_legend, add_scale_drawing
from gasrad_cli.reports.plots.series import cycle_colour
from gasrad_cli.reports.plots.style import plot_module
from gasrad_cli.units.labels import Units
from gasrad_cli.units.quantities import LARGE_HEAT_FLUX, LENGTH
from gasrad_cli.zones.confined_jet import SPREAD
from gasrad_cli.zones.tiles import Chamber
from gasrad_cli.zones.traced.solids import ACROSS

# The eye is to the left of the furnace, toward its front, and above it.
_AZIMUTH = np.radians(-122)
_ELEVATION = np.radians(27)
_TO_THE_EYE = floats(
    [*np.cos(_ELEVATION) * floats([np.cos(_AZIMUTH), np.sin(_AZIMUTH)]), np.sin(_ELEVATION)]
)
_RIGHT = floats([-np.sin(_AZIMUTH), np.cos(_AZIMUTH), 0])
_PAGE = np.column_stack([_RIGHT, np.cross(_TO_THE_EYE, _RIGHT)])
_LIGHT = floats([-0.3, -0.55, 0.78])
_WALL_GREY = 0.93
_FLAME_COLOUR = (0.95, 0.25, 0.05, 0.55)
# More polygons than this are lighter as pixels, in a vector file too.
_MOST_POLYGONS = 3000
_MOST_NAMED = 16
# In the unit shown, so that an even flux still has a scale.
_LEAST_SCALE = 1e-3
_AROUND = np.linspace(0, 2 * np.pi, 73)


def draw_cutaway(
    figure: Any,
    units: Units,
    drawing: Cutaway,
    largest: tuple[float, float],
    foot: tuple[float, float] = (0, 0),
) -> None:
    """Bodies are coloured by their flux, or the walls where there is no body.

    With no flux yet, each surface has a colour of its own. In inches, the picture is no wider or
    higher than `largest`, and the middle of its lower edge is at `foot`.
    """
    chamber = drawing.chamber
    frame = [_placed(chamber, line) @ _PAGE for line in _frame(chamber)]
    axes = add_scale_drawing(figure, np.vstack(frame), largest, foot)
    facets = drawing.facets
    normal = _placed(chamber, facets.normal)
    is_body = facets.copy > 0
    is_seen = (normal @ _TO_THE_EYE > 0) & (facets.owner >= 0)
    shade = 0.72 + 0.28 * (normal @ _LIGHT).clip(0)
    if drawing.flux is None:
        colours = _surface_colours(axes, drawing, is_body) * shade[:, None]
    else:
        colours = np.repeat((_WALL_GREY * shade)[:, None], 3, axis=1)
        is_coloured = is_body if is_body.any() else ~is_body
        label = units.label("net radiation", LARGE_HEAT_FLUX)
        flux = label.shown(drawing.flux[is_coloured])
        colouring = _colouring(flux)
        colours[is_coloured] = colouring.to_rgba(flux)[:, :3]
        add_colour_bar(axes, colouring, gap=0.4, label=str(label))
    colours = np.column_stack([colours, np.ones(len(colours))])
    # The walls that are left lie behind all else.
    depth = np.where(is_body, _placed(chamber, facets.centre) @ _TO_THE_EYE, -np.inf)
    polygons = list(_placed(chamber, facets.outline[is_seen]) @ _PAGE)
    colours = colours[is_seen]
    depth = depth[is_seen]
    if drawing.flux is None:
        for flame in _flames(drawing):
            polygons.append(flame @ _PAGE)
            colours = np.vstack([colours, _FLAME_COLOUR])
            depth = np.append(depth, flame.mean(axis=0) @ _TO_THE_EYE)
    order = np.argsort(depth, kind="stable")
    collection = plot_module("matplotlib.collections").PolyCollection(
        [polygons[index] for index in order],
        facecolors=colours[order],
        edgecolors="face",
        lw=0.25,
        rasterized=len(order) > _MOST_POLYGONS,
    )
    axes.add_collection(collection)
    for line in frame:
        axes.plot(*line.T, color="0.35", lw=0.6, clip_on=False)
    _write_sizes(axes, units, chamber)


def _placed(chamber: Chamber, points: Array) -> Array:
    """Points or directions with z upward. A lying cylinder's axis turns from z to x."""
    return floats(np.roll(points, 1, axis=-1)) if chamber.is_lying else points


def _colouring(flux: Array) -> Any:
    top = max(flux.max(), flux.min() + _LEAST_SCALE)
    scale = plot_module("matplotlib.colors").Normalize(flux.min(), top)
    return plot_module("matplotlib.cm").ScalarMappable(scale, "inferno")


def _surface_colours(axes: Any, drawing: Cutaway, is_body: Array) -> Array:
    """Walls are pale, so that the bodies stand out."""
    to_rgb = plot_module("matplotlib.colors").to_rgb
    colours = floats([to_rgb(cycle_colour(index)) for index in range(len(drawing.names))])
    is_wall = ~np.isin(np.arange(len(colours)), drawing.facets.owner[is_body])
    colours[is_wall] = 0.72 + 0.28 * colours[is_wall]
    patch = plot_module("matplotlib.patches").Patch
    handles = [patch(color=colour) for colour in colours[:_MOST_NAMED]]
    names = [f"{name} " for name in drawing.names[:_MOST_NAMED]]
    add_legend(axes, dict(zip(names, handles, strict=True)))
    return floats(colours[drawing.facets.owner])


def _flames(drawing: Cutaway) -> list[Array]:
    """Each as a thin diamond that faces the eye."""
    chamber = drawing.chamber
    if chamber.jets is None:
        return []
    along = _placed(chamber, np.eye(3)[chamber.axis]) * (-1 if chamber.is_reversed else 1)
    sideways = np.cross(along, _TO_THE_EYE)
    sideways /= np.linalg.norm(sideways)
    widest_at = 2 / 3
    reach = floats([0, widest_at, 1, widest_at])[:, None] * along
    width = floats([0, 1, 0, -1])[:, None] * SPREAD * widest_at * sideways
    starts = np.zeros((len(chamber.jets.places), 3))
    starts[:, ACROSS[chamber.axis]] = chamber.jets.places
    starts[:, chamber.axis] = chamber.zone_edges[-1] if chamber.is_reversed else 0
    return [start + drawing.flame_length * (reach + width) for start in _placed(chamber, starts)]


def _frame(chamber: Chamber) -> list[Array]:
    """The room's edges, each as [point, axis]."""
    room = chamber.room
    if not room.is_round:
        corners = floats(list(product(*zip(room.lower, room.upper, strict=True))))
        pairs = (floats(pair) for pair in combinations(corners, 2))
        return [pair for pair in pairs if (pair[0] != pair[1]).sum() == 1]
    radius, _, height = room.upper
    floor = radius * np.column_stack([np.cos(_AROUND), np.sin(_AROUND), 0 * _AROUND])
    up = floats([0, 0, height])
    edge = radius * _outline_side(chamber)
    return [floor, floor + up, floats([edge, edge + up]), floats([-edge, up - edge])]


def _outline_side(chamber: Chamber) -> Array:
    """From a cylinder's axis toward the left or lower edge of its outline, in its own axes."""
    eye = np.roll(_TO_THE_EYE, -1) if chamber.is_lying else _TO_THE_EYE
    side = np.cross(eye, [0, 0, 1])
    is_left_or_below = (_placed(chamber, side) @ _PAGE).sum() < 0
    return floats(side / np.linalg.norm(side) * (1 if is_left_or_below else -1))


def _write_sizes(axes: Any, units: Units, chamber: Chamber) -> None:
    room = chamber.room
    length, width, height = room.size
    if room.is_round:
        radius = length / 2
        beside = _placed(chamber, radius * _outline_side(chamber) + [0, 0, height / 2])
        if chamber.is_lying:
            rim = radius * floats([0, np.sqrt(0.5), -np.sqrt(0.5)])
            labels = [("floor, diameter", length, rim, "right"), ("length", height, beside, "left")]
        else:
            rim = radius * floats([np.cos(_AZIMUTH), np.sin(_AZIMUTH), 0])
            labels = [("diameter", length, rim, "center"), ("height", height, beside, "right")]
    else:
        labels = [
            (AXES[0], length, floats([length / 2, 0, 0]), "left"),
            (f"front, {AXES[1]}", width, floats([0, width / 2, 0]), "right"),
            (AXES[2], height, floats([0, width, height / 2]), "right"),
        ]
    for name, size, place, side in labels:
        axes.annotate(
            f"{name} {units.amount(size, LENGTH, 4)}",
            place @ _PAGE,
            ({"left": 6, "center": 0, "right": -6}[side], -6),
            textcoords="offset points",
            annotation_clip=False,
            ha=side,
            va="top",
            fontsize="small",
        )
