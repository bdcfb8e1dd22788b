"""Chooses a report's picture, and saves it."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

from gasrad_cli.errors import InputError, import_extra
from gasrad_cli.reports.plots.bars import draw_heat_balance, draw_results
from gasrad_cli.reports.plots.curves import draw_curves
from gasrad_cli.reports.plots.flux_map import draw_flux_map
from gasrad_cli.reports.plots.profiles import draw_heating, draw_slab, draw_spectrum
from gasrad_cli.reports.report import Report

# No dates and no random identifiers, so that the same input gives the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
_STYLE = {
    "svg.hashsalt": "gasrad",
    "svg.fonttype": "none",
    "text.parse_math": False,
    "axes.grid": True,
    "grid.alpha": 0.3,
    "axes.axisbelow": True,
}
_OF_THEIR_OWN = {"slab": draw_slab, "spectrum": draw_spectrum, "heating": draw_heating}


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
        figure = import_extra("matplotlib.figure", "plot", "--plot").Figure(
            figsize=(8, 5), layout="constrained"
        )
        if report.drawing is not None:
            draw_flux_map(figure, report, report.drawing)
        else:
            _drawer(report)(figure, report.plotted or report)
        figure.suptitle(report.case)
        picture = io.BytesIO()
        figure.savefig(picture, format=form, dpi=120, metadata=_METADATA[form])
    return picture.getvalue()


def _drawer(report: Report) -> Callable[[Any, Report], None]:
    if report.chart.kind:
        return _OF_THEIR_OWN[report.chart.kind]
    if report.axes:
        return draw_curves
    return draw_heat_balance if "heat_input_W" in report.table else draw_results
