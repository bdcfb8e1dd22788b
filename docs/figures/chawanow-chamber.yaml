# Chawanow's own fits: gasrad chamber chawanow-chamber.yaml
name: The paper's means against air ratio
chamber: {fuel: natural-gas, diameter: 0.3 m}
sweep:
  - chamber.air_ratio: {from: 1.04, to: 1.20, step: 0.04}
