"""Coarse settings of the numerical methods, which no key of a case can ask for.

The code that runs is the same. It only has fewer rays, nodes and steps, so its results are rough.
"""

import numpy as np

SETTINGS = {
    "gasrad_cli.zones.traced.lines._FEWEST_RAYS": 10_000,
    "gasrad_cli.zones.traced.lines._RAYS_FOR_A_TILE": 100,
    "gasrad_cli.zones.transport.round_lines._MOST_RAYS": 4096,
    "gasrad_cli.heater.fire_tubes._CELLS": 4,
    "gasrad_cli.walls.lining._TABULATED_HOT_FACES": np.geomspace(1, 20000, 600),
    "gasrad_cli.heating.continuous._STEPS": 6,
    "gasrad_cli.heating.continuous._FIRST_HALVINGS": 1,
    "gasrad_cli.heating.batch._AIMED_ERROR": 10.0,
    "gasrad_cli.heating.batch._MOST_ERROR": 40.0,
    "gasrad_cli.heating.batch._FIRST_STEPS_PER_SCALE": 1,
    "gasrad_cli.heating.shapes._BAR_NODES": 5,
    "gasrad_cli.heating.shapes._FRONT_NODES": 21,
    "gasrad_cli.heating.pieces._HALF_NODES": {1: 9, 2: 4, 3: 3},
}
# What `shared_solutions` keeps meanwhile, apart from the solutions at the usual settings.
SOLUTIONS = {}
