"""A leading figure as it is printed: its value, and its uncertainty to no finer a digit."""

from __future__ import annotations

from typing import NamedTuple

from gasrad_cli.units import quantities as q
from gasrad_cli.units.digits import decimals_for_figures
from gasrad_cli.units.labels import Units

_MARGIN_FIGURES = 2
# An uncertainty counts as even if its smaller side is this share of its larger.
_EVEN = 0.75


class Headline(NamedTuple):
    """`margin` is the uncertainty, and `cause` its largest part. `marks` refer to footnotes."""

    column: str
    label: str
    value: str
    unit: str
    margin: str = ""
    cause: str = ""
    marks: str = ""


def margin_text(
    value: float, below: float, above: float, quantity: q.Quantity, units: Units
) -> str:
    """How far a value may lie below and above, all in SI; nothing if it moves no digit of it.

    >>> margin_text(4.947e6, 0.1712e6, 0.8399e6, q.POWER, Units("metric"))
    '+840 / −170 kW'
    >>> margin_text(0.707, 0.0210, 0.0243, q.PERCENTAGE, Units())
    '± 2.4 points'
    >>> margin_text(66.6e3, 3.04e3, 121e3, q.LARGE_HEAT_FLUX, Units())
    '+120 / −3.0 kW/m²'
    """
    label = units.label("", quantity)
    below /= label.unit.scale
    above /= label.unit.scale
    larger = max(below, above)
    decimals = label.digits.decimals_for(abs(label.shown(value)))
    if not round(larger, decimals):
        return ""

    def written(size: float) -> str:
        place = min(decimals, decimals_for_figures(size, _MARGIN_FIGURES))
        return f"{round(size, place):.{max(place, 0)}f}"

    sizes = f"+{written(above)} / −{written(below)}"
    if min(below, above) >= _EVEN * larger or written(below) == written(above):
        sizes = f"± {written(larger)}"
    return f"{sizes} {'points' if label.symbol == '%' else label.symbol}".strip()
