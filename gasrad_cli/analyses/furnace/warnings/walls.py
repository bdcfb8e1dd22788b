"""Warnings about what only some surfaces have: linings, convection from a velocity, and bands."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from gasrad_cli.arrays import Array
from gasrad_cli.exchange.surfaces import Surfaces
from gasrad_cli.gas.model import GasModel
from gasrad_cli.gas.ranges import Excursion, Remark, check_span, warning_where
from gasrad_cli.gas.state import GasState

if TYPE_CHECKING:
    from gasrad_cli.walls.lining import Lining

# In K: a temperature this near the end of a material's data is within them.
_AT_THE_END = 0.01


def lining_doubts(surfaces: Surfaces, coldest: Array, hottest: Array) -> list[Excursion]:
    """Warnings about each lining, from its hot face's extremes as [state, surface]."""
    doubts = []
    for index, lining in surfaces.linings.items():
        faces = lining.temperatures(np.column_stack([coldest[:, index], hottest[:, index]]))
        for doubt in layer_doubts(surfaces.names[index], lining, faces):
            doubts.append(_only_for(doubt, index, len(surfaces.names)))
    return doubts


def layer_doubts(surface: str, lining: Lining, faces: Array) -> list[Excursion]:
    """Warnings about one lining; `faces` (K) run from hot face to casing, as [face, state, any]."""
    doubts = []
    if lining.measured_casing is not None:
        hot_face = faces[0].min(axis=1)
        text = (
            f"impossible result: the measured casing of {surface} is hotter than its hot face, at "
            "{} K; the loss there is taken as that of a bare wall. Check casing_temperature"
        )
        is_impossible = hot_face < lining.measured_casing[:, 0]
        doubts.append(warning_where(is_impossible, text, hot_face.round(1)))
    for number, layer in lining.layers.items():
        layer_faces = faces[number - 1 : number + 1]
        owner = f"{surface}, layer {number}"
        lowest, highest = layer.conductivity.ends
        doubts.append(below_data(owner, layer.name, lowest, layer_faces.min(axis=(0, 2))))
        doubts.append(above_data(owner, layer.name, highest, layer_faces.max(axis=(0, 2))))
    return doubts


def below_data(owner: str, material: str, lowest: float, temperature: Array) -> Excursion:
    """A warning where a material is colder than its data."""
    text = _beyond_data(owner, "below", material, lowest)
    return warning_where(temperature < lowest - _AT_THE_END, text, temperature.round(1))


def above_data(owner: str, material: str, highest: float, temperature: Array) -> Excursion:
    """A warning where a material is hotter than its data."""
    text = _beyond_data(owner, "above", material, highest)
    return warning_where(temperature > highest + _AT_THE_END, text, temperature.round(1))


def _beyond_data(owner: str, side: str, material: str, end: float) -> str:
    return (
        f"{owner}: {{}} K is {side} the data of {material or 'its table'}; the values at "
        f"{end:g} K are used"
    )


def _only_for(excursion: Excursion, index: int, count: int) -> Excursion:
    """The warning, on that surface's row alone."""
    return excursion._replace(
        values=np.where(np.arange(count)[:, None] == index, excursion.values, np.nan)
    )


def convection_doubts(surfaces: Surfaces, gas: GasState) -> list[Excursion]:
    """Warnings where a Reynolds number is outside the range of its correlation."""
    return [
        _only_for(excursion, index, len(surfaces.names))
        for index, passage in surfaces.passages.items()
        for excursion in check_span(
            f"convection to {surfaces.names[index]}",
            "Reynolds number",
            "",
            passage.reynolds_range,
            passage.convection(gas).reynolds,
        )
    ]


def band_notices(surfaces: Surfaces, model: GasModel, method: str) -> list[Excursion]:
    """A remark where the method or the model cannot follow the surfaces' bands."""
    if surfaces.are_grey:
        return []
    if method != "spectral":
        text = (
            f"Method {method} takes each surface as grey, with its total emissivity at its own "
            "temperature; method spectral follows the {} bands."
        )
    elif model.info.banded or model.info.name == "given":
        return []
    else:
        text = (
            f"Model {model.info.name} does not know at which wavelengths the gas radiates, so it "
            "is spread over all {} bands; use model band."
        )
    return [Remark(text, np.full(1, surfaces.cuts.shape[1] + 1.0))]


def fired_side_doubt(temperature: Array, hottest: Array) -> Excursion:
    """The peak flux is found at the tube's mean temperature, which is far below a deposit's."""
    text = (
        "the tubes' fired side comes out at {} K, hotter than anything that heats it; behind so "
        "large a resistance, that and its peak flux are only upper bounds"
    )
    return warning_where(temperature > hottest, text, temperature)
