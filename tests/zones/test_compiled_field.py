"""A field's compiled sweep beside numpy's."""

import sys

import numpy as np
import pytest

from gasrad_cli.zones import mesh
from gasrad_cli.zones.transport.field import FieldTransport
from tests.examples import needs_compiling

EDGES = [np.array([0, 0.3, 0.6, 1.5]), np.array([0, 0.5, 1.0]), np.array([0, 0.1, 0.4, 0.7, 2.0])]
CELLS = 24
TILES = 52


def coefficients():
    """Grey gases from clear to opaque, each uneven."""
    unevenness = np.random.default_rng(0).uniform(0.2, 2, CELLS)
    return np.outer([0, 1e-3, 0.1, 1, 10, 1e4], unevenness)


@needs_compiling
@pytest.mark.parametrize("gains", ["gains", "rough_gains"])
def test_the_compiled_sweep_gives_numpys_gains(monkeypatch, gains):
    pytest.importorskip("numba")
    monkeypatch.setattr(mesh, "_LEAST_WORK_COMPILED", 1)
    compiled = mesh._field_transport(EDGES, coefficients())
    assert type(compiled) is not FieldTransport
    random = np.random.default_rng(1)
    sources = (random.uniform(0, 1e5, (6, TILES)), random.uniform(0, 1e5, (6, CELLS)))
    expected = getattr(FieldTransport(EDGES, coefficients()), gains)(*sources)
    for result, plain in zip(getattr(compiled, gains)(*sources), expected, strict=True):
        assert result == pytest.approx(plain, abs=1e-5 * np.abs(plain).max())


def test_without_numba_numpy_sweeps(monkeypatch):
    monkeypatch.setattr(mesh, "_LEAST_WORK_COMPILED", 1)
    monkeypatch.setitem(sys.modules, "numba", None)
    for name in ("compiled", "zones.transport.compiled_field", "zones.transport.compiled_sweep"):
        monkeypatch.delitem(sys.modules, f"gasrad_cli.{name}", raising=False)
    assert type(mesh._field_transport(EDGES, coefficients())) is FieldTransport


@needs_compiling
def test_a_loop_is_compiled_where_it_cannot_be_kept_on_disk():
    pytest.importorskip("numba")
    from gasrad_cli.compiled import compiled_once

    # With no source file, numba finds no folder for its cache.
    reciprocal = compiled_once(eval("lambda x: 1 / x"), error_model="numpy")
    assert reciprocal(0.0) == np.inf
