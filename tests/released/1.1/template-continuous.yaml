# A load that moves through a furnace. Run it with `gasrad heating`, and `gasrad zones` for the flux map.
# It needs Cantera: pip install cantera
name: My continuous furnace
fuel: natural-gas
firing: {rate: 12 MW, excess_air: 10 %}          # the burners' most, in all
geometry: {shape: box, length: 16 m, width: 4 m, height: 2 m}
zones: {count: 4}                                # the gas flows from the front to the back
setpoint: [1280 °C, 1280 °C, 1150 °C, "off"]     # of each zone's gas
load:
  surface: stock
  material: carbon-steel
  shape: plate
  thickness: 100 mm
  heated: top
  temperature: 20 °C
  throughput: 20 t/h                             # it enters at the back, unless `direction: with-gas`
surfaces:
  stock: {faces: floor, emissivity: 0.8}
  refractory:
    faces: [roof, front, back, left, right]
    emissivity: 0.6
    loss: {u_value: 1 W/m2K, ambient: 25 °C}
