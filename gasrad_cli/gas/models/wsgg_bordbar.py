"""Bordbar's four grey gases: polynomials in the H2O/CO2 ratio, joined to the sets for the pure
gases.
"""

from __future__ import annotations

import numpy as np

from gasrad_cli.arrays import Array, polynomial
from gasrad_cli.gas import ranges
from gasrad_cli.gas.families.wsgg import Wsgg, WsggSet, published
from gasrad_cli.gas.model import ModelInfo
from gasrad_cli.gas.ranges import Range, steam_ratio, steam_share
from gasrad_cli.gas.state import GasState

_LOWEST_RATIO, _HIGHEST_RATIO = 0.01, 4.0
# With this little of the other gas, the published pure-gas set applies and no warning is due.
_TRACE = 1e-3


def _mixture_ratio(gas: GasState, length: Array, source: Array) -> Array:
    share = steam_share(gas)
    return np.where(np.minimum(share, 1 - share) > _TRACE, steam_ratio(gas), np.nan)


def _purity(gas: GasState) -> dict[str, Array]:
    """Each pure set's part in the blend, linear in H2O/(H2O + CO2) beyond the polynomials'
    range.
    """
    share = steam_share(gas)
    lowest, highest = (ratio / (1 + ratio) for ratio in (_LOWEST_RATIO, _HIGHEST_RATIO))
    return {
        "CO2": np.maximum(1 - share / lowest, 0),
        "H2O": np.maximum((share - highest) / (1 - highest), 0),
    }


class Bordbar(Wsgg):
    temperature_limits = (500.0, 2400.0)
    reference_temperature = 1200.0
    info = ModelInfo(
        "wsgg-bordbar",
        "four grey gases for any H2O/CO2 ratio, made for oxy-fuel firing",
        "Bordbar et al., Combust. Flame 161 (2014) 2435; Int. Commun. Heat Mass Transfer 110 "
        "(2020) 104400",
        ("H2O", "CO2"),
        (
            Range(ranges.GAS_TEMPERATURE, *temperature_limits),
            Range(ranges.WALL_TEMPERATURE, *temperature_limits),
            ranges.ATMOSPHERIC,
            Range(ranges.pressure_path("CO2", "H2O"), 0.01, 60.8),
            Range(
                ranges.STEAM_RATIO._replace(measure=_mixture_ratio), _LOWEST_RATIO, _HIGHEST_RATIO
            ),
        ),
        spectral=True,
    )

    def coefficients_for(self, gas: GasState) -> WsggSet:
        tables = published("bordbar")
        ratio = np.clip(np.nan_to_num(steam_ratio(gas)), _LOWEST_RATIO, _HIGHEST_RATIO)[:, None]
        kappa = polynomial(np.moveaxis(np.array(tables["d"]), -1, 0), ratio)
        terms = polynomial(np.moveaxis(np.array(tables["c"]), -1, 0), ratio[..., None])
        for species, part in _purity(gas).items():
            pure = tables["pure"][species]
            kappa += part[:, None] * (np.array(pure["kappa"]) - kappa)
            terms += part[:, None, None] * (np.array(pure["b"]) - terms)
        return WsggSet(kappa, terms)

    def coefficient_set(self, gas: GasState) -> Array:
        names = np.full(gas.temperature.shape, "mixture", dtype=object)
        for species, part in _purity(gas).items():
            names[part > 0] = f"blend of mixture and pure {species}"
            names[part > 1 - _TRACE] = f"pure {species}"
        return names
