"""How a black body's emission is shared among intervals of wavenumber (1/cm)."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from gasrad_cli.arrays import Array, floats, polynomial
from gasrad_cli.constants import SECOND_RADIATION_CM_K, STEFAN_BOLTZMANN

# A source at 0 K emits nothing, but its shares must still be numbers.
_COLDEST = 1.0
_LARGEST_EXPONENT = 600.0
_NORMALISER = 15 / np.pi**4
# ∫ t³/(eᵗ − 1) dt from 0 to x is x³ times this series, whose terms come from the Bernoulli numbers.
_SMALL_X_SERIES = (
    1 / 3,
    -1 / 8,
    1 / 60,
    0,
    -1 / 5040,
    0,
    1 / 272160,
    0,
    -1 / 13305600,
    0,
    1 / 622702080,
)


def emissive_power(temperature: Array) -> Array:
    """σT⁴, W/m²."""
    return floats(STEFAN_BOLTZMANN * np.square(np.square(temperature)))


def fraction_below(wavenumber: Array, temperature: Array) -> Array:
    """The share of the emission below a wavenumber, to about 1e-9.

    >>> round(float(1 - fraction_below(np.array(1e4 / 2.898), np.array(1000.0))), 3)  # Wien's peak
    0.25
    """
    x = SECOND_RADIATION_CM_K * wavenumber / np.maximum(temperature, _COLDEST)
    decay, power, above = np.exp(-x), np.ones_like(x), np.zeros_like(x)
    for n in range(1, 15):
        power = power * decay
        above = above + power / n * polynomial((6 / n**3, 6 / n**2, 3 / n, 1), x)
    below = x**3 * polynomial(_SMALL_X_SERIES, x)
    return np.where(x < 1.3, _NORMALISER * below, 1 - _NORMALISER * above)


@lru_cache(maxsize=16)
def _gauss_points(packed_edges: bytes) -> tuple[Array, Array]:
    edges = np.frombuffer(packed_edges)
    width, centre = np.diff(edges), (edges[1:] + edges[:-1]) / 2
    nodes = np.concatenate([centre - width / 12**0.5, centre + width / 12**0.5])
    return nodes, np.tile(width, 2) * nodes**3


def interval_shares(edges: Array, temperature: Array) -> Array:
    """Each interval's share, along a new last axis, by two Gauss points.

    The edges must span the spectrum.
    """
    nodes, weights = _gauss_points(floats(edges).tobytes())
    scale = SECOND_RADIATION_CM_K / np.maximum(temperature, _COLDEST)[..., None]
    work = scale * nodes
    # The cap keeps exp finite, on its fast path; a share that small counts for nothing.
    if scale.max(initial=0) * nodes[-1] > _LARGEST_EXPONENT:
        np.minimum(work, _LARGEST_EXPONENT, out=work)
    np.exp(work, out=work)
    work -= 1
    np.divide(weights, work, out=work)
    shares = work[..., : len(edges) - 1] + work[..., len(edges) - 1 :]
    shares *= 1 / (shares @ np.ones((len(edges) - 1, 1)))
    return floats(shares)


def band_shares(cuts: Array, temperature: Array) -> Array:
    """The shares below, between and above some rising wavenumbers.

    Both lie along a last axis, which the temperatures lack.
    """
    return np.diff(fraction_below(cuts, temperature[..., None]), prepend=0, append=1)
