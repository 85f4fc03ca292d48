import { existsSync } from "node:fs";
import { InputError, suggestion } from "../base/errors.js";
import { flagOf, type Given, splitOptions } from "../base/options.js";
import type { Format } from "../formats/format.js";
import type { ReadOptions } from "../formats/read-options.js";
import { gridFamilies } from "../grids/families.js";
import type { GridContext, GridFamily } from "../grids/family.js";
import { type GridRecipe, gridNames, recipeOfName } from "../grids/names.js";
import type { Mesh } from "../mesh/mesh.js";
import { meshOptions, warpsOf } from "../mesh/mesh-options.js";
import { secondThread } from "./delaunay.js";
import { shaperFor } from "./shape-mesh.js";
import { variableInputs } from "./variable-inputs.js";

/**
 * Builds a grid from a family or one of the field's names, with options as the command line would give them.
 * `reading` applies to the files that those options name.
 */
export function makeGrid(name: string, given: Record<string, Given> = {}, reading: ReadOptions = {}): Promise<Mesh> {
  return makeGridFor({}, name, given, reading);
}

/** The same, cut as `format` needs. */
export async function makeGridFor(
  format: Pick<Format, "cells" | "rim">,
  name: string,
  given: Record<string, Given>,
  reading: ReadOptions,
): Promise<Mesh> {
  const recipe = recipeOfName(name) ?? { family: name, options: {} };
  const family = familyNamed(recipe.family);
  const stated = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [key, value] of stated) checkAgrees(name, recipe, key, value);
  const [shaping, own] = splitOptions(meshOptions, { ...recipe.options, ...Object.fromEntries(stated) });
  for (const key of Object.keys(own)) checkBelongs(family, key);
  const shape = shaperFor(shaping, reading, format);
  const context: GridContext = {
    note: reading.note,
    secondThread,
    warps: warpsOf(shaping),
    triangles: meshOptions.triangulate.read(shaping.triangulate, "--triangulate"),
    points: async (path) =>
      isGridName(path) ? makeGrid(path, {}, reading) : (await import("../formats/read.js")).readMesh(path, reading),
    ...variableInputs(reading),
  };
  // A cubed sphere is refined where the options will take it, and graded triangles where they are made.
  return shape(await family.build(own, context), family.name === "graded" && own.refine !== undefined);
}

/** Whether `source` names a grid, such as `ne30np4`. A file of that name comes first. */
export function isGridName(source: string): boolean {
  return !existsSync(source) && recipeOfName(source) !== undefined;
}

function familyNamed(name: string): GridFamily {
  const family = gridFamilies.find((one) => one.name === name);
  if (family) return family;
  const families = gridFamilies.map((one) => one.name);
  const examples = gridNames.map(({ example }) => example).join(", ");
  throw new InputError(
    `there is no grid "${name}"${suggestion(name, families)}. Choose from: ${families.join(", ")}; or give a name such as ${examples}`,
  );
}

function checkAgrees(name: string, { family, options }: GridRecipe, key: string, value: Given): void {
  if (!Object.hasOwn(options, key) || String(options[key]) === String(value)) return;
  const meaning = Object.entries(options).map(([option, fixed]) => `${flagOf(option)} ${fixed}`);
  throw new InputError(
    `${name} means ${family} ${meaning.join(" ")}, so it cannot take ${flagOf(key)} ${value}. Give the family instead`,
  );
}

function checkBelongs(family: GridFamily, key: string): void {
  const owners = gridFamilies.filter(({ options }) => Object.hasOwn(options, key));
  if (owners.length === 0 || owners.includes(family)) return;
  const own = Object.keys(family.options).map(flagOf).join(", ");
  throw new InputError(
    `${family.name} does not take ${flagOf(key)}, which belongs to ${owners.map(({ name }) => name).join(", ")}. It takes ${own}`,
  );
}
