"""`make bench`: times the command as a user runs it, and writes docs/performance.md's table."""

from __future__ import annotations

import math
import os
import platform
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path

from benchmarks import furnace_speed, suite_speed
from benchmarks.pages import ROOT, fill_page, markdown_table
from benchmarks.timing import (
    FLAT_MEMORY,
    GASRAD,
    ONE_CALL,
    Figure,
    against_release,
    in_calls,
    one_core,
    scattered_pairs,
    timed,
    typical,
)

_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1"}
_START_UP_ROUNDS = 31
_BASELINE = (sys.executable, "-c", "import numpy, typer, rich.table, rich.console, yaml")
_TWO_SURFACES = """\
gas: {{temperature: {temperature} K, pressure: 1 bar, composition: {{CO2: 0.10, H2O: 0.10}}}}
beam_length: 1.75 m
surfaces:
  load: {{area: 4 m2, emissivity: 0.97, below_gas: 250 K}}
  walls: {{area: 12 m2, emissivity: 0.63, below_gas: 200 K}}
view_factors: {{load: {{load: 0, walls: 1}}, walls: {{load: 0.333, walls: 0.667}}}}
"""
_SWEEP = """\
sweep:
  - gas.temperature: {{from: 900, to: 1900, points: 1000}}
  - beam_length: {{from: 1, to: 5, points: {lengths}}}
"""
_SIX_SURFACES = """\
fuel: natural-gas
firing: {excess_air: 15 %}
geometry: {shape: box, length: 8 m, width: 5 m, height: 3 m}
method: spectral
surfaces:
  floor: {emissivity: 0.8, temperature: 1100 K, convection: 15}
  roof:
    emissivity: 0.5
    lining: &lining
      layers: [{thickness: 230 mm, material: fireclay}, {thickness: 100 mm, conductivity: 0.12}]
      ambient: 300 K
  front: {emissivity: 0.6, insulated: true}
  back: {emissivity: 0.7, insulated: true}
  left: {emissivity: 0.6, lining: *lining, convection: 15}
  right: {emissivity: 0.6, heat_flux: 2 kW/m2}
sweep:
  - firing.rate: {from: 2 MW, to: 12 MW, points: 1000}
"""
_MILLION_STATES = """
import time, numpy as np
from gasrad_cli import api
random = np.random.default_rng(0)
count = 1_000_000
temperature = random.uniform(500, 2000, count)
length = random.uniform(0.1, 10, count)
start = time.perf_counter()
api.absorptivity(temperature, length, 900, co2=0.1, h2o=0.15, {more})
print(count / (time.perf_counter() - start))
"""


def _within_seconds(work: str, most: float, *command: str) -> Figure:
    seconds = typical(*command).seconds
    return Figure(work, f"{most} s", f"{seconds:.2f} s", seconds < most)


def start_up() -> Iterator[Figure]:
    # gasrad sets one BLAS thread for itself, which also speeds numpy's import. Both baselines are
    # shown.
    rounds = [
        (timed(*ONE_CALL), timed(*_BASELINE), timed(*_BASELINE, environment=_ONE_THREAD))
        for _ in range(_START_UP_ROUNDS)
    ]
    call, imports, one_thread_imports = (
        statistics.median(run.seconds for run in runs) for runs in zip(*rounds, strict=True)
    )
    yield Figure(
        work="One `gasrad emissivity` call",
        target="1.1 × the imports alone",
        measured=(
            f"{call / imports:.2f} × ({call * 1e3:.0f} ms); "
            f"{call / one_thread_imports:.2f} × if the baseline has one BLAS thread"
        ),
        met=call <= 1.1 * imports,
    )

    Path("cases").mkdir()
    for number in range(1000):
        Path(f"cases/{number}.yaml").write_text(_TWO_SURFACES.format(temperature=900 + number))
    calls, seconds = in_calls(GASRAD, "batch", "cases", "--out", "out")
    yield Figure(
        work="`batch`, 1,000 two-surface cases, three commands each",
        target="10 × one call",
        measured=f"{calls:.1f} × ({seconds:.2f} s)",
        met=calls <= 10,
    )

    imports_numpy = _imports_numpy("--help") or _imports_numpy("--version")
    yield Figure(
        work="`--help`, `--version`",
        target="numpy not imported",
        measured="imported" if imports_numpy else "not imported",
        met=not imports_numpy,
    )


def _imports_numpy(flag: str) -> bool:
    command = [sys.executable, "-X", "importtime", GASRAD, flag]
    return " numpy" in subprocess.run(command, capture_output=True, text=True, check=True).stderr


def _write_states(row_count: int) -> None:
    with Path("states.csv").open("w") as file:
        file.write(
            "tag,gas_temperature_K,pressure_Pa,x_CO2,x_H2O,beam_length_m,wall_temperature_K\n"
        )
        for row, (a, b) in enumerate(scattered_pairs(row_count)):
            gas = f"{600 + 1500 * a:.2f},{1e5 + 3e3 * b:.0f}"
            fractions = f"{0.05 + 0.1 * b:.5f},{0.2 - 0.1 * a:.5f}"
            file.write(f"cell{row},{gas},{fractions},{0.5 + 3 * b:.3f},{500 + 700 * b:.1f}\n")


def states() -> Iterator[Figure]:
    command = (GASRAD, "emissivity", "--states", "states.csv", "--csv", "out.csv", "--quiet")
    _write_states(200_000)
    gain, small = against_release(*command)
    yield Figure(
        work="`--states`, 200,000 rows, CSV to CSV",
        target="2.5 × release 1.0",
        measured=f"{gain:.1f} × ({200_000 / small.seconds:,.0f} rows/s)",
        met=gain >= 2.5,
    )

    _write_states(2_000_000)
    large = timed(*command)
    growth = large.seconds / small.seconds
    yield Figure(
        work="The same, 2,000,000 rows",
        target="linear; under 300 MB",
        measured=f"{growth:.1f} × the time, {large.megabytes:.0f} MB",
        met=growth < 11.5 and large.megabytes < 300,
    )

    _write_states(500_000)
    with one_core():
        gain, run = against_release(*command, release="1.1")
    yield Figure(
        work="The same, 500,000 rows on one core",
        target="1.5 × release 1.1",
        measured=f"{gain:.2f} × ({500_000 / run.seconds:,.0f} rows/s, {run.megabytes:.0f} MB)",
        met=gain >= 1.5,
    )


def band_model() -> Iterator[Figure]:
    mixtures = {"CO2 and H2O": "", "four gases and soot": "co=0.02, ch4=0.01, soot=1e-7"}
    for mixture, arguments in mixtures.items():
        script = _MILLION_STATES.format(more=arguments)
        run = timed(sys.executable, "-c", script, environment=_ONE_THREAD)
        rate = float(run.output)
        yield Figure(
            work=f"`band`, a million states, ε and a, one core: {mixture}",
            target="100,000 states/s",
            measured=f"{rate:,.0f} states/s, {run.megabytes:.0f} MB",
            met=rate >= 100_000,
        )


def sweeps() -> Iterator[Figure]:
    furnace = _TWO_SURFACES.format(temperature=1273)
    command = (GASRAD, "balance", "sweep.yaml", "--csv", "out.csv")
    Path("sweep.yaml").write_text(furnace + _SWEEP.format(lengths=100))
    for method in ("wandrasz", "spectral"):
        work = f"100,000-point two-surface balance to CSV, `{method}`"
        yield _within_seconds(work, 6, *command, "--method", method)

    small = timed(*command)
    Path("sweep.yaml").write_text(furnace + _SWEEP.format(lengths=1000))
    large = timed(*command)
    yield Figure(
        work="The same, a million points",
        target="flat memory",
        measured=(
            f"{large.seconds:.0f} s, {large.megabytes:.0f} MB ({small.megabytes:.0f} MB at a tenth)"
        ),
        met=large.megabytes < FLAT_MEMORY * small.megabytes,
    )

    Path("fired.yaml").write_text(_SIX_SURFACES)
    work = "1,000-point fired furnace, six surfaces, two linings"
    yield _within_seconds(work, 5, GASRAD, "balance", "fired.yaml", "--csv", "out.csv", "--quiet")


def slabs() -> Iterator[Figure]:
    example = str(ROOT / "cases" / "hot-core-slab.yaml")
    work = "`slab`, 200 layers of CO2 and H2O"
    yield _within_seconds(work, 2, GASRAD, "slab", example, "--quiet")

    with Path("profile.csv").open("w") as file:
        file.write("thickness_m,gas_temperature_K,x_H2O,x_CO2\n")
        for layer in range(2000):
            bell = math.sin(math.pi * (layer + 0.5) / 2000) ** 2
            file.write(f"0.001,{600 + 1200 * bell},{0.05 + 0.15 * bell},0.1\n")
    wall = "{temperature: 600, emissivity: 0.8}"
    Path("slab.yaml").write_text(f"slab: {{profile: profile.csv, walls: [{wall}, {wall}]}}")
    gain, run = against_release(GASRAD, "slab", "slab.yaml", "--csv", "out.csv", "--quiet")
    yield Figure(
        work="The same, 2,000 different layers",
        target="3 × release 1.0",
        measured=f"{gain:.1f} × ({run.seconds:.1f} s, {run.megabytes:.0f} MB)",
        met=gain >= 3,
    )


def machine() -> str:
    """The sentence that says what the figures were measured on."""
    cpu_info = Path("/proc/cpuinfo")
    lines = cpu_info.read_text().splitlines() if cpu_info.exists() else []
    models = [line.partition(": ")[2] for line in lines if line.startswith("model name")]
    processor = models[0] if models else platform.machine()
    vectors = " with AVX-512" if any("avx512f" in line for line in lines) else ""
    software = f"{platform.system()}, Python {platform.python_version()}"
    return f"Measured on {os.cpu_count()} cores of {processor}{vectors}, {software}."


def main() -> None:
    # An installed package has its bytecode; a fresh checkout would be timed compiling it.
    subprocess.run([sys.executable, "-m", "compileall", "-q", str(ROOT / "gasrad_cli")], check=True)
    measures = (start_up, states, band_model, sweeps, slabs, *furnace_speed.MEASURES)
    # It comes last, as it empties numba's cache.
    measures += (suite_speed.suite,)
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        figures = [figure for measure in measures for figure in measure()]
    rows = (
        [figure.work, figure.target, figure.measured, "yes" if figure.met else "**no**"]
        for figure in figures
    )
    table = markdown_table(["Work", "Target", "Measured", "Met"], rows)
    fill_page("performance.md", {"speed": f"{table}\n\n{machine()}"})


if __name__ == "__main__":
    main()
