# A gas-fired forge heats 300 mm square billets from cold, until they are hot and even:
#   gasrad heating cases/batch-forge.yaml --plot curve.png
# docs/guide-heating.md walks through it.
name: Batch forge
fuel: natural-gas
firing: {rate: 1.8 MW, excess_air: 10 %, air_temperature: 300 °C}   # the burners' most
setpoint: {0 h: 900 °C, 3 h: 1280 °C}                               # of the gas
geometry: {shape: box, length: 4 m, width: 3 m, height: 1.8 m}
method: spectral
load:
  surface: billets
  material: carbon-steel
  shape: bar
  thickness: 300 mm
  width: 300 mm
  heated: top-and-sides     # they lie apart on the hearth
  temperature: 20 °C
  until: {core: 1200 °C, spread: 30 K}
surfaces:
  billets: {faces: floor, emissivity: 0.8, convection: 20 W/m2K}
  refractory:
    faces: [roof, front, back, left, right]
    emissivity: 0.6
    convection: 20 W/m2K
    lining:
      layers:               # insulating firebrick, then board; round figures
        - thickness: 230 mm
          conductivity: {20 °C: 0.22 W/mK, 1300 °C: 0.37 W/mK}
          density: 800 kg/m3
          specific_heat: 1000 J/kgK
        - {thickness: 75 mm, conductivity: 0.1 W/mK}
      ambient: 25 °C
      start: cold
  door:
    patch: {face: front, width: 1.2 m, height: 0.8 m, from_floor: 0.1 m}
    opening: true
    wall_thickness: 305 mm
    open: 5 %
    temperature: 25 °C
