/** Takes slices through a map. */
import { once } from "../../base/once.js";
import type { GridMap } from "../../formats/maps/grid-map.js";
import { type MapPlaces, wrapped } from "../../formats/maps/places.js";
import type { Numbers } from "../../formats/netcdf/dataset.js";
import { keepBounds } from "../../regrid/bounds.js";
import { isConservative } from "../../regrid/choices.js";
import { isPartial } from "../../regrid/site-map.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { sinCos } from "../../sphere/vector.js";
import type { WeightOptions } from "./make-map.js";
import { SparseProduct, type Storage } from "./product.js";

export class MapApplier {
  private readonly product: SparseProduct;
  /** The xyz of the unit vectors to the east, and of those to the north, at the source and at the target. */
  private readonly frames = once(() => [framesAt(this.map.source.places), framesAt(this.map.target.places)]);
  private readonly copies = once(() => copiesIn(this.map));

  constructor(
    pool: ThreadPool,
    readonly map: GridMap,
    private readonly options: Pick<WeightOptions, "bounded" | "normalisation">,
  ) {
    this.product = new SparseProduct(pool, map.matrix, isConservative(map.method));
  }

  /** The most slices that one call takes. */
  get lanes(): number {
    return this.product.lanes;
  }

  /** Whether the matrix alone gives the results, so that `singles` may be used. */
  get isLinear(): boolean {
    return !this.options.bounded && this.options.normalisation !== "destarea" && !this.map.withGaps;
  }

  singles(slices: readonly Numbers[], storage: Storage): Numbers[] {
    return this.product.singles(slices, storage);
  }

  /** NaN marks a missing value. The results hold until the next call. */
  scalars(slices: readonly Float64Array[], bounded: boolean | undefined = this.options.bounded): Float64Array[] {
    const { matrix, target, withGaps } = this.map;
    const isShared = this.options.normalisation === "destarea";
    const results = this.product.doubles(slices);
    if (!bounded && !isShared && !withGaps) return results;
    const kept = results.map((means) => means.slice());
    return slices.map((values, k) => {
      const gappy = hasGaps(values);
      const exact = gappy ? withGaps?.(values) : undefined;
      const means = exact?.means ?? kept[k];
      if (!bounded && !isShared) return means;
      const fractions = exact?.fractions ?? (gappy ? this.fractionsOf(values) : target.fractions);
      if (bounded)
        keepBounds(
          matrix,
          values,
          means,
          target.areas.map((area, row) => area * fractions[row]),
        );
      return isShared ? means.map((mean, row) => (isPartial(fractions[row]) ? mean * fractions[row] : mean)) : means;
    });
  }

  /**
   * The eastward part of vectors if `part` is 0, or the northward if it is 1. Unlike those parts, the three in space are
   * smooth at the poles, so it is they that go through the map.
   */
  vectors(us: readonly Float64Array[], vs: readonly Float64Array[], part: number): Float64Array[] {
    const [from, to] = this.frames();
    const results = us.map(() => new Float64Array(to[0].length));
    const spatial = us.map(({ length }) => new Float64Array(length));
    for (let axis = 0; axis < 3; axis++) {
      for (const [k, out] of spatial.entries()) combine(out, from[axis], us[k], from[3 + axis], vs[k]);
      for (const [k, moved] of this.scalars(spatial, false).entries())
        addProduct(results[k], to[3 * part + axis], moved);
    }
    const copies = this.copies();
    for (const [k, out] of results.entries()) {
      const own = part === 0 ? us[k] : vs[k];
      for (let i = 0; i < copies.length; i += 2) if (!Number.isNaN(out[copies[i]])) out[copies[i]] = own[copies[i + 1]];
    }
    return results;
  }

  /** The share of each cell that has data. */
  private fractionsOf(values: Float64Array): Float64Array {
    const [present] = this.product.doubles([values.map((value) => Number(!Number.isNaN(value)))]);
    return this.map.target.fractions.map((share, row) => share * present[row]);
  }
}

function hasGaps(values: Float64Array): boolean {
  return values.includes(Number.NaN);
}

function combine(out: Float64Array, a: Float64Array, x: Float64Array, b: Float64Array, y: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = a[i] * x[i] + b[i] * y[i];
}

function addProduct(out: Float64Array, a: Float64Array, x: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] += a[i] * x[i];
}

/** On a pole, east and north are those of the entry's own longitude. */
function framesAt({ lon, lat, size }: MapPlaces): Float64Array[] {
  const frames = Array.from({ length: 6 }, () => new Float64Array(size));
  const [lons, lats] = [lon(0, size), lat(0, size)];
  for (let i = 0; i < size; i++) {
    const [x, y] = [sinCos(lons[i]), sinCos(lats[i])];
    frames[0][i] = -x[0];
    frames[1][i] = x[1];
    frames[3][i] = -y[0] * x[1];
    frames[4][i] = -y[0] * x[0];
    frames[5][i] = y[1];
  }
  return frames;
}

/** Pairs of a row and the one column that it copies, at the same place. A vector keeps its bits there. */
function copiesIn({ matrix: { offsets, columns, values }, source, target }: GridMap): number[] {
  const [[x, y], [lon, lat]] = [source, target].map(({ places: { lon, lat, size } }) => [lon(0, size), lat(0, size)]);
  const pairs: number[] = [];
  for (let row = 0; row < lon.length; row++) {
    const k = offsets[row];
    if (offsets[row + 1] !== k + 1 || values[k] !== 1 || isPartial(target.fractions[row])) continue;
    if (Math.abs(wrapped(lon[row] - x[columns[k]])) + Math.abs(lat[row] - y[columns[k]]) < 1e-10)
      pairs.push(row, columns[k]);
  }
  return pairs;
}
