format: 1
title: The tide in the North Sea, on a regional mesh with open boundaries
parameters:
  region: { default: "-5,10,50,61", help: "W,E,S,N or LON,LAT,RADIUS" }
  land: { default: earth, file: true, help: "polygons of the land. Without it, the Earth's" }
  bathymetry: { file: true, help: "heights or depths on longitudes and latitudes. Without it, the sea is 60 m deep" }
  variable: { help: "the variable of that file, if it has several" }
  min-depth: { default: 10, help: the least depth in metres }
  spacing: { default: 50km, help: the length of edges in the open sea }
  coast-spacing: { default: 30km, help: their length along the coasts }
  constituents: { file: true, help: "a table of the tide on the open boundaries. Without it, 1 m of M2 in one phase" }
  until: { default: 48h, help: when to end }
  gauges: { file: true, help: "a list of longitudes and latitudes, with names. Without it, four along the coasts" }
steps:
  sea:
    grid: ocean
    unless: bathymetry
    with: &region
      land: $land
      within: $region
      spacing: $spacing
      coast-spacing: ${coast-spacing}
      keep: largest
      order: 1
  floor:
    grid: ocean
    when: bathymetry
    with: { <<: *region, bathymetry: $bathymetry, field: $variable, min-depth: "${min-depth}" }
  # Off Aberdeen, the Humber, Texel and Heligoland.
  coasts: { points: "-1.7,57.1 0.6,53.6 4.3,53.1 7.8,54.2", unless: gauges }

  tide:
    solve: ${either(floor, sea)}
    with:
      case: tide
      set: { constituents: $constituents, depth: 60m }
      until: $until
      every: 3h
      gauges: ${either(gauges, coasts)}
  series:
    sample: $tide
    with: { gauges: true }
  highest: { peak: $tide, with: { field: max_surface } }
  surface:
    plot: $tide
    with: { field: surface, output: surface.png }
  high-water:
    plot: $tide
    with: { field: max_surface, output: high-water.png }
expect:
  - { what: The run is completed, value: tide.completed, equals: 1 }
  - { what: "Highest water, m", value: highest.max.value }
