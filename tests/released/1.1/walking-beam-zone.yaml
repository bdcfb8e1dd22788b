# The top heating zone of a walking-beam furnace, from its drawing, fuel and oxygen reading.
# docs/guide-furnace.md walks through it.
name: Walking-beam heating zone
fuel: natural-gas
firing:
  rate: 9 MW                # on the lower heating value
  dry_O2: 2 %               # the analyser's reading
  air_temperature: 450 °C   # after the recuperator
geometry: {shape: box, length: 8 m, width: 10 m, height: 2 m}
method: spectral
surfaces:
  slabs:
    patch: {face: floor, length: 7.2 m, width: 9 m}   # centred on the hearth
    emissivity: 0.8
    temperature: 950 °C
    convection: 15 W/m2K
  hearth:                   # what the slabs leave of the floor
    faces: floor
    emissivity: 0.6
    insulated: true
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
  door:                     # an inspection door, standing open
    patch: {face: left, length: 0.6 m, height: 0.5 m, from_floor: 0.3 m}
    opening: true
    wall_thickness: 350 mm
    temperature: 30 °C
