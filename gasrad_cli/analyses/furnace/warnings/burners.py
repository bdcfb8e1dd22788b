"""Where burners' flames reach something, and where the model of their jets has not been checked."""

from __future__ import annotations

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.gas.ranges import Excursion, Remark, check_span, warning_where
from gasrad_cli.zones.confined_jet import SPREAD, ConfinedJet
from gasrad_cli.zones.furnace import Furnace, Solution
from gasrad_cli.zones.parts.jet_flow import JetFlow
from gasrad_cli.zones.tiles import Chamber
from gasrad_cli.zones.traced.solids import ACROSS

# A little beyond the furnaces of docs/validation.md. Lengths are in R, the radius of one burner's
# share of the cross-section.
_CHECKED_LENGTH = (4.0, 15.0)
_CHECKED_FLAME = (3.0, 7.5)
_CHECKED_THETA = (0.12, 0.4)
# A flame that is this share of the furnace's length licks its far wall.
_FAR_WALL = 0.95
# Fewer than this share of the usual slices are too few.
_FEW_SLICES = 0.5


def burner_doubts(furnace: Furnace, solution: Solution) -> list[Excursion]:
    flow = furnace.gas
    if not isinstance(flow, JetFlow):
        return []
    jet = flow.jet
    flame_length = floats([jet.flame_length])
    theta = floats([flow.thring_newby(solution.gas.temperature)])
    slices = floats([len(flow.centres)])
    return [
        warning_where(
            flame_length >= _FAR_WALL * jet.length,
            "burners: the flame, {} m long, reaches the far wall; the flux there reads too low",
            flame_length,
        ),
        *_touching(furnace.chamber, furnace.surfaces.names, jet),
        _merging(furnace.chamber, jet),
        *_unchecked("the furnace's length", _CHECKED_LENGTH, jet.length / jet.radius),
        *_unchecked("the flame's length", _CHECKED_FLAME, jet.flame_length / jet.radius),
        *check_span("burners", "Thring and Newby's θ", "", _CHECKED_THETA, theta),
        Remark(
            f"{{}} zones are few for these burners, which by default have {jet.usual_slices}.",
            np.where(slices < _FEW_SLICES * jet.usual_slices, slices, np.nan),
        ),
    ]


def _unchecked(name: str, span: tuple[float, float], radii: float) -> list[Excursion]:
    label = f"{name}, in radii of one burner's share of the furnace,"
    return check_span("burners", label, "", span, floats([radii]))


def _touching(chamber: Chamber, names: tuple[str, ...], jet: ConfinedJet) -> list[Excursion]:
    """A flame is taken as the cone of a free jet."""
    assert chamber.jets is not None
    places = floats(chamber.jets.places)
    across = ACROSS[chamber.axis]
    room = chamber.room
    reaches: dict[str, float] = {}
    if room.is_round:
        reaches["the side"] = (room.upper[0] - np.hypot(*places.T).max()) / SPREAD
    else:
        gaps = np.minimum(places, room.size[across] - places).min(axis=0)
        walls = [("front", "back"), ("left", "right"), ("floor", "roof")]
        # At a mirror a flame meets only its own image.
        is_wall = [not set(walls[axis]) <= set(chamber.mirrors) for axis in across]
        reaches["a wall beside it"] = gaps[is_wall].min(initial=np.inf) / SPREAD
    for body in chamber.bodies:
        apart = np.abs(places[:, None] - floats(body.centres)[:, across])
        if body.is_round and body.axis == chamber.axis:
            gap = np.hypot(*apart.T).T - body.diameter / 2
        else:
            gap = np.hypot(*(apart - floats(body.size)[across] / 2).clip(0).T).T
        spans = floats([body.lower[:, chamber.axis], body.upper[:, chamber.axis]])
        near, far = np.sort(jet.length - spans if chamber.is_reversed else spans, axis=0)
        reach = np.maximum(gap / SPREAD, near)
        reaches[names[body.owner]] = np.where(reach <= far, reach, np.inf).min()
    doubts = []
    for name, distance in reaches.items():
        text = f"burners: a flame reaches {name} after {{}} m; the flux there reads too low"
        doubts.append(_within_flame(distance, jet, text))
    return doubts


def _merging(chamber: Chamber, jet: ConfinedJet) -> Excursion:
    assert chamber.jets is not None
    places = floats(chamber.jets.places)
    spacing: Array = np.hypot(*(places[:, None] - places).T)
    nearest = spacing[spacing > 0].min(initial=np.inf)
    text = (
        "burners: jets merge after {} m, while they still burn; such flames grow longer, and draw "
        "in less gas than is reckoned"
    )
    return _within_flame(nearest / 2 / SPREAD, jet, text)


def _within_flame(distance: float, jet: ConfinedJet, text: str) -> Excursion:
    reached = floats([distance])
    return warning_where(reached < min(jet.flame_length, jet.length), text, reached.round(2))
