# A gas-fired reheating furnace at measured temperatures, with areas and view factors from its drawing.
name: Reheating furnace
gas:
  temperature: 1350 °C
  pressure: 1 atm
  composition: {CO2: 8.7 %, H2O: 17.1 %, O2: 2.1 %}   # natural gas with about 12 % excess air
beam_length: 2.4 m                                    # 3.6 V/A of a chamber 10 m × 5 m × 2.2 m
method: spectral
surfaces:
  stock:      {area: 50 m2, emissivity: 0.8, temperature: 1000 °C}
  refractory: {area: 116 m2, emissivity: 0.6, temperature: 1160 °C}
view_factors:
  stock: {stock: 0}   # the stock is flat; reciprocity and summation fix the rest
