"""The heat balance of gas that flows through the zones, from the first to the last."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.exchange.enclosure import GasHeat


class Setpoints(NamedTuple):
    """Each zone's wanted temperature (K), and the most of the full rate that it may take; all
    together take no more than that rate.
    """

    temperature: Array
    most: Array


class Flow(NamedTuple):
    """At the full rate: the heat (W) and the share of the gas that enter each zone, as [zone].

    `gas` gives the heat (W) in all of that gas, and its composition, at any temperatures. With
    `setpoints`, the shares are solved.
    """

    release: Array
    shares: Array
    gas: GasHeat
    setpoints: Setpoints | None = None


def temperature_steps(
    flow: Flow, temperature: Array, gained: Array, slopes: Array
) -> tuple[Array, Array]:
    """One step of Newton's method toward every zone's balance, in K; and the zones' shares of the
    full rate.

    `gained` is what each zone takes by radiation and convection (W), and `slopes` how that changes
    with each zone's temperature, as [zone, zone].
    """
    heat, warmer = flow.gas.carried(np.stack([temperature, temperature + 0.01]))
    capacity, shares, release = (warmer - heat) / 0.01, flow.shares, flow.release
    short, is_held = np.zeros(len(heat)), np.zeros(len(heat), dtype=bool)
    if flow.setpoints is not None:
        short = flow.setpoints.temperature - temperature
        there = heat + capacity * short
        shares, is_held = _firing(
            flow.gas.release[0], flow.setpoints.most, heat, there, gained + np.diag(slopes) * short
        )
        release = shares * flow.gas.release[0]
    passing, downstream = np.cumsum(shares), np.eye(len(heat), k=-1) - np.eye(len(heat))
    surplus = release + gained + downstream @ (passing * heat)
    matrix = slopes + downstream * (passing * capacity)
    scale = np.abs(matrix).max()
    matrix[is_held], surplus[is_held] = scale * np.eye(len(heat))[is_held], -scale * short[is_held]
    return floats(np.linalg.lstsq(matrix, -surplus, rcond=1e-14)[0]), shares


def _firing(
    release: float, most: Array, heat: Array, there: Array, gained: Array
) -> tuple[Array, Array]:
    """The share that each zone needs at its setpoint, where the gas carries `there`; and
    whether it can have just that.
    """
    shares, wanted = np.zeros(len(heat)), np.zeros(len(heat))
    for zone in range(len(heat)):
        lack = -gained[zone] - shares.sum() * (heat[zone - 1] - there[zone])
        wanted[zone] = lack / (release - there[zone]) if release > there[zone] else np.inf
        shares[zone] = np.clip(wanted[zone], 0, most[zone])
    shares /= max(shares.sum(), 1)
    return shares, shares == wanted
