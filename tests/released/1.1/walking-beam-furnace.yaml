# The top half of a whole walking-beam furnace, at measured slab temperatures:
#   gasrad zones cases/walking-beam-furnace.yaml --plot map.png
# The gas flows from the discharge end, at the front, against the slabs. docs/guide-zones.md reads the result.
name: Walking-beam furnace
fuel: natural-gas
firing: {rate: 30 MW, dry_O2: 2 %, air_temperature: 450 °C}
geometry: {shape: box, length: 30 m, width: 10 m, height: 2 m}
method: spectral
zones:
  lengths: [6 m, 5 m, 5 m, 5 m, 4.5 m, 4.5 m]   # soaking, three heating zones, and two with no burners
  firing: [12 %, 26 %, 34 %, 28 %, 0, 0]
surfaces:
  slabs:
    patch: {face: floor, width: 9 m}
    emissivity: 0.8
    temperature: [1230 °C, 1170 °C, 1040 °C, 850 °C, 560 °C, 260 °C]   # one for each zone
    convection: 15 W/m2K
  hearth: {faces: floor, emissivity: 0.6, insulated: true}
  roof:
    faces: roof
    emissivity: 0.5
    loss: {u_value: 0.9 W/m2K, ambient: 30 °C}
    convection: 15 W/m2K
  walls:
    faces: [front, back, left, right]
    emissivity: 0.6
    loss: {u_value: 0.7 W/m2K, ambient: 30 °C}
    convection: 15 W/m2K
