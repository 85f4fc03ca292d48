/** A model's flow and diagnostics as users and run files have them. */

import { InputError } from "../base/errors.js";
import type { Quantity, TimedField } from "../formats/run-file.js";
import { pointsAt } from "../mesh/evaluate.js";
import { blend, findLevel } from "../mesh/layers.js";
import type { Field, Surface } from "../mesh/mesh.js";
import type { AtmosphereSamples } from "../model/scheme.js";
import type { Probe, Samples } from "../spaces/samples.js";
import { cross, dot, eastNorth, fromLonLat, pointAt, type Vec3 } from "../sphere/vector.js";
import { type Diagnostics, driftOf, type Invariants } from "./diagnostics.js";
import type { Simulation } from "./set-up.js";

/** The flow at a list of points, in SI units. `u` is eastward and `v` northward; on a plane they are along x and y. */
export type FlowTable = Record<"h" | "hs" | "u" | "v" | "vorticity", Float64Array> &
  Partial<Pick<AtmosphereSamples, "temperature" | "ps">>;

type Labels = Record<string, Pick<Field, "units" | "longName">>;

const LABELS: Labels = {
  h: { units: "m", longName: "fluid depth" },
  hs: { units: "m", longName: "orography" },
  u: { units: "m s-1", longName: "eastward velocity" },
  v: { units: "m s-1", longName: "northward velocity" },
  vorticity: { units: "s-1", longName: "relative vorticity" },
};

const ATMOSPHERE_LABELS: Labels = {
  ...LABELS,
  h: { units: "m", longName: "height of the level above the ground" },
  temperature: { units: "K", longName: "temperature" },
  ps: { units: "Pa", longName: "surface pressure" },
};

/** What a scheme on a C grid adds to the fields of its flow. */
export const NORMAL_VELOCITY: Omit<Field, "values"> = {
  name: "normal_velocity",
  location: "edge",
  oriented: true,
  units: "m s-1",
  longName: "velocity across the edge, towards its right",
};

/** What a run that keeps its envelope adds. */
export const ENVELOPE = {
  height: { name: "max_surface", units: "m", longName: "greatest height of the free surface" },
  arrival: { name: "arrival_time", units: "s", longName: "time of arrival of the first wave" },
};

/** The fields of a flow with layers that are the same in each. */
const SURFACE_NAMES = ["hs", "ps"];

/** The names of the fields that a run writes. */
export function flowNames(layered: boolean): string[] {
  return Object.keys(layered ? ATMOSPHERE_LABELS : LABELS);
}

const PLANE_AXES: [Vec3, Vec3] = [
  [1, 0, 0],
  [0, 1, 0],
];

function tableOf(
  { h, hs, velocity }: ReturnType<Probe>,
  surface: Surface,
  axesAt: (index: number) => [Vec3, Vec3],
): Omit<FlowTable, "vorticity"> {
  const [u, v] = [new Float64Array(h.length), new Float64Array(h.length)];
  for (let i = 0; i < h.length; i++) {
    const [east, north] = surface === "sphere" ? axesAt(i) : PLANE_AXES;
    const motion = pointAt(velocity, i);
    u[i] = dot(motion, east);
    v[i] = dot(motion, north);
  }
  return { h, hs, u, v };
}

/** `samples` with its wind in components. */
function flowTable(samples: Samples, surface: Surface, axesAt: (index: number) => [Vec3, Vec3]): FlowTable {
  const { temperature, ps }: Samples & Partial<AtmosphereSamples> = samples;
  return { ...tableOf(samples, surface, axesAt), vorticity: samples.vorticity, ...(ps && { temperature, ps }) };
}

/** The model's present flow, in one layer if it has layers, as fields of its mesh. */
export function flowFields({ mesh, model }: Simulation, layer = 0): Field[] {
  const { location, layers } = model;
  const points = pointsAt(mesh, location);
  const table = flowTable(layers?.fields(layer) ?? model.fields(), mesh.surface, (i) => eastNorth(pointAt(points, i)));
  const labels = layers ? ATMOSPHERE_LABELS : LABELS;
  const fields = Object.entries(table).map(([name, values]) => ({ name, location, values, ...labels[name] }));
  for (const [key, values] of Object.entries(model.envelope?.() ?? {}))
    fields.push({ ...ENVELOPE[key as keyof typeof ENVELOPE], location, values });
  return model.normalVelocity ? [...fields, { ...NORMAL_VELOCITY, values: model.normalVelocity() }] : fields;
}

/** The fields that a run file holds for each time level. */
export function timedFields(simulation: Simulation): TimedField[] {
  const sigmas = simulation.model.layers?.sigmas;
  const layers = Array.from(sigmas ?? [1], (_, layer) => flowFields(simulation, layer));
  const stacked = layers[0].map((field, k): TimedField => {
    if (!sigmas || SURFACE_NAMES.includes(field.name)) return field;
    const values = new Float64Array(layers.length * field.values.length);
    for (const [layer, fields] of layers.entries()) values.set(fields[k].values, layer * field.values.length);
    return { ...field, values, layered: true };
  });
  return stacked.filter(({ name }) => name !== "hs");
}

/** The xyz of longitudes and latitudes in degrees or, on a plane, of x and y. */
export function pointsOf(surface: Surface, lon: ArrayLike<number>, lat: ArrayLike<number>): Float64Array {
  if (lon.length !== lat.length) throw new InputError(`there are ${lon.length} longitudes and ${lat.length} latitudes`);
  const points = new Float64Array(3 * lon.length);
  for (let i = 0; i < lon.length; i++) {
    if (!Number.isFinite(lon[i] + lat[i]) || (surface === "sphere" && Math.abs(lat[i]) > 90)) {
      throw new InputError(`point ${i} is at (${lon[i]}, ${lat[i]}), which is not on the ${surface}`);
    }
    points.set(surface === "sphere" ? fromLonLat(lon[i], lat[i]) : [lon[i], lat[i], 0], 3 * i);
  }
  return points;
}

/** East comes from the longitude that was asked for, which decides it at a pole too. */
function axesOf(points: Float64Array, lon: ArrayLike<number>): (index: number) => [Vec3, Vec3] {
  return (i) => {
    const east = fromLonLat(lon[i] + 90, 0);
    return [east, cross(pointAt(points, i), east)];
  };
}

/** The model's own interpolant at the positions that `pointsOf` takes, and on a level that `findLevel` does. */
export function sampleFlow(
  { mesh, model }: Simulation,
  lon: ArrayLike<number>,
  lat: ArrayLike<number>,
  level?: number,
): FlowTable {
  const points = pointsOf(mesh.surface, lon, lat);
  const { layer, share } = level === undefined ? { layer: 0, share: 0 } : findLevel(model.layers?.sigmas, level);
  const tableAt = (k: number): FlowTable =>
    flowTable(model.layers?.sample(points, k) ?? model.sample(points), mesh.surface, axesOf(points, lon));
  const table = tableAt(layer);
  if (share === 0) return table;
  const above = Object.values(tableAt(layer + 1));
  for (const [k, values] of Object.values(table).entries()) values.set(blend(values, above[k], share));
  return table;
}

/** A function that gives the same, without the vorticity, each time that it is called. */
export function flowProbe(
  { mesh, model }: Simulation,
  lon: ArrayLike<number>,
  lat: ArrayLike<number>,
): () => Omit<FlowTable, "vorticity"> {
  const { surface } = mesh;
  const points = pointsOf(surface, lon, lat);
  const probe = model.probe?.(points) ?? (() => model.sample(points));
  return () => tableOf(probe(), surface, axesOf(points, lon));
}

const INVARIANT_UNITS: Record<keyof Invariants, string> = { mass: "m3", energy: "m5 s-2", enstrophy: "m s-2" };
const ATMOSPHERE_INVARIANT_UNITS: typeof INVARIANT_UNITS = { mass: "kg", energy: "J", enstrophy: "K2 m4 kg-1 s-2" };

/** The numbers that a run file holds for each time level. */
export function quantitiesOf({ invariants, errors }: Diagnostics, start: Invariants, layered: boolean): Quantity[] {
  const drift = driftOf(invariants, start);
  const names = Object.keys(INVARIANT_UNITS) as (keyof Invariants)[];
  return [
    ...names.map((name) => ({
      name,
      longName: `total ${name}`,
      units: (layered ? ATMOSPHERE_INVARIANT_UNITS : INVARIANT_UNITS)[name],
      value: invariants[name],
    })),
    ...names.map((name) => ({ name: `drift_${name}`, longName: `relative change of ${name}`, value: drift[name] })),
    ...Object.entries(errors ?? {}).flatMap(([field, norms]) =>
      Object.entries(norms).map(([norm, value]) => ({
        name: `error_${field}_${norm}`,
        longName: `${norm} error of ${field}`,
        value,
      })),
    ),
  ];
}
