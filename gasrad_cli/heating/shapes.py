"""The nodes of a plate, a round, a bar and a lining. They crowd toward the heated face."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gasrad_cli.arrays import Array, floats
from gasrad_cli.heating.body import Body, Part, Skin, Solid, chain
from gasrad_cli.walls.lining import Lining

_NODES, _BAR_NODES, _LAYER_NODES = 41, 14, 17
# How much longer the innermost gap is than the outermost.
_GRADING, _LINING_GRADING = 3, 30


class Section(NamedTuple):
    """A piece's `shape` is plate, round or bar, and it is `heated` on its top, its
    top-and-sides, or all round. Sizes are in m.
    """

    shape: str
    heated: str
    thickness: float
    width: float


class Load(NamedTuple):
    """`mass` is kg for each m² of heated face.

    `probes` has the nodes of its surface, core and corner.
    """

    body: Body
    mass: float
    probes: dict[str, int]

    def readings(self, temperature: Array) -> dict[str, Array]:
        """From the nodes' temperatures, along a last axis."""
        volume = self.body.parts[0].volume
        return {
            **{name: temperature[..., node] for name, node in self.probes.items()},
            "mean": temperature @ volume / volume.sum(),
            "spread": np.ptp(temperature, axis=-1),
        }


def _depths(whole: float, nodes: int, grading: float = _GRADING) -> Array:
    depths = np.append(0, np.cumsum(np.geomspace(1, grading, nodes - 1)))
    return floats(whole * depths / depths[-1])


def _bounds(depths: Array) -> Array:
    """Of each node's volume."""
    return np.concatenate([depths[:1], (depths[1:] + depths[:-1]) / 2, depths[-1:]])


def _line(whole: float, nodes: int) -> tuple[Array, Array, Array]:
    """Volumes, links and exposure, from a heated face to a plane that no heat crosses."""
    depths = _depths(whole, nodes)
    return np.diff(_bounds(depths)), chain(1 / np.diff(depths)), floats(depths == 0)


def make_load(section: Section, density: float, solid: Solid, skin: Skin) -> Load:
    """Only the part between the planes of symmetry is taken."""
    depth = section.thickness / (2 if section.heated == "all" else 1)
    volume, links, exposed = _line(depth, _NODES)
    probes = {"surface": 0, "core": -1} | ({"corner": 0} if section.shape == "bar" else {})
    if section.shape == "round":
        radii = 1 - _bounds(depths := _depths(depth, _NODES)) / depth
        volume, links = -np.diff(radii**2) * depth / 2, chain(radii[1:-1] / np.diff(depths))
    elif section.shape == "bar" and section.heated != "top":
        (down, down_links, top), (across, across_links, side) = (
            _line(own, _BAR_NODES) for own in (depth, section.width / 2)
        )
        face = depth + section.width / 2
        volume, exposed = (
            np.kron(down, across) / face,
            (np.kron(top, across) + np.kron(down, side)) / face,
        )
        links = (np.kron(down_links, np.diag(across)) + np.kron(np.diag(down), across_links)) / face
        probes["surface"] = _BAR_NODES - 1
    return Load(
        Body([Part(solid, volume, links)], exposed, skin), density * float(volume.sum()), probes
    )


def make_lining(lining: Lining, skin: Skin) -> Body:
    """`lining` has one state. Each layer shares its last node with the next."""
    parts, count = [], len(lining.layers) * (_LAYER_NODES - 1) + 1
    for number, layer in enumerate(lining.layers.values()):
        # Heat enters the first layer as a steep front.
        depths = _depths(layer.thickness.item(), _LAYER_NODES, 1 if number else _LINING_GRADING)
        depths = (lining.depths[number].item() + depths)[None]
        bounds = _bounds(depths[0])[None]
        volume = np.diff(bounds) * lining.area_at((bounds[:, 1:] + bounds[:, :-1]) / 2)
        conductance = 1 / lining.flat_thickness(depths[:, :-1], depths[:, 1:])
        around = (before := number * (_LAYER_NODES - 1), count - before - _LAYER_NODES)
        density = 0.0 if layer.density is None else layer.density.item()
        solid = Solid(density, layer.conductivity, layer.specific_heat)
        parts.append(Part(solid, np.pad(volume[0], around), chain(np.pad(conductance[0], around))))
    return Body(
        parts,
        floats(np.arange(count) == 0),
        skin,
        lambda casing: lining.lost(casing - lining.ambient)[0],
    )


def lining_faces(temperature: Array) -> Array:
    """The hot face's, each joint's and the casing's, from the nodes' along a last axis."""
    return temperature[..., :: _LAYER_NODES - 1]
