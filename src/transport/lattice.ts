import { type BoundTo, type Loop, later } from "../runtime/kernels.js";
import type { ThreadPool } from "../runtime/thread-pool.js";
import { FrameArgs, kernels, LatticeArgs } from "./arguments.js";
import { BEYOND, RingRecord, TINY } from "./layout.js";

/** Cartesian x, y and z, each an array in the arena. */
export type Vectors = readonly [Float64Array, Float64Array, Float64Array];

export interface LatticeShape {
  /** In radians, from north to south. */
  readonly latitudes: ArrayLike<number>;
  /** A pole may be one point, or a whole ring of them, each with the east and north of its own longitude. */
  readonly counts: ArrayLike<number>;
  /** The longitude of each ring's first point, in cells. */
  readonly shift?: number;
}

/** Points of the unit sphere, with the cosine and sine of each one's longitude. */
export interface ArrivalPoints {
  readonly size: number;
  readonly points: Vectors;
  readonly cosines: Float64Array;
  readonly sines: Float64Array;
}

/** A ring within this many radians of a pole is that pole. */
const POLAR = 1e-9;

/** atan(t) / t in powers of t², for |t| up to tan(π/8): Taylor's series, shortened by Chebyshev's economisation. */
const ARCTANGENT = [
  1.0, -0.33333333333333126, 0.19999999999942258, -0.1428571427937341, 0.11111110750611304, -0.09090896962572438,
  0.07692047912901954, -0.06662979711761823, 0.05847071977809275, -0.050359375323660804, 0.037985607685565206,
  -0.01782681529846552,
];

/** In the order of `Constant`. */
const CONSTANTS = [TINY, Math.SQRT2 - 1, 1 / 8, 1 / 4, 1 / 2, 1, 2 * Math.PI].concat(
  ARCTANGENT.map((term) => term / (2 * Math.PI)),
);

/** Rings of equally spaced points on the unit sphere. A field on it is an array in the arena, ring after ring. */
export class Lattice implements ArrivalPoints {
  readonly size: number;
  readonly latitudes: Float64Array;
  readonly counts: Int32Array;
  /** The first point of each ring, and then `size`. */
  readonly starts: Int32Array;
  readonly points: Vectors;
  readonly cosines: Float64Array;
  readonly sines: Float64Array;
  readonly args: BoundTo<typeof LatticeArgs>;
  private readonly frame: BoundTo<typeof FrameArgs>;
  private readonly compose: Loop<typeof FrameArgs>;
  private readonly resolve: Loop<typeof FrameArgs>;

  constructor(
    readonly pool: ThreadPool,
    { latitudes, counts, shift = 0 }: LatticeShape,
  ) {
    const { arena } = pool;
    this.latitudes = Float64Array.from(latitudes);
    this.counts = Int32Array.from(counts);
    this.starts = new Int32Array(counts.length + 1);
    for (let j = 0; j < counts.length; j++) this.starts[j + 1] = this.starts[j] + counts[j];
    this.size = this.starts[counts.length];
    [this.points, this.cosines, this.sines] = [this.vectors(), this.field(), this.field()];
    this.placePoints(shift);
    const last = counts.length - 1;
    const widest = this.counts.reduce((most, count) => Math.max(most, count));
    const rowsPerRadian = last / (latitudes[0] - latitudes[last]) || 0;
    this.args = LatticeArgs.bind(pool, {
      rings: counts.length,
      widest,
      shift,
      rowsPerRadian,
      intercept: -rowsPerRadian * this.colatitude(0),
      records: this.recordRows(shift, widest),
      constants: arena.copyOf(Float64Array.from(CONSTANTS.flatMap((value) => [value, value]))),
    });
    const { size, cosines, sines, points } = this;
    this.frame = FrameArgs.bind(pool, {
      size,
      cosines,
      sines,
      point: points,
      vector: later,
      east: later,
      north: later,
    });
    [this.compose, this.resolve] = [kernels.loop(pool, "toVectors"), kernels.loop(pool, "toComponents")];
  }

  field(): Float64Array {
    return newField(this.pool, this.size);
  }

  vectors(): Vectors {
    return newVectors(this.pool, this.size);
  }

  /** From eastward and northward components. A pole of one point has the frame of longitude 0. */
  toVectors(u: Float64Array, v: Float64Array, out: Vectors): void {
    this.compose(this.frame.set({ vector: out, east: u, north: v }));
  }

  toComponents(vectors: Vectors, u: Float64Array, v: Float64Array): void {
    this.resolve(this.frame.set({ vector: vectors, east: u, north: v }));
  }

  /** That of ring `j`, which may lie beyond a pole: then it is below 0 or above π. */
  colatitude(j: number): number {
    if (j < 0) return -this.colatitude(this.mirror(j));
    if (j >= this.counts.length) return 2 * Math.PI - this.colatitude(this.mirror(j));
    return Math.PI / 2 - this.latitudes[j];
  }

  private isPole(j: number): boolean {
    return Math.PI / 2 - Math.abs(this.latitudes[j]) < POLAR;
  }

  /** The ring that is met as ring `j` on the far side of a pole. */
  private mirror(j: number): number {
    const last = this.counts.length - 1;
    return j < 0 ? Number(this.isPole(0)) - 1 - j : 2 * last + 1 - Number(this.isPole(last)) - j;
  }

  private placePoints(shift: number): void {
    const { counts, starts, cosines, sines } = this;
    const [x, y, z] = this.points;
    for (const [j, latitude] of this.latitudes.entries()) {
      const [radius, height] = [this.isPole(j) ? 0 : Math.cos(latitude), Math.sin(latitude)];
      const count = counts[j];
      const isRepeat = count === counts[j - 1];
      for (let i = 0, at = starts[j]; i < count; i++, at++) {
        const longitude = count === 1 ? 0 : (2 * Math.PI * (i + shift)) / count;
        cosines[at] = isRepeat ? cosines[at - count] : Math.cos(longitude);
        sines[at] = isRepeat ? sines[at - count] : Math.sin(longitude);
        x[at] = radius * cosines[at];
        y[at] = radius * sines[at];
        z[at] = height;
      }
    }
  }

  private recordRows(shift: number, widest: number): Float64Array {
    const { counts } = this;
    const rows = this.pool.arena.doubles(((counts.length + 2 * BEYOND) * RingRecord.Size) / 8);
    for (let j = -BEYOND; j < counts.length + BEYOND; j++) {
      let [ring, crossed] = [j, 0];
      while (ring < 0 || ring >= counts.length) [ring, crossed] = [this.mirror(ring), 1 - crossed];
      let margin = 0;
      while (margin < BEYOND && counts[j - margin] === widest && counts[j + margin + 1] === widest) margin++;
      const record = new DataView(rows.buffer, rows.byteOffset + (j + BEYOND) * RingRecord.Size);
      record.setFloat64(RingRecord.Colatitude, this.colatitude(j), true);
      record.setFloat64(RingRecord.InverseGap, 1 / (this.colatitude(j + 1) - this.colatitude(j)), true);
      record.setFloat64(RingRecord.Count, counts[ring], true);
      record.setFloat64(RingRecord.Offset, (crossed * counts[ring]) / 2 - shift, true);
      record.setFloat64(RingRecord.Index, j, true);
      record.setInt32(RingRecord.WholeCount, counts[ring], true);
      record.setInt32(RingRecord.WholeIndex, j, true);
      record.setInt32(RingRecord.Start, 8 * this.starts[ring], true);
      record.setInt32(RingRecord.Crossed, crossed, true);
      record.setInt32(RingRecord.Margin, margin, true);
    }
    return rows;
  }
}

/** It takes an odd number of cache lines, so that the same point of many fields does not compete for the same few. */
function newField({ arena }: ThreadPool, size: number): Float64Array {
  return arena.doubles(8 * ((Math.ceil(size / 8) + 8) | 1)).subarray(0, size);
}

export function newVectors(pool: ThreadPool, size: number): Vectors {
  return [newField(pool, size), newField(pool, size), newField(pool, size)];
}

/** The flat xyz of vectors. */
export function interleave([x, y, z]: readonly Float64Array[]): Float64Array {
  const xyz = new Float64Array(3 * x.length);
  for (let i = 0; i < x.length; i++) {
    xyz[3 * i] = x[i];
    xyz[3 * i + 1] = y[i];
    xyz[3 * i + 2] = z[i];
  }
  return xyz;
}
