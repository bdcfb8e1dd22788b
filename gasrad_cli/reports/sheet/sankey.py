"""Where the heat comes from and goes, as the bands of a Sankey diagram."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import floats, take
from gasrad_cli.reports.drawings import COLOURS
from gasrad_cli.reports.report import FIRST_ROW, LAST_ROW, Report
from gasrad_cli.reports.sheet.canvas import shortened
from gasrad_cli.reports.tables.figures import figures
from gasrad_cli.units.labels import Label

# In the units of the SVG: where the bands start, meet and end.
_LEFT = 190
_MIDDLE = 310
_RIGHT = 430
_WHOLE_THICKNESS = 120
_LEAST_THICKNESS = 0.8
_LINE_HEIGHT = 19
_SPACING = 8
_TEXT_GAP = 6
_BASELINE_DROP = 4

_MOST_SURFACES = 12
_LONGEST_NAME = 18
# A flow under this share of the largest is left out.
_NEGLIGIBLE = 1e-3
# Each column of a heat balance, with its kind among the colours.
_FURNACE_TERMS = {
    "heat_input_W": "input",
    "preheat_W": "input",
    "casing_loss_W": "loss",
    "unburnt_loss_W": "flue",
    "flue_loss_W": "flue",
}
_HEATING_TERMS = {
    "specific_energy_J_kg": "input",
    "preheat_J_kg": "input",
    "load_heat_J_kg": "load",
    "other_loads_J_kg": "load",
    "stored_J_kg": "loss",
    "wall_loss_J_kg": "loss",
    "opening_loss_J_kg": "loss",
    "casing_loss_J_kg": "loss",
    "unburnt_loss_J_kg": "flue",
    "flue_loss_J_kg": "flue",
}


class _Flow(NamedTuple):
    """One term of the heat balance. Heat out of the gas is positive."""

    name: str
    heat: float
    kind: str


class Band(NamedTuple):
    path: str
    thickness: float
    colour: str
    text: str
    x: float
    y: float
    is_source: bool


class Sankey(NamedTuple):
    bands: list[Band]
    height: float


def sankey_of(report: Report, recovery: Report | None = None) -> Sankey | None:
    """The diagram of the report's first state, if its heat comes or goes by more than one way.

    With the report of its `recovery`, it runs to the stack.
    """
    if report.command == "heating":
        last_row = np.flatnonzero(report.extras[LAST_ROW])[0]
        flows = _term_flows(report, _HEATING_TERMS, last_row)
        label = report.label("load_heat_J_kg")
    elif report.command in ("zones", "balance"):
        flows = _surface_flows(report) + _term_flows(report, _FURNACE_TERMS, row=0)
        label = report.label("total_heat_rate_W")
    elif report.command == "recovery":
        flows = []
        label = report.label("duty_W")
    else:
        return None
    if recovery is not None:
        flows = _to_the_stack(flows, recovery)
    if not any(flow.kind == "input" for flow in flows):
        flows.append(_Flow("the gas", -sum(flow.heat for flow in flows), "input"))
    negligible = _NEGLIGIBLE * max(abs(flow.heat) for flow in flows)
    sources = [flow for flow in flows if flow.heat < -negligible]
    sinks = [flow for flow in flows if flow.heat > negligible]
    if not sources or not sinks or len(sources) == len(sinks) == 1:
        return None
    total = -sum(flow.heat for flow in sources)
    height = max(_side_height(sources, total), _side_height(sinks, total)) + _SPACING
    texts = _texts([*sources, *sinks], total, label)
    bands = _bands(sources, total, height, texts) + _bands(sinks, total, height, texts)
    return Sankey(bands, round(height, 1))


def _surface_flows(report: Report) -> list[_Flow]:
    """The heat into each surface, largest first."""
    rows = take(report.table, np.cumsum(report.extras[FIRST_ROW]) == 1)
    # A surface's power is among the heat that comes in, so only what passes behind it is left.
    released = np.nan_to_num(rows.get("element_heat_W", 0))
    heat_rates = (rows["total_heat_rate_W"] + released).tolist()
    roles = rows.get("role", ["load"] * len(heat_rates))
    flows = [
        _Flow(name, heat, "load" if role == "load" else "loss")
        for name, heat, role in zip(rows["surface"], heat_rates, roles, strict=True)
    ]
    flows.sort(key=lambda flow: -abs(flow.heat))
    if len(flows) <= _MOST_SURFACES:
        return flows
    other_heat = sum(flow.heat for flow in flows[_MOST_SURFACES:])
    return [*flows[:_MOST_SURFACES], _Flow("other surfaces", other_heat, "flue")]


def _to_the_stack(flows: list[_Flow], recovery: Report) -> list[_Flow]:
    """The flows, with the flue loss shared out among the sections and the stack.

    What the air heater gives returns as preheat, and so is taken off that.
    """
    rows = take(recovery.table, np.cumsum(recovery.extras[FIRST_ROW]) == 1)
    from_gas = rows["duty_W"] - np.nan_to_num(rows["firebox_radiation_W"])
    stack_loss = rows["stack_loss_W"][0]
    at_exit = from_gas.sum() + stack_loss
    by_name = {flow.name: flow for flow in flows if flow.kind in ("input", "flue")}
    flue = by_name.get("flue loss")
    preheat = by_name.get("preheat")
    # A load's diagram is for each kilogram of it.
    scale = 1 if flue is None or not at_exit else flue.heat / at_exit
    returned = scale * np.nan_to_num(rows["air_heater_W"][0])
    kept = [
        flow._replace(heat=flow.heat + returned) if flow is preheat else flow
        for flow in flows
        if flow is not flue
    ]
    sections = [
        _Flow(name, scale * heat, "load")
        for name, heat, area in zip(rows["section"], from_gas, rows["tube_area_m2"], strict=True)
        if not np.isnan(area)
    ]
    return [*kept, *sections, _Flow("stack loss", scale * stack_loss, "flue")]


def _term_flows(report: Report, terms: dict[str, str], row: int) -> list[_Flow]:
    flows = []
    for name, kind in terms.items():
        heat = float(report.table[name][row]) if name in report.table else math.nan
        if not math.isnan(heat):
            flows.append(_Flow(report.label(name).text, -heat if kind == "input" else heat, kind))
    return flows


def _thickness(flow: _Flow, total: float) -> float:
    return _WHOLE_THICKNESS * abs(flow.heat) / total


def _room(flow: _Flow, total: float) -> float:
    """The height that a band takes at its outer end, with its text."""
    return max(_thickness(flow, total) + _SPACING, _LINE_HEIGHT)


def _side_height(flows: list[_Flow], total: float) -> float:
    return sum(_room(flow, total) for flow in flows)


def _texts(flows: list[_Flow], total: float, label: Label) -> dict[_Flow, str]:
    """The total decides the decimals, so that a small loss has no idle digits."""
    heats = label.shown(np.abs(floats([total, *(flow.heat for flow in flows)])))
    _, *amounts = figures(heats, leading=heats[:1])
    texts = {}
    for flow, amount in zip(flows, amounts, strict=True):
        share = f" ({100 * flow.heat / total:.1f} %)" if flow.heat > 0 else ""
        texts[flow] = f"{shortened(flow.name, _LONGEST_NAME)} {amount} {label.symbol}{share}"
    return texts


def _bands(flows: list[_Flow], total: float, height: float, texts: dict[_Flow, str]) -> list[Band]:
    """The sources or the sinks: spread out at their edge, and side by side in the middle."""
    is_source = flows[0].heat < 0
    edge = _LEFT if is_source else _RIGHT
    bend = (edge + _MIDDLE) / 2
    top_at_edge = (height - _side_height(flows, total)) / 2
    top_in_middle = (height - _WHOLE_THICKNESS) / 2
    bands = []
    for flow in flows:
        thickness = _thickness(flow, total)
        room = _room(flow, total)
        start = top_at_edge + room / 2
        end = top_in_middle + thickness / 2
        band = Band(
            path=f"M{edge},{start:.1f} C{bend},{start:.1f} {bend},{end:.1f} {_MIDDLE},{end:.1f}",
            thickness=round(max(thickness, _LEAST_THICKNESS), 1),
            colour=COLOURS[flow.kind],
            text=texts[flow],
            x=edge - _TEXT_GAP if is_source else edge + _TEXT_GAP,
            y=round(start + _BASELINE_DROP, 1),
            is_source=is_source,
        )
        bands.append(band)
        top_at_edge += room
        top_in_middle += thickness
    return bands
