"""Times a command, here or as release 1.0 had it."""

from __future__ import annotations

import os
import subprocess
import sys
import time
from functools import cache
from pathlib import Path
from typing import NamedTuple

from benchmarks.pages import ROOT

GASRAD = str(Path(sys.executable).with_name("gasrad"))
ONE_CALL = (
    GASRAD,
    *["emissivity", "--temperature", "1273K", "--co2", "10%", "--h2o", "10%", "--length", "1.75m"],
)
_RELEASE = "8536d7b"


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


class Figure(NamedTuple):
    work: str
    target: str
    measured: str
    met: bool


def timed(*command: str, environment: dict[str, str] | None = None) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, env=os.environ | (environment or {})
    ) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"failed: {' '.join(command)}")
    return Run(
        time.perf_counter() - start,
        usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3),
        output,
    )


def typical(*command: str) -> Run:
    """The median of three runs."""
    return sorted(timed(*command) for _ in range(3))[1]


def in_calls(*command: str) -> tuple[float, float]:
    """Its time over that of one `emissivity` call, taken in turn; and its seconds."""
    runs = [(timed(*command).seconds, typical(*ONE_CALL).seconds) for _ in range(3)]
    return sorted((own / call, own) for own, call in runs)[1]


@cache
def _released() -> dict[str, str]:
    folder = Path("released").absolute()
    folder.mkdir()
    archive = subprocess.run(
        ["git", "-C", ROOT, "archive", _RELEASE, "gasrad_cli"], capture_output=True, check=True
    )
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    subprocess.run([sys.executable, "-m", "compileall", "-q", folder], check=True)
    return {"PYTHONPATH": str(folder)}


def against_release(*command: str) -> tuple[float, Run]:
    """How many times faster than release 1.0, taken in turn; and the run."""
    runs = [(timed(*command, environment=_released()), timed(*command)) for _ in range(3)]
    return sorted((old.seconds / new.seconds, new) for old, new in runs)[1]
