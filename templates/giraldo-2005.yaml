# By default se has a penalty on jumps of the gradient, which the paper lacks. The order of convergence and the jet are
# each run both ways: with that penalty, and with the paper's filter in its place.
format: 1
title: Spectral elements on triangles (se)
source: Giraldo and Warburton (2005), J. Comput. Phys. 207, 129-150
parameters:
  sizes:
    default:
      [
        { N: 1, n: 8 },
        { N: 1, n: 16 },
        { N: 2, n: 4 },
        { N: 2, n: 8 },
        { N: 4, n: 2 },
        { N: 4, n: 4 },
        { N: 6, n: 2 },
        { N: 6, n: 3 },
      ]
    full:
      [
        { N: 1, n: 8 },
        { N: 1, n: 16 },
        { N: 2, n: 8 },
        { N: 2, n: 16 },
        { N: 4, n: 4 },
        { N: 4, n: 8 },
        { N: 6, n: 2 },
        { N: 6, n: 4 },
        { N: 8, n: 2 },
        { N: 8, n: 4 },
        { N: 10, n: 2 },
        { N: 10, n: 3 },
        { N: 12, n: 2 },
        { N: 12, n: 3 },
        { N: 14, n: 1 },
        { N: 14, n: 2 },
      ]
steps:
  mesh:
    grid: icosahedral
    sweep: $sizes
    with: { n: $n, order: $N }
  steady:
    solve: $mesh
    with: { scheme: se, case: williamson2, days: 5, every: 5d }
  steady-paper:
    solve: ${mesh[N=4|6]}
    with: { scheme: se, case: williamson2, days: 5, every: 5d, set: &paper { penalty: 0, filter: 0.2 } }
  convergence:
    chart: steady.errors.h.l2
    with: { x: n, title: "Case 2 at day 5, with the penalty", output: convergence.png }

  cube:
    grid: cubed-sphere
    sweep: { n: [4, 8] }
    with: { n: $n, order: 4 }
  quadrilaterals:
    solve: $cube
    with: { scheme: se, case: williamson2, days: 5, every: 5d }

  long-mesh:
    grid: icosahedral
    when: full
    with: { n: 2, order: 8 }
  long:
    solve: $long-mesh
    sweep: { mass: [full, diagonal] }
    with: { scheme: se, case: williamson2, days: 30, every: 30d, set: { mass: $mass, <<: *paper } }

  jet-mesh:
    grid: icosahedral
    when: full
    sweep: { n: [4, 5] }
    with: { n: $n, order: 8 }
  graded-mesh:
    grid: graded
    when: full
    with: { spacing: 4000km, band: ["30,60,790km"], gradient: 0.5, order: 6 }
  graded-size: { info: $graded-mesh }
  jet:
    solve: $jet-mesh
    with: &jet { scheme: se, case: galewsky-steady, days: 5 }
  jet-paper:
    solve: ${jet-mesh[n=5]}
    with: { <<: *jet, set: *paper }
  graded:
    solve: $graded-mesh
    with: *jet
  graded-paper:
    solve: $graded-mesh
    with: { <<: *jet, set: *paper }
  v: { peak: "${jet[n=5]}", with: { field: v } }
  v-paper: { peak: $jet-paper, with: { field: v } }
  graded-v: { peak: $graded, with: { field: v } }
  graded-v-paper: { peak: $graded-paper, with: { field: v } }
  picture:
    plot: ${jet[n=5]}
    with: { field: u, view: polar, output: jet.png }
  picture-paper:
    plot: $jet-paper
    with: { field: u, view: polar, output: jet-paper.png }
expect:
  - what: Case 2, order at day 5, with our penalty
    value: order(steady.errors.h.l2, n)
    expected: { 1: 2, 2: 3, 4: 5, 6: 7, 8: 9, 10: 11, 12: 13, 14: 15 }
    within: 0.5
    source: N + 1, §5.2.1
    miss:
      14: This is from the two coarsest meshes, n = 1 and 2. The error at n = 2 is 5e-13, so a finer one shows only round-off.
  - what: Case 2, order at day 5, with the paper's filter
    value: order(steady-paper.errors.h.l2, n)
    expected: { 4: 5, 6: 7 }
    within: 0.5
    source: N + 1, §5.2.1
    miss: Truncation errors collect in modes that the discrete gradient does not see. The filter leaves them, and our penalty does not.
  - what: Case 2, order on the cubed sphere, N = 4, with our penalty
    value: order(quadrilaterals.errors.h.l2, n)
    expected: 5
    within: 0.5
    source: N + 1
  - what: Case 2, day 30, n = 2, N = 8, the error with the diagonal mass matrix over that with the full one
    value: long[mass=diagonal].errors.h.l2 / long[mass=full].errors.h.l2
    at-least: 10
    source: §5.2.1 finds the full one far better
  - {
      what: Drift of mass,
      value: "max(max(abs(steady.drift.mass)), max(abs(steady-paper.drift.mass)))",
      at-most: 1e-12,
    }

  # The paper judges the jet by eye. One that has broken up has an error of about 1e-2.
  - what: Jet, n = 5, N = 8, with our penalty, l2 of h at day 5
    value: jet[n=5].errors.h.l2
    at-most: 2e-4
    source: &holds It holds, §5.2.5. The bound is ours
  - { what: "The same, greatest |v| in m/s", value: v.largest }
  - what: Jet, n = 5, N = 8, with the paper's filter, l2 of h at day 5
    value: jet-paper.errors.h.l2
    at-most: 2e-4
    source: *holds
    miss: &waves With the filter alone, the jet's waves have begun to grow by day 5. We did not find why the paper's do not.
  - { what: "The same, greatest |v| in m/s", value: v-paper.largest }
  - what: Jet, n = 4, N = 8, with our penalty, l2 of h at day 5
    value: jet[n=4].errors.h.l2
    at-least: 2e-4
    source: It does not hold, §5.2.5
  - { what: "Graded grid, N = 6, nodes", value: graded-size.nodes, expected: 11054, within: 5%, source: Fig. 16 }
  - what: Jet, graded grid, with our penalty, l2 of h at day 5
    value: graded.errors.h.l2
    at-most: 2e-4
    source: &adapted It holds, §5.2.8. The bound is ours
  - { what: "The same, greatest |v| in m/s", value: graded-v.largest }
  - what: Jet, graded grid, with the paper's filter, l2 of h at day 5
    value: graded-paper.errors.h.l2
    at-most: 2e-4
    source: *adapted
    miss: *waves
  - { what: "The same, greatest |v| in m/s", value: graded-v-paper.largest }
