import type { StaggeredFlow, StaggeredVector } from "../../model/staggered-flow.js";
import { later } from "../../runtime/kernels.js";
import { cosine } from "../../spaces/c-grid/stagger.js";
import { kernels, LayerAdvectionArgs, LayerTrajectoryArgs, StaggerArgs } from "./arguments.js";
import { HALO, Scratch } from "./layout.js";

/** An output becomes what is advected to it, plus `keep` times what it held. */
export interface LayerTransport {
  /** Goes back twice `dt` in a wind at the scalars' points. Several layers need `sigmaDot`, in layers a second. */
  trace(dt: number, wind: StaggeredVector, sigmaDot?: Float64Array): void;
  /** The output may be the input. */
  advectScalar(input: Float64Array, output: Float64Array, keep: number): void;
  /** The poles of the input must be filled, and those of the output are not. */
  advectWind(input: StaggeredVector, output: StaggeredVector, keep: number): void;
}

/** The trajectories that end at the scalars' points are traced, and give those of the winds' points. */
export function layerTransport({ c, centres }: StaggeredFlow, layers: number, iterations: number): LayerTransport {
  const { pool, nlon: columns } = c;
  const { arena } = pool;
  const { rows } = c.scalar;
  const paths = LayerTrajectoryArgs.bind(pool, {
    ...{ layers, rows, columns, iterations, rowsPerRadian: 1 / c.dlat, lattice: centres.lattice.args },
    ...({ dt: later, span: later, wind: later, sigmaDot: later } as const),
    motions: arena.doubles(4 * layers * rows * (columns + 1)),
    shifts: arena.doubles(4 * layers * rows * (columns + 2)),
    scratch: arena.doubles(Scratch.Size * columns * pool.threads),
  });
  const sites = [c.scalar, c.u, c.v].map((on) => {
    const longitudes = Float64Array.from({ length: columns }, (_, i) => (i + on.shift) * c.dlon);
    return StaggerArgs.bind(pool, {
      ...{ layers, rows: on.rows, columns, paths, firstColumn: on.shift, firstRow: on.onPoles ? 0 : 0.5 },
      sign: on === c.scalar ? 1 : -1,
      turns: arena.copyOf(longitudes.map((longitude) => longitude / (2 * Math.PI))),
      cosines: arena.copyOf(longitudes.map(Math.cos)),
      sines: arena.copyOf(longitudes.map(Math.sin)),
      radii: arena.copyOf(on.latitudes.map((_, j) => cosine(on, j))),
      heights: arena.copyOf(on.latitudes.map(Math.sin)),
      padded: arena.doubles((layers + 2) * (on.rows + 2 * HALO) * (columns + 2 * HALO)),
    });
  });
  const operands = { winds: sites.slice(1), input: later, output: later, keep: later } as const;
  const [scalars, ...winds] = sites.map((site) =>
    LayerAdvectionArgs.bind(pool, { layers, rows: site.values.rows, columns, site, ...operands }),
  );
  const [findMotions, trace] = [kernels.loop(pool, "findMotions"), kernels.loop(pool, "trace")];
  const [pad, advectScalar, advectWind] = (["pad", "advectScalar", "advectWind"] as const).map((name) =>
    kernels.loop(pool, name),
  );
  return {
    trace(dt, wind, sigmaDot) {
      if (layers > 1 && !sigmaDot) throw new TypeError("several layers need a vertical velocity");
      paths.set({ dt, span: dt / c.radius, wind, sigmaDot: sigmaDot ?? null });
      findMotions(sites[0]);
      trace(sites[0]);
    },
    advectScalar(input, output, keep) {
      pad(scalars.set({ input, output, keep }));
      advectScalar(scalars);
    },
    advectWind(input, output, keep) {
      for (const [k, args] of winds.entries()) pad(args.set({ input: input[k], output: output[k], keep }));
      for (const args of winds) advectWind(args);
    },
  };
}
