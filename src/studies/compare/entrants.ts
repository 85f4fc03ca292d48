/** The meshes of a comparison, and which method runs on which. */
import type { Note } from "../../base/errors.js";
import type { Problem } from "../../cases/case.js";
import { recipeOfName } from "../../grids/names.js";
import { faceCorners, faceCount, type Mesh } from "../../mesh/mesh.js";
import { makeGrid } from "../../pipeline/make-grid.js";
import { openMesh } from "../../pipeline/open-mesh.js";
import { laddersOf } from "./ladders.js";
import type { Method } from "./method.js";

export interface Grid {
  /** A file, a grid's name, or the arguments of `orbmesh grid`. */
  readonly name: string;
  /** Grids of one kind differ only in how fine they are, so an order is observed between them. */
  readonly kind: string;
  readonly mesh: Mesh;
}

export interface Entrant {
  readonly method: Method;
  readonly grid: Grid;
}

/** Every method on every mesh. */
export async function onMeshes(
  methods: readonly Method[],
  sources: readonly string[],
  note?: Note,
): Promise<Entrant[]> {
  const grids: Grid[] = [];
  for (const name of new Set(sources)) {
    const mesh = await openMesh(name, { note });
    const made = /^orbmesh grid (\S+)/.exec(mesh.history[0] ?? "");
    grids.push({ name, mesh, kind: kindOf(mesh, recipeOfName(made?.[1] ?? name)?.family ?? made?.[1]) });
  }
  return methods.flatMap((method) => grids.map((grid) => ({ method, grid })));
}

/** Every method on grids of its own kind, of these sizes. */
export async function onLadders(
  methods: readonly Method[],
  problem: Problem,
  sizes: readonly number[],
): Promise<Entrant[]> {
  const grids = new Map<string, Grid>();
  const entrants: Entrant[] = [];
  for (const method of methods) {
    for (const name of new Set(laddersOf(method.scheme, problem).flatMap((ladder) => sizes.map(ladder)))) {
      const grid = grids.get(name) ?? (await gridOf(name));
      grids.set(name, grid);
      entrants.push({ method, grid });
    }
  }
  return entrants;
}

async function gridOf(name: string): Promise<Grid> {
  const [family, ...words] = name.split(" ");
  const given = words.flatMap((word, k) => (k % 2 === 0 ? [[word.replace(/^-+/, ""), words[k + 1] ?? true]] : []));
  const mesh = await makeGrid(family, Object.fromEntries(given));
  return { name, mesh, kind: kindOf(mesh, family) };
}

function kindOf(mesh: Mesh, family?: string): string {
  const sides = new Set(Array.from({ length: faceCount(mesh) }, (_, face) => faceCorners(mesh, face).length));
  const shape = sides.size === 1 ? { 3: "triangles", 4: "quads" }[[...sides][0]] : undefined;
  const isUsual = mesh.rings || shape === { "cubed-sphere": "quads", icosahedral: "triangles" }[family ?? ""];
  const factor = mesh.warps.reduce((product, warp) => product * warp.factor, 1);
  return [
    [family ?? (mesh.rings && "rings"), !isUsual && shape].filter(Boolean).join(" ") || "polygons",
    factor !== 1 && `stretched ${factor}`,
    mesh.nodes && `order ${mesh.nodes.order}`,
  ]
    .filter(Boolean)
    .join(", ");
}
