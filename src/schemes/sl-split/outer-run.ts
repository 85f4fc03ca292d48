import { createHash } from "node:crypto";
import { InputError, type Note } from "../../base/errors.js";
import { formatTime } from "../../base/units.js";
import type { Flow } from "../../cases/case.js";
import { readRun } from "../../formats/run-file.js";
import { applyStencil, type Stencil, stencilsOf } from "../../mesh/evaluate.js";
import { describePlace, faceCentres } from "../../mesh/geometry.js";
import type { Run } from "../../mesh/run.js";
import { eastNorth, pointAt } from "../../sphere/vector.js";
import type { EGridPoint } from "./chart.js";

/** Levels that are more seconds apart than this miss the motion of weather. */
const SPARSE = 6 * 3600;
/** Times that differ by less than this share are the same. */
const ROUNDING = 1e-9;

/** Gives the flow of a stored run at any list of sites. */
export async function openOuterRun(path: string, note?: Note): Promise<(sites: readonly EGridPoint[]) => OuterRun> {
  const run = await readRun(path);
  const { mesh, times } = run;
  if (mesh.surface !== "sphere") throw new InputError(`${path} is a run on the plane. Give boundary= a global run`);
  if (times[1] > SPARSE) {
    note?.(`the boundary values are linear between levels ${formatTime(times[1])} apart. Make ${path} with --every 1h`);
  }
  const stencilAt = stencilsOf(mesh, run.field("h", 0).location);
  function stencilOf({ point }: EGridPoint): Stencil {
    const stencil = stencilAt(point);
    if (stencil) return stencil;
    throw new InputError(`${path} has no flow at ${describePlace("sphere", point)}. Give boundary= a global run`);
  }
  return (sites) => new OuterRun(run, sites.map(stencilOf));
}

/** The flow of a stored run at fixed points, linear in time between its levels. Its h is the free surface. */
export class OuterRun {
  private readonly levels = new Map<number, Float64Array[]>();

  constructor(
    private readonly run: Run,
    private readonly stencils: readonly Stencil[],
  ) {}

  get times(): Float64Array {
    return this.run.times;
  }

  get end(): number {
    return this.times[this.times.length - 1];
  }

  /** A number that any change to the first `count` levels changes. */
  fingerprint(count: number): number {
    const hash = createHash("sha256").update(this.times.subarray(0, count));
    for (let level = 0; level < Math.min(count, this.times.length); level++) {
      for (const name of ["h", "u", "v"]) hash.update(this.run.field(name, level).values);
    }
    return hash.digest().readUIntLE(0, 6);
  }

  /** The flow at each point by its index, or nothing if the run ends before `time`. */
  at(time: number): ((point: number) => Flow) | undefined {
    const { times } = this;
    const next = times.findIndex((each) => each >= time * (1 - ROUNDING));
    if (next < 0) return undefined;
    const last = Math.max(0, next - 1);
    for (const level of this.levels.keys()) if (level < last) this.levels.delete(level);
    const [before, after] = [this.level(last), this.level(next)];
    const share = next === last ? 0 : (time - times[last]) / (times[next] - times[last]);
    const value = (part: number, i: number): number => before[part][i] + share * (after[part][i] - before[part][i]);
    return (i) => ({ h: value(3, i), velocity: [value(0, i), value(1, i), value(2, i)] });
  }

  /** The Cartesian wind, which unlike u and v is smooth at a pole, and the free surface. */
  private level(level: number): Float64Array[] {
    const known = this.levels.get(level);
    if (known) return known;
    const { mesh } = this.run;
    const [h, u, v] = ["h", "u", "v"].map((name) => this.run.field(name, level));
    const orography = mesh.fields.find(({ name }) => name === "hs")?.values;
    const points =
      h.location === "face" ? faceCentres(mesh) : (h.location === "node" && mesh.nodes?.positions) || mesh.vertices;
    const parts = Array.from({ length: 4 }, () => new Float64Array(h.values.length));
    for (let i = 0; i < h.values.length; i++) {
      const [east, north] = eastNorth(pointAt(points, i));
      for (let axis = 0; axis < 3; axis++) parts[axis][i] = u.values[i] * east[axis] + v.values[i] * north[axis];
      parts[3][i] = h.values[i] + (orography?.[i] ?? 0);
    }
    const values = parts.map((part) => Float64Array.from(this.stencils, (stencil) => applyStencil(stencil, part)));
    this.levels.set(level, values);
    return values;
  }
}
