"""The example cases and templates, and the quick versions of them that tests run many times.

A new kind of slow example needs a function in `QUICKENERS`, and nothing else.
"""

import json
import shutil
from functools import cache

import pytest
import yaml

from gasrad_cli.cases.reader import case_from_document
from gasrad_cli.formats.yaml_document import parse_document
from tests.support import CASES, ROOT

EXAMPLES = sorted([*CASES.glob("*.yaml"), *(ROOT / "gasrad_cli" / "templates").glob("*.yaml")])
each_example = pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
# Tests of the examples as they ship go to one process, which then solves each only once.
at_full_size = pytest.mark.xdist_group("examples")
# That process is the first to need numba's loops. Another would compile them at the same time.
needs_compiling = at_full_size
_DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)


def _few_grey_gases(tree):
    is_grey = {"emissivity", "absorption_coefficient"} & set(tree.get("gas", {}))
    if not is_grey:
        tree.setdefault("model", "wsgg-smith")


def _coarse_zones(tree):
    tree["zones"]["tile"] = "4 m"
    if "burners" in tree["zones"]:
        tree["zones"]["count"] = 5
    for surface in tree["surfaces"].values():
        repeat = surface.get("repeat", [])
        for row in repeat if isinstance(repeat, list) else [repeat]:
            row["count"] = 2
    _few_grey_gases(tree)


def _coarse_kiln(tree):
    zones = tree.setdefault("zones", {})
    zones |= {"count": 4, "tile": "40 m"}
    if "flame_length" in zones:
        zones["flame_length"] = "30 m"
    tree["load"]["material"]["specific_heat"] = 1000
    wall = tree["surfaces"]["wall"]
    wall["loss"] = {"u_value": 4, "ambient": wall.pop("lining")["ambient"]}
    _few_grey_gases(tree)


def _short_heating(tree):
    load = tree["load"]
    if load.get("shape") == "bar":
        load |= {"thickness": "60 mm", "width": "60 mm"}
    if load.get("shape") == "bed":
        _coarse_kiln(tree)
    if "until" in load:
        load["until"] = {"core": "50 °C"}


def _unchanged(tree):
    pass


# Each section that makes a case slow, with what makes it quick. The quick case must keep the
# section's keys, and each of them must still move a result.
QUICKENERS = {
    "zones": _coarse_zones,
    "load": _short_heating,
    "recovery": _few_grey_gases,
    "slab": _few_grey_gases,
    "solve": _unchanged,
}


def copy_of(tree):
    """Unlike a deep copy, it parts what a YAML anchor has joined."""
    return json.loads(json.dumps(tree))


@cache
def _tree_of(path):
    return yaml.safe_load(path.read_text(encoding="utf-8"))


def is_slow(path):
    return not QUICKENERS.keys().isdisjoint(_tree_of(path))


def quick_tree(path, **more_sections):
    """The example, made so coarse or so short that it can be run many times."""
    tree = copy_of(_tree_of(path) | more_sections)
    for section, quicken in QUICKENERS.items():
        if section in tree:
            quicken(tree)
    return tree


def quick_text(path):
    """An example that is quick already keeps its own text."""
    if quick_tree(path) == _tree_of(path):
        return path.read_text(encoding="utf-8")
    return text_of(quick_tree(path))


def copy_cases(folder):
    return shutil.copytree(CASES, folder, ignore=shutil.ignore_patterns("results"))


def copy_quick_cases(folder):
    """A copy of `cases/`, with the quick version of each example."""
    copy_cases(folder)
    for path in CASES.glob("*.yaml"):
        (folder / path.name).write_text(quick_text(path), encoding="utf-8")
    return folder


def text_of(tree):
    return yaml.dump(tree, Dumper=_DUMPER, sort_keys=False, default_flow_style=None)


def case_of(text, path):
    return case_from_document(parse_document(text, str(path)), str(path), {})


def leaves(tree, key=()):
    if not isinstance(tree, dict | list):
        return [key]
    return [
        leaf
        for name in (tree if isinstance(tree, dict) else range(len(tree)))
        for leaf in leaves(tree[name], (*key, name))
    ]


def with_changed(tree, key, change):
    tree = parent = copy_of(tree)
    for name in key[:-1]:
        parent = parent[name]
    parent[key[-1]] = change(parent[key[-1]])
    return text_of(tree)
