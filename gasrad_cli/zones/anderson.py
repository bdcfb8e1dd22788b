"""Anderson's (1965) acceleration of a fixed-point iteration."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from gasrad_cli.arrays import Array

# So many steps are remembered.
_DEPTH = 40
# They are forgotten when the residual grows to this many times its least.
_SETBACK = 3
# A change tells nothing new if the remembered ones explain all but this share of it.
_LEAST_NOVELTY = 1e-6


class Memory:
    """How the residual changed in past steps, as orthonormal rows, and the result with it."""

    def __init__(self, size: int) -> None:
        self.residual_changes = np.empty((_DEPTH, size))
        self.result_changes = np.empty((_DEPTH, size))
        self.count = 0

    def forget(self) -> None:
        self.count = 0

    def add(self, residual_change: Array, result_change: Array) -> None:
        """Keep the part of a step that is new, by Gram and Schmidt's method."""
        residual_changes = self.residual_changes[: self.count]
        overlap = residual_changes @ residual_change
        new_residual = residual_change - overlap @ residual_changes
        new_result = result_change - overlap @ self.result_changes[: self.count]
        length = np.linalg.norm(new_residual)
        if length > _LEAST_NOVELTY * np.linalg.norm(residual_change):
            self.residual_changes[self.count] = new_residual / length
            self.result_changes[self.count] = new_result / length
            self.count += 1
        else:
            self.forget()

    def correction(self, residual: Array) -> Array:
        """The change of result that goes with this residual, by least squares."""
        overlap = self.residual_changes[: self.count] @ residual
        correction: Array = overlap @ self.result_changes[: self.count]
        return correction


def fixed_point(
    step: Callable[[Array], Array],
    start: Array,
    tolerance: float,
    most_steps: int,
    memory: Memory | None = None,
) -> tuple[Array, bool]:
    """A vector that `step` moves by less than the tolerance, and whether one was found.

    The `memory` of a search for a like problem saves steps, and is added to.

    The root of x = cos x:

    >>> root, has_settled = fixed_point(np.cos, np.zeros(1), 1e-9, 50)
    >>> root.round(6).tolist(), has_settled
    ([0.739085], True)
    """
    memory = memory or Memory(len(start))
    state = start
    least_size = np.inf
    previous: tuple[Array, Array] | None = None
    for _ in range(most_steps):
        result = step(state)
        residual = result - state
        if np.abs(residual).max() < tolerance:
            return state, True
        size = float(np.linalg.norm(residual))
        # What was learnt far from here misleads, once the problem has bent.
        if memory.count == _DEPTH or size > _SETBACK * least_size:
            memory.forget()
            least_size = size
        elif previous is not None:
            previous_residual, previous_result = previous
            memory.add(residual - previous_residual, result - previous_result)
        least_size = min(least_size, size)
        previous = (residual, result)
        state = result - memory.correction(residual)
    return state, False
