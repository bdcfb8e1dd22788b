import csv
import gc
import io
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from gasrad_cli.main import run
from gasrad_cli.tabulation.variants import Context
from gasrad_cli.zones.mesh import make_mesh
from tests import coarse
from tests.solutions import solve_once
from tests.support import Outcome

# Seeded: every run tries the same examples.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# As in the command itself: there are many objects and few cycles.
gc.set_threshold(200_000)


def pytest_collection_finish():
    """The modules and tests last to the end, so the garbage collector need not visit them."""
    gc.freeze()


@pytest.fixture
def shared_solutions(monkeypatch):
    """A furnace is solved only once among all the commands and tests that use this.

    It is not for a test that changes or watches the solver.
    """
    monkeypatch.setattr(Context, "once", solve_once)


@pytest.fixture
def coarse_methods(monkeypatch):
    """Few rays, nodes and steps in this process. It is not for a test of accuracy."""
    for name, value in coarse.SETTINGS.items():
        monkeypatch.setattr(name, value)
    monkeypatch.setattr("tests.solutions._SOLUTIONS", coarse.SOLUTIONS)
    # The last mesh is kept, with the rays that it was made from.
    make_mesh.cache_clear()
    yield
    make_mesh.cache_clear()


@pytest.fixture
def one_core(monkeypatch):
    """Trials run in this process, which spares forking it and keeps what they solve."""
    monkeypatch.setattr("gasrad_cli.runs.workers._MOST_FORKED_WORKERS", 1)


@pytest.fixture
def gasrad(capsys, tmp_path, monkeypatch):
    """Runs a command line in an empty folder, at 80 columns.

    `case=` is written to case.yaml and passed to it.
    """
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.delenv("GASRAD_BAND_DATA", raising=False)

    def call(line, *more, case=None):
        if case is not None:
            Path("case.yaml").write_bytes(case if isinstance(case, bytes) else case.encode())
            more = (*more, "case.yaml")
        code = run([*line.split(), *map(str, more)])
        return Outcome(code, *capsys.readouterr())

    return call


@pytest.fixture
def rows(gasrad):
    """The rows of a command that must succeed, with numbers as floats and empty cells as None."""

    def value(text):
        try:
            return float(text)
        except ValueError:
            return text or None

    def call(line, *more, case=None):
        outcome = gasrad(line, *more, "--csv", "-", case=case)
        assert outcome.code == 0, outcome.err
        return [
            {name: value(text) for name, text in row.items()}
            for row in csv.DictReader(io.StringIO(outcome.out))
        ]

    return call


@pytest.fixture
def refusal(gasrad):
    """The one line of a command that must fail and leave no output."""

    def call(line, *more, case=None, code=2):
        outcome = gasrad(line, *more, "--csv", "refused.csv", case=case)
        assert (outcome.code, outcome.out, outcome.err.count("\n")) == (code, "", 1), outcome
        assert not Path("refused.csv").exists()
        return outcome.err.strip()

    return call
