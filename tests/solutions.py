"""Furnaces that one command or test has solved, kept for the next that asks for the same."""

import hashlib
import io
import pickle
from pathlib import Path

import numpy as np

_SOLUTIONS = {}


class _Describer(pickle.Pickler):
    """Writes all that a case holds, but for where its files are."""

    def __init__(self, file, source):
        super().__init__(file)
        self.source = source
        # Without back-references, equal values give equal bytes.
        self.fast = True

    def persistent_id(self, value):
        if isinstance(value, np.ndarray) and value.dtype != object:
            return f"{value.dtype.str}{value.shape}".encode() + value.tobytes()
        is_place = isinstance(value, Path) or (isinstance(value, str) and self.source in value)
        return "place" if is_place else None


def _digest(case):
    description = io.BytesIO()
    # The sweep and the origin only serve to make the case's points, which it holds.
    _Describer(description, case.source).dump(case._replace(sweep=None, origin=None))
    return hashlib.sha256(description.getvalue()).digest()


def solve_once(context, case, key, solve):
    """Stands in for `Context.once`, and knows a case by its contents, whoever has read it."""
    identity = (_digest(case), key, context.stretch, context.precedent is None, context.band_data)
    if identity not in _SOLUTIONS:
        _SOLUTIONS[identity] = solve()
    return _SOLUTIONS[identity]
