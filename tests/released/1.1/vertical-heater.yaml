# A vertical cylindrical heater, fired from its floor: gasrad zones cases/vertical-heater.yaml
# It gives the peak flux on the tubes' fired side, and how high up that is.
name: Vertical cylindrical heater
fuel: natural-gas
firing: {rate: 10.5 MW, excess_air: 15 %, casing_loss: 1.5 %}
geometry: {shape: cylinder, diameter: 4.6 m, height: 10.5 m}
method: spectral
zones:
  count: 7
  flame_length: 4.5 m
surfaces:
  coil:
    faces: side
    tubes: {diameter: 168 mm, pitch: 336 mm}
    emissivity: 0.9
    coolant: {temperature: 280 °C, u_value: 900 W/m2K}   # hot oil
    convection: 11 W/m2K
  ends: {faces: [floor, roof], emissivity: 0.6, insulated: true}
