"""Non-grey surfaces, and particles beside the gas."""

import math

import numpy as np
import pytest
from scipy.integrate import quad

from tests.support import CASES, SIGMA, changed, column

BRICK = (
    "emissivity_bands: [{below: 1.5 um, emissivity: 0.1}, {below: 10 um, emissivity: 0.5}, "
    "{emissivity: 0.8}]"
)
COATING = "emissivity_bands: [{below: 3 µm, emissivity: 0.9}, {emissivity: 0.3}]"
PLATES = f"""\
gas: {{temperature: 1500, composition: {{CO2: 0.09, H2O: 0.18}}}}
geometry: {{shape: parallel-plates, gap: 1}}
method: spectral
surfaces:
  floor: {{temperature: 900, {BRICK}}}
  roof: {{temperature: 1300, {COATING}}}
"""
BOX = changed(
    changed(PLATES, "parallel-plates, gap: 1", "box, length: 30, width: 30, height: 1"),
    "roof: {",
    "roof: {faces: [roof, left, right, front, back], ",
)
BOX += "zones: {tile: 3}\n"
# Each band's ends in µm, and the two emissivities in it.
BANDS = [(0.1, 1.5, 0.1, 0.9), (1.5, 3, 0.5, 0.9), (3, 10, 0.5, 0.3), (10, 2000, 0.8, 0.3)]
GAS = "CO2: 0.09, H2O: 0.18"


def black(temperature, shortest, longest):
    """Planck's law, integrated."""
    return quad(
        lambda um: 3.741772e8 / um**5 / math.expm1(14387.77 / (um * temperature)),
        shortest,
        longest,
        limit=200,
    )[0]


def test_incroperas_firebrick(rows):
    (row,) = rows(
        "balance",
        case=(
            "gas: {emissivity: 1, temperature: 2000}\nmethod: spectral\nsurfaces: {brick: "
            f"{{area: 1, temperature: 500, {BRICK}}}}}"
        ),
    )
    assert row["wall_emissivity"] == pytest.approx(0.610, abs=0.001)
    assert row["absorbed_flux_W_m2"] / row["irradiation_W_m2"] == pytest.approx(0.395, abs=0.001)


@pytest.mark.parametrize(("model", "gas"), [("band", ""), ("wsgg-smith", ""), ("wide-band", "")])
def test_non_grey_plates_meet_their_closed_form(rows, model, gas):
    expected = sum(
        (black(1300, *ends) - black(900, *ends)) / (1 / one + 1 / other - 1)
        for *ends, one, other in BANDS
    )
    found = rows(f"balance --model {model}", case=changed(PLATES, GAS, gas))
    assert column(found, "heat_flux_W_m2") == pytest.approx([expected, -expected], rel=1e-5)


def band_by_band(rows):
    """The floor's flux: each ray followed to and fro, with its band's own loss over the whole
    path.
    """
    passes = 60
    spectra = rows(
        "bands",
        case=(
            f"gas: {{temperature: 1500, composition: {{{GAS}}}}}\nsweep: [{{beam_length: {{from: "
            f"1.8, to: {1.8 * passes}, points: {passes}}}}}]"
        ),
    )
    clear = np.reshape(column(spectra, "transmissivity"), (passes, -1)).T
    flux = 0
    for interval, through in zip(spectra, clear, strict=False):
        for shortest, longest, floor, roof in BANDS:
            ends = (
                max(shortest, interval["shortest_wavelength_um"]),
                min(longest, interval["longest_wavelength_um"] or 2000),
            )
            if ends[0] < ends[1]:
                own, other = (black(wall, *ends) - black(1500, *ends) for wall in (900, 1300))
                echoes = ((1 - floor) * (1 - roof)) ** np.arange(passes // 2)
                arriving = echoes @ (
                    through[::2] * roof * other + through[1::2] * floor * own * (1 - roof)
                )
                flux += floor * (arriving - own)
    return flux


def test_a_non_grey_enclosure_of_real_gas_meets_a_band_by_band_sum(rows):
    assert rows("balance", case=PLATES)[0]["heat_flux_W_m2"] == pytest.approx(
        band_by_band(rows), rel=0.01
    )


@pytest.mark.parametrize("gas", [GAS, ""])
def test_a_wide_box_in_zones_is_like_those_plates(rows, gas):
    plates = rows("balance", case=changed(PLATES, GAS, gas))[0]["heat_flux_W_m2"]
    tiles = rows("zones --rows tiles", case=changed(BOX, GAS, gas))
    middle = min(
        (tile for tile in tiles if tile["surface"] == "floor"),
        key=lambda tile: abs(tile["x_m"] - 15) + abs(tile["y_m"] - 15),
    )
    assert middle["heat_flux_W_m2"] == pytest.approx(plates, rel=0.02)


@pytest.mark.parametrize("command", ["balance --method all", "zones", "wall"])
def test_equal_bands_are_grey_and_equal_temperatures_give_no_flux(rows, command):
    name = "heat_flux_spectral_W_m2" if command == "wall" else "heat_flux_W_m2"
    level = changed(changed(BOX, BRICK, "emissivity: 0.5"), "emissivity: 0.3", "emissivity: 0.9")
    grey = column(
        rows(command, case=changed(level, changed(COATING, "0.3", "0.9"), "emissivity: 0.9")), name
    )
    assert column(rows(command, case=level), name) == grey
    assert column(
        rows(command, case=changed(level, "emissivity: 0.9}]", "emissivity: 0.9001}]")), name
    ) == pytest.approx(grey, abs=0.002 * max(grey))
    even = changed(changed(BOX, "temperature: 900", "temperature: 1500"), "1300", "1500")
    assert max(map(abs, column(rows(command, case=even), name))) < 1e-6


def test_other_methods_take_the_total_emissivity_and_say_so(rows, gasrad):
    floor, roof = (
        sum(black(t, *band[:2]) * band[place] for band in BANDS) / (SIGMA * t**4)
        for t, place in ((900, 2), (1300, 3))
    )
    grey = changed(changed(PLATES, BRICK, f"emissivity: {floor}"), COATING, f"emissivity: {roof}")
    found, expected = (
        column(rows("balance --method gray", case=own), "heat_flux_W_m2") for own in (PLATES, grey)
    )
    assert found == pytest.approx(expected, abs=1e-5 * max(expected))
    assert "its total emissivity" in gasrad("balance --method wandrasz -q", case=PLATES).err


def test_a_coating_saves_fuel_in_a_real_gas_and_none_in_a_grey_one(rows):
    case = (CASES / "coated-roof.yaml").read_text(encoding="utf-8")
    bare, *_, coated = column(rows("balance", case=case), "firing.rate")
    assert 0.9 < coated / bare < 0.995
    rates = column(rows("balance --method gray", case=case), "firing.rate")
    assert rates[-1] == pytest.approx(rates[0], rel=0.002)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("10 um", "1 um", "the bands are out of order"),
        ("1.5 um", "1.5", "did you mean 1.5 um?"),
        ("{emissivity: 0.8}", "{below: 20 um, emissivity: 0.8}", "add a band for the rest"),
        ("below: 10 um, ", "", "every band but the last"),
        ("900,", "900, emissivity: 0.5,", "cannot be given with"),
    ],
)
def test_bands_that_are_unclear_are_refused(refusal, old, new, cause):
    assert cause in refusal("balance", case=changed(PLATES, old, new))


ASH = "particles: [{kind: ash, loading: 5 g/m3, diameter: 16 um}]"
KAPPA = 1.5 * 0.2 * 0.005 / (2200 * 16e-6)


@pytest.mark.parametrize("model", ["band", "wide-band", "wsgg-smith", "leckner"])
def test_particles_overlap_the_gas_as_a_grey_one(rows, gasrad, model):
    case = changed(PLATES, "1500,", f"1500, {ASH},")
    dusty, clean = (rows(f"emissivity --model {model}", case=own)[0] for own in (case, PLATES))
    for name in ("emissivity", "absorptivity"):
        assert 1 - dusty[name] == pytest.approx((1 - clean[name]) * math.exp(-KAPPA * 1.8))
    assert "a factor of four to five" in gasrad("emissivity -q", case=case).err


SLAB = (
    f"gas: {{temperature: 1500, composition: {{{GAS}}}}}\nslab: {{layers: [{{thickness: 2}}], "
    "walls: [{temperature: 500, emissivity: 0.5}, {temperature: 900, emissivity: 1}]}"
)


@pytest.mark.parametrize(
    ("command", "case"),
    [("balance", PLATES), ("zones", BOX), ("slab", SLAB), ("slab --method gray", SLAB)],
)
def test_particles_alone_are_a_grey_gas(rows, command, case):
    dusty, grey = (
        column(rows(command, case=changed(case, f"composition: {{{GAS}}}", gas)), "heat_flux_W_m2")
        for gas in (ASH, f"absorption_coefficient: {KAPPA}")
    )
    assert dusty == pytest.approx(grey, rel=0.002)


def test_a_fuels_ash_flies_in_its_flue_gas(rows):
    clean = "fuel: coal\nfiring: {excess_air: 20 %}\nbeam_length: 5\ngas: {temperature: 1500}"
    assert "give gas.particles" in rows("emissivity", case=clean)[0]["warnings"]
    volume = rows("flue", case=clean)[0]["flue_gas_m3_kg"]
    particles = (
        "[{kind: ash, fly_ash: 80 %, diameter: 16 um}, {density: 850, absorption_efficiency: "
        "0.85, loading: 1 g/Nm3, diameter: 50 um}]"
    )
    (row,) = rows("emissivity", case=changed(clean, "1500", f"1500, particles: {particles}"))
    normal = 1.5 * 0.2 * 0.8 * 0.12 * 0.92 / volume / (2200 * 16e-6) + 1.5 * 0.85 * 1e-3 / (
        850 * 50e-6
    )
    assert row["particle_absorption_per_m"] == pytest.approx(normal * 273.15 / 1500)
    assert "does not radiate" not in (row["warnings"] or "")
