"""Drawings, not to scale, of the cases that have no furnace of a known shape."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.reports.drawings import COLOURS
from gasrad_cli.reports.sheet.canvas import (
    FLAME,
    GAS,
    LETTER_WIDTH,
    Canvas,
    Named,
    Sketch,
    circle,
    flame_outline,
    rectangle,
    shortened,
)

# All sizes are in the units of the SVG.
_RING_RADII = floats([170, 110])
_ARC_POINTS = 25
_LAYER_WIDTH = 380
_LAYER_HEIGHT = 120
_WALL_THICKNESS = 14
_TRAIN_WIDTH = 520
_WIDEST_SECTION = 130
_TUBE_PITCH = 13
_BANK_ROWS = 9
_BANK_TUBES = 3
_BANK_RADIUS = 11


class Section(NamedTuple):
    """One of the heat recovery: a `bank`, `firetubes` or an `air_heater`; a bank has `rows`."""

    name: str
    kind: str
    about: str
    rows: int = 0


def ring_of_surfaces(named: Sequence[Named], caption: str) -> Sketch:
    """The surfaces as arcs round the gas."""
    canvas = Canvas()
    canvas.polygon(_RING_RADII * circle(np.zeros(2), 0.9, 4 * _ARC_POINTS), "backing gas", GAS)
    canvas.write("gas", np.zeros(2))
    for place, surface in enumerate(named):
        turn = 2 * np.pi * (place + np.linspace(0.01, 0.99, _ARC_POINTS)) / len(named)
        # The first lies at the bottom.
        turn -= np.pi / 2 + np.pi / len(named)
        arc = _RING_RADII * np.column_stack([np.cos(turn), np.sin(turn)])
        canvas.polygon(np.vstack([arc, 0.9 * arc[::-1]]), "patch", surface.colour)
        inside = arc[_ARC_POINTS // 4 : -_ARC_POINTS // 4]
        canvas.name(surface, 0.95 * inside[inside[:, 0].argmax()])
    return canvas.finished(caption)


def tube_bank(named: Named, is_staggered: bool, caption: str) -> Sketch:
    """Some of a bank's tubes, seen end on, in the gas."""
    canvas = _gas_layer()
    levels = _spread(0, _LAYER_HEIGHT, _BANK_TUBES)
    for row, x in enumerate(_spread(0, _LAYER_WIDTH, _BANK_ROWS)):
        is_shifted = is_staggered and row % 2
        for y in (levels[1:] + levels[:-1]) / 2 if is_shifted else levels:
            canvas.polygon(circle(floats([x, y]), _BANK_RADIUS), "solid", named.colour)
            canvas.name(named, floats([x, y]))
    return canvas.finished(caption)


def _gas_layer() -> Canvas:
    canvas = Canvas()
    canvas.polygon(rectangle(0, 0, _LAYER_WIDTH, _LAYER_HEIGHT), "backing gas", GAS)
    return canvas


def _span(canvas: Canvas, level: float, words: str) -> None:
    """An arrow across the layer, with words above it."""
    middle = floats([_LAYER_WIDTH / 2, level])
    for end in (0, _LAYER_WIDTH):
        canvas.arrow(middle, floats([end, level]))
    canvas.write(words, middle + floats([0, 6]))


def gas_path(gas: str, path: str, walls: Sequence[Named], caption: str) -> Sketch:
    """A path through a gas, and any walls at its end."""
    canvas = _gas_layer()
    canvas.write(gas, floats([_LAYER_WIDTH / 2, 0.7 * _LAYER_HEIGHT]), "middle name")
    _span(canvas, 0.3 * _LAYER_HEIGHT, path)
    levels = np.linspace(_LAYER_HEIGHT, 0, len(walls) + 1)
    for wall, top, bottom in zip(walls, levels, levels[1:], strict=False):
        outline = rectangle(_LAYER_WIDTH, bottom, _LAYER_WIDTH + _WALL_THICKNESS, top)
        canvas.polygon(outline, "patch", wall.colour)
        canvas.name(wall, outline.mean(axis=0))
    return canvas.finished(caption)


def plane_layer(
    thickness: Array, temperature: Array, words: Sequence[str], walls: Sequence[str], caption: str
) -> Sketch:
    """A slab with its layers' temperatures. `words` are for its thickness and its hottest gas."""
    canvas = _gas_layer()
    edges = np.append(0, thickness.cumsum()) / thickness.sum() * _LAYER_WIDTH
    heights = 0.8 * _LAYER_HEIGHT * temperature / (temperature.max() or 1)
    profile = np.column_stack([edges.repeat(2), np.pad(heights.repeat(2), 1)])
    canvas.polygon(profile, "patch", COLOURS["loss"])
    thickness_words, hottest_words = words
    canvas.write(hottest_words, floats([_LAYER_WIDTH / 2, 0.86 * _LAYER_HEIGHT]))
    _span(canvas, -22, thickness_words)
    level = _LAYER_HEIGHT / 2
    sides = [(-_WALL_THICKNESS, "first", "end"), (_LAYER_WIDTH, "second", "start")]
    for (left, which, anchor), about in zip(sides, walls, strict=True):
        outline = rectangle(left, 0, left + _WALL_THICKNESS, _LAYER_HEIGHT)
        canvas.polygon(outline, "patch", COLOURS["load"])
        beside = left - 6 if anchor == "end" else left + _WALL_THICKNESS + 6
        canvas.write(f"{which} wall", floats([beside, level + 2]), f"{anchor} name")
        canvas.write(about, floats([beside, level - 11]), f"{anchor} small")
    return canvas.finished(caption)


def burner(fuel: str, oxidizer: str, caption: str) -> Sketch:
    """A flame with what enters and leaves it."""
    canvas = Canvas()
    for words, level in ((fuel, 14), (oxidizer, -14)):
        canvas.arrow(floats([-70, level]), floats([-6, level / 3]))
        canvas.write(words, floats([-76, level - 4]), "end")
    canvas.polygon(flame_outline(np.zeros(2), floats([170, 0]), 28), "flame", FLAME)
    canvas.arrow(floats([180, 0]), floats([240, 0]), COLOURS["input"])
    canvas.write("flue gas", floats([246, -4]), "start")
    return canvas.finished(caption)


def train(source: str, sections: Sequence[Section], height: float, caption: str) -> Sketch:
    """The sections in the order in which the gas meets them."""
    canvas = Canvas()
    pitch = min(_TRAIN_WIDTH / len(sections), _WIDEST_SECTION)
    gap = 0.22 * pitch
    letters = max(int(pitch / LETTER_WIDTH), 2)
    level = height / 2
    canvas.write(source, floats([-gap - 6, level - 4]), "end")
    for place, section in enumerate(sections):
        left = place * pitch
        right = left + pitch - gap
        canvas.arrow(floats([left - gap, level]), floats([left, level]), COLOURS["input"])
        canvas.polygon(rectangle(left, 0, right, height), "gas", GAS)
        _fill_section(canvas, section, left, right, height)
        middle = (left + right) / 2
        canvas.write(shortened(section.name, letters), floats([middle, -14]), "middle name")
        canvas.write(shortened(section.about, letters), floats([middle, -26]), "middle small")
    end = len(sections) * pitch
    canvas.arrow(floats([end - gap, level]), floats([end, level]), COLOURS["input"])
    canvas.write("stack", floats([end + 6, level - 4]), "start")
    return canvas.finished(caption)


def _fill_section(canvas: Canvas, section: Section, left: float, right: float, top: float) -> None:
    levels = _spread(0, top, int(top // _TUBE_PITCH))
    if section.kind == "bank":
        rows = int(np.clip((right - left) // _TUBE_PITCH, 1, section.rows))
        for x in _spread(left, right, rows):
            for y in levels:
                canvas.polygon(circle(floats([x, y]), 4, 10), "solid", COLOURS["load"])
    elif section.kind == "firetubes":
        for y in levels:
            canvas.line(floats([[left, y], [right, y]]), "tube far", COLOURS["load"])
    else:
        middle = (left + right) / 2
        canvas.arrow(floats([middle, 4]), floats([middle, top - 4]), COLOURS["load"])


def _spread(start: float, end: float, count: int) -> Array:
    """The middles of so many equal parts."""
    return floats(start + (end - start) * (np.arange(count) + 0.5) / count)
