# Table 4 of Wandrasz and Łuckoś (1982): gasrad overlap cases/wandrasz-table-4.yaml
# The paper takes eq. 13 to walls colder than its own range, so expect that warning.
name: Wandrasz–Łuckoś table 4
gas:
  pressure: 1 bar
beam_length: 1.75 m
model: leckner-wandrasz
overlap: [product-wall, wandrasz, wandrasz-direct]   # the paper's variants 2, 3 and 4
surfaces:
  load:  {area: 4 m2, emissivity: 0.97, below_gas: 250 K}
  walls: {area: 12 m2, emissivity: 0.63, below_gas: 200 K}
view_factors:
  load:  {load: 0, walls: 1}
  walls: {load: 0.333, walls: 0.667}
sweep:
  # The table's nine rows; the two keys move together.
  - gas.composition.CO2: [0.10, 0.10, 0.10, 0.16, 0.16, 0.16, 0.20, 0.20, 0.20]
    gas.composition.H2O: [0.06, 0.08, 0.10, 0.08, 0.10, 0.14, 0.10, 0.14, 0.20]
  # Each entry is a mean over these.
  - gas.temperature: {from: 873 K, to: 1673 K, step: 100 K}
