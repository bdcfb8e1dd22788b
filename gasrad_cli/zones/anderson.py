"""Anderson's acceleration of a fixed-point iteration."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from gasrad_cli.arrays import Array

_DEPTH = 40


def fixed_point(
    step: Callable[[Array], Array], start: Array, tolerance: float, most_steps: int
) -> tuple[Array, bool]:
    """A vector that `step` moves by less than the tolerance in every element, and whether it
    was found.
    """
    residuals, results = np.empty((2, _DEPTH, len(start)))
    state, held, best = start, 0, np.inf
    last: tuple[Array, Array] | None = None
    for _ in range(most_steps):
        result = step(state)
        residual = result - state
        if np.abs(residual).max() < tolerance:
            return state, True
        size = float(np.linalg.norm(residual))
        # What was learnt far from here misleads, once the problem has bent.
        if held == _DEPTH or size > 3 * best:
            held, best, last = 0, size, None
        best = min(best, size)
        if last is not None:
            change, moved = residual - last[0], result - last[1]
            before = np.linalg.norm(change)
            known = residuals[:held] @ change
            change, moved = change - known @ residuals[:held], moved - known @ results[:held]
            if (length := np.linalg.norm(change)) > 1e-6 * before:
                residuals[held], results[held] = change / length, moved / length
                held += 1
            else:
                held = 0
        last = residual, result
        state = result - (residuals[:held] @ residual) @ results[:held]
    return state, False
