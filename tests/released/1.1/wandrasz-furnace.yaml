# The chamber furnace of Wandrasz and Łuckoś (1982), table 3, computed as the paper computed it.
# For the best estimate instead: gasrad balance cases/wandrasz-furnace.yaml --model band --method spectral
name: Wandrasz–Łuckoś furnace
gas:
  temperature: 1273 K
  pressure: 1 bar
  composition: {CO2: 0.10, H2O: 0.10}
beam_length: 1.75 m
model: leckner-wandrasz   # with the paper's slips: its steam emissivity is 30 % low
overlap: wandrasz         # eq. 13, the paper's variant 3
surfaces:
  load:  {area: 4 m2, emissivity: 0.97, below_gas: 250 K}
  walls: {area: 12 m2, emissivity: 0.63, below_gas: 200 K}
view_factors:
  load:  {load: 0, walls: 1}
  walls: {load: 0.333, walls: 0.667}
