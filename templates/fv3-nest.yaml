format: 1
title: A stretched FV3 cube with a nest, as a mosaic and its tiles
parameters:
  n: { default: 48, help: cells along each edge of a tile }
  stretch: { default: 1.5, help: how many times finer the cube is at the centre }
  centre: { default: "262.5,35.5", help: "LON,LAT of tile 6 and of the nest" }
  radius: { default: 1200km, help: the nest covers a disc of this radius }
  ratio: { default: 3, help: how many times finer the nest is than the cube }
  topography: { file: true, help: "heights on longitudes and latitudes, in NetCDF. Without it, the mountain of case 5" }
  variable: { help: "the variable of that file, if it has several" }
  smoothing: { default: 4, help: waves of the terrain that are this many cells long are halved }
  land: { default: earth, file: true, help: "GeoJSON or TopoJSON polygons. Without it, the Earth's" }
  parts: { default: [6, 24], help: the numbers of MPI ranks }
  until: { default: 3h, help: the length of the test run }
steps:
  cube:
    grid: cubed-sphere
    with: { n: $n, projection: equal-edge, stretch: $stretch, focus: $centre, nest: ["$centre,$radius,$ratio"] }

  # A run's field hs is the orography of its case.
  mountain:
    solve: T85
    unless: topography
    with: { case: williamson5, until: 60 }
  ideal:
    remap: $mountain
    with: &terrain
      field: hs
      onto: $cube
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
  # Also writes fv3_grid.tile1.nc to fv3_grid.tile7.nc, and the cube's fields in fv3_data.tile1.nc and so on.
  mosaic:
    convert: $static
    with: { to: fv3, output: fv3_mosaic.nc }

  nest-ideal:
    remap: $mountain
    with: { <<: *terrain, onto: &tile "${mosaic}/../fv3_grid.tile7.nc" }
  nest-real:
    remap: $topography
    when: topography
    with: { <<: *terrain, field: $variable, onto: *tile }
  nest-fraction:
    remap: $land
    with: { fraction: true, onto: "${either(nest-real, nest-ideal)}" }
  nest-static:
    remap: $land
    with: { fraction: true, method: majority, onto: "${nest-fraction}" }

  partitions:
    partition: $cube
    sweep: { count: $parts }
    with: { parts: $count, graph: graph.info }
  # A steady flow on the cube's cells, so that any change is the error of the grid.
  elements:
    convert: $cube
    with: { order: 1 }
  run:
    solve: $elements
    with: { case: williamson2, scheme: dg, until: $until }
  picture:
    plot: $cube
    with:
      field: nest7
      range: "-${2 * ratio},${2 * ratio}"
      colours: blue-red
      edges: true
      coastlines: true
      view: orthographic
      centre: $centre
      output: cube.png
  nest-picture:
    plot: ${nest-static}
    with: { field: terrain, coastlines: true, output: nest.png }

  report: { info: $mosaic }
  nest-report: { info: "${nest-static}" }
expect:
  - { what: Cells of the cube beyond 6 n², value: report.faces - 6 * n^2, equals: 0 }
  - { what: Error in its area, value: abs(report.area / (4 * pi) - 1), at-most: 1e-12 }
  - { what: Cells of the nest, value: nest-report.faces }
  - { what: "Their size, km", value: nest-report.resolutionKm }
  - { what: Faults, value: report.faults.count + nest-report.faults.count, equals: 0 }
  - { what: Largest part over the mean, value: partitions.imbalance }
  - { what: Error of the steady flow, value: run.errors.h.l2 }
  - { what: Drift of mass, value: abs(run.drift.mass), at-most: 1e-12 }
