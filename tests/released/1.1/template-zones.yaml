# A long fired furnace in three dimensions. Run it with `gasrad zones`; add `--plot map.png` for a flux map.
# It needs Cantera: pip install cantera
name: My long furnace
fuel: natural-gas
firing: {rate: 6 MW, excess_air: 10 %}
geometry: {shape: box, length: 16 m, width: 4 m, height: 2 m}
method: spectral                       # for the one-zone figures that stand beside the result
zones:                                 # the gas flows from the front to the back
  count: 4                             # or lengths: [...]
  firing: [60 %, 40 %, 0, 0]           # or flame_length: 6 m
surfaces:
  load:
    faces: floor
    emissivity: 0.8
    temperature: [900 °C, 750 °C, 550 °C, 300 °C]   # or one for all
  refractory:
    faces: [roof, front, back, left, right]
    emissivity: 0.6
    loss: {u_value: 1 W/m2K, ambient: 25 °C}
