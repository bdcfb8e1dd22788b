"""The round and the endless shapes.

Beam lengths are Hottel's where he gives one, and else 3.6 V/A.
"""

from __future__ import annotations

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.geometry.layout import Layout, make_layout, mean_beam_length

# arrangement: (cell area over pitch², Hottel's pitch/D values, his beam lengths over (pitch − D) at
# those)
_TUBE_BANKS = {"triangular": (3**0.5 / 2, (2.0, 3.0), (3.0, 3.8)), "square": (1.0, (2.0,), (3.5,))}


def cylinder(diameter: Array, height: Array) -> Layout:
    end, side = np.pi * diameter**2 / 4, np.pi * diameter * height
    slant = height + np.hypot(height, diameter)
    to_side = end * 2 * height / slant
    return make_layout(
        {"floor": end, "roof": end, "side": side},
        {
            ("floor", "roof"): end * (diameter / slant) ** 2,
            ("floor", "side"): to_side,
            ("roof", "side"): to_side,
        },
        *mean_beam_length(end * height, 2 * end + side),
    )


def annulus(inner_diameter: Array, diameter: Array, height: Array) -> Layout:
    """Concentric cylinders of one length, closed by two rings."""
    r, h = diameter / inner_diameter, 2 * height / inner_diameter
    a, b = h**2 + r**2 - 1, h**2 - r**2 + 1
    bracket = (
        np.sqrt((a + 2) ** 2 - 4 * r**2) * np.arccos(b / (r * a))
        + b * np.arcsin(1 / r)
        - np.pi * a / 2
    )
    inner_to_side = np.clip(1 - (np.arccos(b / a) - bracket / (2 * h)) / np.pi, 0, 1)
    slant = np.hypot(2 * r, h) / h
    sine = (4 * (r**2 - 1) + h**2 * (1 - 2 / r**2)) / (h**2 + 4 * (r**2 - 1))
    braces = (
        slant * np.arcsin(np.clip(sine, -1, 1)) - np.arcsin(1 - 2 / r**2) + np.pi / 2 * (slant - 1)
    )
    side_to_side = (
        1 - 1 / r + (2 * np.arctan(2 * np.sqrt(r**2 - 1) / h) - h / 2 * braces) / (np.pi * r)
    )

    inner, side = np.pi * inner_diameter * height, np.pi * diameter * height
    ring = np.pi * (diameter**2 - inner_diameter**2) / 4
    across = inner * inner_to_side
    ring_inner, ring_side = (inner - across) / 2, (side * (1 - side_to_side) - across) / 2
    exchange = {("inner", "side"): across, ("floor", "roof"): ring - ring_inner - ring_side}
    for end in ("floor", "roof"):
        exchange |= {(end, "inner"): ring_inner, (end, "side"): ring_side}
    areas = {"floor": ring, "roof": ring, "side": side, "inner": inner}
    return make_layout(areas, exchange, *mean_beam_length(ring * height, 2 * ring + inner + side))


def sphere(diameter: Array) -> Layout:
    return make_layout(
        {"side": np.pi * diameter**2}, {}, 0.65 * diameter, "0.65 D, Hottel's sphere"
    )


def parallel_plates(gap: Array, area: Array) -> Layout:
    """Two plates, so wide that their edges do not count."""
    return make_layout(
        {"floor": area, "roof": area},
        {("floor", "roof"): area},
        1.8 * gap,
        "1.8 × gap, Hottel's slab",
    )


def round_duct(diameter: Array, length: Array) -> Layout:
    return make_layout(
        {"side": np.pi * diameter * length}, {}, 0.95 * diameter, "0.95 D, Hottel's long cylinder"
    )


def rectangular_duct(width: Array, height: Array, length: Array) -> Layout:
    """A length of an endless duct, by Hottel's crossed strings."""
    diagonal = np.hypot(width, height)
    corner = length * width * height / (width + height + diagonal)
    exchange = {(level, wall): corner for level in ("floor", "roof") for wall in ("left", "right")}
    exchange["floor", "roof"] = length * width**2 / (diagonal + height)
    exchange["left", "right"] = length * height**2 / (diagonal + width)
    areas = {
        "floor": width * length,
        "roof": width * length,
        "left": height * length,
        "right": height * length,
    }
    return make_layout(areas, exchange, *mean_beam_length(width * height, 2 * (width + height)))


def tube_bank(
    diameter: Array,
    transverse_pitch: Array,
    longitudinal_pitch: Array,
    length: Array,
    arrangement: str,
) -> Layout:
    """`length` of tube deep in a bank.

    Hottel's beam lengths are carried to other pitches in proportion to V/A.
    """
    cell, pitches, factors = _TUBE_BANKS[arrangement]
    # That of the regular bank with as much gas for each tube.
    pitch = np.sqrt(transverse_pitch * longitudinal_pitch / cell)

    def volume_over_area(relative_pitch: Array) -> Array:
        return floats((cell * relative_pitch**2 - np.pi / 4) / np.pi)

    known = np.array(pitches)
    multiple = np.interp(
        pitch / diameter, known, np.array(factors) * (known - 1) / volume_over_area(known)
    )
    beam_length = multiple * volume_over_area(pitch / diameter) * diameter
    rule = f"Hottel's {arrangement} tube bank, scaled to this pitch by V/A"
    return make_layout({"tubes": np.pi * diameter * length}, {}, beam_length, rule)
