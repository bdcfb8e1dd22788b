"""The terminal and the plots lead with what was asked."""

import re
from pathlib import Path

import numpy as np
import pytest

from benchmarks import figures
from tests.support import CASES, FURNACE, changed

FIRED = (CASES / "walking-beam-zone.yaml").read_text(encoding="utf-8")
SWEPT = FIRED + "sweep: [{firing.rate: {from: 5 MW, to: 12 MW, points: 15}}]\n"


def picture(gasrad, line, case):
    outcome = gasrad(f"{line} --plot out.svg", case=case)
    assert outcome.code == 0, outcome.err
    return Path("out.svg").read_text(encoding="utf-8")


def test_a_fired_sweep_is_one_table_unless_all_rows_are_asked_for(gasrad):
    short, whole = (gasrad(f"balance {flag}", case=SWEPT).out for flag in ("", "--all-rows"))
    assert len(re.findall("^─", short, re.MULTILINE)) == 1 and short.count("\n") < 30
    assert re.search(r"rate +gas +duty +efficiency\n", short) and "hearth" in whole


def test_one_point_leads_with_its_duty(gasrad):
    lines = gasrad("balance", case=FIRED).out.splitlines()
    assert any("duty" in line for line in lines[:7])


def test_a_sweep_draws_the_columns_chosen(gasrad, refusal):
    usual = picture(gasrad, "balance", SWEPT)
    assert "duty (MW)" in usual and re.search(r"gas.* \(°C\)", usual)
    chosen = picture(gasrad, "balance --plot-column efficiency", SWEPT)
    assert "efficiency (%)" in chosen and "duty" not in chosen
    assert "efficiency" in refusal("balance --plot x.png --plot-column eficiency", case=SWEPT)
    assert "--plot" in refusal("balance --plot-column efficiency", case=SWEPT)


def test_losses_differ_in_colour_from_the_load(gasrad):
    def colours(case):
        return re.findall(
            r'clip-path="[^"]*" style="fill: (#\w+)', picture(gasrad, "balance", case)
        )

    before, after = (
        colours(FIRED),
        colours(changed(FIRED, "opening: true", "opening: true\n    role: load")),
    )
    ((loss, load),) = [pair for pair in zip(before, after, strict=True) if len(set(pair)) == 2]
    assert before.count(load) == 1 and before.count(loss) >= 3


def test_a_glyph_that_no_font_has_earns_a_note(gasrad):
    outcome = gasrad("balance --plot out.png", case=FURNACE + "name: a \U00013460")
    assert outcome.code == 0 and re.fullmatch(r"note: .*font.*\n", outcome.err)


def test_the_papers_studies_show_what_their_texts_report(tmp_path):
    wall = figures.where(figures.study("wall", "kostowski"), model="band")
    colder = wall["gas_temperature_K"] - wall["wall_temperature_K"]
    assert (
        np.sign((wall["absorptivity"] - wall["emissivity"]).round(9)) == np.sign(colder.round(6))
    ).all()
    # Wandrasz and Łuckoś's table 4, last row, is the mean at every 100 K.
    means = [lower[::2].mean() for _, _, lower in figures.deviations("walls")]
    assert means == pytest.approx([8.17, 25.05, 11.17], abs=0.02)
    local = figures.study("absorption", "kuznetsov")
    assert 1.8 < max(local["local_thick_limit_per_m"] / local["local_per_m"]) < 2
    assert local["planck_absorptivity"] == pytest.approx(
        1 - np.exp(-3.313 * local["beam_length_m"]), rel=0.01
    )
    figures.draw(tmp_path)
    assert len(list(tmp_path.glob("*.png"))) >= 4
