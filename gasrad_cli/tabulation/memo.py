"""What has been solved of a case, so that the commands which share its state solve it once."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any, cast

from gasrad_cli.arrays import T
from gasrad_cli.cases.case import Case


def fingerprint(case: Case) -> Hashable:
    """Equal for two cases only if they are the same points of one file, with the same changes."""
    changes = tuple((key, values.tobytes()) for key, values in case.origin.changes.items())
    return case.origin.fields, case.indices.tobytes(), changes


class Memo:
    """Solutions by key. It never changes a result, and only saves finding one again."""

    def __init__(self) -> None:
        self._points: Hashable = None
        self._of_points: dict[Hashable, Any] = {}
        self._lasting: dict[Hashable, Any] = {}

    def of_points(self, case: Case, key: Hashable, solve: Callable[[], T]) -> T:
        """A solution may be large, so only those of the latest points are kept."""
        points = fingerprint(case)
        if points != self._points:
            self._points = points
            self._of_points = {}
        return _recalled(self._of_points, key, solve)

    def recalled(self, key: Hashable) -> Any:
        """What has been solved of the latest points, or None."""
        return self._of_points.get(key)

    def lasting(self, key: Hashable, solve: Callable[[], T]) -> T:
        """For what is small, and serves the whole of a run."""
        return _recalled(self._lasting, key, solve)


def _recalled(store: dict[Hashable, Any], key: Hashable, solve: Callable[[], T]) -> T:
    if key not in store:
        store[key] = solve()
    return cast(T, store[key])
