/** Conservative remapping of second order or better: the source is a polynomial in each cell, integrated over each overlap. */
import { checkCapacity } from "../base/capacity.js";
import { QUADRATIC } from "./bases.js";
import type { OverlapBatch } from "./overlap-job.js";
import { type Reconstruction, TERMS } from "./reconstruction.js";
import { type SourceEnd, sourceEnd, type TargetEnd, targetEnd } from "./second-order-sides.js";
import { coverOf, type MapPlan, type MaskedSites, type SiteMap } from "./site-map.js";
import { assemble, columnSums, divideRows, rowOffsets, type SparseMatrix, WeightList } from "./sparse.js";

export function secondOrderPlan(source: MaskedSites, target: MaskedSites): MapPlan {
  const [from, to] = [sourceEnd(source), targetEnd(target)];
  const overlaps = 2 * (from.cells.areas.length + to.cells.areas.length);
  checkCapacity("the second-order map", overlaps * (8 * from.size * to.size + 100));
  const [sourceSide, targetSide] = [from, to].map(({ cells, mask, basis }) => ({ cells, mask, basis }));
  return {
    job: { source: sourceSide, target: targetSide },
    finish(batches) {
      keepIntegral(batches, from, to);
      const matrix = matrixOf(batches, from, to);
      const ofCells = new Float64Array(to.cells.areas.length);
      for (const { rows, values } of batches) for (let k = 0; k < rows.length; k++) ofCells[rows[k]] += values[k];
      const covered = to.covered(ofCells);
      const { fit } = from;
      return {
        matrix,
        source: coverOf(from.areas, columnSums(matrix, covered)),
        target: coverOf(to.areas, covered),
        withGaps: fit && to.size === 1 ? gapFiller(batches, fit, to.areas) : undefined,
      };
    },
  };
}

/** Shifts each source function by a constant, so that its integrals over the overlaps sum to what they should. */
function keepIntegral(batches: readonly OverlapBatch[], from: SourceEnd, to: TargetEnd): void {
  const { size } = from;
  const count = from.cells.areas.length;
  const [shifts, covered] = [new Float64Array(size * count), new Float64Array(count)];
  for (const { columns, values, integrals } of batches) {
    for (let k = 0, at = 0; k < columns.length; k++) {
      covered[columns[k]] += values[k];
      for (let i = 0; i < to.size; i++) for (let j = 0; j < size; j++) shifts[size * columns[k] + j] += integrals[at++];
    }
  }
  for (let cell = 0; cell < count; cell++)
    from.toShifts(cell, covered[cell], shifts.subarray(size * cell, size * (cell + 1)));
  // The functions of an element sum to 1, and the first of a quadratic's is 1.
  const inOne = from.fit ? 1 : size;
  for (const { columns, integrals } of batches) {
    for (let k = 0, at = 0; k < columns.length; k++) {
      for (let i = 0; i < to.size; i++, at += size) {
        let ofOne = 0;
        for (let j = 0; j < inOne; j++) ofOne += integrals[at + j];
        for (let j = 0; j < size; j++) integrals[at + j] += ofOne * shifts[size * columns[k] + j];
      }
    }
  }
}

function matrixOf(batches: readonly OverlapBatch[], from: SourceEnd, to: TargetEnd): SparseMatrix {
  const cells = to.cells.areas.length;
  const ends = rowOffsets(batches, cells);
  const [batchOf, indexOf] = [new Int32Array(ends[cells]), new Int32Array(ends[cells])];
  for (const [batch, { rows }] of batches.entries()) {
    for (let k = 0; k < rows.length; k++) {
      batchOf[ends[rows[k]]] = batch;
      indexOf[ends[rows[k]]++] = k;
    }
  }
  const [list, divisors] = [new WeightList(), new Float64Array(to.areas.length)];
  const [places, factors] = [new Int32Array(from.areas.length).fill(-1), new Float64Array(from.size)];
  const sites: number[] = [];
  let block = new Float64Array(64 * to.size);
  let row = 0;
  const add = (site: number, weight: number): void => {
    if (places[site] < 0) {
      places[site] = sites.push(site) - 1;
      if (block.length < to.size * sites.length) {
        const shorter = block;
        block = new Float64Array(2 * block.length);
        block.set(shorter);
      }
    }
    block[to.size * places[site] + row] += weight;
  };
  for (let cell = 0, at = 0; cell < cells; cell++) {
    for (; at < ends[cell]; at++) {
      const { columns, integrals } = batches[batchOf[at]];
      for (row = 0; row < to.size; row++) {
        for (let j = 0; j < from.size; j++) factors[j] = integrals[from.size * (to.size * indexOf[at] + row) + j];
        from.expand(columns[indexOf[at]], factors, add);
      }
    }
    if (sites.length > 0) to.project(cell, sites, block, list, divisors);
    block.fill(0, 0, to.size * sites.length);
    while (sites.length > 0) places[sites.pop() as number] = -1;
  }
  const matrix = assemble(list.pieces, divisors.length, from.areas.length);
  divideRows(matrix, divisors);
  return matrix;
}

/** A cell next to a missing one is constant, so the integral of what is there is still kept. */
function gapFiller(
  batches: readonly OverlapBatch[],
  { offsets, neighbours, coefficients }: Reconstruction,
  areas: Float64Array,
): SiteMap["withGaps"] {
  return (values) => {
    const terms = new Float64Array(TERMS * values.length);
    for (let cell = 0; cell < values.length; cell++) {
      for (let k = offsets[cell]; k < offsets[cell + 1]; k++) {
        const excess = values[neighbours[k]] - values[cell];
        for (let j = 0; j < TERMS; j++) terms[TERMS * cell + j] += excess * coefficients[TERMS * k + j];
      }
    }
    const [means, covered] = [new Float64Array(areas.length), new Float64Array(areas.length)];
    for (const { rows, columns, integrals } of batches) {
      for (let k = 0; k < rows.length; k++) {
        const cell = columns[k];
        if (Number.isNaN(values[cell])) continue;
        let rest = 0;
        for (let j = 0; j < TERMS; j++) rest += terms[TERMS * cell + j] * integrals[QUADRATIC * k + j + 1];
        means[rows[k]] += values[cell] * integrals[QUADRATIC * k] + (rest || 0);
        covered[rows[k]] += integrals[QUADRATIC * k];
      }
    }
    for (let cell = 0; cell < means.length; cell++) means[cell] /= covered[cell];
    return { means, fractions: coverOf(areas, covered).fractions };
  };
}
