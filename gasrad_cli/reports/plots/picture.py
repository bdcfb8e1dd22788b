"""Chooses a report's picture, and saves it."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from gasrad_cli.arrays import take
from gasrad_cli.errors import InputError, did_you_mean
from gasrad_cli.reports.drawings import Cutaway, HeatCurves
from gasrad_cli.reports.plots.bars import draw_heat_balance, draw_results, draw_tornado
from gasrad_cli.reports.plots.burner_section import draw_burner_section
from gasrad_cli.reports.plots.curves import draw_curves
from gasrad_cli.reports.plots.cutaway import draw_cutaway
from gasrad_cli.reports.plots.flux_map import draw_flux_map
from gasrad_cli.reports.plots.heat_curves import draw_heat_curves
from gasrad_cli.reports.plots.panels import extent, fit_page
from gasrad_cli.reports.plots.parity import draw_calibration
from gasrad_cli.reports.plots.profiles import draw_heating, draw_kiln, draw_slab, draw_spectrum
from gasrad_cli.reports.plots.series import differs_by_surface
from gasrad_cli.reports.plots.style import plot_module, plot_style
from gasrad_cli.reports.report import FIRST_ROW, LAST_ROW, Chart, Report, is_empty, is_text
from gasrad_cli.text import shown
from gasrad_cli.units.labels import Units

# No dates and no random identifiers, so that the same input gives the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
_DRAWERS_BY_KIND = {
    "slab": draw_slab,
    "spectrum": draw_spectrum,
    "heating": draw_heating,
    "kiln": draw_kiln,
    "tornado": draw_tornado,
    "calibration": draw_calibration,
}
# In inches: the most that a cutaway may take, as width and height.
_CUTAWAY_ALONE = (6.0, 5.0)
_CUTAWAY_ABOVE = (5.5, 3.4)
_HISTORIES = ("heating", "kiln")
_MISSING_GLYPH = r"Glyph (\d+) .*missing"
_MOST_GLYPHS_NAMED = 8
_REGULAR_WEIGHT = 400


def plot_format(name: str) -> str:
    form = Path(name).suffix.lower().removeprefix(".")
    if form not in _METADATA:
        raise InputError(f"--plot is {name}; its name must end in .png, .svg or .pdf")
    return form


class Picture(NamedTuple):
    content: bytes
    notes: list[str]


def with_results(report: Report, names: Sequence[str]) -> Report:
    """The report, set to draw these columns: over its sweep if it has one."""
    _require_numeric(report, names)
    per_surface = any(differs_by_surface(report, name) for name in names)
    chart = Chart(tuple(names), per_surface=per_surface, is_chosen=True)
    if report.chart.kind in _HISTORIES and not report.axes:
        chart = chart._replace(kind=report.chart.kind)
        plotted = report.plotted and report.plotted._replace(chart=chart)
        return report._replace(chart=chart, plotted=plotted)
    if report.chart.kind in _HISTORIES:
        report = _last_rows(report)
        chart = chart._replace(per_surface=False)
    elif report.chart.kind == "tornado" or (per_surface and not report.table["surface"][0]):
        raise InputError(
            "--plot-column draws a result that has one value for each state or surface"
        )
    return report._replace(chart=chart, drawing=None, plotted=None)


def _require_numeric(report: Report, names: Sequence[str]) -> None:
    numeric = [
        name
        for name, column in report.table.items()
        if not is_text(column) and not is_empty(column).all()
    ]
    for name in names:
        if name not in numeric:
            raise InputError(
                f"--plot-column is {shown(name)}, which this result lacks; "
                f"{did_you_mean(name, numeric)}"
            )


def _last_rows(report: Report) -> Report:
    """The end of each history, as a state of its own."""
    is_last = report.extras[LAST_ROW] == 1
    extras = take(report.extras, is_last) | {FIRST_ROW: np.ones(is_last.sum())}
    return report._replace(table=take(report.table, is_last), extras=extras)


def draw(report: Report, form: str) -> Picture:
    """The report's picture, as png, svg or pdf.

    A character that the usual font lacks is taken from any other that is installed.
    """
    return _picture(partial(_draw_report, report), report.case, form)


def draw_geometry(title: str, units: Units, drawing: Cutaway, form: str) -> Picture:
    """The picture of a furnace that is not yet solved."""
    return _picture(lambda figure: _draw_traced(figure, units, drawing), title, form)


def _picture(draw_on: Callable[[Any], None], title: str, form: str) -> Picture:
    content, missing = _saved(draw_on, title, form, extra_fonts=[])
    if missing and (fonts := _fonts_with(missing)):
        content, missing = _saved(draw_on, title, form, fonts)
    if not missing:
        return Picture(content, notes=[])
    named = " ".join(
        f"{character} (U+{ord(character):04X})"
        for character in sorted(missing)[:_MOST_GLYPHS_NAMED]
    )
    return Picture(content, [f"No installed font has {named}, so the plot may show a box."])


def _saved(
    draw_on: Callable[[Any], None], title: str, form: str, extra_fonts: list[str]
) -> tuple[bytes, set[str]]:
    """The picture's bytes, and the characters that its fonts lack."""
    with plot_style(extra_fonts), warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", _MISSING_GLYPH)
        figure = plot_module("matplotlib.figure").Figure(figsize=(8, 5), layout="constrained")
        draw_on(figure)
        figure.suptitle(title)
        picture = io.BytesIO()
        figure.savefig(picture, format=form, dpi=120, metadata=_METADATA[form])
    matches = (re.match(_MISSING_GLYPH, str(warning.message)) for warning in caught)
    return picture.getvalue(), {chr(int(match[1])) for match in matches if match}


def _draw_report(report: Report, figure: Any) -> None:
    if isinstance(report.drawing, Cutaway):
        _draw_traced(figure, report.units, report.drawing)
    elif isinstance(report.drawing, HeatCurves):
        draw_heat_curves(figure, report, report.drawing)
    elif report.drawing is not None:
        draw_flux_map(figure, report, report.drawing)
    else:
        _drawer(report)(figure, report.plotted or report)


def _draw_traced(figure: Any, units: Units, drawing: Cutaway) -> None:
    """The bodies in three dimensions, a section through a burner, or one above the other."""
    if drawing.gas_temperature is None:
        draw_cutaway(figure, units, drawing, _CUTAWAY_ALONE)
    else:
        draw_burner_section(figure, units, drawing)
        if drawing.chamber.bodies:
            section = extent(figure)
            foot = ((section.x0 + section.x1) / 2, section.y1 + 0.3)
            draw_cutaway(figure, units, drawing, _CUTAWAY_ABOVE, foot)
    fit_page(figure)


def _fonts_with(characters: set[str]) -> list[str]:
    """Installed fonts that have as many of these characters as can be."""
    manager = plot_module("matplotlib.font_manager")
    names = []
    missing = set(characters)
    for font in sorted(manager.fontManager.ttflist, key=lambda font: (font.name, font.fname)):
        if not missing:
            break
        is_regular = font.style == "normal" and font.weight == _REGULAR_WEIGHT
        # The last resort has a box for every character.
        if not is_regular or font.name.startswith("Last Resort"):
            continue
        with suppress(OSError, RuntimeError):
            face = manager.get_font(font.fname)
            covered = {character for character in missing if face.get_char_index(ord(character))}
            if covered:
                names.append(font.name)
                missing -= covered
    return names


def _drawer(report: Report) -> Callable[[Any, Report], None]:
    if report.chart.kind:
        return _DRAWERS_BY_KIND[report.chart.kind]
    if report.axes:
        return draw_curves
    is_fired = "flue_loss_W" in report.table and not report.chart.is_chosen
    return draw_heat_balance if is_fired else draw_results
