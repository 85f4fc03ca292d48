/** A remapping, and all that makes a model's static field of it: name, scale, limits, categories and smoothing. */
import { InputError, type Note } from "../../base/errors.js";
import { type Field, faceCount, type Mesh, withField } from "../../mesh/mesh.js";
import { type Remapped, type RemapSettings, type RemapSource, remapping } from "../remap.js";
import { checkLimits, type Limits } from "./choices.js";
import { smoothByCells } from "./diffuse.js";
import { majority, subgridVariance } from "./subgrid.js";

/** What is done to a field once it is on the mesh, in the order smoothing, scale, limits. */
export interface Finishing {
  /** The name of the result. */
  as?: string;
  /** Halves waves that are this many local cells long. */
  smoothCells?: number;
  scale?: number;
  units?: string;
  clip?: Limits;
  note?: Note;
}

export interface StaticOptions extends Omit<RemapSettings, "method">, Finishing {
  /** `majority` takes the value that covers most of each cell. */
  method?: RemapSettings["method"] | "majority";
  /** Limits of the data, in their own units. */
  clipSource?: Limits;
  /** Turns elevations into the field `depth` on the vertices, of at least this many metres. */
  depth?: number;
  /** Adds `NAME_variance`, the variance of the data within each cell. */
  variance?: boolean;
}

type Data = Omit<Field, "location">;

/** More distinct values than this are measurements, and not categories. */
const MOST_CATEGORIES = 4096;

/** Puts a field from a raster or a mesh onto `mesh`. Places that it does not reach are NaN. */
export function remap(from: RemapSource, mesh: Mesh, options: Omit<StaticOptions, "weights" | "boxes"> = {}): Mesh {
  return staticRemapping(from, mesh, options).mesh;
}

/** The same, with all that a map file needs. The integrals are left out if the values are not those that they sum. */
export function staticRemapping(given: RemapSource, mesh: Mesh, asked: StaticOptions = {}): Remapped {
  const options = withDepth(asked);
  const { method, variance, scale = 1, clipSource, note } = options;
  const old = dataOf(given);
  const from = amended(clippedSource(given, clipSource), { name: options.as ?? old.name });
  const data = dataOf(from);
  if (options.weights && options.smoothCells)
    throw new InputError("--smooth-cells mixes values, which --weights cannot hold. Leave one out");
  if (method === "majority") checkMajority({ ...data, name: old.name }, options);
  if ((method === "majority" || variance) && [mesh, "mesh" in from && from.mesh].some((one) => one && !faceCount(one)))
    throw new InputError(
      `${variance ? "--variance needs cells" : "--method majority needs cells"}, and a set of points has none. ` +
        (variance ? "Leave it out" : "Use --method nearest"),
    );
  if (variance && (method === "linear" || method === "nearest"))
    throw new InputError(`--variance is over cells, and --method ${method} takes points. Leave one out`);
  const remapped = remapping(from, mesh, { ...options, method: method === "majority" ? "conservative" : method });
  const { source, target } = remapped;
  const picks = method === "majority" || method === "nearest";
  if (!picks && method === undefined && looksCategorical(old)) {
    const remedy = remapped.method === "linear" ? "--method nearest" : "--method majority";
    note?.(`"${old.name}" holds small whole numbers, which were averaged. If they are categories, give ${remedy}`);
  }
  const { type, flags } = data;
  const plain = {
    ...remapped.field,
    ...(picks && type && { type, ...(flags && { flags }) }),
    ...(method === "majority" && { type: type ?? "int", values: majority(source, target) }),
  };
  const field = finished(mesh, plain, options);
  const spread = variance ? [varianceField(field, subgridVariance(source, target), scale)] : [];
  const isChanged = field.values !== remapped.field.values;
  const fields = remapped.mesh.fields.map((one) => (one.name === field.name ? field : one));
  return {
    ...remapped,
    mesh: spread.reduce(withField, { ...remapped.mesh, fields }),
    field,
    source: isChanged ? { ...source, integral: undefined } : source,
  };
}

export function finished(mesh: Mesh, given: Field, options: Finishing): Field {
  const { as: name = given.name, smoothCells, scale = 1, units, clip, note } = options;
  let field = smoothCells === undefined ? given : smoothByCells(mesh, given, smoothCells);
  if (scale !== 1) {
    const { longName: _, flags: __, units: old, ...rest } = field;
    const keepsUnits = scale === -1 && old !== undefined;
    if (old && !keepsUnits && units === undefined)
      note?.(`"${name}" is scaled, so its units are no longer "${old}". --units gives it new ones`);
    field = { ...rest, ...(keepsUnits && { units: old }), values: field.values.map((value) => scale * value + 0) };
  }
  return { ...field, name, ...(units !== undefined && { units }), values: clipped(field.values, clip) };
}

export function clippedSource(source: RemapSource, limits?: Limits): RemapSource {
  return limits ? amended(source, { values: clipped(dataOf(source).values, limits) }) : source;
}

function dataOf(source: RemapSource): Data {
  return "mesh" in source ? source.field : source;
}

function amended(source: RemapSource, parts: Partial<Data>): RemapSource {
  return "mesh" in source ? { ...source, field: { ...source.field, ...parts } } : { ...source, ...parts };
}

function withDepth(options: StaticOptions): StaticOptions {
  const { depth, scale, clip, as = "depth", at = "vertex" } = options;
  if (depth === undefined) return options;
  if (scale !== undefined || clip !== undefined)
    throw new InputError("--depth sets the scale and the limits itself. Give it alone, or --as with the other two");
  return { ...options, as, at, scale: -1, clip: [depth, Number.POSITIVE_INFINITY] };
}

function clipped(values: Float64Array, limits?: Limits): Float64Array {
  if (!limits) return values;
  const [low, high] = checkLimits(limits);
  return values.map((value) => Math.min(high, Math.max(low, value)));
}

function checkMajority({ name, values }: Data, options: StaticOptions): void {
  const others = {
    "--weights": options.weights,
    "--variance": options.variance,
    "--smooth-cells": options.smoothCells,
    "--normalisation": options.normalisation,
  };
  const [flag] = Object.entries(others).find(([, value]) => value) ?? [];
  if (flag) throw new InputError(`--method majority picks a category, and ${flag} is for means. Leave one out`);
  const categories = new Set<number>();
  for (let k = 0; k < values.length; k++) {
    if (values[k] === values[k - 1] || Number.isNaN(values[k])) continue;
    if (Number.isInteger(values[k]) && categories.add(values[k]).size <= MOST_CATEGORIES) continue;
    const cause = Number.isInteger(values[k]) ? `over ${MOST_CATEGORIES} different values` : `the value ${values[k]}`;
    throw new InputError(`"${name}" has ${cause}, so it does not hold categories. Use --method conservative`);
  }
}

function looksCategorical({ type, flags, values }: Data): boolean {
  return type !== undefined && (flags !== undefined || !values.some((value) => value < -128 || value > 255));
}

function varianceField({ name, location, units }: Field, values: Float64Array, scale: number): Field {
  return {
    name: `${name}_variance`,
    location,
    values: values.map((value) => value * scale * scale),
    ...(units && { units: units === "1" ? units : /^[a-z]+$/i.test(units) ? `${units}2` : `(${units})^2` }),
    longName: `variance of ${name} within the cell`,
  };
}
