/** The functions of which a field is a sum within one cell. */
import { faceSize, type Mesh, type Nodes } from "../mesh/mesh.js";
import { type Element, referencesOf } from "../mesh/nodes.js";
import { cross, eastNorth, normalise, type Vec3 } from "../sphere/vector.js";

/** As plain data, so that it can go to another thread. */
export type BasisData =
  | { readonly kind: "constant" }
  | { readonly kind: "quadratic"; readonly frames: Float64Array }
  | { readonly kind: "element"; readonly mesh: Mesh; readonly nodes: Nodes };

export interface CellBasis {
  /** The number of functions. A cell that has fewer gives the rest as 0. */
  readonly size: number;
  /** Their greatest total degree. */
  readonly degree: number;
  /** Chooses the cell. */
  use(cell: number): void;
  /** The functions' values at the xyz that starts at `at`. They hold until the next call. */
  valuesAt(points: Float64Array, at: number): Float64Array;
  /** Values that may stand for any point of the cell. */
  typical(): Float64Array;
}

/** A frame is a cell's centroid and two axes, along which its points have a variance of 1 and no covariance. */
export const FRAME = 9;
/** 1, ξ, η, ξ² - 1, ξη and η² - 1 in the cell's frame. All but the first have a mean of 0. */
export const QUADRATIC = 6;

export function basisOf(data: BasisData): CellBasis {
  if (data.kind === "element") return new ElementBasis(data.mesh, data.nodes);
  if (data.kind === "quadratic") return quadraticBasis(data.frames);
  const one = Float64Array.of(1);
  return { size: 1, degree: 0, use() {}, valuesAt: () => one, typical: () => one };
}

function quadraticBasis(frames: Float64Array): CellBasis {
  const values = new Float64Array(QUADRATIC).fill(1);
  let f = 0;
  return {
    size: QUADRATIC,
    degree: 2,
    use(cell) {
      f = FRAME * cell;
    },
    valuesAt(points, at) {
      const x = points[at] - frames[f];
      const y = points[at + 1] - frames[f + 1];
      const z = points[at + 2] - frames[f + 2];
      const xi = x * frames[f + 3] + y * frames[f + 4] + z * frames[f + 5];
      const eta = x * frames[f + 6] + y * frames[f + 7] + z * frames[f + 8];
      values[1] = xi;
      values[2] = eta;
      values[3] = xi * xi - 1;
      values[4] = xi * eta;
      values[5] = eta * eta - 1;
      return values;
    },
    typical: () => values.fill(0, 1),
  };
}

const MOST_STEPS = 30;
/** Newton's method converges quadratically, so a step this short leaves about its square. */
const LAST_STEP = 3e-6;

/** The Lagrange polynomials of an element's nodes, at points whose reference coordinates Newton's method finds. */
class ElementBasis implements CellBasis {
  readonly size: number;
  readonly degree: number;
  private readonly elementOf: (corners: number) => Element;
  private readonly values: Float64Array;
  /** The nodes' three coordinates in `axes`, then their derivatives by r, then by s. */
  private readonly tables: Float64Array[];
  private readonly axes = new Float64Array(9);
  private readonly line: Float64Array;
  private readonly scales: Float64Array;
  private readonly alongR: Float64Array;
  private readonly alongS: Float64Array;
  private element: Element;
  private face = -1;
  private r = 0;
  private s = 0;

  constructor(
    private readonly mesh: Mesh,
    private readonly nodes: Nodes,
  ) {
    const { order, line } = nodes;
    this.elementOf = referencesOf(nodes);
    this.element = this.elementOf(line ? 4 : 3);
    this.size = this.element.size;
    this.degree = line ? 2 * order : order;
    this.values = new Float64Array(this.size);
    this.tables = Array.from({ length: 9 }, () => new Float64Array(this.size));
    this.line = line?.points ?? new Float64Array(0);
    this.scales = this.line.map((x, j) => 1 / this.line.reduce((all, y, k) => (k === j ? all : all * (x - y)), 1));
    [this.alongR, this.alongS] = [this.line.slice(), this.line.slice()];
  }

  use(face: number): void {
    if (face !== this.face) this.load(face);
    this.r = this.element.shape === "quad" ? 0 : 1 / 3;
    this.s = this.r;
    this.evaluate();
  }

  typical(): Float64Array {
    this.use(this.face);
    return this.values;
  }

  /** It starts from the last point, whose values it still holds. */
  valuesAt(points: Float64Array, at: number): Float64Array {
    const { axes, values, tables } = this;
    const x = points[at];
    const y = points[at + 1];
    const z = points[at + 2];
    const up = this.mesh.surface === "sphere" ? x * axes[6] + y * axes[7] + z * axes[8] : 1;
    const u = (x * axes[0] + y * axes[1] + z * axes[2]) / up;
    const v = (x * axes[3] + y * axes[4] + z * axes[5]) / up;
    const [px, py, pz, rx, ry, rz, sx, sy, sz] = tables;
    const { size } = this.element;
    for (let step = 0; step < MOST_STEPS; step++) {
      let f = 0;
      let g = 0;
      let fr = 0;
      let gr = 0;
      let fs = 0;
      let gs = 0;
      for (let i = 0; i < size; i++) {
        const value = values[i];
        f += value * (px[i] - u * pz[i]);
        g += value * (py[i] - v * pz[i]);
        fr += value * (rx[i] - u * rz[i]);
        gr += value * (ry[i] - v * rz[i]);
        fs += value * (sx[i] - u * sz[i]);
        gs += value * (sy[i] - v * sz[i]);
      }
      const dr = (fs * g - gs * f) / (fr * gs - fs * gr) || 0;
      const ds = (gr * f - fr * g) / (fr * gs - fs * gr) || 0;
      // A straight side may lie a little outside the curved one.
      this.r = Math.min(1.25, Math.max(-1.25, this.r + dr));
      this.s = Math.min(1.25, Math.max(-1.25, this.s + ds));
      this.evaluate();
      if (Math.abs(dr) + Math.abs(ds) < LAST_STEP) break;
    }
    return values;
  }

  private load(face: number): void {
    const { mesh, tables, axes } = this;
    const { positions: p, faceOffsets, faceNodes } = this.nodes;
    const element = this.elementOf(faceSize(mesh, face));
    const start = faceOffsets[face];
    if (mesh.surface === "sphere") {
      const sum: Vec3 = [0, 0, 0];
      for (let i = 0; i < element.size; i++) for (let k = 0; k < 3; k++) sum[k] += p[3 * faceNodes[start + i] + k];
      const up = normalise(sum);
      const [east] = eastNorth(up);
      axes.set([...east, ...cross(up, east), ...up]);
    } else axes.set([1, 0, 0, 0, 1, 0, 0, 0, 0]);
    for (let k = 0; k < 3; k++) {
      for (let i = 0; i < element.size; i++) {
        const at = 3 * faceNodes[start + i];
        tables[k][i] = p[at] * axes[3 * k] + p[at + 1] * axes[3 * k + 1] + p[at + 2] * axes[3 * k + 2];
      }
      if (k === 2 && mesh.surface === "plane") tables[k].fill(1);
      element.differentiate(tables[k], tables[3 + k], tables[6 + k]);
    }
    this.values.fill(0);
    this.element = element;
    this.face = face;
  }

  /** On the square it spares the arrays that the element's own `basis` would make. */
  private evaluate(): void {
    const { element, values, alongR, alongS } = this;
    if (element.shape !== "quad") {
      values.set(element.basis(this.r, this.s));
      return;
    }
    this.lagrange(this.r, alongR);
    this.lagrange(this.s, alongS);
    const n = alongR.length;
    for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) values[j * n + i] = alongR[i] * alongS[j];
  }

  private lagrange(x: number, out: Float64Array): void {
    const { line, scales } = this;
    for (let i = 0, before = 1; i < line.length; i++) {
      out[i] = before * scales[i];
      before *= x - line[i];
    }
    for (let i = line.length - 1, after = 1; i >= 0; i--) {
      out[i] *= after;
      after *= x - line[i];
    }
  }
}
