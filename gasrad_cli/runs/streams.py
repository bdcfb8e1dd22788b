"""What the user is told: results on standard output; warnings, notes and progress on standard
error.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from gasrad_cli.reports.files.atomic import STANDARD_OUTPUT, write_file
from gasrad_cli.reports.tables.console import is_plain, make_console
from gasrad_cli.text import printable


def show(text: str) -> None:
    write_file(STANDARD_OUTPUT, [text.encode(sys.stdout.encoding, sys.stdout.errors or "replace")])


def show_line(text: str) -> None:
    show(f"{printable(text)}\n")


def warn(lines: Iterable[str]) -> None:
    tell(f"warning: {line}" for line in lines)


def tell(lines: Iterable[str]) -> None:
    for line in lines:
        print(printable(line), file=sys.stderr)


@contextmanager
def progress_bar(title: str, total: int, quiet: bool) -> Iterator[Callable[[], None]]:
    """A function that advances the bar, which is drawn only for a person at a terminal."""
    if quiet or is_plain(sys.stderr) or is_plain(sys.stdout):
        yield lambda: None
        return
    from rich.progress import Progress

    # Refreshed by hand: a drawing thread must not be alive when worker processes are forked.
    with Progress(console=make_console(stderr=True), transient=True, auto_refresh=False) as bar:
        task, every = bar.add_task(title, total=total), 1 + total // 200
        yield lambda: bar.update(task, advance=1, refresh=bar.tasks[0].completed % every == 0)
