/** All the overlaps of two grids, in batches that any thread may take. */
import { type BasisData, basisOf, type CellBasis } from "./bases.js";
import { type Cells, ownersOf } from "./cells.js";
import { overlapSearch } from "./overlaps.js";
import { POINT, RegionCubature, regionsOf } from "./region-cubature.js";
import type { Weights } from "./sparse.js";

export interface OverlapSide {
  readonly cells: Cells;
  /** 0 for a cell that takes no part. */
  readonly mask?: Uint8Array;
  readonly basis: BasisData;
}

/** Plain data, so that it can go to another thread. */
export interface OverlapJob {
  readonly source: OverlapSide;
  readonly target: OverlapSide;
}

/** The rows are the target's cells, the columns the source's, and the values their shared areas. */
export interface OverlapBatch extends Weights {
  /** Unless both bases are constant: for each overlap and each target function, its integral with each of the source's. */
  readonly integrals: Float64Array;
}

/** The batches do not depend on the number of threads, so neither does any sum over them. */
export const BATCHES = 128;

export function cubatureFor(cells: Cells, degree: number): RegionCubature {
  // Two more allow for the sphere's curvature.
  return new RegionCubature(!("pieces" in cells) || cells.pieces.surface === "sphere", Math.min(60, degree + 2));
}

export function allOverlaps(job: OverlapJob): OverlapBatch[] {
  const batchOf = overlapBatches(job);
  return Array.from({ length: BATCHES }, (_, k) => batchOf(k));
}

/** A function that finds any one batch. */
export function overlapBatches({ source, target }: OverlapJob): (batch: number) => OverlapBatch {
  const { items, find } = overlapSearch(target.cells, source.cells);
  const [targetOwners, sourceOwners] = [ownersOf(target.cells), ownersOf(source.cells)];
  const [targetMask, sourceMask] = [target.mask, source.mask];
  const integrate = integrator(source, target);
  let [rows, columns, values] = [new Int32Array(1024), new Int32Array(1024), new Float64Array(1024)];
  let count = 0;
  const found = (to: number, from: number, area: number): void => {
    if (targetMask?.[targetOwners ? targetOwners[to] : to] === 0) return;
    if (sourceMask?.[sourceOwners ? sourceOwners[from] : from] === 0) return;
    if (count === rows.length) [rows, columns, values] = [doubled(rows), doubled(columns), doubled(values)];
    rows[count] = to;
    columns[count] = from;
    values[count++] = area;
  };
  return (batch) => {
    count = 0;
    find(Math.floor((batch * items) / BATCHES), Math.floor(((batch + 1) * items) / BATCHES), found);
    const pieces = { rows: rows.slice(0, count), columns: columns.slice(0, count), values: values.slice(0, count) };
    return {
      rows: targetOwners ? pieces.rows.map((piece) => targetOwners[piece]) : pieces.rows,
      columns: sourceOwners ? pieces.columns.map((piece) => sourceOwners[piece]) : pieces.columns,
      values: pieces.values,
      integrals: integrate?.(pieces) ?? new Float64Array(0),
    };
  };
}

function doubled<T extends Int32Array | Float64Array>(array: T): T {
  const longer = new (array.constructor as new (length: number) => T)(2 * array.length);
  longer.set(array);
  return longer;
}

/** The cubature gives the means of the products, and the exact area turns them into integrals. */
function integrator(source: OverlapSide, target: OverlapSide): ((pieces: Weights) => Float64Array) | undefined {
  const [from, to] = [basisOf(source.basis), basisOf(target.basis)];
  const size = from.size * to.size;
  if (size === 1) return undefined;
  const cubature = cubatureFor(source.cells, from.degree + to.degree);
  const [sourceRegions, targetRegions] = [regionsOf(source.cells), regionsOf(target.cells)];
  const [sourceOwners, targetOwners] = [ownersOf(source.cells), ownersOf(target.cells)];
  return ({ rows, columns, values }) => {
    const integrals = new Float64Array(size * rows.length);
    for (let k = 0; k < rows.length; k++) {
      from.use(sourceOwners ? sourceOwners[columns[k]] : columns[k]);
      to.use(targetOwners ? targetOwners[rows[k]] : rows[k]);
      cubature.overOverlap(sourceRegions, columns[k], targetRegions, rows[k]);
      integrateProducts(cubature, values[k], to, from, integrals, size * k);
    }
    return integrals;
  };
}

/** Adds the integral of each function of `first` times each of `second`, over a region with this exact area. */
export function integrateProducts(
  { points, filled }: RegionCubature,
  area: number,
  first: CellBasis,
  second: CellBasis,
  out: Float64Array,
  start: number,
): void {
  let total = 0;
  for (let at = 0; at < filled; at += POINT) total += points[at + 3];
  // The outline of a sliver is lost in round-off.
  if (!(total / area > 0.5 && total / area < 2)) addProducts(area, first.typical(), second.typical(), out, start);
  else {
    for (let at = 0; at < filled; at += POINT) {
      const values = first.valuesAt(points, at);
      const others = second === first ? values : second.valuesAt(points, at);
      addProducts((points[at + 3] * area) / total, values, others, out, start);
    }
  }
}

function addProducts(
  weight: number,
  first: Float64Array,
  second: Float64Array,
  out: Float64Array,
  start: number,
): void {
  for (let i = 0, at = start; i < first.length; i++) {
    const factor = weight * first[i];
    for (let j = 0; j < second.length; j++) out[at++] += factor * second[j];
  }
}
