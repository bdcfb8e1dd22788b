# Layers of gas between two walls. Run it with `gasrad slab`; `--method all` tries each shortcut too.
name: My slab
gas:
  pressure: 1 atm
  composition: {CO2: 9 %, H2O: 17 %}   # for each layer that has none of its own
slab:
  layers:                              # from the first wall to the second; or profile: FILE.csv
    - {thickness: 0.3 m, temperature: 900 K}
    - {thickness: 1.5 m, temperature: 1700 K, soot: 0.05 ppm}
    - {thickness: 0.3 m, temperature: 900 K}
  divisions: 4                         # rows for each layer
  walls:
    - {temperature: 600 K, emissivity: 0.8}
    - {temperature: 600 K, emissivity: 0.8}
