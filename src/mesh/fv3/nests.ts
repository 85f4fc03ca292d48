/**
 * FV3's nests: rectangles of a tile's cells, each cut into ratio² finer ones. A mesh holds them as the fields `nest7`,
 * `nest8` and so on, which are the ratio within the nest and 0 elsewhere.
 */
import { checkCapacity } from "../../base/capacity.js";
import { InputError } from "../../base/errors.js";
import { add, arc, normalise, pointAt, scale, type Vec3 } from "../../sphere/vector.js";
import { cornerMeans } from "../geometry.js";
import { type Field, faceCorners, faceCount, type Mesh } from "../mesh.js";
import { type Region, regionShape } from "../region/region.js";
import type { Tile } from "./tiles.js";

/** The first cell, counted from 0, and the one after the last. */
type Span = readonly [number, number];

/** A rectangle of the cells of a tile. Tiles are counted from 1. */
interface TileBlock {
  readonly tile: number;
  readonly i: Span;
  readonly j: Span;
}

/** Its `tile` is its parent, which may be an earlier nest. */
export interface Nest extends TileBlock {
  readonly ratio: number;
}

export interface NestRequest {
  readonly region: Region;
  readonly ratio: number;
}

/** The rows of its parent that the model needs round a nest. */
const HALO = 3;
const FIRST_NEST = 7;

export function isNestField({ name, location }: Field): boolean {
  return location === "face" && /^nest([7-9]|[1-9]\d+)$/.test(name);
}

/** For each region, the field of the least rectangle of cells that covers it. `mesh` is in FV3's order. */
export function nestFields(mesh: Mesh, requests: readonly NestRequest[]): Field[] {
  const [centres, n] = [cornerMeans(mesh), Math.sqrt(faceCount(mesh) / 6)];
  return requests.map(({ region, ratio }, k) => {
    const shape = regionShape(region);
    const touches = (face: number): boolean => {
      const centre = pointAt(centres, face);
      const corners = Array.from(faceCorners(mesh, face), (vertex) => pointAt(mesh.vertices, vertex));
      const radius = Math.max(...corners.map((corner) => arc(centre, corner)));
      return shape.signedDistance(centre, radius) < radius;
    };
    const { tile, i, j } = blockOf(n, FIRST_NEST + k, touches);
    const values = new Float64Array(6 * n * n);
    for (let row = j[0]; row < j[1]; row++)
      values.fill(ratio, ((tile - 1) * n + row) * n + i[0], ((tile - 1) * n + row) * n + i[1]);
    return {
      name: `nest${FIRST_NEST + k}`,
      location: "face",
      values,
      longName: "refinement ratio of the nest",
      type: "int",
    };
  });
}

/** The nests that the fields of a mesh in FV3's order describe. One that lies within an earlier one is its child. */
export function nestsOf(mesh: Mesh): Nest[] {
  const n = Math.sqrt(faceCount(mesh) / 6);
  const fields = mesh.fields.filter(isNestField);
  // Each nest in the cells of the cube, and its own cells to one of those.
  const placed: (TileBlock & { fineness: number })[] = [];
  return fields.map((_, k) => {
    const number = FIRST_NEST + k;
    const { block, ratio } = readNest(n, number, fields);
    const met = [...placed.keys()].filter((other) => overlap(placed[other], block));
    const stray = met.find((other) => !holds(placed[other], block));
    if (stray !== undefined) {
      throw new InputError(
        `the nests of tiles ${FIRST_NEST + stray} and ${number} overlap. Move them apart, or give the outer one first and the other wholly within it`,
      );
    }
    const within = met.at(-1);
    const parent = within === undefined ? { i: [0, n], j: [0, n], fineness: 1 } : placed[within];
    const tile = within === undefined ? block.tile : FIRST_NEST + within;
    const [i, j] = (["i", "j"] as const).map((axis): Span => {
      const [from, to, size] = [...block[axis], parent[axis][1]].map((at) => (at - parent[axis][0]) * parent.fineness);
      if (from >= HALO && to + HALO <= size) return [from, to];
      const remedy =
        within === undefined ? "use a larger -n, or centre a tile on it with --focus LON,LAT" : "widen its parent";
      throw new InputError(
        `the nest of tile ${number} needs ${HALO} rows of tile ${tile} on every side. Make its region smaller, or ${remedy}`,
      );
    });
    placed.push({ ...block, fineness: parent.fineness * ratio });
    const cells = (i[1] - i[0]) * (j[1] - j[0]) * ratio * ratio;
    checkCapacity(`a nest of ${cells} cells, at a ratio of ${ratio},`, 400 * cells, 12 * cells);
    return { tile, i, j, ratio };
  });
}

function readNest(n: number, number: number, fields: readonly Field[]): { block: TileBlock; ratio: number } {
  const values = fields.find(({ name }) => name === `nest${number}`)?.values;
  const ratio = values?.find((value) => value !== 0) ?? 0;
  if (values && Number.isInteger(ratio) && ratio > 1) {
    const block = blockOf(n, number, (face) => values[face] !== 0);
    const count = values.reduce((total, value) => total + Number(value === ratio), 0);
    if (count === (block.i[1] - block.i[0]) * (block.j[1] - block.j[0])) return { block, ratio };
  }
  throw new InputError(
    `the field "nest${number}" is missing, or is not a whole ratio on a rectangle of cells. Make the grid again with --nest`,
  );
}

/** The least rectangle round the faces that `includes` takes. */
function blockOf(n: number, number: number, includes: (face: number) => boolean): TileBlock {
  const tiles = new Set<number>();
  let [west, east, south, north] = [n, 0, n, 0];
  for (let face = 0; face < 6 * n * n; face++) {
    if (!includes(face)) continue;
    const [i, j] = [face % n, Math.floor(face / n) % n];
    tiles.add(1 + Math.floor(face / (n * n)));
    [west, east, south, north] = [Math.min(west, i), Math.max(east, i + 1), Math.min(south, j), Math.max(north, j + 1)];
  }
  if (tiles.size === 1) return { tile: [...tiles][0], i: [west, east], j: [south, north] };
  throw new InputError(
    `the nest of tile ${number} must lie within one tile, and meets tiles ${[...tiles].join(", ")}. ` +
      "Make its region smaller, stretch less, or centre a tile on it with --focus LON,LAT",
  );
}

function overlap(a: TileBlock, b: TileBlock): boolean {
  return a.tile === b.tile && a.i[0] < b.i[1] && b.i[0] < a.i[1] && a.j[0] < b.j[1] && b.j[0] < a.j[1];
}

function holds(outer: TileBlock, { i, j }: TileBlock): boolean {
  return outer.i[0] <= i[0] && i[1] <= outer.i[1] && outer.j[0] <= j[0] && j[1] <= outer.j[1];
}

/** Where a nest lies, under the names of FV3's namelists. */
export function describeNest({ tile, i, j, ratio }: Nest, k: number): string {
  const [npx, npy] = [i, j].map(([from, to]) => (to - from) * ratio + 1);
  return (
    `tile ${FIRST_NEST + k} is a nest: tile_coarse = ${tile}, nest_refine = ${ratio}, ` +
    `nest_ioffsets = ${i[0] + 1}, nest_joffsets = ${j[0] + 1}, npx = ${npx}, npy = ${npy}`
  );
}

/** Cuts each of the parent's cells along great circles in even steps: first along j, and then along i. */
export function nestTile(parent: Tile, { i, j, ratio }: Nest): Tile {
  const [ni, nj] = [i, j].map(([from, to]) => (to - from) * ratio);
  const cornerAt = (column: number, row: number): Vec3 => pointAt(parent.corners, row * (parent.ni + 1) + column);
  const corners = new Float64Array(3 * (ni + 1) * (nj + 1));
  for (let row = 0; row <= nj; row++) {
    const below = j[0] + Math.floor(row / ratio);
    const posts = Array.from({ length: ni / ratio + 2 }, (_, k) =>
      alongArc(cornerAt(i[0] + k, below), cornerAt(i[0] + k, below + 1), (row % ratio) / ratio),
    );
    for (let column = 0; column <= ni; column++) {
      const k = Math.floor(column / ratio);
      corners.set(alongArc(posts[k], posts[k + 1], (column % ratio) / ratio), 3 * (row * (ni + 1) + column));
    }
  }
  return { ni, nj, corners };
}

function alongArc(from: Vec3, to: Vec3, share: number): Vec3 {
  if (share === 0) return from;
  const angle = arc(from, to);
  return normalise(add(scale(from, Math.sin((1 - share) * angle)), scale(to, Math.sin(share * angle))));
}
