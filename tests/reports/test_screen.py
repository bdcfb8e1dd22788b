"""`gasrad run` answers on one screen, and `--details` gives the rest."""

import math
import re
from pathlib import Path

import pytest

from tests.examples import EXAMPLES, quick_text
from tests.support import CASES, FURNACE, changed

HEATER = (CASES / "crude-heater.yaml").read_text(encoding="utf-8")
FIRED = (CASES / "walking-beam-zone.yaml").read_text(encoding="utf-8")
POINTER = "add --details."
KINDS = [path for path in EXAMPLES if path.parent.name == "templates"]
KINDS += [CASES / f"{name}.yaml" for name in ("tube-pyrometer", "coated-roof", "wandrasz-table-4")]


def height(outcome):
    """On a terminal of 80 columns, which folds the warnings."""
    assert outcome.code == 0, outcome.err
    lines = (outcome.out + outcome.err).splitlines()
    return sum(max(math.ceil(len(line) / 80), 1) for line in lines)


def figures(outcome):
    """The first block after the title and any assumptions: each figure's name, and its number."""
    lines = outcome.out.split("\n\n")[1].splitlines()
    matches = [re.fullmatch(r"(.*?)  +(-?[\d.]+)( .*)?", line) for line in lines]
    return {match[1]: float(match[2]) for match in matches}


@pytest.mark.parametrize("path", KINDS, ids=lambda path: path.stem)
def test_every_kind_of_case_fits_a_screen_with_all_its_warnings(gasrad, shared_solutions, path):
    short = gasrad("run --units us", case=quick_text(path))
    assert height(short) <= 24 and short.out.endswith(f"{POINTER}\n")
    quiet = gasrad("run --units us --quiet", case=quick_text(path))
    told = " ".join((short.out + short.err).split())
    for line in quiet.err.splitlines():
        assert line.removeprefix("note: ") in told


def test_a_heater_leads_with_outlet_flux_metal_and_efficiency(gasrad, rows, shared_solutions):
    coil = rows("run", case=HEATER)[0]
    for line in ("run", "run --details", "balance"):
        outlet, flux, metal, efficiency, *_ = figures(gasrad(line, case=HEATER)).values()
        assert outlet == round(coil["coolant_outlet_K"] - 273.15)
        # On one row before a wall, API 530 has the fired side at about 1.8 times the mean.
        assert 1.5 < flux / coil["tube_flux_W_m2"] < 2
        assert metal == round(coil["tube_peak_temperature_K"] - 273.15)
        assert efficiency == round(100 * coil["overall_efficiency"], 1)


def test_a_load_leads_with_time_evenness_and_fuel(gasrad, rows, shared_solutions):
    case = quick_text(CASES / "batch-forge.yaml")
    discharge = rows("run", case=case)[-1]
    shown = figures(gasrad("run", case=case))
    assert next(iter(shown)) == "time in the furnace"
    assert shown["time in the furnace"] == float(f"{discharge['time_s'] / 60:.3g}")
    assert shown["hottest less coldest"] == pytest.approx(discharge["spread_K"], abs=0.5)
    assert shown["specific fuel"] == float(f"{discharge['specific_energy_J_kg'] / 1e6:.3g}")


def test_the_details_hold_all_that_the_named_command_prints(gasrad):
    details = gasrad("run --details", case=FIRED).out
    assert set(gasrad("balance", case=FIRED).out.splitlines()) < set(details.splitlines())
    assert POINTER not in details and gasrad("run --all-rows", case=FIRED).out == details


def test_a_long_sweep_is_shown_at_even_steps_and_whole_in_the_details(gasrad):
    case = FIRED + "sweep: [{firing.rate: {from: 5 MW, to: 11 MW, points: 61}}]\n"

    def rates(outcome):
        table = re.search(r"─\n(.*?)\n\n", outcome.out, re.DOTALL)[1]
        return [float(line.split()[0]) for line in table.splitlines()]

    short = gasrad("run", case=case)
    assert height(short) <= 24 and "A summary of 61 rows" in short.out
    assert rates(short) == [5 + step / 2 for step in range(13)]
    assert len(rates(gasrad("run --details", case=case))) == 61


def test_a_long_log_keeps_its_extremes_and_its_bad_rows(gasrad):
    rates = [9] * 20 + [12, "Bad", 6] + [9] * 20
    Path("log.csv").write_text("\n".join(["firing.rate (MW)", *map(str, rates)]))
    outcome = gasrad("run --states log.csv --keep-going", case=FIRED)
    assert height(outcome) <= 24 and "Line 23 is not calculated" in outcome.out
    # The duties of 6 and 12 MW, as in the furnace guide.
    assert re.search(r"least +2 +3\.48 .*\nmost +44 +6\.27 ", outcome.out)


def test_what_the_figures_are_for_stays_with_them(gasrad):
    assert "for 1 m of duct" in gasrad("run", CASES / "flue-duct.yaml").out
    assert "--method spectral" in gasrad("run", case=FURNACE).out


def test_every_model_keeps_its_row(gasrad):
    case = changed(FURNACE, "beam_length", "model: all\nbeam_length")
    outcome = gasrad("run", case=case)
    assert re.search(r"^band +\d", outcome.out, re.MULTILINE) and "summary" not in outcome.out
    assert re.search(r"^snb +not run", outcome.out, re.MULTILINE)


def test_details_that_nobody_would_see_are_refused(gasrad):
    for flags in ("--quiet", "--csv -"):
        outcome = gasrad(f"run --details {flags}", case=FURNACE)
        assert (outcome.code, outcome.out) == (2, "") and "--details is for" in outcome.err


def test_zones_say_that_a_method_does_not_move_their_answer(gasrad, shared_solutions):
    case = quick_text(CASES / "walking-beam-furnace.yaml")
    assert "always spectral" in gasrad("run --method gray", case=case).out
