"""Each flag of `gasrad run` moves a result, is refused, or is said to be unused."""

import csv
import io

import pytest

from gasrad_cli.cases.reading.flags import FLAG_KEYS
from tests.support import ROOT

LEAN = "fuel: methane\nfiring: {excess_air: 10 %}\n"
GREY = "gas: {temperature: 1200 K, emissivity: 0.3}\n"
WALL = "surfaces: {lining: {temperature: 900 K, emissivity: 0.8}}\n"
KINDS = {
    "lean fuel": LEAN,
    "rich fuel": "fuel: methane\nfiring: {air_ratio: 0.8}\n",
    "chamber": (ROOT / "gasrad_cli" / "templates" / "chamber.yaml").read_text(encoding="utf-8"),
    "gas": "gas: {temperature: 1200 K, composition: {CO2: 0.1}}\nbeam_length: 2 m\n",
    "grey gas": GREY,
    "grey gas and wall": GREY + WALL,
    "slab": (
        "gas: {temperature: 1200 K, composition: {CO2: 0.1}}\nmodel: wsgg-smith\n"
        "slab:\n  layers: [{thickness: 1 m}]\n"
        "  walls: [{temperature: 800 K, emissivity: 1}, {temperature: 600 K, emissivity: 1}]\n"
    ),
}
FLAGS = {
    "--temperature": "1333K",
    "--pressure": "1.05bar",
    "--co2": "13%",
    "--soot": "0.3ppm",
    "--length": "0.77m",
    "--wall-temperature": "777K",
    "--wall-emissivity": "0.33",
    "--model": "wsgg-dorigon",
    "--method": "gray",
}
# These columns only repeat the input.
ECHOES = {
    "model",
    "method",
    "gas_temperature_K",
    "pressure_Pa",
    "x_CO2",
    "soot_fv",
    "beam_length_m",
}


def results(outcome):
    rows = csv.DictReader(io.StringIO(outcome.out))
    return [{name: row[name] for name in row if name not in ECHOES} for row in rows]


@pytest.mark.parametrize("kind", KINDS)
def test_no_flag_is_ignored_in_silence(gasrad, kind):
    plain = gasrad("run --csv -", case=KINDS[kind])
    assert plain.code == 0 and "not used" not in plain.err, plain.err
    for flag, value in FLAGS.items():
        flagged = gasrad("run --csv -", flag, value, case=KINDS[kind])
        if flagged.code != 2:
            is_ignored = results(flagged) == results(plain)
            assert ("not used here" in flagged.err) == is_ignored, (flag, flagged.err)
            assert not is_ignored or f"note: {FLAG_KEYS[flag][0]}" in flagged.err


def test_the_note_on_a_fuels_temperature_says_what_would_use_it(gasrad):
    told = " ".join(gasrad("run --temperature 1000C", case=LEAN).out.split())
    assert "gas.temperature is not used here" in told and "firing.stack_temperature" in told
    assert "not used" not in gasrad("run --temperature 1000C --length 2m", case=LEAN).out


def test_a_models_option_is_unused_with_the_model(gasrad):
    outcome = gasrad("run -q --model wide-band --band-shape black", case=LEAN)
    assert "model, band_shape are not used here" in outcome.err


def test_a_slab_has_no_use_for_a_beam_length_or_another_wall(gasrad):
    outcome = gasrad("run -q --length 1m --wall-temperature 700K", case=KINDS["slab"])
    assert "beam_length is not used" in outcome.err and "surfaces is not used" in outcome.err
