# The same furnace and firing rate as its fuel goes from natural gas (as methane) to hydrogen.
name: From natural gas to hydrogen
firing:
  rate: 3 MW
  excess_air: 10 %
geometry: {shape: cylinder, diameter: 3 m, height: 8 m}
method: spectral
surfaces:
  coil:
    faces: side
    tubes: {diameter: 114 mm, pitch: 228 mm}
    emissivity: 0.85
    temperature: 450 °C
    convection: 12 W/m2K
  ends:
    faces: [floor, roof]
    emissivity: 0.6
    loss: {u_value: 0.8 W/m2K, ambient: 20 °C}
sweep:
  # Mole fractions of the fuel; the two keys move together.
  - fuel.composition.H2:  [0 %, 20 %, 50 %, 80 %, 100 %]
    fuel.composition.CH4: [100 %, 80 %, 50 %, 20 %, 0 %]
