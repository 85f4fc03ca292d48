/** Describing the variables of a new file. */
import { InputError, type Note } from "../../base/errors.js";
import { type Field, faceCount, type Location, type Mesh } from "../../mesh/mesh.js";
import { type Attributes, type Content, int, type NewVariable, type Numbers, type Rows } from "./dataset.js";
import { storageOf } from "./integers.js";

/** The dimension of the values at each location that a format can hold. */
export type FieldDimensions = Partial<Record<Location, string>>;

/** Some of a file's variables, with the dimensions that they bring. */
export type FilePart = Pick<Content, "dimensions" | "variables">;

export function joinParts(parts: readonly (FilePart | undefined)[]): FilePart {
  return {
    dimensions: Object.assign({}, ...parts.map((part) => part?.dimensions)),
    variables: parts.flatMap((part) => part?.variables ?? []),
  };
}

export function variable(
  type: NewVariable["type"],
  name: string,
  dimensions: readonly string[],
  data: Numbers | Rows | undefined,
  attributes: Attributes = {},
): NewVariable {
  return { name, type, dimensions, data, attributes };
}

/** Refuses a mesh with no faces, for a format that is made of them. */
export function checkHasFaces(format: string, mesh: Mesh): void {
  if (faceCount(mesh) > 0) return;
  throw new InputError(`the ${format} format needs faces, and this is a set of points: add --triangulate`);
}

/** The attributes that say where a file came from. */
export function provenance(mesh: Mesh): Attributes {
  return { source: "orbmesh", history: mesh.history.join("\n") || undefined };
}

/** `content` with a variable for each of the fields that it has a dimension for. `more` adds to their attributes. */
export function withFields(
  content: Content,
  fields: readonly Field[],
  dimensions: FieldDimensions,
  {
    note,
    reserved = [],
    more,
  }: { note?: Note; reserved?: readonly string[]; more?: (field: Field, name: string) => Attributes },
): Content {
  const held = fields.filter(({ location }) => dimensions[location]);
  const taken = [...reserved, ...Object.keys(content.dimensions), ...content.variables.map(({ name }) => name)];
  const added = variableNames(held, taken).map((name, k) => {
    const field = held[k];
    const dimension = dimensions[field.location] ?? "";
    const count = content.dimensions[dimension] ?? 0;
    if (field.values.length !== count) {
      throw new InputError(
        `the field "${field.name}" has ${field.values.length} values, and needs one for each ${field.location}: ${count}`,
      );
    }
    if (name !== field.name) note?.(`the field "${field.name}" is the variable "${name}" in the file`);
    const { type, data, attributes } = storageOf(field);
    return variable(type, name, [dimension], data, {
      long_name: field.longName,
      units: field.units,
      ...attributes,
      ...orientationAttributes(field),
      ...more?.(field, name),
    });
  });
  return { ...content, variables: [...content.variables, ...added] };
}

/** What marks a field whose sign follows the direction of each edge. */
export function orientationAttributes({ oriented }: Pick<Field, "oriented">): Attributes {
  return oriented ? { orbmesh_oriented: int(1) } : {};
}

/** The field "mask" as a format's own mask of faces, if it holds whole numbers, or else all ones; and the other fields. */
export function splitMask(mesh: Mesh): [Int32Array, Field[]] {
  const isMask = ({ name, location, values }: Field): boolean =>
    name === "mask" && location === "face" && values.every((value) => (value | 0) === value);
  const mask = mesh.fields.find(isMask);
  const values = mask ? new Int32Array(mask.values) : new Int32Array(faceCount(mesh)).fill(1);
  return [values, mesh.fields.filter((field) => field !== mask)];
}

/** A name that every tool takes: a letter, then letters, digits and underscores. */
export function plainName(name: string): string {
  const plain = name.replace(/\W/g, "_").slice(0, 200);
  return /^[a-z]/i.test(plain) ? plain : `x${plain}`;
}

/** A plain and distinct name for each field's variable, which is the field's own wherever it can be. */
function variableNames(fields: readonly Field[], taken: readonly string[]): string[] {
  const used = new Set(taken);
  const own = new Set(fields.map(({ name }) => name));
  return fields.map(({ name }) => {
    let chosen = plainName(name);
    for (let k = 2; used.has(chosen) || (chosen !== name && own.has(chosen)); k++) chosen = `${plainName(name)}_${k}`;
    used.add(chosen);
    return chosen;
  });
}
