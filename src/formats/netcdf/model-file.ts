/** Writing a mesh back into the model's own file that it came from, so that all else in that file stays as it was. */
import { statSync } from "node:fs";
import type { Note } from "../../base/errors.js";
import { ontoEdges } from "../../mesh/edge-fields.js";
import { type Field, faceCount, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { MESH_DENSITY } from "../../mesh/size-field.js";
import { originOf } from "../origin.js";
import { versionOf } from "../output/job.js";
import type { ReadOptions } from "../read-options.js";
import { contentOf } from "./copy.js";
import { type Content, type Dataset, type NewVariable, product, rowsOf, TYPES } from "./dataset.js";
import { withDataset } from "./open.js";
import { withFields } from "./variables.js";

export interface ModelLayout {
  /** The variables that every such file has. */
  readonly needs: readonly string[];
  readonly dimensions: Readonly<Record<"vertex" | "edge" | "face", string>>;
  read(dataset: Dataset, options: ReadOptions): Mesh;
  /** The two vertices of each of the file's edges, from 0, in the order that has its normal on their right. */
  edgeEnds(content: Content): Int32Array;
}

export interface ModelFile {
  readonly dataset: Dataset;
  readonly content: Content;
  /** What it is read as. */
  readonly mesh: Mesh;
}

/** Calls `use` with the open file of this layout whose cells are exactly those of `mesh`, if it came from one. */
export async function withModelFile(
  mesh: Mesh,
  layout: ModelLayout,
  note: Note | undefined,
  use: (file?: ModelFile) => Promise<void>,
): Promise<void> {
  const origin = originOf(mesh);
  if (!origin?.unread) return use();
  const stats = statSync(origin.path, { bigint: true, throwIfNoEntry: false });
  if (!stats || versionOf(stats) !== origin.version) {
    note?.(`${origin.path} has changed since it was read, so only the mesh and its fields are written`);
    return use();
  }
  return withDataset(origin.path, (dataset) => {
    if (!layout.needs.every((name) => dataset.variables.has(name))) return use();
    const stored = layout.read(dataset, { ...origin.options, note: undefined });
    const isSame =
      dataset.dimensions.get(layout.dimensions.face) === faceCount(mesh) &&
      dataset.dimensions.get(layout.dimensions.vertex) === vertexCount(mesh) &&
      (["vertices", "faceOffsets", "faceVertices", "centres"] as const).every((key) =>
        areEqual(mesh[key], stored[key]),
      );
    return use(isSame ? { dataset, content: contentOf(dataset), mesh: stored } : undefined);
  });
}

function areEqual(a: ArrayLike<number> = [], b: ArrayLike<number> = []): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && !Object.is(a[i], b[i])) return false;
  return true;
}

/** All the values of a variable of whole numbers. */
export function integersOf(content: Content, name: string): Int32Array {
  const found = content.variables.find((variable) => variable.name === name) as NewVariable;
  const [rows, ...rest] = found.dimensions.map((dimension) => content.dimensions[dimension]);
  return Int32Array.from(rowsOf(found, product(rest), 0, rows));
}

/** `content`, which holds the fields `stored`, with those of `mesh` in their place. A variable that is unchanged stays. */
export function withChangedFields(
  content: Content,
  mesh: Mesh,
  stored: readonly Field[],
  layout: ModelLayout,
  note?: Note,
): Content {
  const before = new Map(stored.map((field) => [field.name, field]));
  const isChanged = ({ name, location, values, units }: Field): boolean => {
    const old = before.get(name);
    return location !== "node" && !(old?.location === location && old.units === units && areEqual(old.values, values));
  };
  const changed = inFileOrder(mesh, mesh.fields.filter(isChanged), () => layout.edgeEnds(content));
  const pending = new Map(changed.map((field) => [field.name, field]));
  const variables = content.variables.flatMap((variable) => {
    const { name, dimensions } = variable;
    const field = pending.get(name);
    // A density of 1 throughout is not read as a field.
    const old = before.get(name) ?? (name === MESH_DENSITY ? field : undefined);
    if (!old) return [variable];
    if (!field) return mesh.fields.some((kept) => kept.name === name) ? [variable] : [];
    // A variable with earlier times keeps them, and the field gets another name.
    const size = product(dimensions.map((dimension) => content.dimensions[dimension]));
    if (size !== old.values.length) return [variable];
    note?.(`the field "${name}" replaces the file's variable of that name`);
    if (field.location !== old.location || !canHold(variable, field)) return [];
    pending.delete(name);
    const attributes = { ...variable.attributes, ...(field.units && { units: field.units }) };
    return [{ ...variable, attributes, data: field.values }];
  });
  return withFields({ ...content, variables }, [...pending.values()], layout.dimensions, { note });
}

function canHold({ type, attributes }: NewVariable, { values }: Field): boolean {
  if ("scale_factor" in attributes || "add_offset" in attributes) return false;
  return type === "float" || type === "double" || areEqual(new TYPES[type].array(values), values);
}

/** Those of `fields` that are on edges take the file's order and signs. */
function inFileOrder(mesh: Mesh, fields: readonly Field[], edgeEnds: () => Int32Array): readonly Field[] {
  if (!fields.some(({ location }) => location === "edge")) return fields;
  const pairs = edgeEnds();
  const numbers = new Float64Array(pairs.length / 2).map((_, edge) => edge + 1);
  const [signed] = ontoEdges(mesh, pairs, [{ name: "", location: "edge", values: numbers, oriented: true }]);
  return fields.map((field) => {
    if (field.location !== "edge") return field;
    const values = new Float64Array(numbers.length).fill(Number.NaN);
    signed.values.forEach((number, edge) => {
      if (number) values[Math.abs(number) - 1] = field.values[edge] * (field.oriented ? Math.sign(number) : 1);
    });
    return { ...field, values };
  });
}
