"""A plane layer of non-uniform gas between two grey walls: the spectral answer, and four
shortcuts.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats, ratio, take
from gasrad_cli.errors import NotApplicableError
from gasrad_cli.exchange.ordinates import SlabField, solve_grey_gases
from gasrad_cli.gas.families.grey import path_mean
from gasrad_cli.gas.families.wsgg import nearest_radiating_layers
from gasrad_cli.gas.means import kuznetsov, rosseland
from gasrad_cli.gas.model import GasModel, LayeredGases, Resolution
from gasrad_cli.gas.planck import emissive_power
from gasrad_cli.gas.state import GasState

GROUPED_FROM, _GROUPS = 401, 2000
_NO_RAY = np.full(2, np.nan)


class Slab(NamedTuple):
    """One slab: a gas state and a thickness (m) as [layer], from the first wall to the second; the
    walls as [2].
    """

    layers: GasState
    thickness: Array
    wall_temperature: Array
    wall_emissivity: Array

    @property
    def beam_length(self) -> Array:
        """The path at which each layer's mean coefficients are taken: Hottel's 1.8 × the whole
        thickness.
        """
        return np.full(len(self.thickness), 1.8 * self.thickness.sum())


def solve_slab(
    model: GasModel, method: str, slab: Slab, grouped_from: float = GROUPED_FROM
) -> SlabField:
    """The net flux (W/m²) at each of one slab's boundaries, as [layer + 1], and the rays along its
    normal.

    `method` is spectral, local, gray, thin or thick; the last two give no rays. A slab with
    `grouped_from` layers or more has a band model's thousands of grey gases gathered into hundreds.
    """
    if method == "thin":
        return SlabField(_thin_flux(model, slab), _NO_RAY, _NO_RAY)
    if method == "thick":
        return SlabField(_diffusion_flux(model, slab), _NO_RAY, _NO_RAY)
    gas_power, wall_power = (
        emissive_power(slab.layers.temperature),
        emissive_power(slab.wall_temperature),
    )
    return solve_grey_gases(
        _grey_gases(model, method, slab, len(slab.thickness) >= grouped_from),
        slab.thickness,
        gas_power,
        wall_power,
        slab.wall_emissivity,
    )


def _grey_gases(model: GasModel, method: str, slab: Slab, is_fine: bool) -> Iterable[LayeredGases]:
    if method == "spectral":
        # A wall at 0 K has no spectrum, so the transmissivity from it is given for the gas's mean
        # temperature.
        mean = np.average(slab.layers.temperature, weights=slab.thickness)
        walls = np.where(slab.wall_temperature > 0, slab.wall_temperature, mean)
        if is_fine and model.info.banded:
            return [_grouped_gases(model, slab, walls)]
        return model.layered_gases(slab.layers, walls)
    emissivity = np.minimum(model.emissivity(slab.layers, slab.beam_length), 1 - 1e-15)
    if method == "gray":
        stated = slab.layers.given_coefficient
        dust = slab.layers.particle_coefficient
        per_metre = (path_mean(emissivity, slab.beam_length) if stated is None else stated + dust)[
            :, None
        ]
        return [LayeredGases(per_metre, np.ones_like(per_metre), np.ones((2, 1)))]
    local = kuznetsov(
        _planck_mean(model, slab, slab.layers.temperature), emissivity, slab.beam_length
    )
    per_metre = np.column_stack([local.coefficient, np.zeros(len(emissivity))])
    shares = np.column_stack([local.band_share, 1 - local.band_share])
    return [LayeredGases(per_metre, shares, shares[nearest_radiating_layers(per_metre)])]


def _grouped_gases(model: GasModel, slab: Slab, walls: Array) -> LayeredGases:
    layers, whole = slab.layers, float(slab.thickness.sum())
    resolution = Resolution(
        sources=np.append(np.quantile(layers.temperature, [0, 0.3, 0.7, 1]), walls),
        beam_length=1.8 * whole,
        shortest=float(slab.thickness.min()),
        longest=6 * whole / max(slab.wall_emissivity.mean(), 0.05),
        most_gases=_GROUPS,
        spread=0,
    )
    spectrum = model.spectrum(layers, resolution)
    # Layers that were only cut up for more rows share their coefficients.
    parts = np.array([layers.temperature, layers.soot, *layers.fractions.values()])
    is_new = np.append(True, np.diff(parts).any(axis=0))
    per_metre = spectrum.coefficients(take(layers, is_new))[np.cumsum(is_new) - 1]
    return LayeredGases(per_metre, spectrum.shares(layers.temperature), spectrum.shares(walls))


def _planck_mean(model: GasModel, slab: Slab, source: Array) -> Array:
    found = model.planck_mean(slab.layers, slab.beam_length, source)
    if found is None:
        raise NotApplicableError(
            f"model {model.info.name} has no Planck mean; use method gray, or model band"
        )
    return found


def _thin_flux(model: GasModel, slab: Slab) -> Array:
    """First order in the optical thickness: each layer emits 2 k_P Δx σT⁴ each way, and none
    absorbs another's.
    """
    emissivity, reflectivity = slab.wall_emissivity, 1 - slab.wall_emissivity
    echo = 1 - reflectivity.prod()
    if echo == 0:
        raise NotApplicableError(
            "the thin limit does not exist between two perfect mirrors; use method spectral"
        )
    # The radiosities across a clear gas, as [leaving this wall, first emitted by that wall].
    clear = (
        np.array([[1, reflectivity[0]], [reflectivity[1], 1]])
        * emissivity
        * emissive_power(slab.wall_temperature)
        / echo
    )
    temperature = slab.layers.temperature
    incident = np.array(
        [
            _planck_mean(model, slab, np.full_like(temperature, wall))
            for wall in slab.wall_temperature
        ]
    )
    emitted = _planck_mean(model, slab, temperature) * emissive_power(temperature)
    forward, backward = np.pad(
        np.cumsum(2 * slab.thickness * (emitted - clear @ incident), axis=1), ((0, 0), (1, 0))
    )
    arriving = np.array([backward[-1], forward[-1]])
    radiosity = (
        clear.sum(axis=1) + reflectivity * (arriving + (reflectivity * arriving)[::-1]) / echo
    )
    return floats(radiosity[0] + forward - radiosity[1] - (backward[-1] - backward))


def _diffusion_flux(model: GasModel, slab: Slab) -> Array:
    """q = −(4/(3 k_R)) dσT⁴/dx between the layers' centres, with Deissler's jump 1/ε − ½ at each
    wall.
    """
    found = rosseland(model, slab.layers, slab.beam_length)
    if found is None:
        raise NotApplicableError(f"model {model.info.name} has no Rosseland mean; use model band")
    if not found[0].all():
        raise NotApplicableError(
            "radiation does not diffuse through a clear layer; use method spectral"
        )
    half = np.pad(3 / 8 * found[0] * slab.thickness, 1)
    half[[0, -1]] = ratio(1, slab.wall_emissivity, np.inf) - 0.5
    first, second = slab.wall_temperature
    power = emissive_power(np.concatenate([[first], slab.layers.temperature, [second]]))
    return floats(-np.diff(power) / (half[:-1] + half[1:]))
