# A glass melter on preheated air and on oxygen, at about the same duty.
name: Glass furnace, air and oxygen
fuel: natural-gas
geometry: {shape: box, length: 12 m, width: 7 m, height: 2.2 m}
method: spectral
surfaces:
  melt:
    faces: floor
    emissivity: 0.85
    temperature: 1450 °C
  crown:
    faces: [roof, front, back, left, right]
    emissivity: 0.45
    loss: {u_value: 1.5 W/m2K, ambient: 40 °C}
sweep:
  # One axis, so the keys move together: first regenerative air firing, then cold oxygen.
  - firing.oxidizer: [air, oxygen]
    firing.air_temperature: [1200 °C, 25 °C]
    firing.excess_air: [10 %, 3 %]
    firing.rate: [8 MW, 7.4 MW]
