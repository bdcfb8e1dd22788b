# A round flue over a range of gas temperatures: gasrad wall cases/flue-duct.yaml
# It gives α_r, grey beside non-grey, and the straight line ε = a + b·t.
name: Flue duct
gas:
  composition: {CO2: 9 %, H2O: 17 %}
geometry: {shape: duct, diameter: 1.2 m}   # heat rates are for 1 m of it
method: spectral
surfaces:
  lining: {emissivity: 0.8, below_gas: 150 K, convection: 20 W/m2K}
sweep:
  - gas.temperature: {from: 500 °C, to: 1100 °C, step: 100 K}
