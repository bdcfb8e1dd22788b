"""The heat balance of gas that flows through the zones, from the first to the last."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.exchange.enclosure import GasHeat


class Flow(NamedTuple):
    """At the full rate: the heat (W) and the share of the gas that enter each zone, as [zone].

    `gas` gives the heat (W) in all of that gas, and its composition, at any temperatures.
    """

    release: Array
    shares: Array
    gas: GasHeat


def temperature_steps(flow: Flow, temperature: Array, gained: Array, slopes: Array) -> Array:
    """One step of Newton's method toward every zone's balance, in K.

    `gained` is what each zone takes by radiation and convection (W), and `slopes` how that changes
    with each zone's temperature, as [zone, zone].
    """
    passing, (heat, warmer) = (
        np.cumsum(flow.shares),
        flow.gas.carried(np.stack([temperature, temperature + 0.01])),
    )
    downstream = np.eye(len(passing), k=-1) - np.eye(len(passing))
    surplus = flow.release + gained + downstream @ (passing * heat)
    matrix = slopes + downstream * (passing * (warmer - heat) / 0.01)
    return floats(np.linalg.lstsq(matrix, -surplus, rcond=1e-14)[0])
