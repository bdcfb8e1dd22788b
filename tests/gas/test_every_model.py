"""What must hold for every registered model, inside its range and outside."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.reference import BAND_DATA, model
from gasrad_cli.errors import NotApplicableError
from gasrad_cli.gas.registry import MODELS, create_model, model_info
from gasrad_cli.gas.state import GasState
from tests.support import EVERY_MODEL, STATE_A, needs_shared

# The published forms' own small falls as the path grows, which docs/models.md states.
PUBLISHED_FALLS = {"kostowski": 0.04, "wide-band": 0.01}
EVERY_SETTING = [
    pytest.param(
        name,
        setting,
        id="-".join([name, *setting.values()]),
        marks=[needs_shared] if name == "snb" else [],
    )
    for name in MODELS
    for setting in [{}]
    + [{option: v} for option, values in model_info(name).options.items() for v in values[1:]]
]


def powers_of_ten(low, high):
    return st.floats(low, high).map(lambda power: 10**power)


# A strategy that is made anew for each example costs more than the example.
RADIATING = powers_of_ten(-4, 0)
STEAM = st.floats(0, 1) | powers_of_ten(-6, 0)
MONOXIDE = st.sampled_from([0, 0.3])
PRESSURE = st.just(1e5) | powers_of_ten(3, 7)
TEMPERATURE = st.floats(100, 4000)
SOOT = st.sampled_from([0, 0, 1e-7])


@st.composite
def gases(draw):
    radiating = draw(RADIATING)
    steam = draw(STEAM)
    fractions = {
        "H2O": radiating * steam,
        "CO2": radiating * (1 - steam),
        "CO": (1 - radiating) * draw(MONOXIDE),
    }
    pressure = draw(PRESSURE)
    return GasState.of(draw(TEMPERATURE), pressure, fractions, draw(SOOT))


@pytest.mark.parametrize(("name", "setting"), EVERY_SETTING)
@settings(max_examples=60)
@given(gas=gases(), source=st.floats(0, 6000))
def test_properties_are_physical_and_emissivity_grows_with_the_path(name, setting, gas, source):
    chosen, lengths = create_model(name, setting, BAND_DATA), np.geomspace(1e-7, 1e5, 300)
    emissivity, absorptivity = (
        chosen.emissivity(gas, lengths),
        chosen.absorptivity(gas, lengths, source),
    )
    assert np.all((emissivity >= 0) & (emissivity <= 1) & (absorptivity >= 0) & (absorptivity <= 1))
    assert np.all(
        emissivity >= np.maximum.accumulate(emissivity) * (1 - PUBLISHED_FALLS.get(name, 1e-12))
    )
    at_equilibrium = chosen.absorptivity(gas, lengths, gas.temperature)
    assert at_equilibrium.shape == emissivity.shape
    assert np.abs(at_equilibrium - emissivity).max() <= 1e-12


@pytest.mark.parametrize(("name", "setting"), EVERY_SETTING)
def test_no_radiating_gas_is_clear(name, setting):
    chosen, gas = (
        create_model(name, setting, BAND_DATA),
        GasState.of(1200, 1e5, {"CO2": 0, "H2O": 0, "O2": 0.2}),
    )
    assert chosen.emissivity(gas, 2) == chosen.absorptivity(gas, 2, 800) == 0


@pytest.mark.parametrize(("name", "setting"), EVERY_SETTING)
@pytest.mark.parametrize(("main", "trace"), [("H2O", "CO2"), ("CO2", "H2O")])
def test_a_vanishing_trace_changes_nothing(name, setting, main, trace):
    chosen = create_model(name, setting, BAND_DATA)
    pure, impure = (
        chosen.emissivity(GasState.of(1200, 1e5, {main: 0.2, trace: x}), 2) for x in (0, 1e-15)
    )
    assert 0.05 < pure == pytest.approx(impure, rel=1e-4)


@pytest.mark.parametrize("name", EVERY_MODEL)
def test_arrays_broadcast_like_single_states(name):
    temperatures = np.linspace(700, 1900, 400)[:, None]
    lengths = np.array([0.2, 1.0, 5.0])
    table = model(name).absorptivity(
        GasState.of(temperatures, 1e5, STATE_A.fractions), lengths, 900
    )
    assert table.shape == (400, 3)
    assert table[-1, 1] == pytest.approx(
        model(name).absorptivity(GasState.of(1900, 1e5, STATE_A.fractions), 1, 900)
    )


@pytest.mark.parametrize("name", EVERY_MODEL)
def test_leaving_the_range_and_ignored_species_are_warned_of(rows, name):
    case = (
        "gas: {temperature: 5500 K, composition: {CO2: 0.1, H2O: 0.1, SO2: 0.01}}\nbeam_length: 1"
    )
    warnings = rows(f"emissivity --model {name} --band-data", BAND_DATA, case=case)[0]["warnings"]
    assert f"{name}: gas temperature 5500 K is outside its range, " in warnings
    assert f"{name}: SO2 (mole fraction 0.01) radiates, but this model ignores it" in warnings


@pytest.mark.parametrize("name", EVERY_MODEL)
def test_the_registry_is_right_about_the_spectral_method(name):
    try:
        model(name).grey_gases(STATE_A.flattened((1,)), np.ones(1), 10)
    except NotApplicableError:
        assert not model_info(name).spectral
    else:
        assert model_info(name).spectral


def test_a_mixture_emits_no_more_than_its_gases_apart():
    model = create_model("kostowski", {"overlap": "wandrasz-direct"})
    gas = GasState.of(100, 1e5, {"CO2": 0.01791, "H2O": 0.01371})
    assert model.emissivity(gas, 51.2) == pytest.approx(model.absorptivity(gas, 51.2, 100))
