# A hot core behind cool layers, between water walls: gasrad slab cases/hot-core-slab.yaml --method all
# docs/guide-slab.md reads the result.
name: Hot core between cool layers
gas:
  pressure: 1 atm
slab:
  profile: hot-core-profile.csv   # points, joined by straight lines
  walls:
    - {temperature: 600 K, emissivity: 0.8}
    - {temperature: 700 K, emissivity: 0.6}
