# Chawanow's figure 1, at the flame's temperature: gasrad absorption chawanow.yaml
name: Means against air ratio
fuel: natural-gas
beam_length: 0.27 m
sweep:
  - firing.air_ratio: [1.04, 1.08, 1.12, 1.16, 1.20]
    gas.temperature: [2199 K, 2164 K, 2125 K, 2085 K, 2045 K]   # as `gasrad flue` gives it, in equilibrium
