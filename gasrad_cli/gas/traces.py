"""How much a radiating part that a model leaves out could add, at the very most."""

from __future__ import annotations

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.constants import ATMOSPHERE, SECOND_RADIATION_CM_K
from gasrad_cli.gas.state import GasState

# What cannot move a result by this share earns a note rather than a warning.
TRACE = 0.005
SOOT_CONSTANT = 5.5
# The summed strength of each gas's infrared bands at 300 K, 1/(cm² atm): round figures, on the high
# side.
_BAND_STRENGTHS = {
    "CO": 300,
    "CH4": 500,
    "SO2": 1200,
    "NO": 150,
    "NO2": 1800,
    "N2O": 2000,
    "NH3": 800,
    "HCl": 200,
}
# The peak of the Planck function's share for each unit of c2 ν/T, and that unit's mean over the
# spectrum.
_PLANCK_PEAK, _PLANCK_MEAN = 0.2189, 3.832


def strongest_coefficient(part: str, gas: GasState, source: Array) -> Array:
    """An upper bound on the mean coefficient (1/m) of a gas, or of `soot`, for a source's
    radiation.

    No line absorbs another's radiation, and all the gas's bands lie at the peak of the source's
    spectrum.
    """
    wavenumber = np.maximum(source, 300) / SECOND_RADIATION_CM_K
    if part == "soot":
        return floats(100 * SOOT_CONSTANT * gas.soot * _PLANCK_MEAN * wavenumber)
    strength = (
        _BAND_STRENGTHS[part] * 300 / gas.temperature * gas.partial_pressure(part) / ATMOSPHERE
    )
    return floats(100 * strength * _PLANCK_PEAK / wavenumber)
