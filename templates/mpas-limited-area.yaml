format: 1
title: A limited-area MPAS mesh, with terrain, land mask and partitions
parameters:
  region: { default: "270,30,2000km", help: "LON,LAT,RADIUS or W,E,S,N, or the full path of a file of polygons" }
  spacing: { default: 120km, help: the distance between cells in the region }
  outer-spacing: { default: 480km, help: "the same far from it, in the uncut mesh" }
  gradient: { default: 0.05, help: the most that the spacing grows for each unit of distance }
  topography: { file: true, help: "heights on longitudes and latitudes, in NetCDF. Without it, the mountain of case 5" }
  variable: { help: "the variable of that file, if it has several" }
  parts: { default: [4, 16], help: the numbers of MPI ranks }
  method: { default: curve, help: "how to partition: curve, or metis if it is installed" }
  until: { default: 6h, help: "the length of the trial run, which is on the uncut mesh" }
steps:
  uncut:
    grid: graded
    with:
      spacing: $outer-spacing
      refine: ["${region},${spacing}"]
      gradient: $gradient
      dual: true
      reorder: true
  # The region, and seven rings of cells round it.
  cut:
    convert: $uncut
    with: { cut: $region, to: mpas }

  real:
    remap: $topography
    when: topography
    with: { field: $variable, onto: $cut, clip-source: "0,", as: ter, to: mpas }
  # A run's field hs is the orography of its case.
  mountain:
    solve: T85
    unless: topography
    with: { case: williamson5, until: 60 }
  ideal:
    remap: $mountain
    with: { field: hs, onto: $cut, as: ter, to: mpas }
  fraction:
    remap: earth
    with: { onto: "${either(real, ideal)}", to: mpas }
  mpas:
    remap: earth
    with: { onto: $fraction, method: majority, to: mpas, output: grid.nc }
  report: { info: $mpas }

  # Writes graph.info.part.4 and so on, as MPAS reads them.
  partitions:
    partition: $mpas
    sweep: { count: $parts }
    with: { parts: $count, method: $method, graph: graph.info }
  # trisk takes only a whole sphere, so the trial is on the uncut mesh, which has the same cells in the region.
  trial:
    solve: $uncut
    with: { scheme: trisk, case: williamson2, until: $until }
  picture:
    plot: $mpas
    with: { field: ter, edges: true, output: terrain.png }
expect:
  - { what: Cells, value: report.faces }
  - { what: Faults, value: report.faults.count, equals: 0 }
  - { what: Largest part over the mean, value: partitions.imbalance, at-most: 1.05 }
  - { what: "Error of h in case 2, on the uncut mesh", value: trial.errors.h.l2, at-most: 0.01 }
