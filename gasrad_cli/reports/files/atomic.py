"""Writes files whole or not at all."""

from __future__ import annotations

import errno
import os
import re
import signal
import stat
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from gasrad_cli.errors import KILLED, InputError, OutputError

STANDARD_OUTPUT = "-"
_UNFINISHED: set[Output] = set()
# Less the user's umask.
_NEW_FILE_MODE = 0o666
_DESCRIPTOR_NAME = r"/dev/(std|fd/)|/proc/\w+/fd/"


class Output:
    """A file that takes its name only on `commit`.

    On Linux it has none until then, so a kill leaves nothing.
    """

    def __init__(self, name: str) -> None:
        self.name = name
        self._is_standard = is_standard_output(name)
        self._target: Path | None = None
        self._draft: Path | None = None
        _UNFINISHED.add(self)
        try:
            with self._reporting():
                self._stream = sys.stdout.buffer if self._is_standard else self._open(Path(name))
        except BaseException:
            self.remove_draft()
            _UNFINISHED.discard(self)
            raise

    def _open(self, path: Path) -> BinaryIO:
        existing = path.stat() if path.exists() else None
        # A device or an open descriptor cannot be replaced, only written to.
        if existing and (not stat.S_ISREG(existing.st_mode) or _is_descriptor(path)):
            return path.open("ab")
        if existing and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "Permission denied")
        self._target = path.resolve() if path.is_symlink() else path
        descriptor = _open_unnamed(self._target.parent)
        if descriptor is None:
            self._draft = self._draft_name(self._target)
            flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
            descriptor = os.open(self._draft, flags, _NEW_FILE_MODE)
        if existing and hasattr(os, "fchmod"):
            with suppress(OSError):
                os.fchmod(descriptor, stat.S_IMODE(existing.st_mode))
        return os.fdopen(descriptor, "wb")

    @staticmethod
    def _draft_name(target: Path) -> Path:
        _remove_drafts_on_hangup()
        return target.with_name(f".gasrad-{os.urandom(8).hex()}.tmp")

    def write(self, data: str | bytes) -> None:
        rest = memoryview(data.encode("utf-8", "replace") if isinstance(data, str) else data)
        with self._reporting():
            # An unbuffered standard output may take only a part, and fail only when asked for more.
            while rest:
                written = self._stream.write(rest)
                rest = rest[written:]

    def flush(self) -> None:
        with self._reporting():
            self._stream.flush()

    def commit(self) -> None:
        if self._target is None:
            return
        with self._reporting():
            if self._draft is None:
                self._draft = self._draft_name(self._target)
                # Any directory descriptor makes Python call linkat, which can follow /proc's link.
                descriptor = self._stream.fileno()
                os.link(
                    f"/proc/self/fd/{descriptor}",
                    self._draft,
                    src_dir_fd=descriptor,
                    follow_symlinks=True,
                )
            self._stream.close()
            self._draft.replace(self._target)
            self._draft = None

    def discard(self) -> None:
        if not self._is_standard:
            with suppress(OSError):
                self._stream.close()
        self.remove_draft()
        _UNFINISHED.discard(self)

    def remove_draft(self) -> None:
        if self._draft is not None:
            with suppress(OSError):
                self._draft.unlink()

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:
            raise
        except (OSError, ValueError) as error:
            name = "standard output" if self.name == STANDARD_OUTPUT else self.name
            cause = getattr(error, "strerror", error)
            raise OutputError(
                f"{name}: cannot write ({cause}); check the folder, its rights and its free space"
            ) from error


def is_standard_output(name: str) -> bool:
    """Whether this is `-`, /dev/stdout, a link to that, or the file that the shell sends it to."""
    if name == STANDARD_OUTPUT:
        return True
    try:
        return name != os.devnull and os.path.samestat(Path(name).stat(), os.fstat(1))
    except (OSError, ValueError):
        return False


def _is_descriptor(path: Path) -> bool:
    """Whether the name, or a link that it leads through, is that of a file that is already open."""
    # A descriptor is a link, or has its number for a name. Other files are spared the search.
    if not (path.name.isdecimal() or path.is_symlink()):
        return False
    while not re.match(_DESCRIPTOR_NAME, (path.parent.resolve() / path.name).as_posix()):
        if not path.is_symlink():
            return False
        path = path.parent / path.readlink()
    return True


def abandon_drafts_and_exit(code: int) -> None:
    """End this process at once, from a signal handler, leaving no draft behind."""
    for output in list(_UNFINISHED):
        output.remove_draft()
    os._exit(code)


def _remove_drafts_on_hangup() -> None:
    """Closing the terminal would otherwise end the process with its drafts in place."""
    can_handle = hasattr(signal, "SIGHUP") and threading.current_thread() is threading.main_thread()
    # Under `nohup` the signal is ignored, and stays so.
    if can_handle and signal.getsignal(signal.SIGHUP) == signal.SIG_DFL:
        signal.signal(signal.SIGHUP, lambda number, frame: abandon_drafts_and_exit(KILLED + number))


def _open_unnamed(folder: Path) -> int | None:
    if hasattr(os, "O_TMPFILE") and os.access("/proc/self/fd", os.R_OK):
        # Some file systems have no unnamed files; a named draft then reports any real fault.
        with suppress(OSError):
            return os.open(folder, os.O_TMPFILE | os.O_WRONLY, _NEW_FILE_MODE)
    return None


@contextmanager
def writing(names: Sequence[str]) -> Iterator[list[Output]]:
    """Outputs that replace their files only once all of them are written."""
    with ExitStack() as stack:
        outputs = []
        for name in names:
            output = Output(name)
            stack.callback(output.discard)
            outputs.append(output)
        yield outputs
        for output in outputs:
            output.flush()
        for output in outputs:
            output.commit()


def write_file(name: str, parts: Iterable[str | bytes]) -> None:
    with writing([name]) as (output,):
        for part in parts:
            output.write(part)


def refuse_overwrites(outputs: Sequence[str], inputs: Iterable[Path]) -> None:
    """No output may be an input, or another output."""
    inputs = list(inputs)
    places = set()
    for name in outputs:
        if not name:
            raise InputError(
                "an output's name is empty; give a file name, or - for standard output"
            )
        place = STANDARD_OUTPUT if is_standard_output(name) else os.path.realpath(name)
        if place in places:
            raise InputError(f"{name}: two outputs go to the same place; give each its own")
        places.add(place)
        if name != STANDARD_OUTPUT and any(same_file(Path(name), path) for path in inputs):
            raise InputError(f"{name}: this output would overwrite an input; choose another name")


def same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second) and first.is_file()
    except (OSError, ValueError):
        return False
