# A gas alone. Run it with `gasrad emissivity`; add `--plot chart.png` for a chart like Hottel's.
name: Flue gas of natural gas
gas:
  pressure: 1 atm
  composition: {CO2: 9 %, H2O: 18 %}   # wet mole fractions; the rest is N2
sweep:                                 # the axes multiply
  - beam_length: [0.05 m, 0.15 m, 0.5 m, 1.5 m, 5 m, 15 m]
  - gas.temperature: {from: 500 K, to: 2300 K, step: 100 K}
