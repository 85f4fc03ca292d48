import { makeGrid } from "../../dist/index.js";
import { setUp } from "../../dist/simulation/set-up.js";
import { libsharpCost } from "../measure.js";

const latlon = (latitudes, ...sizes) => sizes.map((nlat) => ["latlon", { latitudes, nlat }]);
const region = (...sizes) => sizes.map((nx) => ["stereographic", { centre: "0,45", spacing: `${6000 / nx}km`, nx }]);

/** For each scheme, a grid of about as many points as the peer's, and one of ten times as many. */
const GRIDS = {
  "sl-compact": latlon("poles", 121, 385),
  "sl-conservative": latlon("offset", 120, 384),
  "sl-gridpoint": latlon("poles", 121, 385),
  "sl-multigrid": latlon("poles", 121, 385),
  "sl-split": region(120, 384),
};

/** Steps that are not timed, in which matrices are factored and the engine optimises the kernels. */
const WARM_UP = 20;
/** Points times steps in one timing. */
const WORK = 1e7;

/** Nanoseconds for each point and default step of the Galewsky jet, on two threads. */
async function cost(scheme, mesh) {
  const { model, pool } = await setUp(mesh, { case: "galewsky", scheme, set: {}, viscosity: 0 }, { threads: 2 });
  const [points, dt] = [mesh.vertices.length / 3, model.defaultStep];
  const steps = Math.ceil(WORK / points);
  let start = 0;
  try {
    for (let index = 0; index < WARM_UP + steps; index++) {
      if (index === WARM_UP) start = performance.now();
      const failure = model.step(index, dt);
      if (failure) throw new Error(`${scheme}: ${failure.cause}`);
    }
    return (1e6 * (performance.now() - start)) / (steps * points);
  } finally {
    await pool.close();
  }
}

export async function benchmark() {
  const entries = [];
  for (const [scheme, grids] of Object.entries(GRIDS)) {
    const meshes = await Promise.all(grids.map((grid) => makeGrid(...grid)));
    entries.push({ scheme, meshes, costs: meshes.map(() => Number.POSITIVE_INFINITY) });
  }
  let theirs = Number.POSITIVE_INFINITY;
  // The runs take turns, so that a slow spell of the machine falls on all of them.
  for (let round = 0; round < 3; round++) {
    theirs = Math.min(theirs, libsharpCost());
    for (const { scheme, meshes, costs } of entries) {
      for (const [k, mesh] of meshes.entries()) costs[k] = Math.min(costs[k], await cost(scheme, mesh));
    }
  }
  const ns = (value) => `${value.toFixed(1)} ns`;
  return entries.flatMap(({ scheme, meshes, costs: [small, large] }) => {
    const [few, many] = meshes.map(({ vertices }) => vertices.length / 3);
    return [
      {
        figure: `${scheme}: a point's step / libsharp's right-hand side`,
        value: small / theirs,
        atMost: 3,
        from: `${ns(small)} on ${few} points, ${ns(theirs)}`,
      },
      {
        figure: `${scheme}: that cost on ten times the points / on few`,
        value: large / small,
        atMost: 1.5,
        from: `${ns(large)} on ${many} points`,
      },
    ];
  });
}
