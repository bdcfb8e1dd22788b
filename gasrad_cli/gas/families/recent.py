"""Keeps what a model has worked out for single states, which a case asks for again and again."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any

from gasrad_cli.arrays import T
from gasrad_cli.gas.state import GasState

# Enough for the cases that a batch has under way, each with its lines, path and crossings.
_MOST_KEPT = 320


class RecentResults:
    """The latest results, by their exact state. They are shared, so nothing may write into them."""

    def __init__(self) -> None:
        self._results: OrderedDict[Hashable, Any] = OrderedDict()

    def of(self, gas: GasState, key: Hashable, work_out: Callable[[], T]) -> T:
        """What `work_out` gives for one state, less any particles. `key` is all else it takes."""
        key = (key, _exact_state(gas))
        result: T | None = self._results.get(key)
        if result is None:
            result = work_out()
            self._results[key] = result
            if len(self._results) > _MOST_KEPT:
                self._results.popitem(last=False)
        return result


def _exact_state(gas: GasState) -> Hashable:
    fractions = [(species, fraction.item()) for species, fraction in gas.fractions.items()]
    return gas.temperature.item(), gas.pressure.item(), gas.soot.item(), *fractions
