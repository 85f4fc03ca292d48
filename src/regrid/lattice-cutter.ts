/**
 * Exact areas of overlap between faces, whose sides are great circles, and cells bounded by meridians and parallels.
 *
 * With z the sine of latitude, area is ∫∫ dλ dz. So by Green's theorem a face's area in a cell is a sum over its
 * sides, cut at the grid lines: a piece within the cell adds the area under it, and a piece further north adds a
 * strip of the cell's whole height. Nothing is clipped, so faces may be concave, or hold a pole.
 */
import { DEGREE } from "../base/units.js";
import type { PointLists } from "../mesh/box-tree.js";
import { type Axis, isPeriodic, lastAtMost } from "../mesh/raster.js";
import { fromLonLat } from "../sphere/vector.js";
import { Arc, radius } from "./arc.js";

export type Edging = Pick<Axis, "edges" | "offsets">;

/** Cells between meridians and parallels. The index of a cell is the sum of its two offsets. */
export interface LonLatLattice {
  readonly longitudes: Edging;
  readonly latitudes: Edging;
}

const TURN = 2 * Math.PI;
/** The offset of the columns and rows that fill out a regional lattice to the whole sphere. */
const OUTSIDE = -(2 ** 31);
/** A piece is its column, its row, the area under it within that row, and its step in longitude. */
const PIECE = 4;

/** The difference in the sine of latitude between two latitudes in degrees, without cancellation. */
export function bandHeight(south: number, north: number): number {
  return 2 * fromLonLat(0, (south + north) / 2)[0] * Math.sin(((north - south) / 2) * DEGREE);
}

/** A point is held as its longitude in radians, its distance ρ from the axis, and z. */
export class LatticeCutter {
  private readonly meridians: Float64Array;
  private readonly columnOffsets: Int32Array;
  private readonly rowOffsets: Int32Array;
  /** Of each parallel, from pole to pole: ρ, z and z / ρ. */
  private readonly radii: Float64Array;
  private readonly sines: Float64Array;
  private readonly slopes: Float64Array;
  private readonly heights: Float64Array;
  private pieces: Float64Array = new Float64Array(64 * PIECE);
  private filled = 0;
  private sums: Float64Array = new Float64Array(0);
  /** The column that the walk is in. It counts on past the seam, either way. */
  private column = 0;
  private readonly arc = new Arc();

  constructor({ longitudes, latitudes }: LonLatLattice) {
    const gap = isPeriodic(longitudes) ? [] : [OUTSIDE];
    this.columnOffsets = Int32Array.from([...longitudes.offsets, ...gap]);
    this.meridians = longitudes.edges.slice(0, this.columnOffsets.length);
    const south = latitudes.edges[0] > -90 ? [-90] : [];
    const north = latitudes.edges[latitudes.offsets.length] < 90 ? [90] : [];
    const parallels = Float64Array.from([...south, ...latitudes.edges, ...north]);
    this.rowOffsets = Int32Array.from([...south.map(() => OUTSIDE), ...latitudes.offsets, ...north.map(() => OUTSIDE)]);
    this.radii = parallels.map((lat) => fromLonLat(0, lat)[0]);
    this.sines = parallels.map((lat) => fromLonLat(0, lat)[2]);
    this.slopes = this.sines.slice(0, -1).map((z, j) => z / this.radii[j]);
    this.heights = this.slopes.map((_, j) => bandHeight(parallels[j], parallels[j + 1]));
  }

  /** Calls `found` with cells near the face and the area that each shares with it, which may be mere round-off. */
  cut(
    { vertices: p, faceOffsets, faceVertices }: PointLists,
    face: number,
    found: (cell: number, area: number) => void,
  ): void {
    let a = 3 * faceVertices[faceOffsets[face + 1] - 1];
    let lon = Math.atan2(p[a + 1], p[a]);
    let turns = 0;
    const laps = Math.floor((lon / DEGREE - this.meridians[0]) / 360);
    this.column = laps * this.meridians.length + lastAtMost(this.meridians, lon / DEGREE - 360 * laps);
    this.filled = 0;
    for (let side = faceOffsets[face]; side < faceOffsets[face + 1]; side++) {
      const b = 3 * faceVertices[side];
      const given = Math.atan2(p[b + 1], p[b]);
      turns = Math.round((lon - given) / TURN);
      const next = given + turns * TURN;
      this.cutAtMeridians(lon, radius(p[a], p[a + 1]), p[a + 2], next, radius(p[b], p[b + 1]), p[b + 2]);
      a = b;
      lon = next;
    }
    this.addUp(turns, found);
  }

  private meridian(column: number): number {
    const laps = Math.floor(column / this.meridians.length);
    return (this.meridians[column - laps * this.meridians.length] + 360 * laps) * DEGREE;
  }

  private rowOf(r: number, z: number): number {
    return lastAtMost(this.slopes, z / r);
  }

  private cutAtMeridians(lon1: number, r1: number, z1: number, lon2: number, r2: number, z2: number): void {
    const way = lon2 > lon1 ? 1 : -1;
    let lon = lon1;
    let r = r1;
    let z = z1;
    for (; ; this.column += way) {
      const next = this.meridian(way > 0 ? this.column + 1 : this.column);
      if (way * (lon2 - next) <= 0) break;
      if (way * (next - lon) <= 0) continue;
      const up = way * (z1 * r2 * Math.sin(lon2 - next) + z2 * r1 * Math.sin(next - lon1));
      const out = Math.abs(r1 * r2 * Math.sin(lon2 - lon1));
      const length = radius(up, out);
      this.cutAtCrest(next - lon, r, z, out / length, up / length);
      lon = next;
      r = out / length;
      z = up / length;
    }
    this.cutAtCrest(lon2 - lon, r, z, r2, z2);
  }

  /** An arc that turns back in latitude may leave its row and return, so it is cut where it turns. */
  private cutAtCrest(step: number, r1: number, z1: number, r2: number, z2: number): void {
    const arc = this.arc.set(step, r1, z1, r2, z2);
    if (arc.moveToCrest()) {
      const { lon, r, z } = arc;
      this.cutAtParallels(arc.set(lon, r1, z1, r, z));
      arc.set(step - lon, r, z, r2, z2);
    }
    this.cutAtParallels(arc);
  }

  private cutAtParallels(arc: Arc): void {
    const last = this.rowOf(arc.r2, arc.z2);
    let row = this.rowOf(arc.r1, arc.z1);
    const way = last > row ? 1 : -1;
    for (; row !== last; row += way) {
      const { lon, r, z } = arc;
      const parallel = way > 0 ? row + 1 : row;
      arc.moveToParallel(this.radii[parallel], this.sines[parallel], way);
      this.addPiece(row, arc.lon - lon, r, z, arc.r, arc.z);
    }
    this.addPiece(row, arc.step - arc.lon, arc.r, arc.z, arc.r2, arc.z2);
  }

  /** The area under a piece is the difference of a sector and a triangle, both with their tips on the nearer pole. */
  private addPiece(row: number, step: number, r1: number, z1: number, r2: number, z2: number): void {
    const pole = z1 + z2 > 0 ? 1 : -1;
    const across = (1 + pole * z1) * (1 + pole * z2) + r1 * r2 * Math.cos(step);
    const triangle = 2 * Math.atan2(r1 * r2 * Math.sin(step), across);
    const level = pole * this.sines[row];
    const sector = step * (level > 0 ? this.radii[row] ** 2 / (1 + level) : 1 - level);
    if (this.filled === this.pieces.length) {
      const longer = new Float64Array(2 * this.filled);
      longer.set(this.pieces);
      this.pieces = longer;
    }
    const { pieces } = this;
    pieces[this.filled++] = this.column;
    pieces[this.filled++] = row;
    pieces[this.filled++] = pole * (sector - triangle);
    pieces[this.filled++] = step;
  }

  /** `turns` is 1 if the face holds the north pole, and -1 if it holds the south pole. */
  private addUp(turns: number, found: (cell: number, area: number) => void): void {
    const { pieces, filled, heights, columnOffsets, rowOffsets } = this;
    let west = pieces[0];
    let east = west;
    let south = turns < 0 ? 0 : pieces[1];
    let north = turns > 0 ? heights.length - 1 : pieces[1];
    for (let at = 0; at < filled; at += PIECE) {
      west = Math.min(west, pieces[at]);
      east = Math.max(east, pieces[at]);
      south = Math.min(south, pieces[at + 1]);
      north = Math.max(north, pieces[at + 1]);
    }
    const count = columnOffsets.length;
    const columns = Math.min(count, east - west + 1);
    const rows = north - south + 1;
    if (this.sums.length < 2 * columns * rows) this.sums = new Float64Array(2 * columns * rows);
    const sums = this.sums.fill(0, 0, 2 * columns * rows);
    for (let at = 0; at < filled; at += PIECE) {
      const cell = 2 * ((((pieces[at] - west) | 0) % count) * rows + north - pieces[at + 1]);
      sums[cell] += pieces[at + 2];
      sums[cell + 1] += pieces[at + 3];
    }
    for (let column = west | 0, cell = 0; column < west + columns; column++) {
      const offset = columnOffsets[((column % count) + count) % count];
      let width = turns > 0 ? this.meridian(column + 1) - this.meridian(column) : 0;
      for (let row = north | 0; row >= south; row--, cell += 2) {
        if (offset >= 0 && rowOffsets[row] >= 0) found(offset + rowOffsets[row], width * heights[row] - sums[cell]);
        width -= sums[cell + 1];
      }
    }
  }
}
