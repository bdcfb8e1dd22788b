# Kostowski's figure 1, for a gas of our own choosing: gasrad wall kostowski.yaml
name: Absorptivity against the wall's temperature
gas: {temperature: 1100 °C, pressure: 1 bar, composition: {CO2: 10 %, H2O: 10 %}}
beam_length: 1.75 m
model: [band, kostowski]
surfaces:
  wall: {emissivity: 0.8}
sweep:
  - surfaces.wall.temperature: {from: 800 °C, to: 1400 °C, step: 25 K}
