# A small cooled combustion chamber. Run it with `gasrad chamber`.
name: My chamber
chamber:
  fuel: natural-gas                    # or light-oil, heavy-oil
  diameter: 0.3 m
  excess_air: 10 %
  # One point measured on a similar chamber fixes the constant A. Put in your own.
  measured: {K_T: 0.45, diameter: 0.25 m, excess_air: 15 %}
