"""Least squares within bounds, with outliers left out, and its test on rows that it has not seen.

The method is reweighted least squares: a robust fit finds the outliers, and an ordinary one fits
the rest. The robust fit is of the misses' tangent, and so costs no calculation of the case.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.errors import import_extra
from gasrad_cli.runs.studies.calibration.misses import Misses

# A reading this many times the scatter away is an outlier. Noise alone makes 1 in 16,000.
OUTLIER_LIMIT = 4
BLOCKS = 5
# Up to this many rows are surveys, of which one at a time is left out.
MOST_SURVEYS = 10
# A normal distribution's standard deviation over its median absolute value.
_MEDIAN_TO_DEVIATION = 1.4826
_MOST_SCREENINGS = 4
_SCALE_PASSES = 3
_MOST_TRIALS = 60
# The fit ends when a step gains less than this in χ², and so moves by a fifth of a standard error.
_LEAST_GAIN = 0.04
_LEAST_STEP = 1e-6
# As a share of the span: a value so near a bound, and pressed against it, is put on it.
_NEAR_BOUND = 0.01
# As a share of the scatter: the tangent will do for a block if it is this near the true misses.
_TANGENT_ERROR = 0.05


class Fit(NamedTuple):
    """The keys' values, and the readings that were fitted as [row, measured]."""

    values: Array
    is_kept: Array
    has_settled: bool


def optimize() -> Any:
    return import_extra("scipy.optimize", "fit", "`gasrad calibrate`")


def robust_fit(misses: Misses, start: Array) -> Fit:
    """Outliers are sought anew after each fit, as a poor start may hide some and feign others."""
    fit = _least_squares(misses, start, _inliers(misses, start))
    for _ in range(_MOST_SCREENINGS - 1):
        is_kept = _inliers(misses, fit.values)
        if (is_kept == fit.is_kept).all():
            break
        fit = _least_squares(misses, fit.values, is_kept)
    return fit


def _least_squares(misses: Misses, start: Array, is_kept: Array) -> Fit:
    # Each key goes from 1 to 2, since SciPy takes the start's size for that of its first step.
    def values_at(scaled: Array) -> Array:
        return _within_bounds(misses, misses.low + (scaled - 1) * misses.span)

    def kept_misses(scaled: Array) -> Array:
        values = values_at(scaled)
        # SciPy steps back from NaN.
        failure = np.nan if misses.outcome(values).errors else 0
        return floats(misses.at(values)[is_kept] + failure)

    solution = optimize().least_squares(
        kept_misses,
        1 + (start - misses.low) / misses.span,
        lambda scaled: misses.slopes(values_at(scaled))[is_kept],
        bounds=(1, 2),
        ftol=_LEAST_GAIN / is_kept.sum(),
        xtol=_LEAST_STEP,
        max_nfev=_MOST_TRIALS,
    )
    values = _onto_bounds(misses, values_at(solution.x), solution.fun, solution.jac)
    return Fit(values, is_kept, has_settled=solution.status > 0)


def _within_bounds(misses: Misses, values: Array) -> Array:
    """Rounding can carry a step to a bound just past it, and SciPy refuses to start there."""
    return floats(np.clip(values, misses.low, misses.high))


def _onto_bounds(misses: Misses, values: Array, kept_misses: Array, slopes: Array) -> Array:
    """SciPy stays strictly inside the bounds, even where the best value lies beyond one."""
    low, high = _room(misses, values)
    pressed = optimize().lsq_linear(slopes, -kept_misses, (low, high), method="bvls").active_mask
    bounded = np.where((pressed < 0) & (low > -_NEAR_BOUND), misses.low, values)
    bounded = np.where((pressed > 0) & (high < _NEAR_BOUND), misses.high, bounded)
    return values if misses.outcome(bounded).errors else bounded


def _room(misses: Misses, values: Array) -> tuple[Array, Array]:
    """How far each key may move down and up, in spans."""
    position = np.clip((values - misses.low) / misses.span, 0, 1)
    return -position, 1 - position


def _inliers(misses: Misses, values: Array) -> Array:
    """The readings that are not outliers, as [row, measured]."""
    key_count = len(values)
    has_reading = misses.has_reading
    # With fewer, a fit can meet most readings whichever of them are wrong.
    if has_reading.sum() < 2 * key_count + 3:
        return has_reading
    at_values = misses.at(values)
    slopes = misses.slopes(values)
    tangent = at_values
    for _ in range(_SCALE_PASSES):
        step = optimize().least_squares(
            lambda step: at_values[has_reading] + slopes[has_reading] @ step,
            np.zeros(key_count),
            lambda step: slopes[has_reading],
            bounds=_room(misses, values),
            method="dogbox",
            loss="soft_l1",
            f_scale=_scatter(tangent, key_count),
        )
        tangent = at_values + slopes @ step.x
    # An instrument whose uncertainty is understated throughout has no outliers for that.
    of_each = [_scatter(column, 0) for column in tangent.T]
    limit = OUTLIER_LIMIT * np.maximum(of_each, _scatter(tangent, key_count))
    return np.asarray(np.abs(tangent) <= limit)


def _scatter(misses: Array, key_count: int) -> float:
    """A standard deviation that outliers do not move, and never less than the stated one.

    Each key can bring one miss to zero, so that many of the smallest do not count.
    """
    sizes = np.sort(np.abs(misses[~np.isnan(misses)]))[key_count:]
    return max(_MEDIAN_TO_DEVIATION * float(np.median(sizes)), 1) if sizes.size else 1


def blocks_of(row_count: int) -> list[Array]:
    """The rows that are left out together: each survey, or each stretch of a log."""
    if row_count < 2:
        return []
    return np.array_split(np.arange(row_count), row_count if row_count <= MOST_SURVEYS else BLOCKS)


def held_out_results(misses: Misses, fit: Fit) -> Array:
    """Each row's results by a fit without its block; NaN where too few readings would be left."""
    at_fit = misses.at(fit.values)
    slopes = misses.slopes(fit.values)
    room = _room(misses, fit.values)
    tolerance = _TANGENT_ERROR * max(rms(at_fit[fit.is_kept]), 1)
    results = np.full(at_fit.shape, np.nan)
    for block in blocks_of(len(at_fit)):
        is_kept = fit.is_kept.copy()
        is_kept[block] = False
        if is_kept.sum() < len(fit.values):
            continue
        step = optimize().lsq_linear(slopes[is_kept], -at_fit[is_kept], room, method="bvls").x
        values = _within_bounds(misses, fit.values + step * misses.span)
        if misses.outcome(values).errors:
            values = _least_squares(misses, fit.values, is_kept).values
        elif rms((at_fit + slopes @ step - misses.at(values))[fit.is_kept]) > tolerance:
            values = _least_squares(misses, values, is_kept).values
        results[block] = misses.outcome(values).results[block]
    return results


def rms(values: Array) -> float:
    """NaN for none."""
    return float(np.sqrt(np.mean(values**2))) if values.size else np.nan
