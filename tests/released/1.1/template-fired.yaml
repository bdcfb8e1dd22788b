# A fired furnace: the gas's temperature is solved. Run it with `gasrad balance` or `gasrad flue`.
# It needs Cantera: pip install cantera
name: My fired furnace
fuel: natural-gas                      # or {composition: {CH4: 95 %, N2: 5 %}}
firing:
  rate: 2 MW                           # on the lower heating value
  dry_O2: 3 %                          # or excess_air: 15 %
  air_temperature: 300 °C
geometry: {shape: box, length: 6 m, width: 3 m, height: 2 m}
method: spectral
surfaces:
  load:
    faces: floor
    emissivity: 0.8
    temperature: 800 °C
    convection: 15 W/m2K
  refractory:
    faces: [roof, front, back, left, right]
    emissivity: 0.6
    loss: {u_value: 1 W/m2K, ambient: 25 °C}
    convection: 15 W/m2K
