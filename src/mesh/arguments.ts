/** The kinds of the library's own data. Lists of another numeric type are converted, and sound data are not copied. */
import { doubles, isList, isRecord, type Kind, kind, maybe, refuse, string } from "../base/arguments.js";
import { checkChoice, InputError, suggestion } from "../base/errors.js";
import { checkField } from "./evaluate.js";
import { INTEGER_TYPES } from "./integers.js";
import type { Boundary, Field, Location, Mesh, Nodes, Rings, Surface } from "./mesh.js";
import type { Raster } from "./raster.js";
import type { Run } from "./run.js";

type UncheckedParts = Record<string, unknown>;

/** How far the square of a unit vector's length may be from 1, as after a table's rounding. */
const UNIT_TOLERANCE = 1e-3;

const numbers = doubles("values");
const label = maybe(string("label"));

function partsOf(value: unknown, name: string, wanted: string, key: string): UncheckedParts {
  return isRecord(value) && key in value ? value : refuse(name, wanted, value);
}

/** `given` itself if `parts` change nothing, as what is known of a mesh may be kept by its identity. */
function amended<T>(given: UncheckedParts, parts: UncheckedParts): T {
  const changes = Object.entries(parts).filter(([key, part]) => part !== given[key]);
  return (changes.length === 0 ? given : { ...given, ...Object.fromEntries(changes) }) as T;
}

function itemsOf<T>(value: unknown, name: string, check: (item: unknown, name: string) => T): T[] {
  if (!Array.isArray(value)) refuse(name, "a list, which may be empty", value);
  const items = Array.from(value, (item, k) => check(item, `${name}[${k}]`));
  return items.every((item, k) => item === value[k]) ? value : items;
}

function counted<T extends ArrayLike<number>>(values: T, name: string, count: number): T {
  if (values.length === count) return values;
  throw new InputError(`${name} has ${values.length} numbers, and must have ${count}`);
}

function indices(value: unknown, name: string, end: number): Int32Array {
  const given = value instanceof Int32Array ? value : numbers.check(value, name);
  const list = given instanceof Int32Array ? given : Int32Array.from(given, (one) => (one === (one | 0) ? one : -1));
  const k = firstOutside(list, end);
  if (k < 0) return list;
  throw new InputError(`${name}[${k}] must be a whole number from 0 to ${end - 1}, not ${given[k]}`);
}

function firstOutside(list: Int32Array, end: number): number {
  for (let k = 0; k < list.length; k++) if (list[k] < 0 || list[k] >= end) return k;
  return -1;
}

function offsets(value: unknown, name: string, total: number): Int32Array {
  const list = indices(value, name, 2 ** 31 - 1);
  let rises = list[0] === 0 && list.at(-1) === total;
  for (let k = 1; rises && k < list.length; k++) rises = list[k] >= list[k - 1];
  if (rises) return list;
  throw new InputError(`${name} must rise from 0 to ${total}, with one entry more than there are faces`);
}

function positions(value: unknown, name: string, surface?: Surface): Float64Array {
  const xyz = numbers.check(value, name);
  if (xyz.length % 3 !== 0) throw new InputError(`${name} has ${xyz.length} numbers, and must have x, y and z in turn`);
  for (let k = 0; k < xyz.length; k += 3) {
    const squared = xyz[k] * xyz[k] + xyz[k + 1] * xyz[k + 1] + xyz[k + 2] * xyz[k + 2];
    if (surface === "sphere" ? Math.abs(squared - 1) < UNIT_TOLERANCE : Number.isFinite(squared)) continue;
    const wanted = surface === "sphere" ? "a unit vector, such as fromLonLat gives" : "finite";
    throw new InputError(`point ${k / 3} of ${name} is (${xyz.subarray(k, k + 3).join(", ")}), and must be ${wanted}`);
  }
  return xyz;
}

function nodesOf(value: unknown, name: string, faces: number): Nodes {
  const given = partsOf(value, name, "the nodes that withNodes places", "order");
  const xyz = positions(given.positions, `${name}.positions`);
  const faceNodes = indices(given.faceNodes, `${name}.faceNodes`, xyz.length / 3);
  const faceOffsets = offsets(given.faceOffsets, `${name}.faceOffsets`, faceNodes.length);
  counted(faceOffsets, `${name}.faceOffsets`, faces + 1);
  if (given.triangle)
    for (const key of ["points", "cubature"])
      partsOf(given.triangle, `${name}.triangle`, "{ family, points, cubature }", key);
  return amended(given, { positions: xyz, faceNodes, faceOffsets });
}

function ringsOf(value: unknown, name: string, vertices: number): Rings {
  const given = partsOf(value, name, "the rings of a ring grid", "counts");
  const counts = indices(given.counts, `${name}.counts`, 2 ** 31 - 1);
  const total = counts.reduce((sum, count) => sum + count, 0);
  if (total !== vertices) throw new InputError(`${name} have ${total} points, and there are ${vertices} vertices`);
  const parts: UncheckedParts = { counts };
  for (const key of ["latitudes", "firstLongitudes", "weights"])
    parts[key] = counted(numbers.check(given[key], `${name}.${key}`), `${name}.${key}`, counts.length);
  return amended(given, parts);
}

function boundaryOf(value: unknown, name: string, vertices: number): Boundary {
  const given = partsOf(value, name, "a boundary: { name, edges }", "edges");
  string("name").check(given.name, `${name}.name`);
  const edges = indices(given.edges, `${name}.edges`, vertices);
  if (edges.length % 2 !== 0) throw new InputError(`${name}.edges must be pairs of vertices`);
  return amended(given, { edges });
}

/** A field, whose length the function holds against its mesh. */
export const field: Kind<Field> = {
  name: "field",
  check(value, name) {
    const given = partsOf(value, name, "a field: { name, location, values }", "location");
    for (const key of ["name", "units", "longName"]) label.check(given[key], `${name}.${key}`);
    checkChoice(`${name}.location`, String(given.location), ["vertex", "edge", "face", "node"]);
    // A caller may keep data of its own under `type` and `flags`. They are ours only if they look so.
    const isInteger = /^u?int(\d*|eger)$/i.test(String(given.type)) || suggestion(String(given.type), INTEGER_TYPES);
    const type = isInteger ? checkChoice(`${name}.type`, String(given.type), INTEGER_TYPES) : undefined;
    const flags =
      isRecord(given.flags) && ("values" in given.flags || "meanings" in given.flags) ? given.flags : undefined;
    if (flags) {
      numbers.check(flags.values, `${name}.flags.values`);
      string("meanings").check(flags.meanings, `${name}.flags.meanings`);
    }
    return amended(given, { type, flags, values: numbers.check(given.values, `${name}.values`) });
  },
};

function fieldOn(mesh: Mesh, value: unknown, name: string): Field {
  const checked = field.check(value, name);
  checkField(mesh, checked);
  return checked;
}

/** A mesh for a function that does not look at its fields. */
export const geometry: Kind<Mesh> = {
  name: "mesh",
  check(value, name) {
    if (typeof value === "string")
      throw new InputError(`${name} must be a mesh, not text: await makeGrid or readMesh of ${JSON.stringify(value)}`);
    const given = partsOf(value, name, "a mesh, such as makeGrid and readMesh give", "vertices");
    const surface = checkChoice(`${name}.surface`, String(given.surface), ["sphere", "plane"]);
    const vertices = positions(given.vertices, `${name}.vertices`, surface);
    const count = vertices.length / 3;
    const faceVertices = indices(given.faceVertices, `${name}.faceVertices`, count);
    const faceOffsets = offsets(given.faceOffsets, `${name}.faceOffsets`, faceVertices.length);
    const faces = faceOffsets.length - 1;
    const { centres, nodes, rings, boundaries = [], warps = [], history = [] } = given;
    return amended(given, {
      vertices,
      faceVertices,
      faceOffsets,
      centres: centres && counted(numbers.check(centres, `${name}.centres`), `${name}.centres`, 3 * faces),
      nodes: nodes && nodesOf(nodes, `${name}.nodes`, faces),
      rings: rings && ringsOf(rings, `${name}.rings`, count),
      boundaries: itemsOf(boundaries, `${name}.boundaries`, (one, name) => boundaryOf(one, name, count)),
      warps: itemsOf(warps, `${name}.warps`, (one, name) => partsOf(one, name, "{ factor, rotation }", "rotation")),
      history: itemsOf(history, `${name}.history`, string("line").check),
    });
  },
};

export const mesh: Kind<Mesh> = {
  name: "mesh",
  check(value, name) {
    const bare = geometry.check(value, name);
    const fields = itemsOf(bare.fields, `${name}.fields`, (one, name) => {
      const named = fieldOn(bare, one, name);
      string("name").check(named.name, `${name}.name`);
      return named;
    });
    return fields === bare.fields ? bare : { ...bare, fields };
  },
};

/** A mesh that may leave out `fields`. */
export const meshOrGeometry: Kind<Mesh> = {
  name: "mesh",
  check: (value, name) => mesh.check(isRecord(value) && !value.fields ? { ...value, fields: [] } : value, name),
};

/** The triangulation checks the points of a flat array itself. */
export const points: Kind<Mesh | Float64Array> = {
  name: "points",
  check: (value, name) => (isList(value) ? numbers : mesh).check(value, name),
};

export const location: Kind<Location> = {
  name: "location",
  check: (value, name) => checkChoice(name, string(name).check(value, name), ["vertex", "edge", "face", "node"]),
};

export const point = kind<[number, number, number]>(
  "point",
  "[x, y, z], such as fromLonLat gives",
  (value) =>
    isList(value) && typeof value[0] === "number" && typeof value[1] === "number" && typeof value[2] === "number",
);

export const raster: Kind<Raster> = {
  name: "raster",
  check(value, name) {
    const given = partsOf(value, name, "a raster, such as readRaster gives", "longitudes");
    for (const key of ["longitudes", "latitudes"])
      if (!isRecord(given[key])) refuse(`${name}.${key}`, "an axis, such as readRaster gives", given[key]);
    const [first, second] = counted(numbers.check(given.shape, `${name}.shape`), `${name}.shape`, 2);
    const values = counted(numbers.check(given.values, `${name}.values`), `${name}.values`, first * second);
    return amended(given, { values });
  },
};

/** A raster, or a mesh and a field on it. */
export const fieldSource: Kind<Raster | { mesh: Mesh; field: Field }> = {
  name: "source",
  check(value, name) {
    if (isRecord(value) && "longitudes" in value) return raster.check(value, name);
    const given = partsOf(value, name, "{ mesh, field } or a raster, such as openField gives", "mesh");
    const bare = geometry.check(given.mesh, `${name}.mesh`);
    return amended(given, { mesh: bare, field: fieldOn(bare, given.field, `${name}.field`) });
  },
};

export const meshOrRun: Kind<Mesh | Run> = {
  name: "source",
  check(value, name) {
    if (isRecord(value) && "vertices" in value) return mesh.check(value, name);
    const given = partsOf(value, name, "a mesh or a run, such as readMesh and readRun give", "times");
    if (typeof given.field !== "function") refuse(`${name}.field`, "a function", given.field);
    for (const key of ["times", "fieldNames"]) if (!isList(given[key])) refuse(`${name}.${key}`, "a list", given[key]);
    return amended(given, { mesh: mesh.check(given.mesh, `${name}.mesh`) });
  },
};
