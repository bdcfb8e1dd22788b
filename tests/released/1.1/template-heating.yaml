# A load in a batch furnace. Run it with `gasrad heating`; add `--plot curve.png` for its heating curve.
# It needs Cantera: pip install cantera
name: My batch furnace
fuel: natural-gas
firing: {rate: 2 MW, excess_air: 10 %}   # the burners' most
setpoint: 1250 °C                        # of the gas; or a table, as {0 min: 600 °C, 2 h: 1250 °C}
geometry: {shape: box, length: 4 m, width: 2.5 m, height: 1.5 m}
method: spectral
load:
  surface: stock                         # its area is the load's heated area
  material: carbon-steel                 # see `gasrad materials`
  shape: plate                           # or round, with diameter; or bar, with width too
  thickness: 100 mm
  heated: top                            # or all
  temperature: 20 °C
  until: {core: 1150 °C}                 # or duration: 3 h
surfaces:
  stock: {faces: floor, emissivity: 0.8}
  refractory:
    faces: [roof, front, back, left, right]
    emissivity: 0.6
    loss: {u_value: 1 W/m2K, ambient: 25 °C}   # or a lining, which may store heat
