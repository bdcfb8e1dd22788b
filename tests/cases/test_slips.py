"""Input that runs but was likely meant otherwise, and hints that must not mislead."""

import pytest

from gasrad_cli.errors import did_you_mean
from tests.support import CASES, STATE_A_FLAGS, changed

WOOD = """
fuel:
  ultimate: {C: 25 %, H: 3 %, O: 22 %, moisture: 50 %}
  lower_heating_value: 8.2 MJ/kg
firing: {rate: 5 MW, excess_air: 40 %}
geometry: {shape: box, length: 3 m, width: 3 m, height: 6 m}
method: spectral
surfaces: {walls: {faces: all, emissivity: 0.8, temperature: 250 C}}
"""


@pytest.mark.parametrize(
    ("old", "new", "warning", "of_flue"),
    [
        # By hand: 0.3491 × 25 + 1.1783 × 3 − 0.1034 × 22 − 2.442 × (0.5 + 0.03 × 8.936) MJ/kg.
        ("8.2 MJ/kg", "19 MJ/kg", "implies as fired, 8.11 MJ/kg", True),
        ("40 %", "0.95", "was an air ratio meant?", True),
        ("5 MW", "5000", "too little for this furnace", False),
        (
            "box, length: 3 m, width: 3 m, height: 6 m",
            "duct, diameter: 3 m",
            "give geometry.length",
            False,
        ),
        (
            "box, length: 3 m, width: 3 m, height: 6 m",
            "parallel-plates, gap: 3 m",
            "give geometry.area",
            False,
        ),
        ("O: 22 %", "O: 21 %, ash: 1 %", "ash, 1 %, does not radiate", False),
    ],
)
def test_a_likely_slip_is_a_warning(rows, gasrad, old, new, warning, of_flue):
    case = changed(WOOD, old, new)
    assert warning in rows("balance", case=case)[0]["warnings"]
    assert (warning in gasrad("flue", case=case).err) == of_flue
    assert gasrad("balance --strict", case=case).code == 3


@pytest.mark.parametrize(
    ("old", "new"), [("40 %", "95 %"), ("40 %", "0.4"), ("5 MW", "5e6"), ("8.2 MJ", "8.8 MJ")]
)
def test_what_is_plainly_meant_passes(gasrad, old, new):
    assert gasrad("balance --strict --quiet", case=changed(WOOD, old, new))[::2] == (0, "")


GAS = "gas: {temperature: 1200 C, composition: {%s}}\nbeam_length: 2 m\n"


@pytest.mark.parametrize(
    ("case", "note"),
    [
        (GAS % "CO2: 10.1 %, O2: 3 %, N2: 86.9 %", "may be a dry analysis"),
        (GAS % "CO2: 9 %, H2O: 17 %, SO2: 5 ppm, NO: 100 ppm", "cannot move a result by 0.5 %"),
        (changed(WOOD, "O: 22 %", "O: 21.999 %, ash: 0.001 %"), "cannot move a result by 0.5 %"),
    ],
)
def test_a_passing_remark_is_a_note(gasrad, rows, case, note):
    outcome = gasrad("emissivity --strict --quiet", case=case)
    assert (outcome.code, outcome.err[:5]) == (0, "note:")
    assert note in outcome.err
    assert rows("emissivity", case=case)[0]["warnings"] is None


@pytest.mark.parametrize("flag", ["--co", "--ch4", "--soot"])
def test_what_passes_as_a_trace_does_not_move_the_model_that_has_it(rows, flag):
    """Leckner ignores these and `band` does not, so `band` shows what each would have added."""
    plain, kinds = rows(f"emissivity {STATE_A_FLAGS}")[0]["emissivity"], set()
    for power in range(-11, -3):
        flags = (
            f"emissivity {STATE_A_FLAGS} {flag} "
            f"{(2 if flag == '--soot' else 200) * 10.0**power / 3}"
        )
        is_trace = rows(f"{flags} --model leckner")[0]["warnings"] is None
        assert not is_trace or rows(flags)[0]["emissivity"] < 1.005 * plain
        kinds.add(is_trace)
    assert kinds == {True, False}


@pytest.mark.parametrize(
    ("typed", "known"),
    [
        ("C6H14", "CH4"),
        ("C4H6", "C6H6"),
        ("SO3", "SO2"),
        ("H2S", "H2O"),
        ("flue_temperature", "air_temperature"),
        ("flue_temperature", "fuel_temperature"),
        ("higher_heating_value", "lower_heating_value"),
        ("dry_CO2", "dry_O2"),
        ("ethane", "methane"),
        ("propene", "propane"),
        ("weight", "height"),
        ("outer_diameter", "inner_diameter"),
        ("wall2", "wall1"),
    ],
)
def test_a_hint_never_names_something_else(typed, known):
    assert "did you mean" not in did_you_mean(typed, [known])


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("H20", "H2O"),
        ("steam", "H2O"),
        ("temp", "temperature"),
        ("temperature_K", "temperature"),
        ("hieght", "height"),
    ],
)
def test_a_hint_mends_a_misspelling(typed, meant):
    assert did_you_mean(typed, ["H2", "H2O", "temperature", "height"]) == f"did you mean {meant}?"


def test_kerns_case_runs_without_the_books_emissivity(rows):
    lines = (CASES / "kern-box-heater.yaml").read_text(encoding="utf-8").splitlines(keepends=True)
    without = "".join(line for line in lines if "remove this line" not in line)
    assert (
        rows("balance", case=without)[0]["model"]
        == rows("balance", case="gas:\n" + without)[0]["model"]
        == "band"
    )
