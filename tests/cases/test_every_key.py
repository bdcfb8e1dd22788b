"""No key is ignored: each one stands in some case, where a change moves a result or is refused."""

import contextlib
import json
import re

import numpy as np
import pytest
import yaml

from gasrad_cli.cases.reading.json_schema import json_schema_text
from gasrad_cli.errors import GasradError
from gasrad_cli.runs.dispatch import calculate, is_slow
from gasrad_cli.tabulation.variants import Context
from tests.cases.test_examples import commands_of, results
from tests.examples import EXAMPLES, case_of, leaves, quick_tree, text_of, with_changed
from tests.support import CASES

GREY = "gas: {temperature: 1400 K, absorption_coefficient: 0.2}\nmethod: gray\n"
FLUE = "gas: {temperature: 1100 K, composition: {CO2: 0.1, H2O: 0.1}}\n"
STEEL = "{name: carbon-steel, density: 7000, specific_heat: 600, conductivity: 30}"
HEATED = "geometry: {shape: box, length: 4, width: 2, height: 2}\n" + (
    "surfaces: {floor: {emissivity: 0.8}, rest: {faces: [roof, front, back, left, right], "
    "emissivity: 0.5, temperature: 1300}}\n"
)
METAL = "thickness: 0.005, conductivity: {300 K: 50, 900 K: 30}"
OIL = (
    "specific_heat: {300 K: 2000, 900 K: 3000}, viscosity: {300 K: 0.003, 900 K: 0.0003}, "
    "conductivity: {300 K: 0.15, 900 K: 0.1}"
)
STEAM = "{fluid: water, pressure: 5 bar, flow: 5, vapour: 0.2, film: 5000}"
BANK = (
    "diameter: 0.04, length: 1, per_row: 5, rows: 2, transverse_pitch: 0.09, "
    "longitudinal_pitch: 0.08, arrangement: inline"
)
FINS = "height: 0.01, thickness: 0.001, pitch: 0.005"
# What the examples leave out.
MORE = {
    "controlled": """
geometry: {shape: duct, length: 4, width: 1, height: 1}
zones: {count: 2, tile: 1}
surfaces:
  stock: {faces: floor, emissivity: 0.8, temperature: 900 K}
  tubes: {faces: [roof, left, right], emissivity: 0.85, power: 140 kW, efficiency: 0.6}
probes: {TC: {at: [1, 0.3, 0.7], emissivity: 0.8, convection: 10}}
control: [TC, none]
sweep: {setpoint: [960 K, 1500 K]}
""",
    "laboratory": """
fuel:
  composition: {CH4: 0.878, C4H6: 0.01, C6+: 0.01, C6H14: 0.01, C7+: 0.01, C7H16: 0.01,
    C7H8: 0.01, C8H18: 0.01, COS: 0.002, cisC4H8: 0.01, iC4H10: 0.01, iC4H8: 0.01, iC5H12: 0.01,
    neoC5H12: 0.005, transC4H8: 0.005}
  temperature: 350 K
firing: {wet_O2: 2 %, humidity: {relative: 60 %, temperature: 300 K}, stack_temperature: 450 K}
""",
    "solid": """
fuel:
  ultimate: {C: 0.8, H: 0.06, O: 0.13, Cl: 0.01}
  basis: dry-ash-free
  ash: 10 %
  moisture: 8 %
  lower_heating_value: 31 MJ/kg
firing: {air_ratio: 1.2, dissociation: true}
gas:
  temperature: 2200 K
  particles: [{density: 2000, absorption_efficiency: 0.5, loading: 2 g/m3, diameter: 20 um}]
beam_length: 2 m
""",
    "bank": FLUE
    + """
geometry:
  {shape: tube-bank, diameter: 0.05, arrangement: inline,
  transverse_pitch: 0.12, longitudinal_pitch: 0.1}
surfaces: {tubes: {emissivity: 0.8, temperature: 600, convection: {velocity: 8}}}
""",
    "probes": GREY
    + HEATED.replace("0.8}", "0.8, temperature: 700}")
    + """
probes:
  TC: {sees: [rest], emissivity: 0.8, convection: 50}
  IR: {pyrometer: {surface: rest, path: 1, wavelength: 1 um, emissivity: 0.7}}
""",
    "melting": GREY
    + HEATED
    + """
load:
  surface: floor
  material:
    {density: 2000, specific_heat: 900, conductivity: 90, changes: [{at: 320, to: 340, heat: 9000}]}
  shape: plate
  thickness: 0.01
  heated: top
  temperature: 300
  until: {changed: 0.5}
""",
    "survey": GREY
    + """
beam_length: 1
surfaces: {wall: {area: 9, emissivity: 0.8, lining: {casing_temperature: 380, ambient: 300}}}
""",
    "walls": GREY
    + """
geometry: {shape: box, length: 4, width: 3, height: 2}
surfaces:
  floor:
    emissivity: 0.8
    temperature: 700
    tubes: {diameter: 0.1, pitch: 0.25, rows: 1, formula: hottel}
  roof:
    emissivity: 0.6
    convection: {velocity: 5, diameter: 2}
    lining: {layers: [{thickness: 0.2, conductivity: 1}], ambient: 300,
      casing_emissivity: 0.8, wind: 3}
  left: {emissivity: 0.5, heat_flux: 2000, role: loss}
  right: {opening: true, temperature: 300, wall_thickness: 0.3, aperture: {diameter: 0.4}}
  ends:
    {faces: [front, back], opening: true, temperature: 300, wall_thickness: 0.3,
    aperture: {width: 0.4, height: 0.3}}
""",
    "shell": GREY
    + """
beam_length: 1
surfaces:
  shell:
    area: 10
    emissivity: 0.6
    lining: {layers: [{thickness: 0.2, conductivity: 1}], ambient: 300, outside: 12, diameter: 1}
solve:
  {vary: gas.temperature, until: {wall_temperature_K: 1000}, surface: shell, between: [500, 1600]}
""",
    "round": GREY
    + HEATED
    + f"load: {{surface: floor, material: {STEEL}, shape: round, diameter: 0.05, temperature: 300, "
    "duration: 200 s, interval: 50 s}",
    **{
        goal: GREY
        + HEATED
        + "load: {surface: floor, material: copper, shape: plate, thickness: 0.02, heated: top, "
        f"temperature: 300, until: {{{goal}: 600}}}}"
        for goal in ("mean", "surface")
    },
    "even": GREY
    + HEATED
    + "load: {surface: floor, material: copper, shape: plate, thickness: 0.02, heated: top, "
    "temperature: 1000, until: {spread: 2 K}}",
    "moving": "gas: {absorption_coefficient: 0.2}\nzones: {temperatures: [1400, 1200], tile: 2}\n"
    + HEATED
    + "load: {surface: floor, material: copper, shape: plate, thickness: 0.02, heated: top, "
    "temperature: 300, throughput: 20 t/h, direction: with-gas}",
    "tables": """
gas: {temperature: {0 s: 900, 300 s: 1400}, emissivity: 0.3}
method: gray
geometry: {shape: parallel-plates, gap: 1}
surfaces:
  floor: {emissivity: 0.8}
  roof:
    emissivity: 0.6
    lining:
      ambient: 300
      layers:
        - {thickness: 0.05, conductivity: 1, density: 900, specific_heat: {7 C: 800, 1500 K: 990}}
load:
  surface: floor
  material: {density: 7000, specific_heat: {7 C: 400, 1500 K: 700},
    conductivity: {7 C: 50, 1500 K: 9}}
  shape: plate
  thickness: 0.02
  heated: top
  temperature: 300
  until: {core: 400}
""",
    "layers": """
slab:
  layers: [{thickness: 1, temperature: 1400, composition: {CO2: 0.1}}]
  walls: [{temperature: 500, emissivity: 0.8}, {temperature: 700, emissivity: 0.6}]
""",
    "coils": GREY
    + f"""
geometry: {{shape: box, length: 4, width: 3, height: 2}}
surfaces:
  floor:
    emissivity: 0.8
    tubes: {{diameter: 0.1, pitch: 0.2, count: 12, length: 3, {METAL}, passes: 10}}
    coolant: {{flow: 9, inlet: 400, {OIL}}}
  rest: {{faces: [roof, front, back, left, right], emissivity: 0.8, coolant: {STEAM}}}
""",
    "coil in zones": "gas: {absorption_coefficient: 0.2}\n"
    + """
zones: {temperatures: [1400, 1200], tile: 2}
geometry: {shape: duct, diameter: 1, length: 4}
surfaces:
  side:
    emissivity: 0.8
    coolant: {flow: 2, inlet: 400, specific_heat: 2000, u_value: 500, direction: with-gas}
""",
    "sections": f"""
gas: {{absorption_coefficient: 0.5, inlet: {{temperature: 900, flow: 1}}}}
recovery:
  first:
    bank:
      {{{BANK}, {METAL}, fins: {{{FINS}, conductivity: {{300 K: 50, 900 K: 30}}}}}}
    coolant: {{flow: 3, inlet: 400, {OIL}, direction: with-gas}}
    fouling: 0.001
    convection_factor: 0.9
  second:
    bank: {{{BANK}, fins: {{{FINS}, material: copper}}}}
    coolant: {{flow: 1, inlet: 400, enthalpy: {{300 K: 1e5, 900 K: 2e6}}, u_value: 500}}
  third:
    firetubes: {{diameter: 0.05, length: 2, count: 40, {METAL}}}
    coolant: {STEAM}
""",
    "recuperator": """
fuel: methane
firing: {rate: 1 MW, excess_air: 10 %}
gas: {absorption_coefficient: 0.2}
geometry: {shape: sphere, diameter: 2}
surfaces: {side: {emissivity: 0.8, temperature: 900}}
recovery: {air: {air_heater: {ua: 300}}}
""",
    "bodies": GREY.replace("gray", "spectral")
    + """
geometry: {shape: box, length: 4, width: 3, height: 2}
zones: {tile: 4}
surfaces:
  block:
    block: {length: 0.5, width: 0.5, height: 0.5, from_front: 0.2, from_left: 0.2, from_floor: 0.2}
    emissivity: 0.8
    temperature: 600
  rod:
    rod: {diameter: 0.2, axis: width, length: 1, from_front: 2, from_left: 1, from_floor: 0.5}
    emissivity: 0.8
    temperature: 600
  sheet:
    panel: {length: 1, width: 1, from_front: 2, from_left: 1, from_floor: 1.5}
    emissivity: 0.8
    temperature: 600
  screen: {panel: {width: 1, height: 1, from_front: 3.5}, emissivity: 0.8, temperature: 600}
  walls: {faces: all, emissivity: 0.6, temperature: 1000}
""",
    "ring of tubes": """
fuel: methane
firing: {rate: 1 MW, excess_air: 10 %}
gas: {absorption_coefficient: 0.2}
geometry: {shape: cylinder, diameter: 2, height: 4}
zones: {count: 2, tile: 4, return_flow: 1}
surfaces:
  tubes:
    rod: {diameter: 0.2, axis: height}
    repeat: {count: 10, circle: 1.6}
    emissivity: 0.8
    temperature: 600
  core:
    rod: {diameter: 0.1, axis: height}
    repeat: [{count: 2, circle: 0.5}]
    emissivity: 0.8
    temperature: 600
  walls: {faces: all, emissivity: 0.6, temperature: 1000}
""",
    **{
        f"burner on the {start}": f"""
fuel: methane
firing: {{rate: 1 MW, excess_air: 10 %}}
gas: {{absorption_coefficient: 0.2}}
geometry: {{shape: box, length: 3, width: 2, height: 3}}
zones:
  start: {start}
  count: 2
  tile: 4
  flame_length: 2
  burners: {{velocity: 30, at: [{{{offset}: 1, from_left: 0.7}}]}}
surfaces: {{walls: {{faces: all, emissivity: 0.6, temperature: 1000}}}}
"""
        for start, offset in (("front", "from_floor"), ("roof", "from_front"))
    },
    "shield": GREY
    + """
beam_length: 1
surfaces:
  inner: {area: 1, emissivity: 0.3, heat_flux: 1000}
  outer: {area: 1, emissivity: 0.5, other_side_of: inner}
  sink: {area: 1, emissivity: 0.8, temperature: 700}
view_factors: {inner: {inner: 1, outer: 0}, outer: {outer: 0}}
""",
    "at a speed": "gas: {temperature: 1400 K, absorption_coefficient: 0.2}\n"
    + HEATED
    + "zones: {tile: 2}\nload: {surface: floor, material: copper, shape: plate, thickness: 0.02, "
    "heated: top, temperature: 300, speed: 2 cm/s}",
    "uncertain": GREY
    + "beam_length: 1\nsurfaces: {sink: {area: 1, emissivity: 0.8, temperature: 700}}\n"
    "uncertainty: {gas.temperature: 30 K, beam_length: [0.5, 2]}",
}
OTHER_WORDS = {
    "model": "schack",
    "overlap": "product",
    "method": "gray",
    "fuel": "propane",
    "shape": "sphere",
    "oxidizer": "30 %",
    "direction": "against-gas",
    "role": "load",
    "formula": "exact",
    "start": "steady",
    "arrangement": "staggered",
    "kind": "char",
}
# A tile's size and the ends of a search must not move a result much, if at all.
SETTINGS = {("zones", "tile"), ("solve", "between", 0), ("solve", "between", 1)}
# Only `gasrad calibrate` and the sheet use these; see tests/calibration.
NEED_A_LOG = ("calibrate", "calibrated")
TREES = {path.stem: (quick_tree(path), path) for path in EXAMPLES}
TREES |= {name: (yaml.safe_load(text), CASES / "more.yaml") for name, text in MORE.items()}


def same_table(old, new):
    """But for the columns that only echo a swept key."""

    def same(name):
        if old[name].dtype == object or old[name].shape != new[name].shape:
            return old[name].tolist() == new[name].tolist()
        return np.allclose(old[name], new[name], rtol=1e-9, atol=0, equal_nan=True)

    return old.keys() == new.keys() and all(same(name) for name in old if "." not in name)


def other_value(key, value):
    if isinstance(value, bool):
        return not value
    if number := re.fullmatch(r"([\d.]+)(.*)", str(value)):
        return f"{float(number[1]) * 0.9 or 0.5:.6g}{number[2]}"
    owner = next(name for name in reversed(key) if isinstance(name, str))
    word = OTHER_WORDS.get(owner.rpartition(".")[2])
    return word if word not in (None, value) else "other"


def gives_the_same(before, text, path):
    """The quick commands go first, and the first that differs is the last to run."""
    case = case_of(text, path)
    commands = commands_of(case, text)
    if commands != list(before):
        return False
    context = Context().with_memo()
    return all(
        same_table(before[command], calculate(command, case, context).table)
        for command in sorted(commands, key=lambda command: is_slow(command, case))
    )


@pytest.mark.parametrize("name", TREES)
def test_changing_any_key_moves_the_result_or_is_refused(coarse_methods, name):
    tree, path = TREES[name]
    text = text_of(tree)
    before = dict(zip(commands_of(case_of(text, path), text), results(text, path), strict=True))
    for key in [key for key in leaves(tree) if key not in SETTINGS and key[0] not in NEED_A_LOG]:
        text = with_changed(tree, key, lambda old, key=key: other_value(key, old))
        with contextlib.suppress(GasradError):
            assert not gives_the_same(before, text, path), key


def keys_in(schema, at=()):
    inner = list(schema.get("properties", {}).items())
    inner += [("*", schema.get(word)) for word in ("additionalProperties", "items")]
    found = set().union(*(keys_in(own, at) for own in schema.get("anyOf", schema.get("oneOf", []))))
    return found.union(
        *({(*at, name)} | keys_in(own, (*at, name)) for name, own in inner if isinstance(own, dict))
    )


def test_every_key_of_this_release_is_in_one_of_those_cases():
    released = json.loads((CASES.parent / "tests" / "released" / "keys.json").read_text())
    used = {key for tree, _ in TREES.values() for key in leaves(tree)}
    unused = {
        ".".join(key)
        for key in keys_in(json.loads(json_schema_text()))
        if key[0] not in NEED_A_LOG
        and not any(
            len(own) >= len(key) and all(a in ("*", b) for a, b in zip(key, own, strict=False))
            for own in used
        )
    }
    assert set(released) <= {".".join(key) for key in keys_in(json.loads(json_schema_text()))}
    # tests/zones/test_cfd_exports.py has those that say how a file is read.
    unused -= {"slab.decimal", "zones.cells.*", "zones.origin.*"}
    unused -= {f"zones.{name}" for name in ("decimal", "cells", "origin", "fractions", "pressures")}
    assert unused - set(released) == {"slab.sheet", "zones.sheet"}


@pytest.mark.parametrize(
    ("name", "key", "value"),
    [
        ("hot-core-slab", ("slab", "sheet"), "Sheet2"),
        ("flame-box", ("zones", "sheet"), "Sheet2"),
        ("shell", ("solve", "between"), [500, 600]),
    ],
)
def test_the_rest_are_refused_where_they_cannot_be_met(name, key, value):
    tree, path = TREES[name]
    with pytest.raises(GasradError, match=r"sheet|600"):
        results(with_changed(tree, key[:1], lambda old: old | {key[1]: value}), path)
