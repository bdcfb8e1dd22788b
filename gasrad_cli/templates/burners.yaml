# A heater with burners in its floor. Run it with `gasrad run`; add `--plot section.png` to see a flame.
# It needs Cantera and numba: pip install cantera numba
name: My upright heater
fuel: natural-gas
firing: {rate: 4 MW, excess_air: 15 %}
geometry: {shape: cylinder, diameter: 3 m, height: 9 m}
zones:
  burners:
    count: 1                           # for several, add the diameter of their circle
    velocity: 20 m/s                   # of fuel and air together, as they leave
  flame_length: 5 m                    # it is not predicted: ask the burner's maker
surfaces:
  coil:
    faces: side
    tubes: {diameter: 114 mm, pitch: 228 mm}
    emissivity: 0.9
    coolant: {temperature: 280 °C, u_value: 900 W/m2K}
  ends: {faces: [floor, roof], emissivity: 0.6, insulated: true}
