format: 1
title: The tsunami of 11 March 2011, from a fault model to the buoys off Japan
parameters:
  fault: { file: true, help: "a table of subfaults. Without it, a hump of water above the trench" }
  bathymetry: { file: true, help: "heights or depths on longitudes and latitudes. Without it, the sea is 5500 m deep" }
  variable: { help: "the variable of that file, if it has several" }
  land: { default: earth, file: true, help: "polygons of the land. Without it, the Earth's" }
  region: { default: "135,160,25,46", help: "W,E,S,N or LON,LAT,RADIUS" }
  source: { default: "143,38,300km", help: "LON,LAT,RADIUS of the finest part of the mesh" }
  spacing: { default: 60km, help: the length of edges far from the source }
  source-spacing: { default: 30km, help: their length near it }
  order: { default: 2, help: the order of the elements }
  until: { default: 2h, help: when to end }
  gauges: { file: true, help: "a list of longitudes and latitudes, with names. Without it, DART 21418 and 21413" }
steps:
  sea:
    grid: ocean
    unless: bathymetry
    with: &region
      land: $land
      within: $region
      spacing: $spacing
      refine: ["${source},${source-spacing}"]
      keep: largest
      order: $order
  floor:
    grid: ocean
    when: bathymetry
    with: { <<: *region, bathymetry: $bathymetry, field: $variable, min-depth: 20 }
  buoys: { points: "148.694,38.711 152.1167,30.5153", unless: gauges }

  flat:
    solve: $sea
    with: &wave
      case: tsunami
      set: { fault: $fault, depth: 5500m, arrival: 0.05m }
      until: $until
      every: 30min
      gauges: ${either(gauges, buoys)}
      gauge-every: 15s
  real:
    solve: $floor
    with: { <<: *wave, depth: depth }

  series:
    sample: ${either(real, flat)}
    with: { gauges: true }
  highest: { peak: "${either(real, flat)}", with: { field: max_surface } }
  height:
    plot: ${either(real, flat)}
    with: { field: max_surface, range: "0,4", output: height.png }
  arrival:
    plot: ${either(real, flat)}
    with: { field: arrival_time, output: arrival.png }
expect:
  - { what: The run is completed, value: "either(real.completed, flat.completed)", equals: 1 }
  - { what: "Highest water, m", value: highest.max.value }
