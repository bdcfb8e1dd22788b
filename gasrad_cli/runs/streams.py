"""What the user is told: results on standard output; warnings, notes and progress on standard
error.
"""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from gasrad_cli.reports.files.atomic import STANDARD_OUTPUT, write_file
from gasrad_cli.reports.tables.console import is_plain, make_console
from gasrad_cli.tabulation.progress import Progress
from gasrad_cli.text import printable

# In seconds.
_PATIENCE, _REDRAW = 0.3, 0.1


def show(text: str) -> None:
    write_file(STANDARD_OUTPUT, [text.encode(sys.stdout.encoding, sys.stdout.errors or "replace")])


def show_line(text: str) -> None:
    show(f"{printable(text)}\n")


def warn(lines: Iterable[str]) -> None:
    tell(f"warning: {line}" for line in lines)


def tell(lines: Iterable[str]) -> None:
    for line in lines:
        print(printable(line), file=sys.stderr)


class _Bar(Progress):
    """A bar that appears once the work has taken a while.

    It is redrawn by hand, as no thread may be alive at a fork.
    """

    def __init__(self, title: str, total: float | None) -> None:
        self.title, self.total, self.done = title, total, 0.0
        self.next_drawing = time.monotonic() + _PATIENCE
        self.display: Any = None

    def advance(self, share: float = 1) -> None:
        self.done += share
        self.pulse()

    def pulse(self) -> None:
        if (now := time.monotonic()) < self.next_drawing:
            return
        self.next_drawing = now + _REDRAW
        if self.display is None:
            rich = import_module("rich.progress")
            parts = (rich.SpinnerColumn("line"), *rich.Progress.get_default_columns())
            self.display = rich.Progress(
                *parts,
                console=make_console(stderr=True),
                transient=True,
                auto_refresh=False,
                redirect_stdout=False,
            )
            self.task = self.display.add_task(self.title, total=self.total)
            self.display.start()
        self.display.update(self.task, completed=self.done, refresh=True)

    def finish(self) -> None:
        if self.display is not None:
            self.display.stop()
        self.display, self.next_drawing = None, math.inf


@contextmanager
def watching(title: str, total: float | None, quiet: bool) -> Iterator[Progress]:
    """Progress toward `total`, if that is known, which is drawn only for a person at a terminal."""
    if quiet or is_plain(sys.stderr):
        yield Progress()
        return
    bar = _Bar(title, total)
    try:
        yield bar
    finally:
        bar.finish()
