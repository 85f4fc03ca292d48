/** HEALPix (Górski et al. 2005). Ring i, from 0 at the north pole to 4 nside, alternates pixel centres and corners. */
import { checkCapacity } from "../base/capacity.js";
import { checkChoice, checkInteger, InputError } from "../base/errors.js";
import { placeRing } from "../sphere/vector.js";
import { createMesh, evenOffsets, type Mesh } from "./mesh.js";

export const ORDERINGS = ["ring", "nested"] as const;

export interface HealpixOptions {
  /** The numbering of the pixels. `nested` needs a power of two for `nside`. */
  ordering?: (typeof ORDERINGS)[number];
}

/** The 12 nside² pixels as faces, with the pixels' own centres. */
export function healpix(nside: number, options: HealpixOptions = {}): Mesh {
  checkInteger("nside", nside, 1);
  const isNested = checkChoice("the ordering", options.ordering ?? "ring", ORDERINGS) === "nested";
  if (isNested && !Number.isInteger(Math.log2(nside))) {
    throw new InputError(`nested ordering needs a power of two for nside, not ${nside}. Use one, or ring ordering`);
  }
  const pixels = 12 * nside * nside;
  checkCapacity(`a HEALPix grid of ${pixels} pixels`, 72 * pixels, 4 * pixels);
  const quarter = (i: number): number => Math.min(i, nside, 4 * nside - i);
  const starts = [0, 1];
  for (let i = 1; i < 4 * nside; i++) starts.push(starts[i] + 4 * quarter(i));
  const corner = (i: number, k: number): number => starts[i] + (quarter(i) === 0 ? 0 : k % (4 * quarter(i)));

  const vertices = new Float64Array(3 * (pixels + 2));
  vertices[2] = 1;
  vertices[3 * pixels + 5] = -1;
  const centres = new Float64Array(3 * pixels);
  const faceVertices = new Int32Array(4 * pixels);
  const both = new Float64Array(3 * 8 * nside);
  const nested = isNested ? nestedNumbers(nside, starts) : undefined;
  for (let i = 1; i < 4 * nside; i++) {
    const size = quarter(i);
    placeRing(both, 0, 8 * size, ...ringHeight(nside, i));
    // Every other ring of the equatorial belt starts with a centre, and all others with a corner.
    const shift = size === nside ? (i - nside) & 1 : 0;
    const across = (other: number, k: number): number => {
      const growth = quarter(other) - size;
      return corner(other, k + growth * Math.floor(k / size) + Math.max(0, growth));
    };
    for (let k = 0; k < 4 * size; k++) {
      const pixel = nested ? nested[starts[i] - 1 + k] : starts[i] - 1 + k;
      for (let axis = 0; axis < 3; axis++) {
        vertices[3 * (starts[i] + k) + axis] = both[3 * (2 * k + shift) + axis];
        centres[3 * pixel + axis] = both[3 * (2 * k + 1 - shift) + axis];
      }
      faceVertices[4 * pixel] = across(i - 1, k);
      faceVertices[4 * pixel + 1] = corner(i, k - shift + 4 * size);
      faceVertices[4 * pixel + 2] = across(i + 1, k);
      faceVertices[4 * pixel + 3] = corner(i, k - shift + 1);
    }
  }
  return createMesh({ vertices, centres, faceOffsets: evenOffsets(pixels, 4), faceVertices });
}

/** The cosine and sine of the latitude of ring i. */
function ringHeight(nside: number, i: number): [number, number] {
  const fromPole = Math.min(i, 4 * nside - i);
  const drop = fromPole < nside ? (fromPole * fromPole) / (3 * nside * nside) : (2 * fromPole - nside) / (3 * nside);
  return [Math.sqrt(drop * (2 - drop)), Math.sign(2 * nside - i) * (1 - drop)];
}

/** The nested number of each pixel of the ring ordering: its base pixel, then the bits of x and y in turn. */
function nestedNumbers(nside: number, starts: readonly number[]): Int32Array {
  const spread = new Int32Array(nside);
  for (let x = 1; x < nside; x++) spread[x] = 4 * spread[x >> 1] + (x & 1);
  const numbers = new Int32Array(12 * nside * nside);
  for (let base = 0; base < 12; base++) {
    const row = base >> 2;
    const eighths = 2 * (base & 3) + (row === 1 ? 0 : 1);
    for (let y = 0; y < nside; y++) {
      for (let x = 0; x < nside; x++) {
        const i = (row + 2) * nside - x - y - 1;
        const size = Math.min(i, nside, 4 * nside - i);
        const k = ((eighths * size + x - y + 8 * size) >> 1) % (4 * size);
        numbers[starts[i] - 1 + k] = base * nside * nside + spread[x] + 2 * spread[y];
      }
    }
  }
  return numbers;
}
