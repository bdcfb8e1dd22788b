# Wandrasz and Łuckoś's furnace, with and without each correction: gasrad balance wandrasz.yaml
name: Deviations against gas temperature
gas: {pressure: 1 bar, composition: {CO2: 0.20, H2O: 0.20}}
beam_length: 1.75 m
model: leckner-wandrasz
overlap: [none, product-wall, wandrasz, wandrasz-direct]   # the paper's variants 1 to 4
surfaces:
  load:  {area: 4 m2, emissivity: 0.97, below_gas: 250 K}
  walls: {area: 12 m2, emissivity: 0.63, below_gas: 200 K}
view_factors:
  load:  {load: 0, walls: 1}
  walls: {load: 0.333, walls: 0.667}
sweep:
  - gas.temperature: {from: 873 K, to: 1673 K, step: 50 K}
