"""The compiler of the tracer's inner loops."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast

from gasrad_cli.errors import import_extra

_Function = TypeVar("_Function", bound=Callable[..., Any])
_numba = import_extra("numba", "bodies", "a furnace with bodies, mirrors or burners")

# Only now, so that a missing numba is reported with its cure.
from gasrad_cli.compiled import compiled_once  # noqa: E402


def compiled(function: _Function) -> _Function:
    """For a loop of the tracer, in which division by zero gives infinity."""
    return compiled_once(function, error_model="numpy")


def inlined(function: _Function) -> _Function:
    """For a compiled loop's helper, whose call would cost more than its work."""
    return cast(_Function, _numba.njit(inline="always", error_model="numpy")(function))
