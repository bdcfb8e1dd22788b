"""Steady conduction through the layers of a flat or round wall."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.walls.casing import Casing
from gasrad_cli.walls.curve import Curve

# The search for the casing's temperature, as its share of the fall from hot face to ambient.
_FIRST_SHARE = 0.05
_MOST_ITERATIONS = 100
_TOLERANCE = 1e-10
_SLOPE_STEP = 1e-7
# A share and its nudged trial are worked out together, as [trial, state, any].
_WITH_NUDGE = floats([1, 1 + _SLOPE_STEP]).reshape(2, 1, 1)
_LEAST_SLOPE = 0.01
# In K: the least fall that is searched, and that below which rounding widens the tolerance.
_LEAST_FALL = 1e-3
_SMALL_FALL = 100

_GAUSS_POINTS = 24
_TABULATED_HOT_FACES = np.geomspace(1, 20000, 6000)


@cache
def _gauss_rule() -> tuple[Array, Array]:
    """Nodes from −1 to 1, and their weights."""
    return np.polynomial.legendre.leggauss(_GAUSS_POINTS)


@dataclass(frozen=True)
class Layer:
    """One material of a lining. `thickness` (m) and `density` (kg/m³) are [state, 1].

    It stores heat if it has a density and a specific heat.
    """

    name: str
    thickness: Array
    conductivity: Curve
    density: Array | None = None
    specific_heat: Curve | None = None


@dataclass(frozen=True)
class Lining:
    """A wall from its hot face to the air. Arrays are [state, 1], and `layers` count from 1.

    At a depth x, the area is 1 + `widening` x + `doming` x² times the hot face's. `outside` is a
    coefficient, W/(m² K), or the casing that gives one.

    A surveyed wall has no layers, but a `measured_casing` temperature (K), which fixes its loss.
    """

    layers: dict[int, Layer]
    ambient: Array
    outside: Array | Casing
    widening: Array
    doming: Array
    starts_cold: bool = False
    measured_casing: Array | None = None

    def area_at(self, depth: Array) -> Array:
        """The area at this depth, over the hot face's."""
        return floats(1 + depth * (self.widening + depth * self.doming))

    @cached_property
    def depths(self) -> Array:
        """The depths (m) of the hot face, each joint and the casing, as [layer + 1, state, 1]."""
        thicknesses = [layer.thickness for layer in self.layers.values()]
        return np.cumsum([np.zeros_like(self.ambient), *thicknesses], axis=0)

    def flat_thickness(self, start: Array, end: Array) -> Array:
        """∫dx / area between two depths: the thickness of a flat wall that passes as much heat."""
        nodes, weights = _gauss_rule()
        thickness = end - start
        weighted_sum = sum(
            weight / self.area_at(start + thickness * (node + 1) / 2)
            for node, weight in zip(nodes, weights, strict=True)
        )
        return floats(thickness / 2 * weighted_sum)

    @cached_property
    def _flat_thicknesses(self) -> Array:
        return self.flat_thickness(self.depths[:-1], self.depths[1:])

    def flux(self, hot_face: Array) -> Array:
        """The flux (W/m²) through a hot face at these temperatures (K), as [state, any].

        It is the same through each layer, of flat thickness δ, and from the casing:

            q = ∫k dT / δ = α (T_casing − T_ambient) A_casing / A_hot

        The integral is Kirchhoff's transformation (Carslaw and Jaeger, 1959). A flat wall with
        resistances of 0.2/0.5 and 1/10 m² K/W passes 1000 K / 0.5:

        >>> one = np.ones((1, 1))
        >>> brick = Layer("brick", 0.2 * one, Curve.level(0.5))
        >>> wall = Lining({1: brick}, 300 * one, 10 * one, widening=0 * one, doming=0 * one)
        >>> wall.flux(1300 * one).round(6)
        array([[2000.]])
        """
        states, tiles = hot_face.shape
        if states == 1 and tiles > 1:
            return floats(np.interp(hot_face, *self._flux_table))
        return self.lost(self._casing_excess(hot_face))

    @cached_property
    def _flux_table(self) -> tuple[Array, Array]:
        """Hot faces and their fluxes, which all the tiles of one state share."""
        hot_faces = np.union1d(_TABULATED_HOT_FACES, self.ambient)
        if self.measured_casing is not None:
            hot_faces = np.union1d(hot_faces, self.measured_casing)
        return hot_faces, self.lost(self._casing_excess(hot_faces[None]))[0]

    def temperatures(self, hot_face: Array) -> Array:
        """The temperatures of the hot face, each joint and the casing, as [face, state, any]."""
        excess = self._casing_excess(hot_face)
        if self.measured_casing is not None:
            return floats([hot_face, self.ambient + excess])
        return floats(self._temperatures_inward(excess)[::-1])

    def lost(self, excess: Array) -> Array:
        """The loss, in W for each m² of the hot face, from a casing this much above ambient."""
        if isinstance(self.outside, Casing):
            coefficient = self.outside.coefficient(excess, self.ambient)
        else:
            coefficient = self.outside
        return floats(coefficient * excess * self.area_at(self.depths[-1]))

    def surveyed_flux(self) -> Array:
        """The loss (W/m²) from the measured casing, as [state]."""
        assert self.measured_casing is not None
        return self.lost(self.measured_casing - self.ambient)[:, 0]

    def _temperatures_inward(self, excess: Array) -> list[Array]:
        """The temperatures from a casing this much above ambient to the hot face."""
        flux = self.lost(excess)
        faces = [self.ambient + excess]
        layers = list(zip(self.layers.values(), self._flat_thicknesses, strict=True))
        for layer, thickness in reversed(layers):
            potential = layer.conductivity.integral(faces[-1]) + flux * thickness
            faces.append(layer.conductivity.place_of(potential))
        return faces

    def _casing_excess(self, hot_face: Array) -> Array:
        """How far the casing is above ambient, in K."""
        if self.measured_casing is not None:
            # No casing is hotter than its hot face. The caller warns where this limit acts.
            return floats(np.minimum(self.measured_casing, hot_face) - self.ambient)
        fall = hot_face - self.ambient
        searched_fall = np.where(np.abs(fall) < _LEAST_FALL, _LEAST_FALL, fall)
        return floats(self._casing_share(searched_fall) * fall)

    def _casing_share(self, fall: Array) -> Array:
        """The casing's share of the fall to ambient, by Newton's method within a bracket."""

        def fall_ratio(share: Array) -> Array:
            """The fall that this share needs, over the true one."""
            hot_face = self._temperatures_inward(share * fall)[-1]
            return floats((hot_face - self.ambient) / fall)

        low = np.zeros(fall.shape)
        high = np.ones(fall.shape)
        share = np.full(fall.shape, _FIRST_SHARE)
        share = np.minimum(share / fall_ratio(share), 1)
        tolerance = _TOLERANCE * (1 + _SMALL_FALL / np.abs(fall))
        for _ in range(_MOST_ITERATIONS):
            ratio, nudged_ratio = fall_ratio(share * _WITH_NUDGE)
            low = np.where(ratio < 1, share, low)
            high = np.where(ratio < 1, high, share)
            rise = np.maximum(nudged_ratio - ratio, _LEAST_SLOPE * _SLOPE_STEP * ratio)
            newton_share = share * (1 + (1 - ratio) * _SLOPE_STEP / rise)
            has_converged = np.abs(ratio - 1) < tolerance
            is_in_bracket = (newton_share >= low) & (newton_share <= high)
            share = np.where(has_converged | is_in_bracket, newton_share, (low + high) / 2)
            if has_converged.all():
                break
        return share
