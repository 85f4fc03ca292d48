/** What the readers of other tools' NetCDF conventions share: their fields, their choices and their last step. */
import { checkCapacity } from "../../base/capacity.js";
import { checkChoice, InputError, type Note } from "../../base/errors.js";
import { isOnEdges, ontoEdges } from "../../mesh/edge-fields.js";
import type { Field, Mesh } from "../../mesh/mesh.js";
import { chord } from "../../sphere/vector.js";
import { fitsLonLat } from "../coordinates.js";
import type { ReadOptions } from "../read-options.js";
import { type RawMesh, type RepairedMesh, repairMesh } from "../repair.js";
import { selectedInFile, takeLastTimes } from "../select.js";
import type { MeshDimensions } from "../survey.js";
import { type Dataset, product, textAttribute, type Variable } from "./dataset.js";
import { slicer } from "./slices.js";
import { isTime, labelsOf } from "./values.js";

export type { MeshDimensions };

/** What a reader found. If it has fields on edges, `edgeEnds` gives the two points of each of the file's edges. */
export type Found = RawMesh & { edgeEnds?(): Int32Array };

/** Repairs what a reader found, with the file's history, and keeps its centres only if they are believable. */
export function finish(dataset: Dataset, raw: Found, options: ReadOptions): Mesh {
  const history = textAttribute(dataset, "history")?.split("\n").filter(Boolean);
  const kind = options.coordinates ?? raw.coordinates;
  const isSound = (centres: Float64Array): boolean =>
    centres.every(Number.isFinite) && ((kind !== "degrees" && kind !== "radians") || fitsLonLat(centres, kind));
  const centres = raw.centres && isSound(raw.centres) ? raw.centres : undefined;
  const fields = raw.fields?.filter((field) => !isOnEdges(field));
  const repaired = repairMesh({ ...raw, centres, history, fields }, dataset.path, options);
  const { edgeEnds } = raw;
  if (options.survey && edgeEnds) {
    options.survey.edgeEnds = () => edgeEnds().map((point) => repaired.vertexOfPoint[point]);
  }
  const mesh = withEdgeFields(repaired, raw, (text) => options.note?.(`${dataset.path}: ${text}`));
  if (!raw.centres || (mesh.centres && areNearTheirFaces(mesh, mesh.centres))) return mesh;
  options.note?.(`${dataset.path}: the faces' centres are missing in places or far from the faces, and were left out`);
  if (options.survey?.face) options.survey.face = { ...options.survey.face, degrees: undefined };
  const { centres: _, ...rest } = mesh;
  return rest;
}

/** No convention marks a component across or along an edge, so it is known by its name. */
export function isComponent({ name, longName = "" }: Pick<Field, "name" | "longName">): boolean {
  return [name, longName].some((text) => /^r?[uv]$|normal|tangent|flux|discharge|transport/i.test(text));
}

function withEdgeFields({ mesh, vertexOfPoint }: RepairedMesh, { fields = [], edgeEnds }: Found, note: Note): Mesh {
  const given = fields.filter(isOnEdges).map((field) => (isComponent(field) ? { ...field, oriented: true } : field));
  if (given.length === 0 || !edgeEnds) return mesh;
  let pairs: Int32Array;
  try {
    pairs = edgeEnds().map((point) => vertexOfPoint[point]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    note(`the table of edges is damaged, so these were left out: ${given.map(({ name }) => name).join(", ")}`);
    return mesh;
  }
  const names = given.map(({ name, oriented }) => `"${name}" (${oriented ? "signed by direction" : "a scalar"})`);
  // Every limited-area MPAS mesh has this mask, whose meaning is in no doubt.
  if (given.some(({ name }) => name !== "bdyMaskEdge"))
    note(`fields on edges were put in the order and direction of orbmesh's own edges: ${names.join(", ")}`);
  return { ...mesh, fields: [...mesh.fields, ...ontoEdges(mesh, pairs, given)] };
}

/** A few may be far, since the circumcentre of a flat triangle is. */
function areNearTheirFaces({ vertices, faceOffsets, faceVertices }: Mesh, centres: Float64Array): boolean {
  let far = 0;
  for (let face = 0; face < centres.length / 3; face++) {
    const first = faceVertices[faceOffsets[face]];
    let size = 0;
    for (let side = faceOffsets[face] + 1; side < faceOffsets[face + 1]; side++) {
      size = Math.max(size, chord(vertices, first, faceVertices[side]));
    }
    let squared = 0;
    for (let k = 0; k < 3; k++) squared += (centres[3 * face + k] - vertices[3 * first + k]) ** 2;
    if (Number.isNaN(squared)) return false;
    if (squared > 4 * size * size) far++;
  }
  return far <= centres.length / 3 / 10;
}

/** Every variable with one number for each vertex, edge or face, but for those that `isGeometry` says describe the mesh. */
export function readFields(
  dataset: Dataset,
  places: MeshDimensions,
  isGeometry: (variable: Variable) => boolean,
  { note, select, survey }: ReadOptions,
): Field[] {
  if (survey) {
    Object.assign(survey, { places, isGeometry });
    return [];
  }
  const chosen = selectedInFile(
    dataset,
    Object.values(places).flatMap((own) => own ?? []),
    select,
  );
  const open = new Set<string>();
  const fields: Field[] = [];
  const skipped: string[] = [];
  let bytes = 0;
  for (const variable of dataset.variables.values()) {
    if (variable.type === "char" || variable.name === variable.dimensions[0] || isGeometry(variable)) continue;
    const location = (["face", "vertex", "edge"] as const).find((at) =>
      places[at]?.every((d) => variable.dimensions.includes(d)),
    );
    const own = location && places[location];
    if (!own || variable.shape.includes(0)) continue;
    checkCapacity(
      `${dataset.path}, with its fields,`,
      bytes + 8 * product(own.map((d) => dataset.dimensions.get(d) ?? 0)),
    );
    const values = chosenSlice(dataset, variable, own, chosen, note);
    bytes += values?.byteLength ?? 0;
    if (values) fields.push({ name: variable.name, location, values, ...labelsOf(variable) });
    else {
      skipped.push(variable.name);
      for (const name of unchosen(dataset, variable, own, chosen)) open.add(name);
    }
  }
  if (skipped.length > 0) {
    const names = skipped.slice(0, 8).join(", ") + (skipped.length > 8 ? ` and ${skipped.length - 8} more` : "");
    note?.(
      `${dataset.path}: variables with more than one value for a face, edge or vertex were left out: ${names}. Where a command has --select, choose along: ${[...open].join(", ")}`,
    );
  }
  return fields;
}

function unchosen(dataset: Dataset, variable: Variable, own: readonly string[], chosen: Map<string, number>): string[] {
  return variable.dimensions.filter(
    (name, k) => !own.includes(name) && !chosen.has(name) && variable.shape[k] > 1 && !isTime(dataset, name),
  );
}

/** A variable's values along `own`, unless it needs a choice that was not made. A time needs none, and joins `chosen`. */
export function chosenSlice(
  dataset: Dataset,
  variable: Variable,
  own: readonly string[],
  chosen: Map<string, number>,
  note?: Note,
): Float64Array | undefined {
  if (unchosen(dataset, variable, own, chosen).length > 0) return undefined;
  const others = variable.dimensions.filter((name) => !own.includes(name));
  takeLastTimes(dataset, others, chosen, note);
  const indices = others.map((name) => chosen.get(name) ?? 0);
  const isShort = others.some((name, k) => indices[k] >= variable.shape[variable.dimensions.indexOf(name)]);
  const size = product(own.map((name) => dataset.dimensions.get(name) ?? 0));
  return isShort ? new Float64Array(size).fill(Number.NaN) : slicer(variable, own)(indices);
}

/** `fields` with a format's own name for its mask changed to "mask", and without a mask that hides nothing. */
export function withMask(fields: readonly Field[], name: string): Field[] {
  const renamed = fields.some((field) => field.name === "mask") ? name : "mask";
  return fields.flatMap((field) => {
    if (field.name !== name) return [field];
    return field.values.every((value) => value === 1)
      ? []
      : [{ name: renamed, location: field.location, values: field.values }];
  });
}

/** The one of a file's meshes that `--mesh-name` names, or else the first, with a note of the others. */
export function chooseMesh<T extends { readonly name: string }>(
  dataset: Dataset,
  meshes: readonly T[],
  options: ReadOptions,
): T {
  const names = meshes.map(({ name }) => name);
  if (options.meshName !== undefined) {
    return meshes[names.indexOf(checkChoice(`${dataset.path}: --mesh-name`, options.meshName, names))];
  }
  if (meshes.length > 1) {
    options.note?.(`${dataset.path}: reading "${names[0]}". Choose with --mesh-name from: ${names.join(", ")}`);
  }
  return meshes[0];
}
