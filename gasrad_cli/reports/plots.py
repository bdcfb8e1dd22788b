"""A report as a picture. matplotlib is imported only here, and only when a plot is asked for."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from gasrad_cli.arrays import Array, take
from gasrad_cli.constants import BAR
from gasrad_cli.errors import InputError, import_extra
from gasrad_cli.gas.planck import fraction_below
from gasrad_cli.reports.labels import Label, label
from gasrad_cli.reports.report import Report, Table, is_empty, is_text

# No dates and no random identifiers, so that the same input gives the same bytes.
_METADATA: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
_STYLE = {
    "svg.hashsalt": "gasrad",
    "svg.fonttype": "none",
    "text.parse_math": False,
    "axes.grid": True,
    "grid.alpha": 0.3,
    "axes.axisbelow": True,
}
_MOST_CURVES = 60
_LINE_STYLES = ("-", "--", "-.", ":")
# The result that each command's curves or bars show.
_SHOWN = {
    "emissivity": ("emissivity",),
    "balance": ("heat_flux_W_m2",),
    "wall": ("alpha_gray_W_m2K", "alpha_nongray_W_m2K", "alpha_spectral_W_m2K"),
    "overlap": ("mean_deviation_percent",),
    "absorption": ("planck_mean_per_m", "path_mean_per_m", "local_per_m", "rosseland_mean_per_m"),
    "flue": ("x_CO2", "x_H2O", "x_O2"),
    "chamber": ("planck_mean_per_m", "rosseland_mean_per_m"),
}
_HEAT_IN = ("heat_input_W", "preheat_W")
_HEAT_OUT = ("flue_loss_W", "casing_loss_W")


def plot_format(name: str) -> str:
    form = Path(name).suffix.lower().removeprefix(".")
    if form not in _METADATA:
        raise InputError(f"--plot is {name}; its name must end in .png, .svg or .pdf")
    return form


def draw(report: Report, form: str) -> bytes:
    matplotlib = import_extra("matplotlib", "plot", "--plot")
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        # A missing glyph or a crowded layout shows in the picture itself.
        warnings.filterwarnings("ignore", "Glyph .* missing|constrained_layout not applied")
        figure = import_extra("matplotlib.figure", "plot", "--plot").Figure(figsize=(8, 5), layout="constrained")
        if report.command == "slab":
            _slab(figure, report)
        elif report.command == "bands":
            _spectrum(figure, report)
        elif report.axes:
            _curves(figure, report)
        elif "heat_input_W" in report.table:
            _heat_balance(figure, report)
        else:
            _bars(figure, report)
        figure.suptitle(report.case)
        picture = io.BytesIO()
        figure.savefig(picture, format=form, dpi=120, metadata=_METADATA[form])
    return picture.getvalue()


def _scaled(table: Table, name: str) -> Array:
    return np.asarray(table[name] * label(name).scale)


def _amount(name: Label, value: float) -> str:
    return f"{name.text} {value * name.scale:.5g} {name.unit}".strip()


def _series(report: Report, keys: Sequence[str], shown: str) -> Iterator[tuple[str, Table]]:
    """The rows with a result, grouped by those of the keys that vary, each group with its name."""
    columns = report.columns
    table = take(columns, ~is_empty(columns[shown]))
    keys = [key for key in keys if key in table and len(set(table[key][~is_empty(table[key])].tolist())) > 1]
    if {"model", "overlap"} <= set(keys) and len(set(zip(table["model"], table["overlap"], strict=True))) == len(
        set(table["model"])
    ):
        keys.remove("overlap")
    groups: dict[tuple[Any, ...], list[int]] = {}
    for row, values in enumerate(zip(*(table[key].tolist() for key in keys), table[shown], strict=True)):
        groups.setdefault(values[:-1], []).append(row)
    if len(groups) > _MOST_CURVES:
        raise InputError(f"--plot would draw {len(groups)} curves; the limit is {_MOST_CURVES}, so sweep fewer values")
    for values, rows in groups.items():
        parts = (
            value if is_text(table[key]) else _amount(report.label(key), value)
            for key, value in zip(keys, values, strict=True)
        )
        yield ", ".join(filter(None, parts)), take(table, np.array(rows))


def _legend(figure: Any, axes: Any) -> None:
    # Given outright, since matplotlib would drop a name that starts with an underscore.
    lines = [line for line in axes.lines if line.get_gid()]
    if len(lines) > 1:
        figure.legend(
            lines,
            [line.get_gid() for line in lines],
            loc="outside right center",
            fontsize="small",
            frameon=False,
            ncols=1 + len(lines) // 28,
        )
    for line in lines:
        line.set_gid(None)


def _axis_title(names: Sequence[str]) -> str:
    unit = label(names[0]).unit
    return (
        str(label(names[0]))
        if len(names) == 1
        else {"%": "mole fraction (%)", "1/m": "absorption coefficient (1/m)"}.get(unit, f"α_r ({unit})")
    )


def _plain_log_axis(axis: Any) -> None:
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(lambda value, _: f"{value:g}" if f"{value:e}"[0] in "25" else "")


def _curves(figure: Any, report: Report) -> None:
    axes, table = figure.subplots(), report.table
    longest = max(report.axes, key=lambda name: len(np.unique(table[name])))
    x = "gas_temperature_K" if "gas_temperature_K" in report.axes else longest
    per_surface = () if report.command == "emissivity" else ("surface",)
    keys = ("model", "overlap", "method", *(name for name in report.axes if name != x), *per_surface)
    shown = [name for name in _SHOWN[report.command] if name in table]
    curves = [(name, *series) for name in shown for series in _series(report, keys, name)]
    # Where keys move together, the first may repeat its values; the points are then simply counted.
    counted = any(len(np.unique(rows[x])) * _rows_per_point(rows) < len(rows[x]) for _, _, rows in curves)
    hottel = report.command == "emissivity" and x == "gas_temperature_K" and "beam_length_m" in report.axes
    titles = list(dict.fromkeys(title for _, title, _ in curves))
    for name, title, rows in curves:
        across = np.arange(len(rows[x])) // _rows_per_point(rows) + 1 if counted else rows[x] * report.label(x).scale
        order = np.argsort(across, kind="stable")
        axes.plot(
            across[order],
            _scaled(rows, name)[order],
            _LINE_STYLES[shown.index(name)],
            color=f"C{(titles.index(title) if len(titles) > 1 else shown.index(name)) % 10}",
            marker="o" if len(np.unique(across)) < 12 else "",
            ms=3,
            gid=_curve_name(shown, name, title),
        )
        if hottel and not counted:
            _mark_pressure_path(axes, rows, order[-1])
    x_title = "gas temperature (K)" if x == "gas_temperature_K" else str(report.label(x))
    axes.set(xlabel="point of the sweep" if counted else x_title, ylabel=_axis_title(shown))
    if not counted and table[x].min() > 0 and table[x].max() / table[x].min() >= 100:
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter("{x:g}")
    if hottel and not counted and np.nanmin(table["emissivity"]) > 0:
        axes.set_yscale("log")
        _plain_log_axis(axes.yaxis)
        axes.set_xlim(right=axes.get_xlim()[1] + 0.1 * np.ptp(table[x]))
        axes.set_title("curves of (p_CO2 + p_H2O) L", fontsize="medium")
    if not hottel or counted or len(curves) > len(np.unique(table["beam_length_m"])):
        _legend(figure, axes)


def _rows_per_point(rows: Table) -> int:
    return len(set(rows["surface"]))


def _curve_name(shown: Sequence[str], name: str, title: str) -> str:
    return ", ".join(filter(None, [label(name).text if len(shown) > 1 else "", title]))


def _mark_pressure_path(axes: Any, rows: Table, last: int) -> None:
    path = ((rows["x_CO2"] + rows["x_H2O"]) * rows["pressure_Pa"] * rows["beam_length_m"])[last] / BAR
    end = (rows["gas_temperature_K"][last], rows["emissivity"][last])
    axes.annotate(f" {path:.3g} bar m", end, fontsize="small", va="center", color=axes.lines[-1].get_color())


def _draw_bars(axes: Any, bars: Sequence[tuple[str, float, str]], title: str) -> None:
    names, values, colours = zip(*bars, strict=True) if bars else ((), (), ())
    axes.figure.set_size_inches(8 + max(map(len, names), default=0) // 30 * 3, max(5, len(bars) / 4))
    drawn = axes.barh(range(len(bars)), values, color=colours)
    axes.bar_label(
        drawn,
        [f"{value:z.0f}" if abs(value) >= 1000 else f"{round(value, 9):z.4g}" for value in values],
        padding=3,
        fontsize="small",
    )
    axes.set_yticks(range(len(bars)), names)
    axes.invert_yaxis()
    axes.margins(x=0.15)
    axes.set_xlabel(title)


def _bars(figure: Any, report: Report) -> None:
    shown = [name for name in _SHOWN[report.command] if name in report.table]
    keys = ("model", "overlap", "method", *(() if report.command == "emissivity" else ("surface",)))
    bars = [
        (_curve_name(shown, name, title), _scaled(rows, name)[0], f"C{number}")
        for number, name in enumerate(shown)
        for title, rows in _series(report, keys, name)
    ]
    _draw_bars(figure.subplots(), bars, _axis_title(shown))


def _heat_balance(figure: Any, report: Report) -> None:
    bars = []
    for title, rows in _series(report, ("model", "overlap", "method"), "heat_input_W"):
        totals = _scaled(rows, "total_heat_rate_W")
        own = [(f"in: {label(name).text}", _scaled(rows, name)[0], "C3") for name in _HEAT_IN if rows[name][0]]
        own += [(f"to {name}", total, "C0") for name, total in zip(rows["surface"], totals, strict=True)]
        own += [(label(name).text, _scaled(rows, name)[0], "C7") for name in _HEAT_OUT if rows[name][0]]
        bars += [(f"{name} ({title})" if title else name, value, colour) for name, value, colour in own]
    _draw_bars(figure.subplots(), bars, "heat (kW)")


def _spectrum(figure: Any, report: Report) -> None:
    axes = figure.subplots()
    hottest = float(report.table["gas_temperature_K"].max())
    fine = np.linspace(0, 8 * hottest, 2001)
    centres, outlined = (fine[1:] + fine[:-1]) / 2, set()
    for title, rows in _series(report, ("model", *report.axes), "transmissivity"):
        temperature = rows["gas_temperature_K"][:1]
        planck = 1000 * np.diff(fraction_below(fine, temperature)) / np.diff(fine)
        band = np.minimum(np.searchsorted(rows["upper_edge_per_cm"], centres), len(rows["transmissivity"]) - 1)
        emitted = planck * (1 - rows["transmissivity"][band])
        (line,) = axes.plot(centres, emitted, lw=1, gid=title or "the gas")
        axes.fill_between(centres, emitted, color=line.get_color(), alpha=0.3, lw=0)
        if temperature[0] not in outlined:
            outlined.add(temperature[0])
            axes.plot(centres, planck, color="black", lw=1, gid=f"black body, {temperature[0]:g} K")
    axes.set(xlabel="wavenumber (1/cm)", ylabel="share of σT⁴ per 1000 1/cm", xlim=(0, fine[-1]), ylim=(0, None))
    _legend(figure, axes)


def _slab(figure: Any, report: Report) -> None:
    figure.set_size_inches(8, 7)
    temperature, flux, source = figure.subplots(3, sharex=True)
    for title, rows in _series(report, ("model", "method", *report.axes), "heat_flux_W_m2"):
        position = rows["position_m"]
        (line,) = flux.plot(position, rows["heat_flux_W_m2"] / 1000, gid=title)
        temperature.stairs(rows["gas_temperature_K"][:-1], position, baseline=None, color="black")
        source.stairs(rows["source_W_m3"][:-1] / 1000, position, baseline=None, color=line.get_color(), lw=1.5)
    temperature.set_ylabel("gas (K)")
    flux.set_ylabel("heat flux (kW/m²)")
    source.set(ylabel="source, −dq/dx (kW/m³)", xlabel="position (m)")
    _legend(figure, flux)
