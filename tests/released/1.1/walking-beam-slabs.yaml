# The walking-beam furnace with 250 mm slabs, whose temperatures are now the result:
#   gasrad heating cases/walking-beam-slabs.yaml --plot curve.png
#   gasrad zones cases/walking-beam-slabs.yaml --plot map.png
# The slabs are heated from both sides. This is the top half, with half of the fuel and half of the steel.
name: Walking-beam furnace with slabs
fuel: natural-gas
firing: {rate: 30 MW, dry_O2: 2 %, air_temperature: 450 °C}
geometry: {shape: box, length: 30 m, width: 10 m, height: 2 m}
zones:
  lengths: [6 m, 5 m, 5 m, 5 m, 4.5 m, 4.5 m]   # from the discharge end
  firing: [12 %, 26 %, 34 %, 28 %, 0, 0]
load:
  surface: slabs
  material: carbon-steel
  shape: plate
  thickness: 250 mm
  heated: all
  temperature: 20 °C
  throughput: 95 t/h
surfaces:
  slabs: {patch: {face: floor, width: 9 m}, emissivity: 0.8, convection: 15 W/m2K}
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
