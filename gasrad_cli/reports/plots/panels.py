"""Panels of a stated size in inches, for pictures that must keep a furnace's proportions.

They may be placed anywhere. `fit_page` then makes the page as large as they need.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from gasrad_cli.arrays import Array, floats

_MARGIN = 0.1
_ROOM_FOR_TITLE = 0.4
# That of the other pictures, so that all have the same size of type when shown equally wide.
_LEAST_PAGE_WIDTH = 8
_BAR_THICKNESS = 0.16
# A colour bar takes this share of its panel's height, but no less than its label needs.
_BAR_SHARE = 0.8
_LEAST_BAR_HEIGHT = 1.6


def add_panel(figure: Any, left: float, bottom: float, width: float, height: float) -> Any:
    figure.set_layout_engine("none")
    page_inches = [*figure.get_size_inches()] * 2
    return figure.add_axes(tuple(floats([left, bottom, width, height]) / page_inches))


def add_scale_drawing(
    figure: Any, points: Array, largest: tuple[float, float], foot: tuple[float, float] = (0, 0)
) -> Any:
    """A panel without axes that just holds these points, at one scale across and up.

    It is no wider or higher than `largest`, and the middle of its lower edge is at `foot`.
    """
    size = np.ptp(points, axis=0)
    width, height = size * (largest / size).min()
    axes = add_panel(figure, foot[0] - width / 2, foot[1], width, height)
    x, y = points.T
    axes.set(xlim=(x.min(), x.max()), ylim=(y.min(), y.max()))
    axes.set_axis_off()
    return axes


def add_colour_bar(axes: Any, colouring: Any, gap: float, **options: Any) -> None:
    """Put a colour bar this far to the right of a panel and of what is written on it so far."""
    figure = axes.figure
    panel = axes.bbox.transformed(figure.dpi_scale_trans.inverted())
    height = max(_BAR_SHARE * panel.height, _LEAST_BAR_HEIGHT)
    left = axes.get_tightbbox().x1 / figure.dpi + gap
    bottom = panel.y0 + max(panel.height - height, 0) / 2
    bar = add_panel(figure, left, bottom, _BAR_THICKNESS, height)
    figure.colorbar(colouring, cax=bar, **options)


def add_legend(axes: Any, by_name: Mapping[str, Any], is_above: bool = False) -> None:
    """Name lines or patches outside their panel: at its right, or above it."""
    axes.legend(
        by_name.values(),
        by_name,
        loc="lower center" if is_above else "center left",
        bbox_to_anchor=(0.5, 1) if is_above else (1, 0.5),
        fontsize="small",
        frameon=False,
    )


def extent(figure: Any) -> Any:
    """The box round all that is drawn so far, in inches."""
    return figure.get_tightbbox()


def fit_page(figure: Any) -> None:
    """Size the page to hold the panels with their labels, and a title above them."""
    drawn = extent(figure)
    old_page = floats(figure.get_size_inches())
    page_width = max(drawn.width + 2 * _MARGIN, _LEAST_PAGE_WIDTH)
    page = floats([page_width, drawn.height + _MARGIN + _ROOM_FOR_TITLE])
    shift = floats([(page_width - drawn.width) / 2 - drawn.x0, _MARGIN - drawn.y0])
    for axes in figure.axes:
        place = axes.get_position(original=True)
        corner = (place.p0 * old_page + shift) / page
        axes.set_position((*corner, *(place.size * old_page / page)))
    figure.set_size_inches(page)
