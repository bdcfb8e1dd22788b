"""A row of tubes before refractory, as one equivalent plane (Hottel)."""

from __future__ import annotations

import numpy as np

from gasrad_cli.arrays import Array, floats


def interception(relative_pitch: Array) -> Array:
    """F (2 − F): the share of the radiation on the plane that reaches the tubes, directly or off
    the refractory.

    F = 1 − sqrt(1 − 1/x²) + atan(sqrt(x² − 1))/x, with x = pitch/D.

    >>> round(float(interception(np.array(1.7))), 3)
    0.935
    """
    gap = np.sqrt(relative_pitch**2 - 1)
    direct = 1 + (np.arctan(gap) - gap) / relative_pitch
    return floats(direct * (2 - direct))


def tube_area_ratio(relative_pitch: Array) -> Array:
    """The tubes' whole outer area over that of their plane."""
    return floats(np.pi / relative_pitch)


def plane_emissivity(tube_emissivity: Array, relative_pitch: Array) -> Array:
    """1/ε_plane = 1/(F (2 − F)) + (pitch/πD)(1/ε_tube − 1)."""
    resistance = tube_emissivity / interception(relative_pitch) + (
        1 - tube_emissivity
    ) / tube_area_ratio(relative_pitch)
    return floats(tube_emissivity / resistance)
