"""Panels of a stated size in inches, for pictures that must keep a furnace's proportions.

They may be placed anywhere. `fit_page` then makes the page as large as they need.
"""

from __future__ import annotations

from typing import Any

from gasrad_cli.arrays import floats

_MARGIN = 0.1
_ROOM_FOR_TITLE = 0.4
# That of the other pictures, so that all have the same size of type when shown equally wide.
_LEAST_PAGE_WIDTH = 8
_BAR_THICKNESS = 0.16


def add_panel(figure: Any, left: float, bottom: float, width: float, height: float) -> Any:
    figure.set_layout_engine("none")
    page_inches = [*figure.get_size_inches()] * 2
    return figure.add_axes(tuple(floats([left, bottom, width, height]) / page_inches))


def add_colour_bar(
    figure: Any, colouring: Any, left: float, bottom: float, height: float, **options: Any
) -> None:
    axes = add_panel(figure, left, bottom, _BAR_THICKNESS, height)
    figure.colorbar(colouring, cax=axes, **options)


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
