"""What both kinds of furnace share in time: the stages of a step, and the spacing of rows."""

from __future__ import annotations

from gasrad_cli.arrays import Array, floats

FIRST_STAGE = 1 - 0.5**0.5
MOST_ROWS = 10_000
_USUAL_ROWS = 30
# In seconds. Each divides the next, so that a run which outgrows one has stopped at all of the
# next.
_INTERVALS = (
    1e-3,
    5e-3,
    0.01,
    0.05,
    0.1,
    0.5,
    1,
    5,
    10,
    30,
    60,
    300,
    600,
    1800,
    3600,
    7200,
    21600,
    43200,
    86400,
)


def second_stage_start(heat: Array, at_first_stage: Array) -> Array:
    return floats(heat + (at_first_stage - heat) * (1 / FIRST_STAGE - 1))


def usual_interval(duration: float) -> float:
    interval = next((own for own in _INTERVALS if own * _USUAL_ROWS > duration), _INTERVALS[-1])
    while interval * _USUAL_ROWS <= duration:
        interval *= 2
    return interval
