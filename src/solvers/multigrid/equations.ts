/** The five-point equations of a level, factorised for line relaxation. */
import type { Arena } from "../../runtime/arena.js";
import { LineRecord, Weight } from "./layout.js";
import { areaOf, foldedRows, type GridShape, heightOf, intervalsOf } from "./shape.js";

/** The matrix [G H; -H G] that turns a gradient into a flux. */
export interface Tensor {
  /** Whether it is the same all round each row, which then needs only one set of weights. */
  readonly zonal: boolean;
  /** G and H at a longitude, from the first column, and a latitude, in radians. */
  at(lon: number, lat: number): readonly [number, number];
}

export const IDENTITY: Tensor = { zonal: true, at: () => [1, 0] };

/** The weights of the neighbours of a point, which are those of their differences from it. */
interface Links {
  readonly poleward: number;
  readonly inward: number;
  readonly west: number;
  readonly east: number;
}

const NEGLIGIBLE = 1e-17;
const MOST_PIVOT_STEPS = 1e6;

/** The equations μ x - div(tensor grad x) on one level. */
export class LineEquations {
  readonly lines: Float64Array;
  readonly weights: Float64Array;
  private readonly records: number;

  constructor(
    arena: Arena,
    private readonly shape: GridShape,
    readonly zonal: boolean,
  ) {
    this.records = zonal ? 1 : shape.nlon;
    this.lines = arena.doubles(2 * LineRecord.Size * foldedRows(shape));
    this.weights = arena.doubles(2 * Weight.Size * this.records * foldedRows(shape));
  }

  set(mu: number, tensor: Tensor): void {
    const { shape, lines, records } = this;
    for (let row = 0; row < foldedRows(shape); row++) {
      const weights = this.weights.subarray(2 * Weight.Size * records * row);
      const memories = [0, 1].map((lane) => {
        const links = linksOf(shape, tensor, row, lane, records);
        if (row === 0) return weighPole(mu, links, weights.subarray(lane));
        return weighLine(
          mu,
          links,
          shape.nlon,
          weights.subarray(lane),
          lines.subarray(2 * LineRecord.Size * row + lane),
        );
      });
      lines[2 * (LineRecord.Size * row + LineRecord.Memory)] = Math.max(...memories);
    }
  }
}

/**
 * Finite volumes. The flux that H drives out of a cell is the integral of H dx round it, or of -x dH, so each face
 * takes half the change of H along it from its weight. Lane 1 is the south, whose mirror image has H of the other sign.
 */
function linksOf(shape: GridShape, tensor: Tensor, row: number, lane: number, count: number): Links[] {
  const [dlon, dlat, area] = [(2 * Math.PI) / shape.nlon, Math.PI / intervalsOf(shape), areaOf(shape, row)];
  const [outer, middle, inner] = [row - 0.5, row, row + 0.5].map((at) => Math.PI * heightOf(shape, at));
  const sign = lane ? -1 : 1;
  const at = (column: number, angle: number): readonly number[] =>
    tensor.at(column * dlon, sign * (Math.PI / 2 - angle));
  const h = (column: number, angle: number): number => (sign * at(column, angle)[1]) / 2;
  const across = (column: number, angle: number): number => (at(column, angle)[0] * Math.sin(angle) * dlon) / dlat;
  const along = (column: number): number => (at(column, middle)[0] * dlat) / (Math.sin(middle) * dlon);
  return Array.from({ length: count }, (_, i) => {
    const [outerWest, outerEast] = [h(i - 0.5, outer), h(i + 0.5, outer)];
    const [innerWest, innerEast] = [h(i - 0.5, inner), h(i + 0.5, inner)];
    return {
      poleward: (across(i, outer) - (outerWest - outerEast)) / area,
      inward: (across(i, inner) - (innerEast - innerWest)) / area,
      west: (along(i - 0.5) - (innerWest - outerWest)) / area,
      east: (along(i + 0.5) - (outerEast - innerEast)) / area,
    };
  });
}

/** A pole is linked only to the next row. Its weights are not scaled, and its pivot is their mean. */
function weighPole(mu: number, links: Links[], weights: Float64Array): number {
  for (const [i, { inward }] of links.entries()) {
    weights[2 * (Weight.Size * i + Weight.Inward)] = inward;
    weights[2 * (Weight.Size * i + Weight.Centre)] = mu + inward;
  }
  weights[2 * Weight.Pivot] = mu + links.reduce((sum, link) => sum + link.inward, 0) / links.length;
  return 0;
}

/**
 * Splits a row's matrix into two cyclic bidiagonal ones, whose pivots are what Gaussian elimination settles on as it
 * goes round and round the circle. Returns the points over which their recurrences forget where they started.
 */
function weighLine(mu: number, links: Links[], nlon: number, weights: Float64Array, line: Float64Array): number {
  const centres = links.map(({ poleward, inward, west, east }) => mu + poleward + inward + west + east);
  const pivots = [...centres];
  for (let steps = 0, upper = 0, change = 1; change > NEGLIGIBLE && steps < MOST_PIVOT_STEPS; steps += links.length) {
    const before = upper;
    for (let i = 0; i < links.length; i++) {
      pivots[i] = centres[i] - links[i].west * upper;
      upper = links[i].east / pivots[i];
    }
    change = Math.abs(upper - before);
  }
  for (const [i, { poleward, inward, west, east }] of links.entries()) {
    const scaled = [1, poleward, inward, west, east, centres[i]].map((weight) => weight / pivots[i]);
    for (const [k, weight] of [...scaled, pivots[i]].entries()) weights[2 * (Weight.Size * i + k)] = weight;
  }
  let [westward, eastward, memory] = [1, 1, 0];
  for (; memory < nlon && Math.abs(westward) + Math.abs(eastward) > NEGLIGIBLE; memory++) {
    const [i, j] = [memory % links.length, (nlon - 1 - memory) % links.length];
    westward *= links[i].west / pivots[i];
    eastward *= links[j].east / pivots[j];
  }
  line[2 * LineRecord.WestLoop] = 1 / (1 - westward);
  line[2 * LineRecord.EastLoop] = 1 / (1 - eastward);
  return memory;
}
