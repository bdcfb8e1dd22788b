"""The processor time of the tests."""

from __future__ import annotations

import os
import subprocess
from collections.abc import Iterator

from benchmarks.pages import ROOT
from benchmarks.timing import Figure

_MOST_MINUTES = 10


def _forget_compiled_loops() -> None:
    """Remove numba's cache, which a fresh clone lacks. The tests fill it again."""
    for path in (ROOT / "gasrad_cli").rglob("__pycache__/*.nb[ic]"):
        path.unlink()


def _seconds_of_children() -> float:
    """The user and system time of every finished process that this one started, and of theirs."""
    times = os.times()
    return times.children_user + times.children_system


def suite() -> Iterator[Figure]:
    _forget_compiled_loops()
    start = _seconds_of_children()
    # A failing test must not cost the table its other rows.
    has_passed = subprocess.run(["make", "test"], cwd=ROOT, check=False).returncode == 0
    minutes = (_seconds_of_children() - start) / 60
    yield Figure(
        work="`make test`, with nothing yet compiled by numba",
        target=f"{_MOST_MINUTES} minutes of processor time",
        measured=f"{minutes:.1f} minutes" if has_passed else "the tests failed",
        met=has_passed and minutes <= _MOST_MINUTES,
    )
