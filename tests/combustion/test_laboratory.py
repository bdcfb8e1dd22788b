"""Fuels as laboratories report them, and firing as it is metered."""

import cantera
import pytest

from tests.support import changed

METHANE = "fuel: methane\nfiring: {air_ratio: 1.15}\n"
WOOD = """\
fuel:
  ultimate: {C: 50 %, H: 6 %, O: 43 %, ash: 1 %}
  basis: dry
  moisture: 50 %
  higher_heating_value: 20 MJ/kg
firing: {excess_air: 40 %}
"""
SINK = "beam_length: 3 m\nsurfaces: {sink: {area: 100, emissivity: 0.9, temperature: 700}}\n"


def near(value):
    return pytest.approx(value, rel=0.003)


@pytest.fixture
def flue(rows):
    return lambda case: rows("flue", case=case)[0]


def test_wet_wood_check_value(flue):
    row = flue(WOOD)
    assert row["lower_heating_value_J_kg"] == near(8.12e6)
    assert row["higher_heating_value_J_kg"] == near(10e6)


@pytest.mark.parametrize(
    "fuel",
    [
        # By hand from the dry analysis.
        "ultimate: {C: 25 wt%, H: 3 wt%, O: 21.5 wt%, ash: 0.5 wt%, moisture: 50 wt%}, "
        "higher_heating_value: 10 MJ/kg",
        "ultimate: {carbon: 25 %, hydrogen: 3 %, oxygen: 21.5 %, ash: 0.5 %}, moisture: 50 %, "
        "higher_heating_value: 4299 Btu/lb",
        "ultimate: {C: 50.505 %, H: 6.061 %, O: 43.434 %}, basis: dry-ash-free, moisture: 50 "
        "%, ash: 0.5 %, higher_heating_value: 20.202 MJ/kg",
        "ultimate: {C: 50 %, H: 6 %, O: 43 %, ash: 1 %}, basis: dry, moisture: 50 %, "
        "lower_heating_value: 18.69 MJ/kg",
        "preset: wood, moisture: 50 %",
    ],
)
def test_one_fuel_on_any_basis_gives_one_result(flue, fuel):
    names = ("lower_heating_value_J_kg", "x_H2O", "x_CO2", "oxidizer_kg_kg")
    row, expected = flue(f"fuel: {{{fuel}}}\nfiring: {{excess_air: 40 %}}"), flue(WOOD)
    assert [row[name] for name in names] == near([expected[name] for name in names])


def test_a_missing_heating_value_is_estimated_with_a_note(flue, gasrad):
    case = changed(WOOD, "  higher_heating_value: 20 MJ/kg\n", "")
    channiwala = 0.3491 * 50 + 1.1783 * 6 - 0.1034 * 43 - 0.0211
    assert flue(case)["higher_heating_value_J_kg"] == near(0.5e6 * channiwala)
    outcome = gasrad("flue --quiet --strict", case=case)
    assert outcome.code == 0 and "is estimated from its analysis" in outcome.err


def test_chlorine_leaves_as_hydrogen_chloride(flue):
    # PVC, C2H3Cl, burns to 2 CO2, H2O and HCl with 2.5 O2.
    row = flue("fuel: {ultimate: {C: 38.44 %, H: 4.84 %, Cl: 56.72 %}}\nfiring: {air_ratio: 1}")
    assert [row["x_HCl"], row["x_H2O"]] == near([1 / (4 + 2.5 * 79 / 21)] * 2)


@pytest.mark.parametrize(
    ("preset", "low", "high"),
    # Handbook ranges of the lower heating value as fired, MJ/kg.
    [("light-oil", 42, 43.5), ("heavy-oil", 39.5, 41), ("coal", 24, 30), ("wood", 11, 13.5)],
)
def test_the_presets_are_ordinary_fuels(flue, preset, low, high):
    row = flue(changed(METHANE, "methane", preset))
    assert low < row["lower_heating_value_J_kg"] / 1e6 < high and row["warnings"] is None


@pytest.mark.parametrize(
    # 1000 Nm³ are 1054.9 Sm³, 37,326 scf and 715.8 kg.
    "flow",
    ["1000 Nm3/h", "1054.9 Sm³/h", "37326 scfh", "715.8 kg/h", "0.7158 t/h", "1578 lb/h"],
)
def test_a_metered_flow_of_methane_check_value(flue, flow):
    assert flue(changed(METHANE, "1.15", f"1.15, fuel_flow: {flow}"))["heat_input_W"] == near(
        9.946e6
    )


def test_what_flue_adds_for_methane(flue):
    row = flue(changed(METHANE, "1.15", "1.15, stack_temperature: 200 °C"))
    air = 2.3 / 0.21
    assert row["higher_heating_value_J_kg"] == near(55.51e6)
    assert [row["oxidizer_m3_m3"], row["flue_gas_m3_m3"]] == near([air, air + 1])
    # ISO 6976's ideal gas, burnt at 25 °C and metered at 0 °C: 39.73 MJ/m³ and 0.5539 of air.
    assert row["wobbe_index_J_m3"] == near(39.73e6 / 0.5539**0.5)
    # Steam tables: 16.95 kPa saturates at 56.5 °C.
    assert row["dew_point_K"] == pytest.approx(329.65, abs=0.1)
    gas, heats = cantera.Solution("gri30.yaml"), []
    for temperature in (473.15, 298.15):
        gas.TPX = temperature, 101325, {"CO2": 1, "H2O": 2, "O2": 0.3, "N2": 0.79 * air}
        heats.append(gas.enthalpy_mole * (air + 1))
    assert row["stack_loss"] == near((heats[0] - heats[1]) / 802.6e6)


def test_a_gas_may_state_its_heating_value_by_volume(flue):
    fuel = "{preset: methane, higher_heating_value: 1010 Btu/scf}"
    # 1010 Btu/scf is 39.77 MJ/Nm³.
    assert flue(changed(METHANE, "methane", fuel))["higher_heating_value_J_m3"] == near(39.77e6)


def test_a_chromatographs_names(flue, gasrad):
    parts = (
        "Methane: 90 mol%, ethane: 4 vol%, i-Butane: 1 %, nC4: 1 %, iso-Pentane: 1 %, C6+: 1 %, "
        "Carbon Dioxide: 2 %"
    )
    case = changed(METHANE, "methane", f"{{composition: {{{parts}}}}}")
    # Net heats of combustion in kJ/mol, from ISO 6976.
    heat = 0.9 * 802.6 + 0.04 * 1428.7 + 0.01 * (2648.2 + 2657.3 + 3264.9 + 3886.8)
    assert flue(case)["lower_heating_value_J_m3"] == near(heat * 1e3 / 0.022414)
    assert "is taken as C6H14" in gasrad("flue", case=case).out


def test_a_gas_by_mass(flue):
    by_mass, by_volume = (
        flue(changed(METHANE, "methane", f"{{composition: {{{parts}}}}}"))
        for parts in ("CH4: 88.84 wt%, H2: 11.16 wt%", "CH4: 0.5, H2: 0.5")
    )
    assert by_mass["x_H2O"] == near(by_volume["x_H2O"])


def test_wet_oxygen_and_humid_air(flue):
    air = 2.3 / 0.21
    assert flue(changed(METHANE, "air_ratio: 1.15", f"wet_O2: {0.3 / (air + 1)}"))[
        "air_ratio"
    ] == near(1.15)
    # A psychrometric chart gives 0.0160 kg/kg at 30 °C and 60 %.
    water = air * 0.0160 * 28.96 / 18.015
    for humidity in ("16.06 g/kg", "{relative: 60 %, temperature: 30 °C}"):
        row = flue(changed(METHANE, "1.15", f"1.15, humidity: {humidity}"))
        assert row["x_H2O"] == near((2 + water) / (air + 1 + water))


def test_rich_methane_check_values(flue):
    row = flue(changed(METHANE, "1.15", "0.8") + "gas: {temperature: 1500 K}")
    names = ("x_CO2", "x_H2O", "x_CO", "x_H2", "equilibrium_flame_temperature_K")
    assert [row[name] for name in names] == near([0.0670, 0.1770, 0.0439, 0.0448, 2096])
    moles = 1 / (0.0670 + 0.0439)
    assert row["unburnt_loss"] == near(moles * (0.0439 * 283.0 + 0.0448 * 241.8) / 802.6)


def test_a_rich_furnace_loses_its_unburnt_fuel_and_its_monoxide_radiates(rows):
    (row,) = rows("balance", case=changed(METHANE, "1.15", "0.8, rate: 10 MW") + SINK)
    assert row["duty_W"] + row["flue_loss_W"] + row["unburnt_loss_W"] == pytest.approx(10e6)
    # The missing fifth of the oxygen would have released about a quarter of the heat.
    assert 0.24 < row["unburnt_loss_W"] / 10e6 < 0.28
    state = (
        f"--temperature {row['gas_temperature_K']} --length 3 --co2 {row['x_CO2']} --h2o "
        f"{row['x_H2O']}"
    )
    (without,), (within,) = (
        rows(f"emissivity {state}"),
        rows(f"emissivity {state} --co {row['x_CO']}"),
    )
    assert (
        without["emissivity"] < row["emissivity"] == pytest.approx(within["emissivity"], rel=1e-3)
    )


def test_rich_zones_close_their_heat_balance(rows):
    furnace = (
        "geometry: {shape: box, length: 9, width: 3, height: 2}\nzones: {count: 3, tile: 1.5}\n"
        "surfaces: {sink: {faces: all, emissivity: 0.8, temperature: 900}}"
    )
    (row,) = rows("zones", case=changed(METHANE, "1.15", "0.9, rate: 8 MW") + furnace)
    assert row["duty_W"] + row["flue_loss_W"] + row["unburnt_loss_W"] == pytest.approx(
        8e6, rel=1e-5
    )
    assert row["x_CO"] > 0.01


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (changed(WOOD, "  moisture: 50 %\n", ""), "a dry analysis needs it"),
        (changed(WOOD, "  basis: dry\n", ""), "give its `basis`"),
        (changed(WOOD, "basis: dry", "basis: daf"), "is no part of a dry-ash-free analysis"),
        (changed(WOOD, "C: 50 %", "C: 50 vol%"), "this is a share by mass"),
        (changed(WOOD, "20 MJ/kg", "20 MJ/Nm3"), "by volume, which only a gas has"),
        (changed(WOOD, "20 MJ/kg", "20 MJ/m3"), "MJ/Nm3 for 0 °C"),
        (changed(WOOD, "moisture: 50 %", "moisture: 95 %"), "gives no heat as fired"),
        (changed(WOOD, "40 %}", "40 %, fuel_flow: 9 Nm3/h}"), "by volume, which only a gas has"),
        (changed(METHANE, "1.15", "1.15, fuel_flow: 900 m3/h"), "Nm3/h for 0 °C, Sm3/h for 15 °C"),
        (changed(METHANE, "1.15", "1.15, fuel_flow: 900"), "a bare number is in kg/s"),
        (changed(METHANE, "1.15", "1.15, rate: 30 MBtu/h"), "kBtu/h or MMBtu/h"),
        (changed(METHANE, "1.15", "1.15, rate: 1 MW, fuel_flow: 1 t/h"), "cannot be given with"),
        (changed(METHANE, "1.15", "1.15, humidity: 60 %"), "needs the air's temperature"),
        (changed(METHANE, "1.15", "0.33"), "makes soot"),
        (changed(METHANE, "methane", "{composition: {CH4: 90 wt%, N2: 10 vol%}}"), "mixes shares"),
        (changed(METHANE, "methane", "{composition: {CH4: 0.5, methane: 0.5}}"), "given twice"),
        (METHANE + "gas: {pressure: -5 mmH2O}", "gauge or absolute"),
        (METHANE + "gas: {pressure: -2 mbar}", "write mbarg"),
    ],
)
def test_what_is_unclear_is_refused_with_the_choices(refusal, case, cause):
    assert cause in refusal("flue", case=case)
