# Nie's fit beside the model that it was fitted to: gasrad emissivity nie.yaml --band-data DIR
name: The fit against the narrow-band model
gas: {pressure: 1 bar}
model: [snb, wsgg-nie]
sweep:
  - gas.composition.H2O: [1/9, 1/2]   # H2O to CO2 as 0.125 and 1
    gas.composition.CO2: [8/9, 1/2]
  - beam_length: [0.1 m, 1 m, 10 m, 60 m]
  - gas.temperature: {from: 400 K, to: 2600 K, step: 100 K}
