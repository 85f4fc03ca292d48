// A scheme of your own: finite volumes on an A grid of Voronoi cells. The depth h and the three Cartesian components
// of the velocity v all lie at the generators, and k is the upward unit vector:
//
//     ∂h/∂t = -∇·(h v),    ∂v/∂t = -(ζ + f) k × v - ∇(|v|²/2 + g (h + hs)).
//
// Every operator runs on all threads. Output, restart and comparison need nothing more:
//
//     orbmesh grid icosahedral -n 16 --relax lloyd --dual -o cells.nc
//     orbmesh solve cells.nc --scheme ./scheme.js --case williamson5 --days 2 -o run.nc
//     orbmesh solve --resume run.nc --scheme ./scheme.js --days 3
//     orbmesh compare --case williamson2 --days 1 --scheme ./scheme.js,trisk --sizes 16,32
import { collocatedFlow, createModel, defineScheme, real, rungeKutta, usualGrids, voronoiSpace } from "orbmesh/model";

const AXES = [0, 1, 2];
/** The two other axes, in the order of a cross product. */
const others = (axis) => [(axis + 1) % 3, (axis + 2) % 3];
const largest = (values) => values.reduce((most, value) => Math.max(most, value));

function start(setup, { damping }) {
  const { problem, pool } = setup;
  const space = voronoiSpace(setup, "a-grid");
  const { edges, orography, onCells, onEdges, toEdges, scoped, multiply, combine, add } = space;
  const { divergence, gradient, laplacian, reconstruct } = space;

  // Fields that are made here last for the whole run.
  const up = AXES.map((axis) => onCells((point) => point[axis]));
  const coriolis = onCells(problem.coriolis);
  const normal = AXES.map(() => onEdges());
  const tangent = AXES.map(() => onEdges());
  for (let edge = 0; edge < edges.count; edge++) {
    const [n, k] = [edges.normals, edges.points].map((table) => table.subarray(3 * edge, 3 * edge + 3));
    for (const axis of AXES) {
      const [a, b] = others(axis);
      normal[axis][edge] = n[axis];
      tangent[axis][edge] = k[a] * n[b] - k[b] * n[a];
    }
  }
  const h = onCells((point) => problem.initial(point).h);
  const [x, y, z] = AXES.map((axis) => onCells((point) => problem.initial(point).velocity[axis]));
  const state = { h, x, y, z };

  // Waves two cells long feel no pressure gradient on an A grid, so ∇⁴ must damp them.
  const spacing = -largest(edges.dc.map((length) => -length));
  const speed = largest(h.map((depth, k) => Math.sqrt(problem.gravity * depth) + Math.hypot(x[k], y[k], z[k])));
  const hyperviscosity = damping * speed * spacing ** 3;

  /** The dot product of two vectors of fields. `newField` is `onCells` or `onEdges`. */
  function dot(newField, a, b) {
    const [sum, term] = [newField(), newField()];
    for (const axis of AXES) add(sum, multiply(term, a[axis], b[axis]));
    return sum;
  }

  /** The circulation round each cell over its area, from the velocity on the edges. */
  const vorticityOf = (onSides) => divergence(onCells(), dot(onEdges, tangent, onSides));

  /** -ν₄ ∇⁴ of a field. */
  function diffusion(field) {
    const second = laplacian(onCells(), field);
    return laplacian(second, second, -hyperviscosity);
  }

  function tendency({ h, x, y, z }, out) {
    const v = [x, y, z];
    const tendencies = [out.x, out.y, out.z];
    const onSides = v.map((component) => toEdges(component));
    divergence(out.h, multiply(onEdges(), toEdges(h), dot(onEdges, normal, onSides)), -1);
    const surface = combine(onCells(), 1, h, 1, orography);
    add(out.h, diffusion(surface));

    const absolute = add(vorticityOf(onSides), coriolis);
    const bernoulli = combine(onCells(), 1 / 2, dot(onCells, v, v), problem.gravity, surface);
    const force = reconstruct(gradient(onEdges(), bernoulli, -1));
    for (const axis of AXES) {
      const [a, b] = others(axis);
      const turned = add(multiply(onCells(), up[b], v[a]), multiply(onCells(), up[a], v[b]), -1);
      add(add(multiply(tendencies[axis], absolute, turned), force[axis]), diffusion(v[axis]));
    }
    // The velocity stays tangent to the sphere.
    const radial = dot(onCells, up, tendencies);
    for (const axis of AXES) add(tendencies[axis], multiply(onCells(), radial, up[axis]), -1);
  }

  // Fields that are made within `scoped` are temporaries, whose memory is used again.
  const stepper = rungeKutta(pool, { state, tendency: (level, out) => scoped(() => tendency(level, out)) });
  const vorticity = () => scoped(() => vorticityOf([x, y, z].map((component) => toEdges(component))));
  return createModel(setup, {
    ...stepper,
    ...collocatedFlow(setup, { location: "face", h, velocity: [x, y, z], vorticity }),
    defaultStep: () => spacing / speed,
    state: { arrays: () => state },
  });
}

export default defineScheme(
  {
    name: "a-grid",
    summary: "finite volumes on an A grid of Voronoi cells, with RK4 steps",
    meshes: "Voronoi cells over the whole sphere",
    grids: [usualGrids.voronoi],
    options: { damping: real("the coefficient of ∇⁴, in units of the wave speed and the spacing", 0, 0.03, 0.001) },
  },
  start,
);
