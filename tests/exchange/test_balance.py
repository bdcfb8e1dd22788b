import numpy as np
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import table_4
from benchmarks.reference import BAND_DATA, model, textbook
from gasrad_cli import api
from gasrad_cli.gas.state import GasState
from tests.support import (
    CASES,
    EVERY_MODEL,
    EXACT_FURNACE,
    FURNACE,
    SIGMA,
    SPECTRAL_MODELS,
    STATE_A,
    changed,
    check,
    column,
    needs_shared,
)

pytestmark = pytest.mark.filterwarnings("ignore::gasrad_cli.api.RangeWarning")
EMISSIVITY = st.sampled_from([0, 1e-7, 1]) | st.floats(0.05, 1)
TEMPERATURE = st.floats(300, 2500)


def fluxes(rows):
    return column(rows, "heat_flux_W_m2")


@pytest.mark.parametrize(
    ("overlap", "load", "walls"), [("none", "31242", "9256"), ("wandrasz", "27529", "6915")]
)
def test_the_papers_furnace(rows, overlap, load, walls):
    assert fluxes(rows("balance --overlap", overlap, CASES / "wandrasz-furnace.yaml")) == [
        check(load),
        check(walls),
    ]


@needs_shared
def test_the_three_methods_check_values(rows):
    found = rows(
        "balance --model snb --method gray,wandrasz,spectral --band-data",
        BAND_DATA,
        case=EXACT_FURNACE,
    )
    assert fluxes(found) == [
        check(value) for value in ("37033", "12825", "32704", "10237", "29492", "8796")
    ]


def test_table_4():
    difference = np.abs(table_4.computed() - table_4.PRINTED[:, 2:])
    assert {tuple(entry) for entry in np.argwhere(difference > 0.02)} == set(table_4.MISPRINTS)
    assert [table_4.computed()[entry] for entry in table_4.MISPRINTS] == [
        check("8.74"),
        check("11.51"),
        check("4.97"),
    ]


def test_the_closed_form_of_equations_15_and_16(rows):
    load, walls = rows("balance --model leckner", case=FURNACE)
    gas, (e1, e2) = (
        load["emissivity"] * SIGMA * 1273**4,
        (0.97 * SIGMA * 1023**4, 0.63 * SIGMA * 1073**4),
    )
    r1, r2, d1, d2, f21, f22 = (
        0.03,
        0.37,
        1 - load["absorptivity"],
        1 - walls["absorptivity"],
        0.333,
        0.667,
    )
    n = 1 - r2 * d2 * (f22 + r1 * d1 * f21)
    h1 = (e1 * (1 - r2 * d2 * f22) + e2 * r1 * d2 + gas * r1 * (1 + r2 * d2 * f21)) / n
    h2 = (e2 + gas * r2 * (1 + r1 * d1 * f21) + e1 * r2 * d1 * f21) / n
    assert [load["radiosity_W_m2"], walls["radiosity_W_m2"]] == pytest.approx([h1, h2], rel=1e-8)


@pytest.mark.parametrize(
    "name", [param for param in SPECTRAL_MODELS if param.values[0] != "normative"]
)
@pytest.mark.parametrize("emissivity", [(0.97, 0.63), (0.1, 0.05)])
def test_spectral_is_the_sum_over_reflections(rows, name, emissivity):
    case = changed(changed(EXACT_FURNACE, "0.97", str(emissivity[0])), "0.63", str(emissivity[1]))
    view, walls, emissivity = (
        np.array([[0, 1], [1 / 3, 2 / 3]]),
        np.array([1023, 1073]),
        np.array(emissivity),
    )
    lengths = 1.75 * np.arange(1, 400)
    gas = np.diff(model(name).emissivity(STATE_A, lengths), prepend=0) * SIGMA * 1273**4
    clear = 1 - model(name).absorptivity(STATE_A, lengths[:, None], walls)
    irradiation, reach = np.zeros(2), view
    for emitted, passed in zip(gas, clear, strict=True):
        irradiation += reach @ (emitted + passed * emissivity * SIGMA * walls**4)
        reach = reach * (1 - emissivity) @ view
    found = fluxes(
        rows(f"balance --model {name} --method spectral --band-data", BAND_DATA, case=case)
    )
    # The wide-band model has kinks between the pass counts at which it is sampled.
    assert found == pytest.approx(
        emissivity * (irradiation - SIGMA * walls**4), rel=5e-3 if name == "wide-band" else 2e-4
    )


@st.composite
def enclosures(draw):
    """Patches of a sphere, where F_ij = A_j/ΣA."""
    surface = st.fixed_dictionaries(
        {"area": st.floats(0.1, 100), "emissivity": EMISSIVITY, "temperature": TEMPERATURE}
    )
    gas = {
        "temperature": draw(TEMPERATURE),
        "composition": {"CO2": draw(st.floats(0, 0.5)), "H2O": draw(st.floats(0, 0.5))},
    }
    return gas, draw(st.lists(surface, min_size=1, max_size=5))


def balance(gas, surfaces, name, method):
    whole, names = sum(surface["area"] for surface in surfaces), "abcdef"[: len(surfaces)]
    row = {target: surface["area"] / whole for target, surface in zip(names, surfaces, strict=True)}
    case = {
        "gas": gas,
        "beam_length": 2,
        "surfaces": dict(zip(names, surfaces, strict=True)),
        "view_factors": dict.fromkeys(names, row),
    }
    return api.run("balance", case, model=name, method=method, band_data=BAND_DATA)


EVERY_RUN = [
    pytest.param(*param.values, method, marks=param.marks)
    for param in EVERY_MODEL
    for method in ("wandrasz", "gray", "spectral")
    if method != "spectral" or param in SPECTRAL_MODELS
]


@pytest.mark.parametrize(("name", "method"), EVERY_RUN)
@settings(max_examples=20)
@given(enclosure=enclosures())
def test_equilibrium_conservation_and_splitting(name, method, enclosure):
    gas, surfaces = enclosure
    level = balance(
        gas, [surface | {"temperature": gas["temperature"]} for surface in surfaces], name, method
    )
    assert level["heat_flux_W_m2"] == pytest.approx(0, abs=1e-6)

    found = balance(gas, surfaces, name, method)
    scale = SIGMA * 2500**4 * found["area_m2"].sum()
    # The spectral method meets the gas's own books only between black walls, where nothing crosses
    # twice.
    books = (
        found
        if method != "spectral"
        else balance(gas, [own | {"emissivity": 1} for own in surfaces], name, method)
    )
    emitted = books["emissivity"] * SIGMA * gas["temperature"] ** 4
    lost = books["area_m2"] @ (emitted - books["absorptivity"] * books["radiosity_W_m2"])
    assert books["gas_loss_W"][0] == pytest.approx(lost, abs=1e-9 * scale)

    parts = [surfaces[0] | {"area": surfaces[0]["area"] * share} for share in (0.3, 0.7)]
    split = balance(gas, parts + surfaces[1:], name, method)["heat_flux_W_m2"]
    assert split == pytest.approx(
        np.append(found["heat_flux_W_m2"][0], found["heat_flux_W_m2"]), rel=1e-6, abs=1e-5
    )


ONE_WALL = """
gas: {temperature: %s, pressure: 1 bar, composition: %s}
beam_length: 1.75
surfaces: {wall: {area: 1, emissivity: %s, temperature: %s}}
"""


@pytest.mark.parametrize("emissivity", [1, 1e-7, 0])
@pytest.mark.parametrize("composition", [{"CO2": 0.1, "H2O": 0.1}, {"CO2": 0.1}, {"H2O": 0.1}, {}])
@pytest.mark.parametrize("wall", [1023, 1500])
def test_one_wall_meets_kostowskis_equation_32(rows, emissivity, composition, wall):
    gas, leckner = GasState.of(1273, 1e5, composition), model("leckner")
    emitted, absorbed = leckner.emissivity(gas, 1.75), leckner.absorptivity(gas, 1.75, wall)
    net = SIGMA * (emitted * 1273**4 - absorbed * wall**4)
    expected = (
        net / absorbed / (1 / emissivity + 1 / absorbed - 1) if emissivity and composition else 0
    )
    assert (expected < 0) == bool(wall > 1273 and emissivity and composition)
    case = ONE_WALL % (1273, composition, emissivity, wall)
    assert rows("balance --model leckner", case=case)[0]["heat_flux_W_m2"] == pytest.approx(
        expected, rel=1e-8, abs=1e-9
    )
    assert rows("wall --model leckner", case=case)[0]["heat_flux_nongray_W_m2"] == pytest.approx(
        expected, rel=1e-8
    )


def test_spectral_between_near_mirrors_sees_an_endless_gas(rows):
    (row,) = rows(
        "balance --model wsgg-smith --method spectral",
        case=ONE_WALL % (1273, {"CO2": 0.1, "H2O": 0.1}, 1e-7, 0),
    )
    endless = model("wsgg-smith").emissivity(STATE_A, 1e9)
    assert row["heat_flux_W_m2"] == pytest.approx(1e-7 * endless * SIGMA * 1273**4, rel=1e-5)


@needs_shared
@pytest.mark.parametrize("method", ["wandrasz", "spectral", "gray"])
def test_textbook_enclosures(rows, method):
    examples = textbook()["enclosures"]
    assert len(examples) == 6
    for example in examples:
        found = {
            row["surface"]: row
            for row in rows("balance --method", method, case=textbook_case(example))
        }
        published, tolerance = example["published"], example["tolerance"]
        for name, leaving in published.get("Q", {}).items():
            assert -found[name]["heat_rate_W"] == pytest.approx(leaving, rel=tolerance), example[
                "id"
            ]
        for name, temperature in published.get("T", {}).items():
            solved = (
                found["hot"]["gas_temperature_K"]
                if name == "gas"
                else found[name]["wall_temperature_K"]
            )
            assert solved == pytest.approx(temperature, rel=tolerance), example["id"]
        if "heat_to_air" in published:
            to_air = -sum(row["convective_flux_W_m2"] * row["area_m2"] for row in found.values())
            assert to_air == pytest.approx(published["heat_to_air"], rel=tolerance)


def textbook_case(example):
    convection, surfaces = example.get("convection", {}), {}
    gas = {"emissivity": 0, "temperature": convection.get("T_gas", 300)}
    if "grey_gas_emissivity" in example:
        gas = {"emissivity": example["grey_gas_emissivity"], "heat_input": 0}
    for given_surface in example["surfaces"]:
        own = surfaces[given_surface["name"]] = {
            key: given_surface[key] for key in ("area", "emissivity") if key in given_surface
        }
        own |= {"temperature": given_surface["T"]} if "T" in given_surface else {"insulated": True}
        own |= {"convection": convection["h"]} if convection else {}
        # The cavity's opening is as large as its bottom.
        own |= (
            {"opening": True, "area": surfaces["bottom"]["area"]}
            if given_surface.get("surroundings")
            else {}
        )
    view = {
        name: dict(zip(surfaces, row, strict=True))
        for name, row in zip(surfaces, example["F"], strict=True)
        if row
    }
    return yaml.safe_dump({"gas": gas, "surfaces": surfaces, "view_factors": view})


@pytest.mark.parametrize("method", ["wandrasz", "spectral", "gray"])
@pytest.mark.parametrize(
    ("condition", "taken"),
    [
        ("insulated: true", lambda wall: 0),
        ("heat_flux: -3 kW/m2", lambda wall: -3000),
        ("loss: {u_value: 2, ambient: 300}", lambda wall: 2 * (wall - 300)),
    ],
)
def test_a_solved_wall_meets_its_condition_with_absorptivities_that_follow(
    rows, method, condition, taken
):
    solved = rows(
        "balance --method",
        method,
        case=changed(FURNACE, "below_gas: 200 K", f"{condition}, convection: 20"),
    )
    wall = solved[1]["wall_temperature_K"]
    assert solved[1]["heat_flux_W_m2"] + 20 * (1273 - wall) == pytest.approx(taken(wall), abs=1e-3)
    stated = rows(
        "balance --method",
        method,
        case=changed(FURNACE, "below_gas: 200 K", f"temperature: {wall}"),
    )
    assert fluxes(stated) == pytest.approx(fluxes(solved), abs=1e-2)


@given(EMISSIVITY, st.floats(0, 1), st.sampled_from(["wandrasz", "spectral", "gray"]))
def test_an_insulated_walls_emissivity_does_not_matter_in_a_grey_gas(
    emissivity, gas_emissivity, method
):
    def solved(wall):
        surfaces = [
            {"area": 4, "emissivity": 0.8, "temperature": 700},
            {"area": 12, "emissivity": wall, "insulated": True},
        ]
        view = {"a": {"a": 0}}
        case = {
            "gas": {"temperature": 1400, "emissivity": gas_emissivity},
            "surfaces": dict(zip("ab", surfaces, strict=True)),
        }
        table = api.run("balance", case | {"view_factors": view}, method=method)
        return [table["heat_flux_W_m2"][0], table["wall_temperature_K"][1]]

    assert solved(emissivity) == pytest.approx(solved(1), rel=1e-7, abs=1e-6)


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (
            changed(FURNACE, "below_gas: 250 K", "heat_flux: 900 kW/m2"),
            "load would have to be colder than 0 K",
        ),
        (
            changed(FURNACE, "0.97, below_gas: 250 K", "0, heat_flux: -1 kW/m2"),
            "load would be hotter than",
        ),
        (
            "gas: {temperature: 900, emissivity: 0}\nsurfaces: {a: {area: 1, insulated: true}}",
            "nothing fixes the temperature of a",
        ),
        (
            changed(FURNACE, "below_gas: 250 K", "heat_flux: 0")
            + "sweep: [{surfaces.load.heat_flux: [1e3, 1e6]}]",
            "(at surfaces.load.heat_flux = 1000000 W/m²)",
        ),
    ],
)
def test_no_solution_is_said_and_no_number_printed(refusal, case, cause):
    message = refusal("balance", case=case, code=1)
    assert message.startswith("case.yaml: no solution")
    assert cause in message


@settings(max_examples=300)
@given(
    enclosure=enclosures(),
    conditions=st.lists(
        st.sampled_from(
            [{"insulated": True}, {"heat_flux": -2e4}, {"loss": {"u_value": 3, "ambient": 300}}]
        ),
        min_size=1,
        max_size=3,
    ),
    emissivity=st.floats(0.05, 1),
    name=st.sampled_from(["band", "wsgg-bordbar", "wide-band"]),
    method=st.sampled_from(["wandrasz", "spectral", "gray"]),
)
def test_unknown_walls_settle_whether_gas_or_load_is_the_hotter(
    enclosure, conditions, emissivity, name, method
):
    gas, (load, *_) = enclosure
    walls = [{"area": 5, "emissivity": emissivity, **condition} for condition in conditions]
    found = balance(gas, [load | {"emissivity": 0.8}, *walls], name, method)
    taken = [
        c.get("heat_flux", 3 * (t - 300) * ("loss" in c))
        for c, t in zip(conditions, found["wall_temperature_K"][1:], strict=True)
    ]
    assert found["heat_flux_W_m2"][1:] == pytest.approx(taken, abs=1e-2)


def test_a_hot_load_in_a_cold_gas(rows):
    case = changed(
        changed(EXACT_FURNACE, "1273 K", "300 K"), "below_gas: 250 K", "temperature: 1500 K"
    )
    walls = rows("balance", case=changed(case, "below_gas: 200 K", "insulated: true"))[1]
    assert 300 < walls["wall_temperature_K"] < 1500
    assert walls["heat_flux_W_m2"] == pytest.approx(0, abs=1e-3)


def test_no_convergence_is_said(refusal, monkeypatch):
    monkeypatch.setattr("gasrad_cli.exchange.newton._ITERATIONS", 1)
    assert "did not converge" in refusal(
        "balance", case=changed(FURNACE, "below_gas: 200 K", "insulated: true"), code=1
    )


def test_the_terminal_shows_spectral_beside_wandrasz_but_the_csv_does_not(gasrad, rows):
    assert "Beside the spectral method" in gasrad("balance", case=FURNACE).out
    assert "spectral" not in gasrad("balance --model leckner", case=FURNACE).out
    assert column(rows("balance", case=FURNACE), "method") == ["wandrasz"] * 2
