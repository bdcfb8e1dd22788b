"""`make bench`: times the command as a user runs it, and writes the table of
docs/performance.md.
"""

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

from benchmarks import furnace_speed
from benchmarks.pages import ROOT, fill_page, markdown_table
from benchmarks.timing import GASRAD, ONE_CALL, Figure, against_release, timed, typical

_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1"}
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
  - gas.temperature: {from: 900, to: 1900, points: 1000}
  - beam_length: {from: 1, to: 5, points: 100}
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
random, count = np.random.default_rng(0), 1_000_000
temperature, length = random.uniform(500, 2000, count), random.uniform(0.1, 10, count)
start = time.perf_counter()
api.absorptivity(temperature, length, 900, co2=0.1, h2o=0.15, {more})
print(count / (time.perf_counter() - start))
"""


def start_up() -> Iterator[Figure]:
    # gasrad sets one BLAS thread for itself, which also speeds numpy's import. Both baselines are
    # shown.
    rounds = [
        (timed(*ONE_CALL), timed(*_BASELINE), timed(*_BASELINE, environment=_ONE_THREAD))
        for _ in range(31)
    ]
    call, baseline, lean = (
        statistics.median(run.seconds for run in runs) for runs in zip(*rounds, strict=True)
    )
    measured = (
        f"{call / baseline:.2f} × ({call * 1e3:.0f} ms); {call / lean:.2f} × if the baseline has "
        "one BLAS thread"
    )
    yield Figure(
        "One `gasrad emissivity` call", "1.1 × the imports alone", measured, call <= 1.1 * baseline
    )

    Path("cases").mkdir()
    for number in range(1000):
        Path(f"cases/{number}.yaml").write_text(_TWO_SURFACES.format(temperature=900 + number))
    batch = typical(GASRAD, "batch", "cases", "--out", "out").seconds
    work = "`batch`, 1,000 two-surface cases, three commands each"
    yield Figure(work, "15 × one call", f"{batch / call:.1f} × ({batch:.2f} s)", batch <= 15 * call)

    listings = (
        subprocess.run(
            [sys.executable, "-X", "importtime", GASRAD, flag],
            capture_output=True,
            text=True,
            check=True,
        )
        for flag in ("--help", "--version")
    )
    imported = any(" numpy" in listing.stderr for listing in listings)
    yield Figure(
        "`--help`, `--version`",
        "numpy not imported",
        "imported" if imported else "not imported",
        not imported,
    )


def states() -> Iterator[Figure]:
    runs = {}
    for count in (200_000, 2_000_000):
        with Path("states.csv").open("w") as file:
            file.write(
                "tag,gas_temperature_K,pressure_Pa,x_CO2,x_H2O,beam_length_m,wall_temperature_K\n"
            )
            for row in range(count):
                a, b = row * 0.618034 % 1, row * 0.754878 % 1
                gas = f"{600 + 1500 * a:.2f},{1e5 + 3e3 * b:.0f},"
                gas += f"{0.05 + 0.1 * b:.5f},{0.2 - 0.1 * a:.5f}"
                file.write(f"cell{row},{gas},{0.5 + 3 * b:.3f},{500 + 700 * b:.1f}\n")
        command = (GASRAD, "emissivity", "--states", "states.csv", "--csv", "out.csv", "--quiet")
        runs[count] = against_release(*command) if count == 200_000 else (0, timed(*command))
    (gain, small), (_, large) = runs.values()
    measured = f"{gain:.1f} × ({200_000 / small.seconds:,.0f} rows/s)"
    yield Figure("`--states`, 200,000 rows, CSV to CSV", "2.5 × release 1.0", measured, gain >= 2.5)
    growth = large.seconds / small.seconds
    measured = f"{growth:.1f} × the time, {large.megabytes:.0f} MB"
    yield Figure(
        "The same, 2,000,000 rows",
        "linear; under 300 MB",
        measured,
        growth < 11.5 and large.megabytes < 300,
    )


def band_model() -> Iterator[Figure]:
    for gases, more in (
        ("CO2 and H2O", ""),
        ("four gases and soot", "co=0.02, ch4=0.01, soot=1e-7"),
    ):
        run = timed(
            sys.executable, "-c", _MILLION_STATES.format(more=more), environment=_ONE_THREAD
        )
        rate = float(run.output)
        work = f"`band`, a million states, ε and a, one core: {gases}"
        yield Figure(
            work,
            "100,000 states/s",
            f"{rate:,.0f} states/s, {run.megabytes:.0f} MB",
            rate >= 100_000,
        )


def sweeps() -> Iterator[Figure]:
    Path("sweep.yaml").write_text(_TWO_SURFACES.format(temperature=1273) + _SWEEP)
    for method in ("wandrasz", "spectral"):
        seconds = typical(
            GASRAD, "balance", "sweep.yaml", "--method", method, "--csv", "out.csv"
        ).seconds
        yield Figure(
            f"100,000-point two-surface balance to CSV, `{method}`",
            "6 s",
            f"{seconds:.2f} s",
            seconds < 6,
        )
    small = timed(GASRAD, "balance", "sweep.yaml", "--csv", "out.csv")
    Path("sweep.yaml").write_text(Path("sweep.yaml").read_text().replace("100}", "1000}"))
    large = timed(GASRAD, "balance", "sweep.yaml", "--csv", "out.csv")
    measured = (
        f"{large.seconds:.0f} s, {large.megabytes:.0f} MB ({small.megabytes:.0f} MB at a tenth)"
    )
    yield Figure(
        "The same, a million points",
        "flat memory",
        measured,
        large.megabytes < 1.3 * small.megabytes,
    )
    Path("fired.yaml").write_text(_SIX_SURFACES)
    seconds = typical(GASRAD, "balance", "fired.yaml", "--csv", "out.csv", "--quiet").seconds
    yield Figure(
        "1,000-point fired furnace, six surfaces, two linings",
        "5 s",
        f"{seconds:.2f} s",
        seconds < 5,
    )


def slabs() -> Iterator[Figure]:
    shapes = (math.sin(math.pi * (layer + 0.5) / 2000) ** 2 for layer in range(2000))
    profile = "".join(f"0.001,{600 + 1200 * own},{0.05 + 0.15 * own},0.1\n" for own in shapes)
    Path("profile.csv").write_text("thickness_m,gas_temperature_K,x_H2O,x_CO2\n" + profile)
    wall = "{temperature: 600, emissivity: 0.8}"
    Path("slab.yaml").write_text(f"slab: {{profile: profile.csv, walls: [{wall}, {wall}]}}")
    seconds = typical(GASRAD, "slab", str(ROOT / "cases" / "hot-core-slab.yaml"), "--quiet").seconds
    yield Figure("`slab`, 200 layers of CO2 and H2O", "2 s", f"{seconds:.2f} s", seconds < 2)
    gain, run = against_release(GASRAD, "slab", "slab.yaml", "--csv", "out.csv", "--quiet")
    measured = f"{gain:.1f} × ({run.seconds:.1f} s, {run.megabytes:.0f} MB)"
    yield Figure("The same, 2,000 different layers", "3 × release 1.0", measured, gain >= 3)


def machine() -> str:
    cpu_info = Path("/proc/cpuinfo")
    lines = cpu_info.read_text().splitlines() if cpu_info.exists() else []
    name = next(
        (line.partition(": ")[2] for line in lines if line.startswith("model name")),
        platform.machine(),
    )
    vectors = " with AVX-512" if any("avx512f" in line for line in lines) else ""
    software = f"{platform.system()}, Python {platform.python_version()}"
    return f"Measured on {os.cpu_count()} cores of {name}{vectors}, {software}."


def main() -> None:
    # An installed package has its bytecode; a fresh checkout would be timed compiling it.
    subprocess.run([sys.executable, "-m", "compileall", "-q", str(ROOT / "gasrad_cli")], check=True)
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        figures = [
            figure
            for measure in (start_up, states, band_model, sweeps, slabs, *furnace_speed.MEASURES)
            for figure in measure()
        ]
    rows = ([*figure[:3], "yes" if figure.met else "**no**"] for figure in figures)
    fill_page(
        "performance.md",
        {"speed": f"{markdown_table(['Work', 'Target', 'Measured', 'Met'], rows)}\n\n{machine()}"},
    )


if __name__ == "__main__":
    main()
