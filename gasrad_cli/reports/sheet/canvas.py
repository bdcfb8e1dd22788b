"""A drawing's shapes and words in the units of an SVG, and the canvas that gathers them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.reports.drawings import COLOURS
from gasrad_cli.text import printable

WIDTH = 700
INK = "#333333"
GAS = "#fdf0d5"
FLAME = "#ffb52e"
MOST_NAMES = 12
LETTER_WIDTH = 7.5
# The share of a text's width that lies before its place.
_ANCHORS = {"start": 0, "middle": 0.5, "end": 1}
_MARGIN = 14
# Each name has two lines, and stands to the right of the drawing.
_NAME_HEIGHT = 30
_NAME_GAP = 16
_LONGEST_NAME = 24
_ARROW_HEAD = floats([[0, 0], [-9, 3], [-9, -3]])
_FLAME_STEPS = 9
_FLAME_BULGE = 0.65


class Named(NamedTuple):
    """A part of the drawing, with a few words about it. Its `role` gives its colour."""

    name: str
    about: str
    role: str = ""

    @property
    def colour(self) -> str:
        return COLOURS.get(self.role, COLOURS["input" if self.role == "source" else "flue"])


class Shape(NamedTuple):
    """An SVG path. The template's styles say how each `kind` is filled and outlined."""

    path: str
    kind: str
    colour: str


class Words(NamedTuple):
    text: str
    x: float
    y: float
    kind: str


class Sketch(NamedTuple):
    """`frame` is the SVG's view box, and `aspect` its height over its width."""

    shapes: list[Shape]
    words: list[Words]
    frame: str
    aspect: float
    caption: str


class Canvas:
    """Takes points as [point, 2] with y upward. What is drawn later lies on top."""

    def __init__(self) -> None:
        self._shapes: list[Shape] = []
        self._words: list[Words] = []
        self._points: list[Array] = []
        self._anchors: dict[Named, Array] = {}

    def line(self, points: Array, kind: str = "line", colour: str = INK) -> None:
        self._add(points, "", kind, colour)

    def polygon(self, points: Array, kind: str, colour: str = INK) -> None:
        self._add(points, "Z", kind, colour)

    def _add(self, points: Array, end: str, kind: str, colour: str) -> None:
        self._points.append(points)
        steps = " ".join(f"{x:z.1f},{-y:z.1f}" for x, y in points.tolist())
        self._shapes.append(Shape(f"M{steps}{end}", kind, colour))

    def arrow(self, start: Array, end: Array, colour: str = INK) -> None:
        along = (end - start) / np.hypot(*(end - start))
        turn = floats([along, [-along[1], along[0]]])
        self.line(floats([start, end]), "arrow", colour)
        self.polygon(end + _ARROW_HEAD @ turn, "mark", colour)

    def write(self, text: str, at: Array, kind: str = "middle") -> None:
        """`kind` has the text's anchor, which is start, middle or end, and any further styles."""
        width = LETTER_WIDTH * len(text)
        left = at[0] - _ANCHORS[kind.split()[0]] * width
        self._points.append(floats([[left, at[1]], [left + width, at[1]]]))
        x, y = np.round(at, 1).tolist()
        self._words.append(Words(printable(text), x, -y, kind))

    def name(self, named: Named, at: Array) -> None:
        """Have a line point from the name to this place, rather than to any given before."""
        self._anchors[named] = at

    def finished(self, caption: str) -> Sketch:
        """The drawing, with its names beside it, in the middle of the page."""
        if len(self._anchors) > MOST_NAMES:
            caption += f" Only {MOST_NAMES} of its parts are named."
        self._write_names()
        points = np.vstack(self._points)
        left, bottom = points.min(axis=0) - _MARGIN
        right, top = points.max(axis=0) + _MARGIN
        width = max(WIDTH, right - left)
        frame = f"{(left + right - width) / 2:.0f} {-top:.0f} {width:.0f} {top - bottom:.0f}"
        return Sketch(self._shapes, self._words, frame, round((top - bottom) / width, 3), caption)

    def _write_names(self) -> None:
        points = np.vstack(self._points)
        bottom = points[:, 1].min()
        right, top = points.max(axis=0)
        anchors = list(self._anchors.items())[:MOST_NAMES]
        anchors.sort(key=lambda anchor: (-anchor[1][1], anchor[1][0]))
        height = max(top - bottom, _NAME_HEIGHT * len(anchors))
        for place, (named, at) in enumerate(anchors):
            level = (top + bottom + height) / 2 - height * (place + 0.5) / len(anchors)
            end = floats([right + _NAME_GAP, level])
            self.line(floats([at, end]), "leader")
            self.polygon(circle(at, 2.6), "mark", named.colour)
            self.write(shortened(named.name, _LONGEST_NAME), end + floats([5, 1]), "start name")
            self.write(named.about, end + floats([5, -12]), "start small")


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[: length - 1]}…"


def circle(centre: Array, radius: float, steps: int = 16) -> Array:
    turn = np.linspace(0, 2 * np.pi, steps, endpoint=False)
    return floats(centre + radius * np.column_stack([np.cos(turn), np.sin(turn)]))


def rectangle(left: float, bottom: float, right: float, top: float) -> Array:
    return floats([[left, bottom], [right, bottom], [right, top], [left, top]])


def flame_outline(root: Array, tip: Array, radius: float) -> Array:
    """A drop that is widest near its root."""
    share = np.linspace(0, 1, _FLAME_STEPS)[:, None] ** 1.5
    along = tip - root
    across = floats([-along[1], along[0]]) / np.hypot(*along)
    middle = root + share * along
    half_width = radius * np.sin(np.pi * share**_FLAME_BULGE) * across
    return np.vstack([middle + half_width, (middle - half_width)[-2:0:-1]])


def hull(points: Array) -> Array:
    """The convex outline round some points, by Andrew's monotone chain.

    >>> hull(floats([[0, 0], [1, 1], [2, 0], [2, 2], [0, 2]])).tolist()
    [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]]
    """
    ordered = sorted(points.tolist())

    def half(run: list[list[float]]) -> list[list[float]]:
        chain: list[list[float]] = []
        for x, y in run:
            while len(chain) > 1:
                (x0, y0), (x1, y1) = chain[-2:]
                if (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0):
                    break
                chain.pop()
            chain.append([x, y])
        return chain[:-1]

    return floats(half(ordered) + half(ordered[::-1]))
