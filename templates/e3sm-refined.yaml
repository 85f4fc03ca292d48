format: 1
title: A regionally refined grid for E3SM or CAM-SE, with its Exodus and SCRIP files
parameters:
  n: { default: 16, help: "elements along each edge of a panel, away from the region" }
  centre: { default: "300,-18", help: "LON,LAT of the region, under which the middle of a panel is put" }
  radius: { default: 2500km, help: its radius }
  spacing: { default: 156km, help: "the side of its elements: that of the others, 10008km / n, halved 1 to 4 times" }
  pg: { default: 2, help: the cells of the physics grid along each side of an element }
  topography: { file: true, help: "heights on longitudes and latitudes, in NetCDF. Without it, the mountain of case 5" }
  variable: { help: "the variable of that file, if it has several" }
  smoothing: { default: 6, help: waves of the terrain that are this many cells long are halved }
  land: { default: earth, file: true, help: "GeoJSON or TopoJSON polygons. Without it, the Earth's" }
  parts: { default: [4, 16], help: the numbers of MPI ranks }
  until: { default: 3h, help: the length of the test run }
steps:
  elements:
    grid: cubed-sphere
    with: { n: $n, rotate: $centre, refine: ["$centre,$radius,$spacing"] }
  exodus:
    convert: $elements
    with: { to: exodus, output: exodus.g }
  dynamics:
    convert: $elements
    with: { order: 3 }
  dynamics-scrip:
    convert: $dynamics
    with: { to: scrip, output: np4-scrip.nc }
  physics:
    convert: $elements
    with: { pg: $pg }
  physics-scrip:
    convert: $physics
    with: { to: scrip, output: pg-scrip.nc }

  # A run's field hs is the orography of its case.
  mountain:
    solve: T85
    unless: topography
    with: { case: williamson5, until: 60 }
  ideal:
    remap: $mountain
    with: &terrain
      field: hs
      onto: $physics
      as: terrain
      clip-source: "0,"
      variance: true
      smooth-cells: $smoothing
  real:
    remap: $topography
    when: topography
    with: { <<: *terrain, field: $variable }
  fraction:
    remap: $land
    with: { fraction: true, onto: "${either(real, ideal)}" }
  static:
    remap: $land
    with: { fraction: true, method: majority, onto: $fraction }

  partitions:
    partition: $elements
    sweep: { count: $parts }
    with: { parts: $count, graph: graph.info }
  # A steady flow, so that any change is the error of the grid.
  run:
    solve: $dynamics
    with: { case: williamson2, scheme: se, until: $until }
  picture:
    plot: $elements
    with: { view: orthographic, centre: $centre, output: elements.png }

  report: { info: $exodus }
  dynamics-report: { info: "${dynamics-scrip}" }
  physics-report: { info: "${physics-scrip}" }
expect:
  - { what: Elements, value: report.faces }
  - { what: Greatest distortion, value: report.quality.distortion.max, at-most: 4 }
  - { what: Dynamics columns beyond 9 to an element, value: dynamics-report.faces - 9 * report.faces, equals: 2 }
  - { what: Physics columns to an element beyond pg², value: physics-report.faces / report.faces - pg^2, equals: 0 }
  - what: Faults
    value: report.faults.count + dynamics-report.faults.count + physics-report.faults.count
    equals: 0
  - { what: Largest part over the mean, value: partitions.imbalance }
  - { what: Error of the steady flow, value: run.errors.h.l2 }
  - { what: Drift of mass, value: abs(run.drift.mass), at-most: 1e-12 }
