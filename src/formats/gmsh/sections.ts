/** The sections of MSH 2.2 and 4.1 that describe a mesh. */
import type { Note } from "../../base/errors.js";
import { componentFields } from "../cells/import.js";
import { quoted } from "../text/lines.js";
import { MAX_FIELDS } from "../text/list.js";
import type { GmshInput } from "./input.js";
import type { GmshModel } from "./model.js";

export function readNames(input: GmshInput, model: GmshModel): void {
  for (let left = input.integer("the number of physical names"); left > 0; left--) {
    const dimension = input.integer("a physical group's dimension", 0, 3);
    const tag = input.integer("a physical group's tag");
    const name = input.name("a physical group's name");
    if (dimension === 1) model.names.set(tag, name);
  }
}

export function readEntities(input: GmshInput, model: GmshModel, partitioned: boolean): void {
  const list = (what: string, each = 1): number[] => {
    const count = input.size(`the number of ${what}`) * each;
    input.checkClaim(count, 2, what);
    const values: number[] = [];
    while (values.length < count) values.push(input.int(`one of the ${what}`));
    return values;
  };
  input.startData();
  if (partitioned) {
    input.size("the number of partitions");
    list("ghost entities", 2);
  }
  const counts = model.groups.map(() => input.size("a number of entities"));
  counts.forEach((count, dimension) => {
    for (let left = count; left > 0; left--) {
      const tag = input.int("an entity's tag");
      const parentDimension = partitioned ? input.int("the dimension of an entity's parent") : dimension;
      if (partitioned) {
        input.int("the tag of an entity's parent");
        list("partitions");
      }
      for (let k = dimension === 0 ? 3 : 6; k > 0; k--) input.double("an entity's bounds");
      const groups = list("physical groups").map(Math.abs);
      // A cut between partitions inherits the groups of the surface that it crosses.
      model.groups[dimension].set(tag, parentDimension === dimension ? [...new Set(groups)] : []);
      if (dimension > 0) list("bounding entities");
    }
  });
}

export function readNodes2(input: GmshInput, model: GmshModel): void {
  const count = input.integer("the number of nodes");
  model.reserveNodes(count);
  input.startData();
  for (let left = count; left > 0; left--) {
    model.nodeTags.push(input.size("a node's tag"));
    model.readPoint();
  }
}

export function readElements2(input: GmshInput, model: GmshModel): void {
  const count = input.integer("the number of elements");
  input.checkClaim(count, 8, "elements");
  input.startData();
  let [type, run, tags] = [0, 0, 0];
  for (let left = count; left > 0; left--, run--) {
    // The binary form gives the type once for a run of elements, and the text form with each.
    while (input.isBinary && run === 0) {
      type = input.int("an element's type");
      run = input.size("a number of elements");
      tags = input.size("the number of an element's tags");
    }
    const tag = input.size("an element's tag");
    if (!input.isBinary) {
      type = input.int("an element's type");
      tags = input.size("the number of an element's tags");
    }
    const group = tags > 0 ? Math.abs(input.int("an element's physical group")) : 0;
    for (let k = 1; k < tags; k++) input.int("an element's entity or partition");
    model.readElement(tag, type, group ? [group] : []);
  }
}

/** Reads the blocks of a section of version 4, each of which belongs to one entity. */
function readBlocks(
  input: GmshInput,
  things: string,
  read: (dimension: number, entity: number, type: number, count: number) => void,
): void {
  input.startData();
  const blocks = input.size("the number of blocks");
  const total = input.size(`the number of ${things}`);
  input.checkClaim(total, 4, things);
  input.size("the least tag");
  input.size("the greatest tag");
  let found = 0;
  for (let left = blocks; left > 0; left--) {
    const dimension = input.int("a block's dimension");
    if (dimension < 0 || dimension > 3) input.failRange("a block's dimension", dimension, 0, 3);
    const entity = input.int("a block's entity");
    const type = input.int("a block's type");
    const count = input.size(`the number of ${things} in a block`);
    found += count;
    if (found > total) break;
    read(dimension, entity, type, count);
  }
  if (found !== total)
    input.fail(`the blocks have ${found} ${things}, but ${total} are declared. Write the file again`);
}

export function readNodes4(input: GmshInput, model: GmshModel): void {
  readBlocks(input, "nodes", (dimension, _, parametric, count) => {
    model.reserveNodes(count);
    for (let left = count; left > 0; left--) model.nodeTags.push(input.size("a node's tag"));
    for (let left = count; left > 0; left--) {
      model.readPoint();
      for (let k = 0; parametric && k < dimension; k++) input.double("a node's parametric coordinate");
    }
  });
}

export function readElements4(input: GmshInput, model: GmshModel): void {
  readBlocks(input, "elements", (dimension, entity, type, count) => {
    const groups = model.groups[dimension].get(entity) ?? [];
    model.reserveElements(count, type);
    for (let left = count; left > 0; left--) model.readElement(input.size("an element's tag"), type, groups);
  });
}

/** Reads $NodeData or $ElementData. A later time step takes the place of an earlier one. */
export function readData(input: GmshInput, model: GmshModel, location: "node" | "face", note: Note): void {
  const tags = <T>(kind: string, read: (what: string) => T): T[] => {
    const values: T[] = [];
    for (let left = input.integer(`the number of ${kind} tags`); left > 0; left--) values.push(read(`a ${kind} tag`));
    return values;
  };
  const name = tags("string", (what) => input.name(what))[0] || `data_${model.fields.size + 1}`;
  tags("real", (what) => input.value(what));
  const [, components = 0, count = 0] = tags("whole", (what) => input.integer(what));
  if (components < 1 || components > 9) input.failRange("the number of a field's components", components, 1, 9);
  if (model.fields.size >= MAX_FIELDS) input.fail(`there are more than ${MAX_FIELDS} fields. Remove some`);
  input.checkClaim(count, 2 + 2 * components, "values");
  input.startData();
  const indexOf = model.finder(location);
  const values = new Float64Array(components * (location === "node" ? model.nodeTags : model.faceTags).length).fill(
    Number.NaN,
  );
  for (let left = count; left > 0; left--) {
    const tag = input.size("the tag of a value", false);
    const index = indexOf(tag);
    if (index < 0 && location === "node")
      input.fail(`${quoted(name)} has a value at the node ${tag}, which is not in $Nodes. Correct it`);
    for (let k = 0; k < components; k++) {
      const value = input.double("a field's value");
      if (index >= 0) values[components * index + k] = value;
    }
  }
  for (const field of componentFields({ name, location, values }, components)) {
    if (model.fields.has(field.name)) note(`${quoted(field.name)} is given more than once, and the last was kept`);
    model.fields.set(field.name, field);
  }
}
