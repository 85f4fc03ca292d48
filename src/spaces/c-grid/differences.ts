/** The rows of the C grid's stencils, on the unit sphere. */
import { GROUP } from "./layout.js";
import { cosine, isPole, type Stagger } from "./stagger.js";
import type { StencilRow, StencilTerm } from "./stencil.js";

/** Lagrange's weights half-way between two points, and between the middle two of four. */
const MIDWAY = { 2: [1 / 2, 1 / 2], 4: [-1 / 16, 9 / 16, 9 / 16, -1 / 16] };

/** d/dλ over cos φ, between lattices that share their rows. */
export function eastward(from: Stagger, to: Stagger): StencilRow[] {
  return rowsOf(to, (j) => ({
    terms: isPole(to, j) ? [] : alongRow(from, to, j, 0, 1 / (cosine(to, j) * zonalStep(to))),
  }));
}

/** d/dφ, between lattices that share their columns. */
export function northward(from: Stagger, to: Stagger): StencilRow[] {
  return rowsOf(to, (j) => ({
    terms: isPole(to, j) ? [] : acrossRows(from, to, j, 0, () => 1 / meridionalStep(to)),
  }));
}

/**
 * The sum round each cell of `to`, over its area, of the first input on its east and west sides and `sign` times the
 * second on its north and south sides. That is the divergence of (u, v), or with -1 the vorticity of (v, u).
 */
export function circulation(first: Stagger, second: Stagger, to: Stagger, sign: number): StencilRow[] {
  return rowsOf(to, (j) => {
    const area = to.areas[j];
    const terms = acrossRows(second, to, j, 1, (row) => (sign * cosine(second, row) * zonalStep(to)) / area);
    if (isPole(to, j)) return { terms, pole: "mean" };
    return { terms: [...alongRow(first, to, j, 0, meridionalStep(to) / area), ...terms] };
  });
}

/** `outer` applied to the results of `inner`, which are its inputs. */
export function composed(outer: StencilRow[], inner: StencilRow[][]): StencilRow[] {
  return outer.map(({ terms, pole }) => {
    const sums = new Map<string, StencilTerm>();
    for (const { input, row, shift, weight } of terms) {
      for (const term of inner[input][row].terms) {
        const key = `${term.row} ${shift + term.shift}`;
        const sum = (sums.get(key)?.weight ?? 0) + weight * term.weight;
        sums.set(key, { ...term, shift: shift + term.shift, weight: sum });
      }
    }
    return { terms: [...sums.values()], pole };
  });
}

/** Interpolation from one lattice to another. Beyond a pole lies the far side, where a wind's components change sign. */
export function midway(from: Stagger, to: Stagger, order: 2 | 4, kind: "scalar" | "wind"): StencilRow[] {
  const columns = to.size / to.rows;
  const parts = from.shift === to.shift ? [1] : MIDWAY[order];
  const across = from.onPoles === to.onPoles ? [1] : MIDWAY[order];
  const along = parts.map((weight, i) => ({ weight, shift: to.shift - from.shift + i - (parts.length - 1) / 2 }));
  const mirror = from.onPoles ? 0 : 1;
  return rowsOf(to, (j) => {
    const north = j + (from.rows - to.rows - across.length + 1) / 2;
    const terms = across.map((share, k): StencilTerm => {
      const beyond = north + k;
      const row = beyond < 0 ? -beyond - mirror : Math.min(beyond, 2 * (from.rows - 1) + mirror - beyond);
      const [shift, sign] = row === beyond ? [0, 1] : [columns / 2, kind === "wind" ? -1 : 1];
      return { input: 0, row, shift, weight: sign * share };
    });
    const pole = isPole(to, j) ? (kind === "wind" ? "wave" : "mean") : undefined;
    if (across.length * along.length > GROUP) return { terms, along, pole };
    const product = (term: StencilTerm): StencilTerm[] =>
      along.map(({ shift, weight }) => ({ ...term, shift: term.shift + shift, weight: term.weight * weight }));
    return { terms: terms.flatMap(product), pole };
  });
}

/** A wind on the poles. Its wavenumber 1 is even in the distance from a pole, so two rows give it to fourth order. */
export function polarWind(on: Stagger): (StencilRow | undefined)[] {
  return Array.from({ length: on.rows }, (_, j) => {
    const inward = j === 0 ? 1 : -1;
    const terms = [4 / 3, -1 / 3].map(
      (weight, k): StencilTerm => ({ input: 0, row: j + inward * (k + 1), shift: 0, weight }),
    );
    return isPole(on, j) ? { terms, pole: "wave" } : undefined;
  });
}

function rowsOf(lattice: Stagger, row: (j: number) => StencilRow): StencilRow[] {
  return Array.from({ length: lattice.rows }, (_, j) => row(j));
}

function zonalStep({ rows, size }: Stagger): number {
  return (2 * Math.PI * rows) / size;
}

function meridionalStep({ rows, onPoles }: Stagger): number {
  return Math.PI / (rows - Number(onPoles));
}

/** East less west. */
function alongRow(from: Stagger, to: Stagger, row: number, input: 0 | 1, weight: number): StencilTerm[] {
  const east = to.shift - from.shift + 0.5;
  return [
    { input, row, shift: east, weight },
    { input, row, shift: east - 1, weight: -weight },
  ];
}

/** North less south, as far as those rows exist. */
function acrossRows(
  from: Stagger,
  to: Stagger,
  j: number,
  input: 0 | 1,
  weightOf: (row: number) => number,
): StencilTerm[] {
  const north = to.onPoles ? j - 1 : j;
  return [north, north + 1]
    .filter((row) => row >= 0 && row < from.rows)
    .map((row) => ({ input, row, shift: 0, weight: row === north ? weightOf(row) : -weightOf(row) }));
}
