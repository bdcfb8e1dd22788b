"""Water's saturation line: the auxiliary equation of IAPWS SR1-86 (Wagner and Pruss 1993)."""

from __future__ import annotations

import numpy as np

from gasrad_cli.arrays import Array, floats

_CRITICAL_TEMPERATURE, _CRITICAL_PRESSURE = 647.096, 22.064e6
# power of 1 − T/T_c: coefficient
_TERMS = {
    1: -7.85951783,
    1.5: 1.84408259,
    3: -11.7866497,
    3.5: 22.6807411,
    4: -15.9618719,
    7.5: 1.80122502,
}
_COLDEST = 200.0


def saturation_pressure(temperature: Array) -> Array:
    """Pa over liquid water; above the critical temperature, the critical pressure.

    >>> round(float(saturation_pressure(np.array(373.124))), -1)
    101320.0
    """
    reduced = np.minimum(temperature / _CRITICAL_TEMPERATURE, 1)
    series = sum(coefficient * (1 - reduced) ** power for power, coefficient in _TERMS.items())
    return floats(_CRITICAL_PRESSURE * np.exp(series / reduced))


def dew_point(steam_pressure: Array) -> Array:
    """K, for steam's partial pressure in Pa; NaN in a gas too dry to have one above 200 K."""
    temperatures = np.linspace(_COLDEST, _CRITICAL_TEMPERATURE, 900)
    logarithm = np.log(np.maximum(steam_pressure, 1e-9))
    return floats(
        np.interp(logarithm, np.log(saturation_pressure(temperatures)), temperatures, left=np.nan)
    )
