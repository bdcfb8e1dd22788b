# A flame along the axis of a cold black box, as a CFD code would export it:
#   gasrad zones cases/flame-box.yaml --plot flame.png
# The field is Liu's (1999) benchmark on only 9 × 9 × 16 cells. Within r = 1 m of the axis,
# T = 800 K + (T_c − 800 K)(1 − 3r² + 2r³); T_c runs from 400 K through 1800 K at 0.375 m to 800 K.
# This grid is coarse, to keep the file small, and reads up to 6 % from the reference; 17 × 17 × 32 cells are within 3 %.
name: Flame box
gas:
  composition: {CO2: 10 %, H2O: 20 %}
geometry: {shape: box, length: 2 m, width: 2 m, height: 4 m}
surfaces:
  sides: {faces: [front, back, left, right], emissivity: 1, temperature: 300 K}
  ends:  {faces: [floor, roof], emissivity: 1, temperature: 300 K}
zones:
  along: height
  field: flame-box-field.csv
  tile: 0.25 m   # the cells' own size, for speed; by default they would be cut finer
