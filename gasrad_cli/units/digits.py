"""How many digits of a number mean something, and the number written with just those."""

from __future__ import annotations

import math
from typing import NamedTuple

# Sizes outside these are written with an exponent.
LEAST_FIXED = 1e-5
MOST_FIXED = 1e9


class Digits(NamedTuple):
    """How a quantity's results are rounded for people, in whichever unit.

    They have so many significant `figures`, or else so many `decimals` whatever their size. With
    `keeps_whole` no digit before the point is rounded away. Values that `add_up` are terms of sums,
    so that one far below its fellows is a rounded zero. So is any below `noise`, which is in SI.
    """

    figures: int = 3
    decimals: int | None = None
    keeps_whole: bool = False
    add_up: bool = False
    noise: float = 0.0

    def decimals_for(self, size: float) -> int:
        """The place of the last digit of a value of this size; −2 stands for the hundreds.

        >>> Digits().decimals_for(0.3068), Digits().decimals_for(72274)
        (3, -2)
        """
        if self.decimals is not None:
            return self.decimals
        decimals = decimals_for_figures(size, self.figures)
        return max(decimals, 0) if self.keeps_whole else decimals

    def finer(self, count: int) -> Digits:
        """With so many more digits."""
        decimals = None if self.decimals is None else self.decimals + count
        return self._replace(figures=self.figures + count, decimals=decimals)

    def written(self, value: float) -> str:
        """One number by itself.

        >>> [Digits().written(value) for value in (72274, 4.9471, 0.99971, 4.34e-7, 0)]
        ['72300', '4.95', '1.00', '4.34e-07', '0']
        """
        if not math.isfinite(value):
            return "" if math.isnan(value) else str(value)
        size = abs(value)
        if self.decimals is None and size and not LEAST_FIXED <= size < MOST_FIXED:
            return f"{value:.{self.figures - 1}e}"
        decimals = self.decimals_for(size)
        return f"{round(value, decimals):z.{max(decimals, 0)}f}"


def decimals_for_figures(size: float, figures: int) -> int:
    """The place of the last of so many significant figures; 0 for a zero."""
    if not size:
        return 0
    # Rounding may carry into the next power of ten.
    exponent = int(f"{size:.{figures - 1}e}".partition("e")[2])
    return figures - 1 - exponent
