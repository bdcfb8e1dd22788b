# A furnace at known temperatures. Run it with `gasrad balance`, `gasrad emissivity` or `gasrad wall`.
# A bare number is SI; a unit may follow it, as 1000 °C, 14.7 psia or 6 ft.
name: My furnace
gas:
  temperature: 1200 °C
  pressure: 1 atm                      # absolute
  composition: {CO2: 9 %, H2O: 17 %}   # wet mole fractions; the rest is N2
  # soot: 0.1 ppm
geometry: {shape: box, length: 6 m, width: 3 m, height: 2 m}   # gives areas, view factors and beam length
method: spectral                       # follows reflected radiation band by band
surfaces:
  load:
    faces: floor
    emissivity: 0.8
    temperature: 800 °C
  refractory:
    faces: [roof, front, back, left, right]
    emissivity: 0.6
    insulated: true                    # or temperature, below_gas, heat_flux, or loss: {u_value, ambient}
# sweep:
#   - gas.temperature: {from: 1000 °C, to: 1400 °C, step: 100 K}
