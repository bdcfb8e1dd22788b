# The furnace of a pulverised-coal boiler, with fly ash and char. All figures are round ones.
# Ash's radiation is uncertain by a factor of several, so sweep its diameter before you trust the exit.
name: Pulverised-coal furnace
fuel:
  ultimate: {C: 72 %, H: 4.8 %, O: 8.7 %, N: 1.5 %, S: 1 %, ash: 12 %}
  basis: dry
  moisture: 9 %
  higher_heating_value: 29.7 MJ/kg
firing: {fuel_flow: 110 t/h, excess_air: 20 %, air_temperature: 280 °C}
gas:
  particles:
    - {kind: ash, fly_ash: 85 %, diameter: 16 um}
    - {kind: char, loading: 2 g/Nm3, diameter: 50 um}
geometry: {shape: box, length: 14 m, width: 14 m, height: 40 m}
method: spectral
zones: {along: height, firing: [40 %, 60 %, 0, 0, 0], tile: 4 m}
surfaces:
  waterwalls:
    faces: all
    tubes: {diameter: 60 mm, pitch: 60 mm}
    emissivity: 0.7
    coolant: {temperature: 350 °C, u_value: 150 W/m2K}   # through the ash deposit, on the tubes' whole area
