/** The tables of the operators, bound to their kernels. Nothing here checks where a field lies. */
import { once } from "../../base/once.js";
import type { Mesh } from "../../mesh/mesh.js";
import { later } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { kernels, PairArgs, RowArgs, SideArgs, VorticityArgs } from "./arguments.js";
import type { Sides, VoronoiGeometry } from "./geometry.js";

/** output = scale times a linear map of the input. */
export type LinearMap = (output: Float64Array, input: Float64Array, scale?: number) => void;

/** The same, or with `adds`, output plus that. */
type PairMap = (output: Float64Array, input: Float64Array, scale: number, adds?: boolean) => void;

export interface VoronoiStencils {
  readonly divergence: LinearMap;
  readonly curl: LinearMap;
  readonly kineticEnergy: LinearMap;
  readonly cellsToVertices: LinearMap;
  readonly verticesToCells: LinearMap;
  /** Sums over an edge's two cells or vertices, and differences between them over their distance. */
  readonly sumOfCells: PairMap;
  readonly sumOfVertices: PairMap;
  readonly acrossEdges: PairMap;
  readonly alongEdges: PairMap;
  potentialVorticity(output: Float64Array, coriolis: Float64Array, h: Float64Array, u: Float64Array): void;
  /** scale Σ w F' (q + q')/2, with q on the edges or the vertices. `more` takes a gradient from it, and gets -∇·F. */
  tangentialFlux(
    output: Float64Array,
    q: Float64Array,
    flux: Float64Array,
    scale: number,
    more?: Record<"potential" | "convergence", Float64Array>,
  ): void;
  massFlux(output: Float64Array, h: Float64Array, u: Float64Array): void;
  /** The divergence, with each side's outflow times a weight. */
  weightedDivergence(weight: (cell: number, edge: number) => number): LinearMap;
}

/** A sparse matrix. All but its areas are in the arena. */
type Matrix = Record<"rows" | "columns" | "entries", number> &
  Record<"offsets" | "indices", Int32Array> &
  Record<"weights" | "areas", Float64Array>;

export function stencilsOn(pool: ThreadPool, mesh: Mesh, geometry: VoronoiGeometry & Sides): VoronoiStencils {
  const { arena } = pool;
  const { cells, edges, vertices, edgeOfSide, kites } = geometry;
  const entries = edgeOfSide.length;
  const cellOfSide = new Int32Array(entries);
  for (let cell = 0; cell < cells.count; cell++)
    cellOfSide.fill(cell, mesh.faceOffsets[cell], mesh.faceOffsets[cell + 1]);
  const signOf = (side: number): number => (edges.cells[2 * edgeOfSide[side]] === cellOfSide[side] ? 1 : -1);

  function table<T extends Float64Array | Int32Array>(values: T, valueAt: (k: number) => number): T {
    for (let k = 0; k < values.length; k++) values[k] = valueAt(k);
    return values;
  }
  /** Each row is divided by its area. The tables are made when it is first used. */
  function matrix(parts: () => Matrix, kernel: "sumRows" | "sumSquares" = "sumRows"): LinearMap {
    const args = once(() => {
      const { areas, ...tables } = parts();
      const factors = arena.copyOf(areas.map((area) => 1 / area));
      return RowArgs.bind(pool, { ...tables, factors, scale: 1, input: later, output: later });
    });
    const run = kernels.loop(pool, kernel);
    return (output, input, scale = 1) => run(args().set({ output, input, scale }));
  }
  function pairMap(pairs: Int32Array, columns: number, factors: Float64Array | null): PairMap {
    const fixed = { rows: edges.count, columns, pairs, factors };
    const args = PairArgs.bind(pool, {
      ...fixed,
      scale: 1,
      differs: factors !== null,
      adds: false,
      input: later,
      output: later,
    });
    const run = kernels.loop(pool, "combinePairs");
    return (output, input, scale, adds = false) => run(args.set({ output, input, scale, adds }));
  }

  const bySide = (weight: (side: number) => number): Float64Array => table(arena.doubles(entries), weight);
  const ofCells = { rows: cells.count, entries, offsets: arena.copyOf(mesh.faceOffsets) };
  const edgesOfCells = { ...ofCells, columns: edges.count, indices: arena.copyOf(edgeOfSide), areas: cells.areas };
  const corners = arena.copyOf(mesh.faceVertices);
  const lengths = bySide((side) => signOf(side) * edges.dv[edgeOfSide[side]]);
  const kiteSums = new Float64Array(cells.count);
  for (let side = 0; side < entries; side++) kiteSums[cellOfSide[side]] += kites[side];

  // Each side that leaves a vertex brings one of its edges and one of its cells.
  const { offsets, sides } = sidesByVertex(mesh, vertices.count);
  const ofVertices = { rows: vertices.count, entries, offsets: arena.copyOf(offsets) };
  const circulation = (side: number): number => -signOf(side) * edges.dc[edgeOfSide[side]];
  const roundVertices = (columns: number, indices: Int32Array, weight: (side: number) => number): LinearMap =>
    matrix(() => ({
      ...ofVertices,
      columns,
      areas: vertices.areas,
      indices: table(arena.integers(entries), (k) => indices[sides[k]]),
      weights: bySide((k) => weight(sides[k])),
    }));
  const vorticityArgs = VorticityArgs.bind(pool, {
    ...ofVertices,
    cells: cells.count,
    edges: edges.count,
    indices: table(arena.integers(2 * entries), (k) => (k % 2 ? cellOfSide : edgeOfSide)[sides[k >> 1]]),
    weights: table(arena.doubles(2 * entries), (k) => {
      const side = sides[k >> 1];
      return (k % 2 ? kites[side] : circulation(side)) / vertices.areas[mesh.faceVertices[side]];
    }),
    coriolis: later,
    h: later,
    u: later,
    output: later,
  });
  const runVorticity = kernels.loop(pool, "potentialVorticity");

  const [cellPairs, vertexPairs] = [edges.cells, edges.vertices].map((pairs) => arena.copyOf(pairs));
  const [overDc, overDv] = [edges.dc, edges.dv].map((lengths) => arena.copyOf(lengths.map((d) => d && 1 / d)));
  const sidePairs = arena.integers(entries);
  for (let side = 0; side < entries; side++) sidePairs[2 * edgeOfSide[side] + Number(signOf(side) < 0)] = side;
  const onSides = arena.doubles(entries);
  const neither = { potential: arena.doubles(cells.count), convergence: arena.doubles(cells.count) };
  const sideArgs = SideArgs.bind(pool, {
    ...neither,
    factors: arena.copyOf(cells.areas.map((area) => 1 / area)),
    ...ofCells,
    edges: edges.count,
    vertices: vertices.count,
    onVertices: false,
    indices: edgesOfCells.indices,
    corners,
    lengths,
    shares: bySide((side) => kites[side] / kiteSums[cellOfSide[side]]),
    q: later,
    flux: later,
    output: onSides,
  });
  const runSides = kernels.loop(pool, "tangentialFluxes");
  const fluxArgs = PairArgs.bind(pool, {
    rows: edges.count,
    columns: cells.count,
    pairs: cellPairs,
    scale: 1 / 2,
    differs: false,
    adds: false,
    factors: later,
    input: later,
    output: later,
  });
  const runFlux = kernels.loop(pool, "combinePairs");
  const acrossSides = pairMap(sidePairs, entries, overDc);

  return {
    weightedDivergence: (weight) =>
      matrix(() => ({
        ...edgesOfCells,
        weights: bySide((side) => lengths[side] * weight(cellOfSide[side], edgeOfSide[side])),
      })),
    divergence: matrix(() => ({ ...edgesOfCells, weights: lengths })),
    kineticEnergy: matrix(
      () => ({ ...edgesOfCells, weights: bySide((side) => edges.areas[edgeOfSide[side]] / 2) }),
      "sumSquares",
    ),
    verticesToCells: matrix(() => ({
      ...ofCells,
      columns: vertices.count,
      indices: corners,
      weights: arena.copyOf(kites),
      areas: kiteSums,
    })),
    curl: roundVertices(edges.count, edgeOfSide, circulation),
    cellsToVertices: roundVertices(cells.count, cellOfSide, (side) => kites[side]),
    sumOfCells: pairMap(cellPairs, cells.count, null),
    sumOfVertices: pairMap(vertexPairs, vertices.count, null),
    acrossEdges: pairMap(cellPairs, cells.count, overDc),
    alongEdges: pairMap(vertexPairs, vertices.count, overDv),
    potentialVorticity: (output, coriolis, h, u) => runVorticity(vorticityArgs.set({ output, coriolis, h, u })),
    massFlux: (output, h, u) => runFlux(fluxArgs.set({ output, input: h, factors: u })),
    tangentialFlux(output, q, flux, scale, more = neither) {
      const onVertices = q.length === vertices.count;
      runSides(sideArgs.set({ q, flux, onVertices, ...more }));
      acrossSides(output, onSides, -scale / (onVertices ? 4 : 2));
    },
  };
}

/** The sides that leave vertex v are `sides[offsets[v]]` up to `offsets[v + 1]`. */
function sidesByVertex({ faceVertices }: Mesh, count: number): { offsets: Int32Array; sides: Int32Array } {
  const offsets = new Int32Array(count + 1);
  for (const vertex of faceVertices) offsets[vertex + 1]++;
  for (let vertex = 0; vertex < count; vertex++) offsets[vertex + 1] += offsets[vertex];
  const [filled, sides] = [offsets.slice(), new Int32Array(faceVertices.length)];
  for (let side = 0; side < sides.length; side++) sides[filled[faceVertices[side]]++] = side;
  return { offsets, sides };
}
