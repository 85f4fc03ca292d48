/** The meshes of a comparison, and which method runs on which. */
import type { Note } from "../../base/errors.js";
import { recipeOfName } from "../../grids/names.js";
import { faceCorners, faceCount, type Mesh } from "../../mesh/mesh.js";
import { makeGrid } from "../../pipeline/make-grid.js";
import { openMesh } from "../../pipeline/open-mesh.js";
import type { Method } from "./method.js";
import { sequencesOf } from "./refinement.js";

export interface ComparedGrid {
  /** A file, a grid's name, or the arguments of `orbmesh grid`. */
  readonly name: string;
  /** Grids of one kind differ only in how fine they are, so an order is observed between them. */
  readonly kind: string;
  readonly mesh: Mesh;
}

export interface PlannedRun {
  readonly method: Method;
  readonly grid: ComparedGrid;
}

/** Every method on every mesh. */
export async function onMeshes(
  methods: readonly Method[],
  sources: readonly (string | Mesh)[],
  note?: Note,
): Promise<PlannedRun[]> {
  const grids: ComparedGrid[] = [];
  for (const source of new Set(sources)) {
    const name = typeof source === "string" ? source : `mesh ${sources.indexOf(source) + 1}`;
    const mesh = typeof source === "string" ? await openMesh(source, { note }) : source;
    const made = /^orbmesh grid (\S+)/.exec(mesh.history[0] ?? "");
    grids.push({ name, mesh, kind: kindOf(mesh, recipeOfName(made?.[1] ?? name)?.family ?? made?.[1]) });
  }
  return methods.flatMap((method) => grids.map((grid) => ({ method, grid })));
}

/** Every method on grids of its own kind, of these sizes. */
export async function onUsualGrids(
  methods: readonly Method[],
  sizes: readonly number[],
  basin?: string,
): Promise<PlannedRun[]> {
  const grids = new Map<string, ComparedGrid>();
  const planned: PlannedRun[] = [];
  for (const method of methods) {
    for (const name of new Set(
      sequencesOf(method.scheme, basin).flatMap((gridAt) => sizes.map((size) => gridAt(size))),
    )) {
      const grid = grids.get(name) ?? (await gridOf(name));
      grids.set(name, grid);
      planned.push({ method, grid });
    }
  }
  return planned;
}

async function gridOf(name: string): Promise<ComparedGrid> {
  const [family, ...flags] = String(name).split(/ +--?(?=[a-z])/);
  const given = flags.map((flag) => {
    const [key, value = true] = flag.trim().split(/ +/);
    return [key.replace(/-(.)/g, (_, letter) => letter.toUpperCase()), value];
  });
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
