# Blocks that shade each other. See them with `gasrad check --plot drawing.png`, then use `gasrad run`.
# It needs numba: pip install numba
name: My furnace with blocks
gas:
  temperature: 1200 °C                 # or a fuel and its firing
  composition: {CO2: 9 %, H2O: 18 %}
geometry: {shape: box, length: 3 m, width: 2 m, height: 1.2 m}
zones: {tile: 0.2 m}                   # the finer, the better the map and the slower
surfaces:
  blocks:
    block: {length: 0.3 m, width: 1.4 m, height: 0.3 m}   # or a rod, or a panel
    repeat: {count: 4, pitch: 0.6 m, along: length}       # centred on the floor
    emissivity: 0.8
    temperature: 700 °C                # or a `load`, which heats
  walls: {faces: all, emissivity: 0.6, loss: {u_value: 1 W/m2K, ambient: 25 °C}}
