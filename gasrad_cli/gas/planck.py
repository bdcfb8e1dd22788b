"""How a black body's emission is shared among intervals of wavenumber (1/cm)."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from gasrad_cli.arrays import Array, floats, polynomial
from gasrad_cli.constants import SECOND_RADIATION_CM_K, STEFAN_BOLTZMANN

# Where a spectrum ends (1/cm): no source emits beyond it.
LAST_WAVENUMBER = 2e5
# A source at 0 K emits nothing, but its shares must still be numbers.
_COLDEST = 1.0
# The cap keeps exp finite, on its fast path; a share that small counts for nothing.
_LARGEST_EXPONENT = 600.0
# ∫ t³/(eᵗ − 1) dt over the whole spectrum is π⁴/15.
_NORMALISER = 15 / np.pi**4
# Below this x = c2 ν/T the series in powers of x serves, and above it that in powers of exp(−x).
_SERIES_MEET = 1.3
_LARGE_X_TERMS = 14
# The factor of xᵏ exp(−nx) in that series, as [n − 1, k].
_LARGE_X_SERIES = floats(
    [(6 / n**4, 6 / n**3, 3 / n**2, 1 / n) for n in range(1, _LARGE_X_TERMS + 1)]
)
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
    """A black body's emission σT⁴, in W/m², at a temperature in K.

    >>> round(float(emissive_power(np.array(1000.0))))
    56704
    """
    return floats(STEFAN_BOLTZMANN * np.square(np.square(temperature)))


def fraction_below(wavenumber: Array, temperature: Array) -> Array:
    """The share of the emission below a wavenumber (1/cm), to about 1e-9.

    It is (15/π⁴) ∫ t³/(eᵗ − 1) dt from 0 to x = c2 ν/T. The arguments broadcast.

    >>> round(float(1 - fraction_below(np.array(1e4 / 2.898), np.array(1000.0))), 3)  # Wien's peak
    0.25
    """
    x = SECOND_RADIATION_CM_K * wavenumber / np.maximum(temperature, _COLDEST)
    below = x**3 * polynomial(_SMALL_X_SERIES, x)
    # The integral from x upward is Σ exp(−nx)/n (x³ + 3x²/n + 6x/n² + 6/n³).
    decay = np.exp(-x)
    terms = _LARGE_X_SERIES.reshape(*_LARGE_X_SERIES.shape, *[1] * np.ndim(x))
    above = polynomial(decay * polynomial(terms, decay), x)
    return np.where(x < _SERIES_MEET, _NORMALISER * below, 1 - _NORMALISER * above)


@lru_cache(maxsize=16)
def _gauss_points(packed_edges: bytes) -> tuple[Array, Array]:
    """Every interval's lower Gauss point and then every upper one, and Δν ν³ at each.

    The edges come as bytes, because an array cannot be a cache's key.
    """
    edges = np.frombuffer(packed_edges)
    width = np.diff(edges)
    centre = (edges[1:] + edges[:-1]) / 2
    nodes = np.concatenate([centre - width / 12**0.5, centre + width / 12**0.5])
    return nodes, np.tile(width, 2) * nodes**3


def interval_shares(edges: Array, temperature: Array) -> Array:
    """Each interval's share of a black body's emission, along a new last axis.

    Planck's ν³/(exp(c2 ν/T) − 1) is summed at two Gauss points in each interval, and the shares
    are scaled to a total of 1. The edges (1/cm) must therefore span the spectrum.
    """
    intervals = len(edges) - 1
    nodes, weights = _gauss_points(floats(edges).tobytes())
    c2_over_t = SECOND_RADIATION_CM_K / np.maximum(temperature, _COLDEST)[..., None]
    # In place: this is a band model's inner loop, and new arrays would cost more than the sums.
    exponent = c2_over_t * nodes
    if c2_over_t.max(initial=0) * nodes[-1] > _LARGEST_EXPONENT:
        np.minimum(exponent, _LARGEST_EXPONENT, out=exponent)
    denominator = np.exp(exponent, out=exponent)
    denominator -= 1
    emission = np.divide(weights, denominator, out=denominator)
    shares = emission[..., :intervals] + emission[..., intervals:]
    total = shares @ np.ones((intervals, 1))
    shares *= 1 / total
    return floats(shares)


def band_shares(cuts: Array, temperature: Array) -> Array:
    """The shares of a black body's emission below, between and above some rising wavenumbers.

    The cuts (1/cm) and the shares lie along a last axis, which the temperatures lack.

    >>> band_shares(np.array([1e4 / 2.898]), np.array(1000.0)).round(3).tolist()
    [0.75, 0.25]
    """
    return np.diff(fraction_below(cuts, temperature[..., None]), prepend=0, append=1)
