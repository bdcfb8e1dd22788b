# What does a high-emissivity coating save? The rate is solved for one duty, as the refractory's
# emissivity for short waves goes from a bare brick's to a coating's. The bands are round figures.
# With --method gray the saving all but vanishes: in a grey gas, an insulated wall's emissivity is of no account.
name: Coated refractory
fuel: natural-gas
firing: {dry_O2: 2 %, air_temperature: 450 °C}
geometry: {shape: box, length: 8 m, width: 10 m, height: 2 m}
method: spectral
surfaces:
  slabs: {faces: floor, emissivity: 0.8, temperature: 950 °C}
  refractory:
    faces: [roof, front, back, left, right]
    emissivity_bands: [{below: 4 um}, {emissivity: 0.9}]   # the sweep gives the first
    lining:
      layers: [{thickness: 230 mm, material: l1400}, {thickness: 100 mm, conductivity: 0.12 W/mK}]
      ambient: 30 °C
solve: {vary: firing.rate, until: {duty_W: 5 MW}}
sweep:
  - surfaces.refractory.emissivity_bands.1.emissivity: [0.3, 0.5, 0.7, 0.9]
