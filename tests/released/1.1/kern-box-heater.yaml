# An oil-fired box heater after Kern, Process Heat Transfer (1950), example 19.1.
# The book finds 1700 °F and 37.05e6 Btu/h (1200 K, 10.86 MW).
name: Kern's box heater
gas: {emissivity: 0.496}   # the book's, from Hottel's charts; remove this line to have the band model's
fuel:
  # The book gives no analysis; this one gives its air rate, and its CO2 and H2O within 3 %.
  ultimate: {C: 85 %, H: 12.6 %, O: 1.4 %, N: 1 %}
  lower_heating_value: 17130 Btu/lb
firing:
  rate: 66.67 MMBtu/h
  excess_air: 25 %
  air_temperature: 400 °F
  atomizing_steam: 0.3 lb/lb
  casing_loss: 2 %
geometry: {shape: box, length: 38.5 ft, width: 20.46 ft, height: 14.92 ft}
method: spectral
surfaces:
  # Sixty tubes at 8.5 in make a plane 42.5 ft wide: the roof, one side, and 7.12 ft of the other.
  tubes:
    faces: [roof, left]
    <<: &tube_row
      tubes: {diameter: 5 in, pitch: 8.5 in}
      emissivity: 0.9
      temperature: 800 °F
      convection: 2 Btu/(h ft2 °F)   # the book's allowance, on the tubes' own area
  bridge tubes:
    patch: {face: right, height: 7.12 ft, from_floor: 0 ft}
    <<: *tube_row
  refractory:
    faces: [floor, front, back, right]
    emissivity: 0.6
    insulated: true
