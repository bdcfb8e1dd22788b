"""Work on several cores, in processes that never outlive their parent."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any, TypeVar

from gasrad_cli.arrays import T
from gasrad_cli.errors import GasradError
from gasrad_cli.reports.files.atomic import abandon_drafts_and_exit

_Item = TypeVar("_Item")
# One reader cannot keep more busy.
_MOST_HELPERS = 4
_work: list[Callable[[Any], Any]] = []


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def workers(
    count: int, cure: str, work: Callable[[Any], Any] | None = None
) -> Iterator[ProcessPoolExecutor]:
    """With `work`, they are forked, and so have it with all that it refers to."""
    context = None if work is None else multiprocessing.get_context("fork")
    pool = ProcessPoolExecutor(count, context, _start_worker, (work,))
    try:
        yield pool
    except BrokenProcessPool:
        raise GasradError(f"a worker was killed, perhaps for want of memory; {cure}") from None
    except (KeyboardInterrupt, SystemExit):
        for worker in multiprocessing.active_children():
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(work: Callable[[Any], Any] | None) -> None:
    """A worker leaves Ctrl-C to its parent."""

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os.kill(os.getpid(), signal.SIGTERM)

    _work[:] = filter(None, [work])
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda number, frame: abandon_drafts_and_exit(128 + number))
    threading.Thread(target=end_with_parent, daemon=True).start()


def _do(item: Any) -> Any:
    return _work[0](item)


def mapped(work: Callable[[_Item], T], items: Iterable[_Item]) -> Iterator[T]:
    """As `map`, and with only a few items under way.

    Where processes can fork, several items share the cores.
    """
    items = iter(items)
    first, count = list(islice(items, 2)), min(core_count(), _MOST_HELPERS)
    if len(first) < 2 or count < 2 or sys.platform != "linux":
        yield from map(work, chain(first, items))
        return
    pending: deque[Future[T]] = deque()
    # The pool's threads need the interpreter for each part of a result that they receive.
    sys.setswitchinterval(1e-4)
    with workers(count, "close other programs", work) as pool:
        for item in chain(first, items):
            pending.append(pool.submit(_do, item))
            while pending and (len(pending) > 2 * count or pending[0].done()):
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
