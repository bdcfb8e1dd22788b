"""The results that `batch` puts in its summary."""

import csv
import math
import subprocess
from pathlib import Path

import pytest

from tests.support import GASRAD

# A thin plate that convection alone heats, with a time constant ρ c s/h of 1000 s.
PLATE = """\
gas: {emissivity: 1, temperature: 1300 K}
surfaces: {plate: {area: 1, emissivity: 0, convection: 40}}
load:
  surface: plate
  material: {density: 8000, specific_heat: 500, conductivity: 1e4}
  shape: plate
  thickness: 10 mm
  heated: top
  temperature: 300 K
  duration: 1500 s
"""


@pytest.mark.parametrize("sweep", ["", "sweep: [{load.duration: [1500 s, 3000 s]}]"])
def test_a_heated_load_is_summed_up_by_its_first_points_discharge(gasrad, sweep):
    Path("in").mkdir()
    Path("in/plate.yaml").write_text(PLATE + sweep)
    outcome = gasrad("batch in --out out")
    assert outcome.code == 0, outcome.err
    (row,) = csv.DictReader(Path("out/summary.csv").read_text(encoding="utf-8").splitlines())
    assert float(row["time_s"]) == pytest.approx(1500)
    assert float(row["core_temperature_K"]) == pytest.approx(1300 - 1000 * math.exp(-1.5), abs=0.5)


def test_the_count_of_cases_comes_before_their_faults(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in").mkdir()
    Path("in/broken.yaml").write_text("gas: {temperature: hot}")
    command = [GASRAD, "batch", "in", "--out", "out"]
    told = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
    count, fault = told.stdout.decode().splitlines()
    assert count.startswith("0 of 1 cases done") and "broken.yaml:1" in fault
