import sys

import cantera
import numpy as np
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from gasrad_cli import api
from gasrad_cli.combustion import thermo
from gasrad_cli.combustion.species import FUEL_SPECIES, PRESETS
from tests.support import CASES, changed, column

METHANE = "fuel: {composition: {CH4: 1}}\nfiring: {excess_air: 15 %}\n"
FIRED = (
    changed(METHANE, "15 %", "15 %, rate: 10 MW")
    + "gas: {emissivity: 0.3}\nsurfaces: {sink: {area: 100, emissivity: 0.9, temperature: 700}}\n"
)
BTU_PER_HOUR = 0.29307107


def near(value):
    return pytest.approx(value, rel=0.003)


def test_methane_check_values(rows):
    (row,) = rows("flue", case=METHANE)
    # The check value, 3.0 %, has two figures; by hand it is 3.014 %.
    dry_oxygen = 0.3 / (1 + 0.3 + 2.3 * 79 / 21)
    names = ("x_CO2", "x_H2O", "dry_O2", "lower_heating_value_J_kg", "flame_temperature_K")
    assert [row[name] for name in names] == near([0.0837, 0.1673, dry_oxygen, 50.03e6, 2126])


def test_the_well_stirred_furnace_check_values(rows):
    (row,) = rows("balance", case=FIRED)
    assert [row["gas_temperature_K"], row["duty_W"], row["efficiency"]] == near(
        [1328, 4.724e6, 0.4724]
    )


def test_kerns_example(rows):
    # The book gives no analysis, and the case's was chosen to match its air; so only the duty is a
    # check.
    assert rows("balance", CASES / "kern-box-heater.yaml")[0]["duty_W"] == pytest.approx(
        37.05e6 * BTU_PER_HOUR, rel=0.05
    )


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("oxygen", [0.21, 0.4, 1])
def test_flames_against_canteras_own_equilibrium(rows, preset, oxygen):
    firing = f"{{excess_air: 10 %, oxidizer: {oxygen}, air_temperature: 600}}"
    (row,) = rows("flue", case=f"fuel: {{preset: {preset}, temperature: 600}}\nfiring: {firing}")
    gas = cantera.Solution("gri30.yaml")
    # GRI-Mech has no butane; 0.2 % of it as propane makes no difference here.
    fuel = {
        name: x + PRESETS[preset].get("C4H10", 0) * (name == "C3H8")
        for name, x in PRESETS[preset].items()
        if name != "C4H10"
    }
    gas.TP = 600, 101325
    gas.set_equivalence_ratio(1 / 1.1, fuel, {"O2": oxygen, "N2": 1 - oxygen})
    gas.equilibrate("HP")
    assert row["equilibrium_flame_temperature_K"] == pytest.approx(gas.T, rel=0.004)


def test_every_fuel_species_has_its_data(rows):
    shares = {species: 1 / len(FUEL_SPECIES) for species in FUEL_SPECIES}
    (row,) = rows("flue", case=changed(METHANE, "{CH4: 1}", str(shares)))
    assert 20e6 < row["lower_heating_value_J_kg"] < 50e6
    assert row["x_SO2"] > 0


def test_a_solid_fuel_by_hand(rows):
    analysis = "{C: 60 %, H: 4 %, O: 8 %, N: 1 %, S: 2 %, moisture: 15 %, ash: 10 %}"
    fuel = f"{{ultimate: {analysis}, lower_heating_value: 23 MJ/kg}}"
    (row,) = rows("flue", case=changed(METHANE, "{composition: {CH4: 1}}", fuel))
    carbon, sulphur, water = 600 / 12.011, 20 / 32.06, 40 / 2.016 + 150 / 18.015
    oxygen = carbon + sulphur + 40 / 4.032 - 80 / 31.998
    whole = carbon + sulphur + water + 10 / 28.014 + oxygen * (0.15 + 1.15 * 79 / 21)
    assert [row["x_CO2"], row["x_H2O"], row["x_SO2"]] == pytest.approx(
        [carbon / whole, water / whole, sulphur / whole]
    )
    assert row["flue_gas_kg_kg"] == pytest.approx(row["oxidizer_kg_kg"] + 0.9)


@pytest.mark.parametrize(
    "more", ["", ", oxidizer: oxygen", ", recirculation: {share: 0.5, temperature: 400, dry: true}"]
)
def test_a_dry_oxygen_reading_is_met(rows, more):
    assert rows("flue", case=changed(METHANE, "excess_air: 15 %", f"dry_O2: 3 %{more}"))[0][
        "dry_O2"
    ] == pytest.approx(0.03)


def test_recirculation(rows):
    def flue(recirculation):
        return rows("flue", case=changed(METHANE, "15 %", f"0, oxidizer: oxygen{recirculation}"))[0]

    plain, wet, dry = (
        flue(text)
        for text in (
            "",
            *(
                f", recirculation: {{share: 75 %, temperature: 400, dry: {d}}}"
                for d in (False, True)
            ),
        )
    )
    # CH4 gives CO2 + 2 H2O; three more CO2 return with it when the water is taken out.
    assert [plain["x_CO2"], wet["x_CO2"], dry["x_CO2"]] == pytest.approx([1 / 3, 1 / 3, 4 / 6])
    gas = cantera.Solution("gri30.yaml")
    gas.TPX = 298.15, 101325, "CH4:1, O2:2"
    fresh = 3 * gas.enthalpy_mole
    gas.TPX = 400, 101325, "CO2:1, H2O:2"
    gas.HP = (fresh + 9 * gas.enthalpy_mole) / (12 * gas.mean_molecular_weight), 101325
    assert wet["flame_temperature_K"] == near(gas.T)


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (changed(METHANE, "15 %", "-5 %"), "give an air_ratio below 1"),
        (changed(METHANE, "15 %", "15"), "did you mean 15 %?"),
        (changed(METHANE, "15 %", "15 %, dry_O2: 3 %"), "cannot be given with"),
        (changed(METHANE, "excess_air: 15 %", "dry_O2: 21 %"), "below the O2 of the oxidizer"),
        (changed(METHANE, "CH4: 1", "CH4: 0.9"), "sums to 0.9"),
        (changed(METHANE, "CH4", "N2"), "nothing that burns"),
        (METHANE + "gas: {composition: {CO2: 0.1}}", "gas.composition cannot be given with fuel"),
        (
            changed(FIRED, "0.3}", "0.3, temperature: 1200}"),
            "gas.temperature cannot be given with firing.rate",
        ),
        (changed(FIRED, "10 MW", "10"), "did you mean 10 MW"),
        (changed(FIRED, "10 MW", "10 mW"), "did you mean MW?"),
        ("fuel: hydrogen\nfiring: {dry_O2: 3 %, oxidizer: oxygen}", "no dry gas but O2"),
    ],
)
def test_impossible_firing_is_refused(refusal, case, cause):
    assert cause in refusal("flue", case=case)


def test_without_cantera_the_install_command_is_given_and_compositions_still_work(
    refusal, rows, monkeypatch
):
    monkeypatch.setitem(sys.modules, "cantera", None)
    thermo._nasa_entries.cache_clear()
    thermo._nasa_terms.cache_clear()
    thermo._nasa_table.cache_clear()
    thermo._molar_formation_enthalpies.cache_clear()
    assert "pip install cantera" in refusal("flue", case=METHANE, code=1)
    assert rows("emissivity --temperature 1200 --length 1", case=METHANE)[0]["x_CO2"] == near(
        0.0837
    )


@pytest.mark.filterwarnings("ignore::gasrad_cli.api.RangeWarning")
@settings(max_examples=30)
@given(
    method=st.sampled_from(["wandrasz", "spectral", "gray"]),
    fuel=st.sampled_from(list(PRESETS)),
    oxygen=st.floats(0.21, 1),
    height=st.floats(1, 10),
    load=st.floats(300, 1500),
    returned=st.floats(0, 0.7),
)
def test_energy_closes_and_more_firing_never_lowers_the_duty(
    method, fuel, oxygen, height, load, returned
):
    case = yaml.safe_load((CASES / "walking-beam-zone.yaml").read_text(encoding="utf-8"))
    case["fuel"], case["geometry"]["height"], case["surfaces"]["slabs"]["temperature"] = (
        fuel,
        height,
        load,
    )
    case["firing"] = {
        "excess_air": 0.1,
        "oxidizer": oxygen,
        "air_temperature": 500,
        "casing_loss": 0.02,
    }
    case["firing"]["recirculation"] = {"share": returned, "temperature": 450}
    rates = np.geomspace(1e5, 1e8, 12)
    table = api.run("balance", case | {"sweep": [{"firing.rate": rates}]}, method=method)
    taken = (
        (table["heat_rate_W"] + table["convective_flux_W_m2"] * table["area_m2"])
        .reshape(12, 5)
        .sum(axis=1)
    )
    leaving = taken + (table["flue_loss_W"] + table["casing_loss_W"])[::5]
    assert leaving == pytest.approx(rates + table["preheat_W"][::5], rel=1e-6)
    assert taken == pytest.approx(
        (table["duty_W"] + table["wall_loss_W"] + table["opening_loss_W"])[::5], rel=1e-9, abs=1e-3
    )
    assert np.all(np.diff(table["duty_W"][::5]) > 0)


def test_a_very_hot_gas_dissociates_or_is_warned_of(rows):
    case = changed(changed(FIRED, "15 %", "5 %, oxidizer: oxygen"), "area: 100", "area: 5")
    (frozen,) = rows("balance", case=changed(case, "oxygen", "oxygen, dissociation: false"))
    assert "dissociation would lower it" in frozen["warnings"]
    (row,) = rows("balance", case=case)
    assert row["warnings"] is None and row["duty_W"] < frozen["duty_W"]
    # Cantera's own equilibrium at that temperature must hold what the load does not take.
    gas = cantera.Solution("gri30.yaml")
    gas.TPX = 298.15, cantera.one_atm, "CH4: 1, O2: 2.1"
    entering, flow = gas.enthalpy_mass, row["fuel_flow_kg_s"] / gas["CH4"].Y[0]
    gas.TP = row["gas_temperature_K"], cantera.one_atm
    gas.equilibrate("TP")
    assert row["duty_W"] == near(flow * (entering - gas.enthalpy_mass))
    assert row["x_CO"] == pytest.approx(gas["CO"].X[0], rel=0.02)


def test_other_commands_take_the_solved_temperatures(rows):
    solved, gas = (
        rows(command, CASES / "walking-beam-zone.yaml") for command in ("balance", "emissivity")
    )
    for name in ("gas_temperature_K", "wall_temperature_K", "emissivity", "absorptivity"):
        assert column(gas, name) == pytest.approx(column(solved, name))


def test_hydrogen_sulphide_in_oxygen_dissociates_to_sulphur_monoxide(rows):
    (row,) = rows(
        "flue", case="fuel: {composition: {H2S: 1}}\nfiring: {excess_air: 0, oxidizer: oxygen}"
    )
    species = cantera.Species.list_from_file(thermo.data_file("nasa_gas.yaml"))
    gas = cantera.Solution(
        thermo="ideal-gas", species=[own for own in species if set(own.composition) <= set("SOH")]
    )
    gas.TPX = 298.15, 101325, {"H2S": 1, "O2": 1.5}
    gas.equilibrate("HP")
    assert row["equilibrium_flame_temperature_K"] == near(gas.T)
    assert row["equilibrium_flame_temperature_K"] == near(3090)


def test_an_oils_air_and_flue_gas_by_hand(rows):
    fuel = (
        "fuel: {ultimate: {C: 84 %, H: 12 %, S: 2 %, O: 1 %, moisture: 1 %}, "
        "lower_heating_value: 41 MJ/kg}"
    )
    (row,) = rows("flue", case=f"{fuel}\nfiring: {{excess_air: 25 %, atomizing_steam: 0.3 kg/kg}}")
    # kmol for each 100 kg: 6.994 of C, 5.952 of H2, 0.0624 of S, 0.0313 of O2, and 31 kg of water.
    oxygen = 6.994 + 5.952 / 2 + 0.0624 - 0.0313
    air, steam = 1.25 * oxygen / 0.21, 5.952 + 31 / 18.015
    flue = 6.994 + steam + 0.0624 + air - oxygen
    found = [row[name] for name in ("oxidizer_kg_kg", "x_CO2", "x_H2O", "x_SO2")]
    assert found == near([air * 28.85 / 100, 6.994 / flue, steam / flue, 0.0624 / flue])
