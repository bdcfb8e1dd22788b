"""A furnace seen from outside, through its nearer walls, with what stands and burns in it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from types import MappingProxyType
from typing import NamedTuple, TypeAlias

import numpy as np

from gasrad_cli.arrays import Array, floats, ratio
from gasrad_cli.geometry.bodies import HEIGHT, Body, Point, Room
from gasrad_cli.geometry.box import FACES, face_axes
from gasrad_cli.reports.sheet.canvas import (
    FLAME,
    INK,
    Canvas,
    Named,
    Sketch,
    circle,
    flame_outline,
    hull,
)

_PAGE_SIZE = floats([460, 340])
# A furnace is drawn no more slender than this.
_SLENDER = 7
# Where a unit along each axis goes on the page, and then the direction in which one looks.
_OBLIQUE = (floats([[1.0, 0.0], [0.4, 0.45], [0.0, 1.0]]), floats([-0.4, 1, -0.45]))
_UPRIGHT = (floats([[1.0, 0.0], [0.0, 0.3], [0.0, 1.0]]), floats([0, 1, -0.3]))
_LYING = (floats([[0.3, 0.0], [0.0, 1.0], [1.0, 0.0]]), floats([1, 0, -0.3]))
# The edges that bear a size or an arrow, by the axis of the size: where each starts in shares of
# the sides, the axis that it runs along, and the step on the page away from the furnace.
_Edges: TypeAlias = "dict[int, tuple[Point, int, tuple[int, int]]]"
_BOX_EDGES: _Edges = {
    0: ((0, 0, 0), 0, (0, -1)),
    1: ((1, 0, 0), 1, (1, -1)),
    HEIGHT: ((0, 0, 0), HEIGHT, (-1, 0)),
}
_UPRIGHT_EDGES: _Edges = {0: ((0, 0, 0), 0, (0, -1)), HEIGHT: ((0, 0.5, 0), HEIGHT, (-1, 0))}
_LYING_EDGES: _Edges = {0: ((0, 0, 0), 1, (-1, 0)), HEIGHT: ((0.5, 0, 0), HEIGHT, (0, -1))}
# Where on a box's face a name points, in shares of its sides. The later faces are clearer to see.
_NAME_SPOTS = {
    "front": (0, 0.5, 0.5),
    "right": (0.9, 1, 0.6),
    "floor": (0.98, 0.03, 0),
    "left": (0.9, 0, 0.5),
    "roof": (0.85, 0.5, 1),
    "back": (1, 0.6, 0.6),
}
_COOL_TO_HOT = floats([[255, 247, 222], [255, 170, 50], [200, 30, 30]])
_MOST_TUBES_ON_A_FACE = 16
_MOST_TUBES_ROUND = 44
_WALL_STEPS = 48
_ROD_STEPS = 12
# A flame's radius, at most, as shares of its length and of the room that it has.
_FLAME_SLIMNESS = 0.1
_FLAME_FILL = 0.3
# On the page: between the furnace's edge and each line of words or arrows beside it.
_LANE = 17


class Panel(NamedTuple):
    """A face or a patch on it, with its surface. `spans` are a patch's ends (m) on each axis."""

    face: str
    owner: int
    spans: Mapping[int, Array] = MappingProxyType({})


class Flow(NamedTuple):
    """What moves along the furnace: to the far end of its axis, unless it `is_reversed`."""

    name: str
    colour: str
    is_reversed: bool


class FurnaceDrawing(NamedTuple):
    """What is drawn, in m. A round room's axis is its height, even where it `is_lying`.

    `sizes` has the words for the side along each axis. `pitches` are those of the surfaces that
    are rows of tubes. A kiln's bed takes the central `bed_angle` (rad). Zones meet at the `edges`
    along the `axis` of the flow, and `firing` has the words for the fire at some places along it.
    Each of the `flames` is its root and its tip. `section` has a field's temperatures half way
    across the width, as [length, height].
    """

    room: Room
    named: Sequence[Named]
    panels: Sequence[Panel]
    sizes: Mapping[int, str]
    is_lying: bool = False
    inner_diameter: float = 0.0
    bed_angle: float = 0.0
    mirrors: Sequence[str] = ()
    pitches: Mapping[int, float] = MappingProxyType({})
    bodies: Sequence[Body] = ()
    axis: int = 0
    edges: Sequence[float] = ()
    firing: Mapping[float, str] = MappingProxyType({})
    flames: Sequence[tuple[Array, Array]] = ()
    flows: Sequence[Flow] = ()
    probes: Sequence[tuple[Named, Array]] = ()
    section: Array | None = None


def furnace_sketch(drawing: FurnaceDrawing, caption: str) -> Sketch:
    painter = _Painter(drawing)
    walls = _round_walls if drawing.room.is_round else _box_walls
    walls(painter, is_near=False)
    painter.draw_zones()
    painter.draw_section()
    painter.draw_contents()
    walls(painter, is_near=True)
    painter.draw_firing()
    painter.draw_sizes()
    painter.draw_flows()
    for named, place in drawing.probes:
        painter.canvas.name(named, painter.on_page(place))
    if painter.is_stretched:
        caption += " It is more slender than it is drawn."
    return painter.canvas.finished(caption)


class _Painter:
    """Puts the furnace's points on the page."""

    def __init__(self, drawing: FurnaceDrawing) -> None:
        self.drawing = drawing
        self.canvas = Canvas()
        room = drawing.room
        self.lower = floats(room.lower)
        self.upper = floats(room.upper)
        round_view = _LYING if drawing.is_lying else _UPRIGHT
        projection, sight = round_view if room.is_round else _OBLIQUE
        stretch = np.maximum(room.size.max() / _SLENDER / room.size, 1)
        projection = stretch[:, None] * projection
        self.is_stretched = bool((stretch > 1).any())
        self.projection = projection * (_PAGE_SIZE / (room.size @ projection)).min()
        self.sight = sight / stretch

    def on_page(self, points: Array) -> Array:
        return floats(points @ self.projection)

    def at_shares(self, shares: Sequence[float]) -> Array:
        """The place on the page of a point that is so far along each side."""
        return self.on_page(self.lower + self.drawing.room.size * shares)

    def is_near(self, face: str) -> bool:
        axis, is_far_end = FACES[face]
        return bool((self.sight[axis] < 0) == is_far_end)

    def ring(self, diameter: float, level: float) -> Array:
        """A circle round the room's axis, on the page."""
        around = circle(np.zeros(2), diameter / 2, _WALL_STEPS)
        return self.on_page(np.insert(around, HEIGHT, level, axis=1))

    def draw_zones(self) -> None:
        drawing = self.drawing
        for edge in drawing.edges:
            if drawing.room.is_round:
                outline = self.ring(drawing.room.size[0], edge)
            else:
                outline = self.on_page(_corners(self.lower, self.upper, drawing.axis, edge))
            self.canvas.polygon(outline, "dashed")

    def draw_section(self) -> None:
        section = self.drawing.section
        if section is None:
            return
        warmth = ratio(section - section.min(), np.ptp(section))
        cell = 1 / floats([len(section), 1, section.shape[1]])
        for (along, up), share in np.ndenumerate(warmth):
            corners = _corners(cell * (along, 0, up), cell * (along + 1, 0, up + 1), 1, 0.5)
            red, green, blue = (
                round(np.interp(share, (0, 0.5, 1), band)) for band in _COOL_TO_HOT.T
            )
            outline = self.on_page(self.lower + self.drawing.room.size * corners)
            self.canvas.polygon(outline, "cell", f"#{red:02x}{green:02x}{blue:02x}")

    def draw_contents(self) -> None:
        """Bodies and flames, the farthest first."""
        drawing = self.drawing
        places = [floats(centre) for body in drawing.bodies for centre in body.centres]
        strokes = [
            partial(self._draw_body, body, floats(centre))
            for body in drawing.bodies
            for centre in body.centres
        ]
        places += [(root + tip) / 2 for root, tip in drawing.flames]
        strokes += [partial(self._draw_flame, root, tip) for root, tip in drawing.flames]
        for index in np.argsort([-place @ self.sight for place in places], kind="stable"):
            strokes[index]()

    def _draw_body(self, body: Body, centre: Array) -> None:
        named = self.drawing.named[body.owner]
        half = floats(body.size) / 2
        if body.is_round:
            around = circle(np.zeros(2), body.diameter / 2, _ROD_STEPS)
            far_end, near_end = (
                self.on_page(centre + np.insert(around, body.axis, side * half[body.axis], axis=1))
                for side in ((-1, 1) if self.sight[body.axis] < 0 else (1, -1))
            )
            outlines = [hull(np.vstack([far_end, near_end])), near_end]
        else:
            outlines = [
                self.on_page(_face_corners(centre - half, centre + half, face))
                for face in FACES
                if self.is_near(face)
            ]
        for outline in outlines:
            self.canvas.polygon(outline, "backing")
            self.canvas.polygon(outline, "solid", named.colour)
        self.canvas.name(named, self.on_page(centre))

    def _draw_flame(self, root: Array, tip: Array) -> None:
        drawing = self.drawing
        across = np.delete(drawing.room.size, drawing.axis)
        on_page = np.delete(np.hypot(*self.projection.T), drawing.axis).max()
        room = min(across.min(), np.sqrt(across.prod() / len(drawing.flames))) * on_page
        start, end = self.on_page(floats([root, tip]))
        radius = min(_FLAME_SLIMNESS * np.hypot(*(end - start)), _FLAME_FILL * room)
        self.canvas.polygon(flame_outline(start, end, radius), "flame", FLAME)
        self.canvas.polygon(circle(start, min(radius / 2, 3)), "mark")

    def draw_firing(self) -> None:
        for place, words in self.drawing.firing.items():
            point = self.drawing.room.centre
            point[self.drawing.axis] = place
            middle = self.on_page(point)
            outline = flame_outline(middle - floats([0, 3]), middle + floats([0, 19]), 6)
            self.canvas.polygon(outline, "flame", FLAME)
            self.canvas.write(words, middle - floats([0, 15]), "middle halo")

    def _edge(self, axis: int) -> tuple[Array, Array, Array]:
        """The ends of the outline's edge along an axis, and the step outward from it."""
        room = self.drawing.room
        round_edges = _LYING_EDGES if self.drawing.is_lying else _UPRIGHT_EDGES
        shares, along, outward = (round_edges if room.is_round else _BOX_EDGES)[axis]
        start = self.at_shares(shares)
        return start, start + self.projection[along] * room.size[along], floats(outward)

    def _write_beside(self, text: str, at: Array, outward: Array) -> None:
        anchor = {-1: "end", 0: "middle", 1: "start"}[int(outward[0])]
        self.canvas.write(text, at + outward * (6, 9) - floats([0, 4]), anchor)

    def draw_sizes(self) -> None:
        for axis, text in self.drawing.sizes.items():
            start, end, outward = self._edge(axis)
            self._write_beside(text, (start + end) / 2, outward)

    def draw_flows(self) -> None:
        """An arrow for each beside the furnace, near the end from which it comes."""
        start, end, outward = self._edge(self.drawing.axis)
        for lane, flow in enumerate(self.drawing.flows):
            source, goal = (end, start) if flow.is_reversed else (start, end)
            shift = outward * _LANE * (lane + 0.8)
            tail = source + 0.05 * (goal - source) + shift
            head = source + 0.3 * (goal - source) + shift
            self.canvas.arrow(tail, head, flow.colour)
            self._write_beside(flow.name, (tail + head) / 2, outward)


def _corners(lower: Array, upper: Array, normal: int, level: float) -> Array:
    """Those of the rectangle that a plane across an axis cuts from a box, as [corner, axis]."""
    corners = np.full((4, 3), level)
    in_plane = [axis for axis in range(3) if axis != normal]
    for axis, is_upper in zip(in_plane, ([0, 1, 1, 0], [0, 0, 1, 1]), strict=True):
        corners[:, axis] = np.where(is_upper, upper[axis], lower[axis])
    return corners


def _face_corners(lower: Array, upper: Array, face: str) -> Array:
    normal, is_far_end = FACES[face]
    return _corners(lower, upper, normal, (upper if is_far_end else lower)[normal])


def _box_walls(painter: _Painter, is_near: bool) -> None:
    drawing = painter.drawing
    canvas = painter.canvas
    for face in drawing.mirrors:
        if painter.is_near(face) == is_near:
            outline = painter.on_page(_face_corners(painter.lower, painter.upper, face))
            canvas.polygon(outline, "mirror")
    for face, owner, spans in drawing.panels:
        if painter.is_near(face) != is_near:
            continue
        lower = painter.lower.copy()
        upper = painter.upper.copy()
        for axis, (start, end) in spans.items():
            lower[axis] = start
            upper[axis] = end
        outline = painter.on_page(_face_corners(lower, upper, face))
        named = drawing.named[owner]
        if spans and not is_near:
            canvas.polygon(outline, "backing")
        is_strong = bool(spans) or (named.role == "load" and face == "floor")
        kind = "near" if is_near else "far"
        is_tubes = owner in drawing.pitches
        canvas.polygon(outline, "patch" if is_strong and not is_tubes else kind, named.colour)
        if is_tubes:
            for tube in _tubes_on(lower, upper, face, drawing.pitches[owner]):
                canvas.line(painter.on_page(tube), f"tube {kind}", named.colour)
        if spans:
            canvas.name(named, outline.mean(axis=0))
    if is_near:
        owners = {face: owner for face, owner, spans in drawing.panels if not spans}
        for face, shares in _NAME_SPOTS.items():
            if face in owners:
                canvas.name(drawing.named[owners[face]], painter.at_shares(shares))


def _tubes_on(lower: Array, upper: Array, face: str, pitch: float) -> list[Array]:
    """The ends of some of a face's tubes, which are drawn along its longer side."""
    size = upper - lower
    across, along = sorted(face_axes(face), key=lambda axis: size[axis])
    count = int(np.clip(round(size[across] / pitch), 1, _MOST_TUBES_ON_A_FACE))
    corner = _face_corners(lower, upper, face)[0]
    tubes = []
    for share in (np.arange(count) + 0.5) / count:
        ends = floats([corner, corner])
        ends[:, across] += share * size[across]
        ends[1, along] += size[along]
        tubes.append(ends)
    return tubes


def _round_walls(painter: _Painter, is_near: bool) -> None:
    drawing = painter.drawing
    canvas = painter.canvas
    diameter, _, height = drawing.room.size.tolist()
    owners = {face: owner for face, owner, _ in drawing.panels}
    named = {face: drawing.named[owner] for face, owner in owners.items()}

    def wall(face: str, across: float, kind: str) -> None:
        outline = hull(np.vstack([painter.ring(across, 0), painter.ring(across, height)]))
        canvas.polygon(outline, kind, named[face].colour)

    if not is_near:
        wall("side", diameter, "far")
    level = height if is_near else 0
    end = next((face for face in owners if face in FACES and FACES[face][1] == is_near), None)
    if end is None:
        canvas.polygon(painter.ring(diameter, level), "mirror" if drawing.mirrors else "line", INK)
    else:
        canvas.polygon(painter.ring(diameter, level), "far", named[end].colour)
        spot = 0.5 + (diameter + drawing.inner_diameter) / diameter / 4
        shares = [0.5, spot] if drawing.is_lying else [spot, 0.5]
        canvas.name(named[end], painter.at_shares([*shares, is_near]))
    if owners["side"] in drawing.pitches:
        _ring_of_tubes(painter, diameter, owners["side"], is_near)
    if is_near:
        shares = [0.5, 0.9, 0.8] if drawing.is_lying else [1, 0.5, 0.6]
        canvas.name(named["side"], painter.at_shares(shares))
    elif "inner" in owners:
        wall("inner", drawing.inner_diameter, "patch")
        canvas.polygon(painter.ring(drawing.inner_diameter, height), "far", named["inner"].colour)
        canvas.name(named["inner"], painter.at_shares([0.5, 0.5, 0.4]))
    elif "bed" in owners:
        _bed(painter, named["bed"])


def _ring_of_tubes(painter: _Painter, diameter: float, owner: int, is_near: bool) -> None:
    drawing = painter.drawing
    count = int(np.clip(round(np.pi * diameter / drawing.pitches[owner]), 3, _MOST_TUBES_ROUND))
    kind = "tube near" if is_near else "tube far"
    for x, y in circle(np.zeros(2), diameter / 2, count):
        ends = floats([[x, y, 0], [x, y, drawing.room.size[HEIGHT]]])
        if (ends[0] @ painter.sight < 0) == is_near:
            painter.canvas.line(painter.on_page(ends), kind, drawing.named[owner].colour)


def _bed(painter: _Painter, named: Named) -> None:
    """The segment that the bed fills, from end to end."""
    diameter, _, length = painter.drawing.room.size
    turn = np.linspace(-0.5, 0.5, _ROD_STEPS) * painter.drawing.bed_angle
    segment = diameter / 2 * np.column_stack([np.sin(turn), -np.cos(turn)])
    start, end = (painter.on_page(np.insert(segment, HEIGHT, at, axis=1)) for at in (0, length))
    for outline in (hull(np.vstack([start, end])), end):
        painter.canvas.polygon(outline, "solid", named.colour)
    painter.canvas.name(named, (start.mean(axis=0) + 4 * end.mean(axis=0)) / 5)
