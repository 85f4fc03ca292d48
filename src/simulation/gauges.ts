/** Time series of the flow at fixed points. They are far denser than a run's levels, so each level holds a batch. */
import { InputError, type Note } from "../base/errors.js";
import { EARTH_RADIUS } from "../base/units.js";
import { damaged } from "../formats/netcdf/damage.js";
import { type RunTable, readRunAndRecipe, readTables } from "../formats/run-file.js";
import { quoted } from "../formats/text/lines.js";
import { describePlace } from "../mesh/geometry.js";
import { locator } from "../mesh/locate.js";
import type { Mesh } from "../mesh/mesh.js";
import { positionOf } from "../mesh/quality/faults.js";
import { edgesOf } from "../mesh/topology.js";
import { chord, norm, pointAt, subtract, type Vec3 } from "../sphere/vector.js";
import { flowProbe, pointsOf } from "./output.js";
import { timeAt } from "./schedule.js";
import type { Simulation } from "./set-up.js";

/** The gauges of a run, as its recipe holds them. */
export interface GaugePlan {
  /** Longitude and latitude in degrees, or x and y. */
  readonly positions: readonly (readonly [number, number])[];
  readonly names?: readonly string[];
  /** The steps between readings, and the room for readings at each level. */
  readonly stride: number;
  readonly room: number;
}

const READINGS = {
  surface: { longName: "height of the free surface", units: "m" },
  h: { longName: "fluid depth", units: "m" },
  u: { longName: "eastward velocity", units: "m s-1" },
  v: { longName: "northward velocity", units: "m s-1" },
};
const NAMES = Object.keys(READINGS) as (keyof typeof READINGS)[];

const DEFAULT_READINGS = 1000;
const MOST_VALUES = 1e7;

/** Places the gauges, and fits their interval, by default a thousandth of the run, to the step. */
export function planGauges(
  mesh: Mesh,
  asked: GaugePlan["positions"],
  clock: { dt: number; every: number; end: number; interval?: number },
  note?: Note,
  names?: readonly string[],
): GaugePlan {
  const { dt, every, end, interval = end / DEFAULT_READINGS } = clock;
  if (asked.length === 0) throw new InputError("the list of gauges is empty");
  const stride = Math.max(1, Math.floor(interval / dt + 1e-9));
  const room = Math.floor((Math.ceil(every / dt) + 1) / stride) + 1;
  if (room * asked.length > MOST_VALUES) {
    throw new InputError(
      `${asked.length} gauges with ${room} readings between outputs are too many. Lengthen --gauge-every, or shorten --every`,
    );
  }
  const points = pointsOf(
    mesh.surface,
    asked.map(([lon]) => lon),
    asked.map(([, lat]) => lat),
  );
  const locate = locator(mesh);
  const positions = asked.map((position, k) =>
    locate(pointAt(points, k))
      ? position
      : ashore(mesh, pointAt(points, k), names?.[k] ? quoted(names[k]) : `${k + 1}`, note),
  );
  return { positions, names, stride, room };
}

/** A tide gauge stands on the true coast, which a mesh only approaches. So one just outside moves to the nearest node. */
function ashore(mesh: Mesh, point: Vec3, gauge: string, note?: Note): [number, number] {
  const candidates = mesh.nodes?.positions ?? mesh.vertices;
  let [nearest, gap] = [point, Number.POSITIVE_INFINITY];
  for (let k = 0; 3 * k < candidates.length; k++) {
    const distance = norm(subtract(pointAt(candidates, k), point));
    if (distance < gap) [nearest, gap] = [pointAt(candidates, k), distance];
  }
  const { vertices } = edgesOf(mesh);
  let longest = 0;
  for (let k = 0; k < vertices.length; k += 2)
    longest = Math.max(longest, chord(mesh.vertices, vertices[k], vertices[k + 1]));
  const [size, unit] = mesh.surface === "sphere" ? [EARTH_RADIUS / 1000, "km"] : [1, "m"];
  const far = `gauge ${gauge} (${describePlace(mesh.surface, point)}) is ${Number((gap * size).toPrecision(3))} ${unit} from the mesh`;
  if (gap > longest) throw new InputError(`${far}. Move it into the water, or leave it out`);
  note?.(`${far}, and is moved to ${describePlace(mesh.surface, nearest)}`);
  return positionOf(mesh.surface, nearest);
}

/** Takes readings, and holds those since the last level. */
export class Gauges {
  private readonly times: Float64Array;
  private readonly values: Float64Array[];
  private readonly probe: ReturnType<typeof flowProbe>;
  private readonly sphere: boolean;
  private count = 0;

  constructor(
    simulation: Simulation,
    private readonly plan: GaugePlan,
    private readonly dt: number,
  ) {
    const [lon, lat] = [0, 1].map((k) => plan.positions.map((position) => position[k]));
    this.probe = flowProbe(simulation, lon, lat);
    this.sphere = simulation.mesh.surface === "sphere";
    this.times = new Float64Array(plan.room);
    this.values = NAMES.map(() => new Float64Array(plan.room * lon.length));
    this.clear();
  }

  /** Takes a reading, if one is due after this many steps. */
  read(step: number): void {
    if (step % this.plan.stride !== 0) return;
    const { h, hs, u, v } = this.probe();
    const flow = { surface: h.map((depth, k) => depth + hs[k]), h, u, v };
    for (const [k, name] of NAMES.entries()) this.values[k].set(flow[name], this.count * h.length);
    this.times[this.count++] = timeAt(step, this.dt);
  }

  clear(): void {
    for (const values of [this.times, ...this.values]) values.fill(Number.NaN);
    this.count = 0;
  }

  /** Takes back the readings of an interrupted level, as the next level will replace it. */
  async reopen(path: string): Promise<void> {
    const [interrupted, ...tables] = await readTables(path, ["interrupted", ...this.batch().map(({ name }) => name)]);
    if (!interrupted.at(-1)) return;
    for (const [k, values] of [this.times, ...this.values].entries()) values.set(tables[k].subarray(-values.length));
    this.count = this.times.filter(Number.isFinite).length;
  }

  /** Where the gauges are. */
  places(): RunTable[] {
    return (this.sphere ? ["lon", "lat"] : ["x", "y"]).map((axis, k) => ({
      name: `gauge_${axis}`,
      longName: `${axis} of each gauge`,
      units: this.sphere ? ["degrees_east", "degrees_north"][k] : "m",
      dimensions: { n_gauge: this.plan.positions.length },
      values: Float64Array.from(this.plan.positions, (position) => position[k]),
    }));
  }

  /** The readings that it holds, then NaN. */
  batch(): RunTable[] {
    const [n_reading, n_gauge] = [this.plan.room, this.plan.positions.length];
    const longName = "time of each reading since the level before";
    return [
      { name: "gauge_time", longName, units: "s", dimensions: { n_reading }, values: this.times },
      ...NAMES.map((name, k) => ({
        name: `gauge_${name}`,
        ...READINGS[name],
        dimensions: { n_reading, n_gauge },
        values: this.values[k],
      })),
    ];
  }
}

/** A run's readings as columns, gauge after gauge: `gauge` (from 1), its position, `time`, `surface`, `h`, `u`, `v`. */
export async function readGauges(path: string): Promise<Record<string, Float64Array>> {
  const names = ["time", "lon", "lat", "x", "y", ...NAMES].map((name) => `gauge_${name}`);
  const [times, lon, lat, x, y, ...values] = await readTables(path, names);
  if (times.length === 0) throw new InputError(`${path} has no gauges. Give --gauges CSV to orbmesh solve`);
  const places = lon.length > 0 ? { lon, lat } : { x, y };
  const count = lon.length || x.length;
  if (count === 0 || values.some(({ length }) => length !== count * times.length)) {
    throw damaged(path, "the variables of its gauges do not fit each other");
  }
  const taken = Array.from(times.keys()).filter((reading) => Number.isFinite(times[reading]));
  const column = (entryOf: (gauge: number, reading: number) => number): Float64Array =>
    new Float64Array(count * taken.length).map((_, row) =>
      entryOf(Math.floor(row / taken.length), taken[row % taken.length]),
    );
  return Object.fromEntries([
    ["gauge", column((gauge) => gauge + 1)],
    ...Object.entries(places).map(([axis, own]) => [axis, column((gauge) => own[gauge])]),
    ["time", column((_, reading) => times[reading])],
    ...NAMES.map((name, k) => [name, column((gauge, reading) => values[k][reading * count + gauge])]),
  ]);
}

/** The names of a run's gauges, in their order, if they have any. */
export async function readGaugeNames(path: string): Promise<readonly string[] | undefined> {
  const { names, positions } = ((await readRunAndRecipe(path)).recipe as { gauges?: GaugePlan }).gauges ?? {};
  if (!names || (Array.isArray(names) && names.length === positions?.length)) return names?.map(String);
  throw damaged(path, "the names of its gauges do not fit them");
}
