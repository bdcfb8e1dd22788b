# Kuznetsov and Trulev's figure 2: gasrad absorption kuznetsov.yaml
name: Coefficients against path
gas: {temperature: 1000 K, pressure: 1 bar, composition: {CO2: 10 %, H2O: 20 %}}
sweep:
  - beam_length: {from: 0.01 m, to: 3 m, points: 40, spacing: log}
