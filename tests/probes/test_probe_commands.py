"""Probes with the rest of the product: heating, `solve`, logs, sweeps, the sheet and bad input."""

from pathlib import Path

import pytest

from tests.probes.test_readings import SIGMA, brightness, planck, rectangle_share

BOX = "geometry: {shape: box, length: 4 m, width: 3 m, height: 2 m}\n"
REST = "faces: [roof, front, back, left, right]"
TC = "TC: {at: [1, 1, 0.5], emissivity: 0.8, convection: 50}"
IR = "IR: {pyrometer: {at: [1, 1, 2], toward: [1.2, 1.2, 0], wavelength: 3.9 um, emissivity: 0.8}}"
PROBES = f"probes:\n  {TC}\n  {IR}\n"
FURNACE = (
    f"fuel: natural-gas\nfiring: {{rate: 2 MW, excess_air: 10 %}}\nmodel: wsgg-smith\n{BOX}"
    "surfaces:\n  floor: {temperature: 1000 K, emissivity: 0.8}\n"
    f"  walls: {{{REST}, insulated: true, emissivity: 0.6}}\n"
)
ZONES = "zones: {count: 2, tile: 1 m}\n"
PLATE = "load: {surface: floor, material: copper, shape: plate, thickness: 0.02, heated: top, "
BATCH = f"{PLATE}temperature: 300, duration: 400 s, interval: 100 s}}\n"
MOVING = f"{ZONES}{PLATE}temperature: 300, throughput: 10 t/h}}\n"
COLUMNS = ["probe_TC_K", "probe_TC_true_K", "probe_IR_K", "probe_IR_true_K"]


def readings(row):
    return [row[name] for name in COLUMNS]


@pytest.mark.parametrize(
    ("command", "more"),
    [("balance", ""), ("zones", ZONES), ("heating", BATCH), ("heating", MOVING)],
)
def test_the_columns_come_last_and_change_nothing_else(rows, coarse_methods, command, more):
    for plain, probed in zip(
        rows(command, case=FURNACE + more), rows(command, case=FURNACE + more + PROBES), strict=True
    ):
        assert list(probed) == [*list(plain)[:-1], *COLUMNS, "warnings"]
        assert {name: probed[name] for name in plain} == plain


def test_a_batch_is_read_at_every_step(rows):
    # In a clear gas before black walls, both readings have closed forms in the plate's temperature.
    steps = rows(
        "heating",
        case=f"gas: {{temperature: 1300 K, emissivity: 0}}\n{BOX}{BATCH}{PROBES}surfaces:\n"
        f"  floor: {{emissivity: 0.6}}\n  walls: {{{REST}, temperature: 1400, emissivity: 1}}",
    )
    share = rectangle_share((-1, 3), (-1, 2), 0.5)
    assert steps[-1]["surface_temperature_K"] > 900
    for step in steps:
        plate = step["surface_temperature_K"]
        received = 0.6 * planck(3.9, plate) + 0.4 * planck(3.9, 1400)
        assert step["probe_IR_K"] == pytest.approx(brightness(3.9, received / 0.8), abs=0.05)
        assert step["probe_IR_true_K"] == pytest.approx(plate, abs=0.1)
        irradiation = SIGMA * (1400**4 - share * 0.6 * (1400**4 - plate**4))
        bead = step["probe_TC_K"]
        surplus = 0.8 * (irradiation - SIGMA * bead**4) + 50 * (1300 - bead)
        assert surplus / (4 * 0.8 * SIGMA * bead**3 + 50) == pytest.approx(0, abs=0.5)


@pytest.mark.parametrize("method", ["wandrasz", "spectral"])
def test_a_batch_of_bodies_starts_as_their_balance(rows, method):
    case = (
        f"gas: {{temperature: 1400 K, absorption_coefficient: 0.2}}\n{BOX}{PROBES}"
        f"method: {method}\nzones: {{tile: 1 m}}\nsurfaces:\n"
        "  walls: {faces: all, temperature: 1200 K, emissivity: 0.6}\n"
        "  block: {block: {length: 2.4, width: 2, height: 0.3}, emissivity: 0.8, "
        "temperature: 300}\n"
    )
    load = "load: {surface: block, material: copper, temperature: 300, duration: 10 s}"
    start = rows("heating", case=case + load)[0]
    assert start["probe_IR_true_K"] == pytest.approx(300, abs=0.1)
    assert readings(start) == pytest.approx(readings(rows("balance", case=case)[0]), abs=0.1)


def test_a_continuous_furnace_reads_the_same_in_both_commands(rows):
    zones = rows("zones", case=FURNACE + MOVING + PROBES)[0]
    for step in rows("heating", case=FURNACE + MOVING + PROBES):
        assert readings(step) == readings(zones)


def test_a_thermocouple_in_a_jet_is_in_its_gas(rows):
    case = FURNACE + (
        "zones: {count: 4, tile: 1 m, flame_length: 2 m, burners: {count: 1, velocity: 30}}\n"
        "probes:\n  jet: {at: [2.5, 1.5, 1], emissivity: 0.8, convection: 50}\n"
        "  wall: {at: [2.5, 0.1, 0.1], emissivity: 0.8, convection: 50}\n"
    )
    zone = rows("zones --rows zones", case=case)[2]
    row = rows("zones", case=case)[0]
    assert row["probe_jet_true_K"] == pytest.approx(zone["jet_temperature_K"])
    assert row["probe_wall_true_K"] == pytest.approx(zone["return_temperature_K"])
    stirred = rows("balance", case=case)[0]
    assert stirred["probe_jet_true_K"] == stirred["gas_temperature_K"]


@pytest.mark.parametrize(("command", "more"), [("balance", ""), ("zones", ZONES)])
def test_each_row_of_a_log_is_solved_for_its_reading(rows, command, more):
    truths = [900, 1150]
    sweep = f"sweep: [{{surfaces.floor.temperature: {truths}}}]"
    read = [row["probe_IR_K"] for row in rows(command, case=FURNACE + more + PROBES + sweep)[::2]]
    Path("log.csv").write_text("TI-9 (°C)\n" + "".join(f"{t - 273.15}\n" for t in read), "utf-8")
    solve = "solve: {vary: surfaces.floor.temperature, until: {probe_ir_k: 1000 K}}"
    solved = rows(
        f"{command} --states log.csv --column TI-9=solve.until.probe_ir_k",
        case=FURNACE + more + PROBES + solve,
    )
    assert [row["probe_IR_true_K"] for row in solved[::2]] == pytest.approx(truths, abs=0.3)


@pytest.mark.parametrize(
    ("key", "typed", "values"),
    [
        ("probes.TC.at.3", "1, 0.5]", ["1, 0.1]", "1, 1.9]"]),
        ("probes.TC.convection", "convection: 50", ["convection: 5", "convection: 500"]),
        ("probes.IR.pyrometer.toward.3", "1.2, 0]", ["1.2, -1]", "1.2, 1.9]"]),
        ("geometry.length", "length: 4 m", ["length: 3", "length: 9"]),
    ],
)
@pytest.mark.parametrize(
    ("command", "more"), [("balance", ""), ("zones", ZONES), ("heating", BATCH)]
)
def test_a_sweep_is_its_single_cases(rows, coarse_methods, command, more, key, typed, values):
    case = FURNACE + more + PROBES
    numbers = [float(value.split()[-1].rstrip("]")) for value in values]
    swept = rows(command, case=f"{case}sweep: [{{{key}: {numbers}}}]")
    single = [row for value in values for row in rows(command, case=case.replace(typed, value))]
    assert readings(swept[0]) != readings(swept[-1])
    for in_sweep, alone in zip(swept, single, strict=True):
        assert readings(in_sweep) == pytest.approx(readings(alone))


def test_a_probes_column_is_a_result_for_sensitivity_plots_and_the_sheet(
    gasrad, rows, coarse_methods
):
    case = FURNACE + PROBES
    swings = {
        row["input"]: row["swing"] for row in rows("sensitivity --result probe_TC_K", case=case)
    }
    assert swings["probes.TC.convection"] > 1
    assert gasrad("heating --plot a.svg --plot-column probe_TC_K", case=case + BATCH).code == 0
    assert "TC reads" in Path("a.svg").read_text("utf-8")
    assert gasrad("report --out sheet.html", case=case).code == 0
    sheet = Path("sheet.html").read_text("utf-8")
    assert all(text in sheet for text in ("IR true", "Pyrometers", "Thermocouples"))


def test_a_warning_of_a_probe_comes_from_every_command(rows):
    case = FURNACE + PROBES.replace("3.9 um", "2.7 um")
    for command in ("balance", "emissivity", "wall"):
        assert "probe IR reads partly the gas" in rows(command, case=case)[0]["warnings"]


def test_a_whole_surface_of_uneven_temperature_is_warned_of(rows):
    probe = "probes: {IR: {pyrometer: {surface: floor, wavelength: 1 um, emissivity: 0.8}}}"
    assert "aim it at a spot" in rows("heating", case=FURNACE + MOVING + probe)[0]["warnings"]


@pytest.mark.parametrize(
    ("case", "notice"),
    [
        (
            FURNACE + PROBES,
            "to wsgg-smith, so a pyrometer takes the gas's transmissivity from band",
        ),
        (FURNACE + PROBES.replace("at: [1, 1, 0.5], ", ""), "sees every surface by share of area"),
        (
            f"gas: {{temperature: 900, emissivity: 0.2}}\n{BOX}{PROBES}"
            f"surfaces: {{floor: {{temperature: 500, emissivity: 1}}, rest: {{{REST}, "
            "insulated: true}}",
            "as much at a pyrometer's wavelength. rest has no emissivity, so to a pyrometer it is",
        ),
        (
            "gas: {temperature: 900, emissivity: 0.2}\nbeam_length: 1\n"
            "probes: {TC: {emissivity: 0.8, convection: 50}}",
            "probes is not used here",
        ),
    ],
)
def test_what_is_assumed_is_said(gasrad, case, notice):
    assert notice in " ".join(gasrad("run", case=case).out.split())


@pytest.mark.parametrize(
    ("typed", "slip", "message"),
    [
        ("[1, 1, 0.5]", "[1000, 1000, 500]", "TC.at lies outside the furnace, which runs from"),
        ("[1, 1, 0.5]", "[1, 1]", "has 2 entries; a point is [x, y, z]"),
        ("at: [1, 1, 0.5], ", "", "TC.at is missing; among zones"),
        ("at: [1, 1, 0.5]", "at: [1, 1, 1], sees: floor", "sees cannot be given with"),
        (", convection: 50", "", "TC.convection is missing"),
        ("0.8, convection: 50", "0, convection: 0", "nothing fixes its temperature"),
        ("3.9 um", "3.9", "did you mean 3.9 um?"),
        ("3.9 um", "3.9 mm", "it must be between"),
        ("[1.2, 1.2, 0]", "[1, 1, 2]", "toward is the same point as `at`"),
        ("toward: [1.2, 1.2, 0], ", "", "toward is missing"),
        ("wavelength:", "path: 2, wavelength:", "path cannot be given with"),
        ("at: [1, 1, 2], toward: [1.2, 1.2, 0]", "surface: flor", "did you mean floor?"),
        ("IR: {", "IR: {emissivity: 0.8, ", "is a thermocouple's; move it into `pyrometer`"),
        ("IR:", "tc_true:", "would share a column with TC"),
        (
            "surfaces:\n",
            "surfaces:\n  rod: {rod: {diameter: 1.6, axis: height}, emissivity: 1, insulated: on}\n"
            "  bar: {block: {length: 0.4, width: 3, height: 0.6, from_front: 0.7},"
            " emissivity: 1, insulated: on}\n",
            "TC.at lies in or on bar",
        ),
    ],
)
def test_a_slip_is_refused_by_name(refusal, typed, slip, message):
    assert message in refusal("zones", case=(FURNACE + ZONES + PROBES).replace(typed, slip))


@pytest.mark.parametrize(
    ("geometry", "message"),
    [
        ("beam_length: 1", "needs a geometry"),
        ("geometry: {shape: sphere, diameter: 3}", "in this geometry, leave the place out"),
        ("geometry: {shape: duct, diameter: 2, length: 3}", "y and z are from the axis"),
        ("geometry: {shape: cylinder, diameter: 2, height: 3}", "x and y are from the axis"),
    ],
)
def test_a_place_must_lie_in_the_geometry(refusal, geometry, message):
    extent = "area: 1" if geometry.startswith("beam") else "faces: all"
    case = (
        f"gas: {{temperature: 900, emissivity: 0.2}}\n{geometry}\nprobes: {{{TC}}}\n"
        f"surfaces: {{wall: {{{extent}, temperature: 500, emissivity: 1}}}}"
    )
    assert message in refusal("balance", case=case)


def test_a_pyrometer_that_looks_down_an_endless_duct_sees_nothing(refusal):
    case = (
        "gas: {temperature: 900, emissivity: 0.2}\n"
        "geometry: {shape: duct, diameter: 2, length: 3}\n"
        "surfaces: {wall: {temperature: 500, emissivity: 1}}\n"
        "probes: {IR: {pyrometer: {at: [0, 0, 0], toward: [1, 0, 0], "
        "wavelength: 1 um, emissivity: 1}}}"
    )
    assert "probe IR sees no surface" in refusal("balance", case=case, code=1)
