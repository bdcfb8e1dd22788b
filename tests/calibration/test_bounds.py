"""A fit that is pressed against its bounds never tries a value beyond them, even by rounding."""

from types import SimpleNamespace

import numpy as np
import pytest

from gasrad_cli.runs.studies.calibration.regression import Fit, held_out_results


class Cube:
    """Stands in for `Misses`: each of three rows gives the cube of one key, and reads `reading`."""

    low = np.array([0.1])
    high = np.array([0.7])
    span = high - low

    def __init__(self, reading):
        self.reading = reading

    def outcome(self, values):
        assert self.low <= values <= self.high
        return SimpleNamespace(results=np.full((3, 1), values**3), errors={})

    def at(self, values):
        return 1000 * (self.outcome(values).results - self.reading)

    def slopes(self, values):
        return np.full((3, 1, 1), 3000 * values**2 * self.span)


@pytest.mark.parametrize(("reading", "bound"), [(-1, 0.1), (2, 0.7)])
def test_a_refit_that_steps_onto_a_bound_stays_within_it(reading, bound):
    for start in np.linspace(0.2, 0.6, 21):
        fit = Fit(np.array([start]), np.ones((3, 1), dtype=bool), has_settled=True)
        assert held_out_results(Cube(reading), fit) == pytest.approx(bound**3)
