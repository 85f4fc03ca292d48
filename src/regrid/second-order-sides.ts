/** The two ends of a second-order map: how values become polynomials in cells, and how integrals become values. */
import { faceCount, type Mesh, type Nodes } from "../mesh/mesh.js";
import { nodeWeights } from "../mesh/metric.js";
import { apply, dense, invert } from "../numerics/dense.js";
import { basisOf, QUADRATIC } from "./bases.js";
import { cellsOf } from "./cells.js";
import { elementWeights } from "./element-weights.js";
import { cubatureFor, integrateProducts, type OverlapSide } from "./overlap-job.js";
import { momentsOf, type Reconstruction, reconstruction, TERMS } from "./reconstruction.js";
import { checkAreas, isPartial, type MaskedSites } from "./site-map.js";
import { cellsRound, nodesOf } from "./sites.js";
import type { WeightList } from "./sparse.js";

interface End extends OverlapSide {
  /** Of each site: its cell's area, or a node's quadrature weight. */
  readonly areas: Float64Array;
  /** The number of functions in the basis. */
  readonly size: number;
}

export interface SourceEnd extends End {
  readonly fit?: Reconstruction;
  /**
   * Turns the integrals of a cell's functions over its overlaps, in place, into what each must gain for each unit of
   * area if the map is to keep the integral.
   */
  toShifts(cell: number, covered: number, integrals: Float64Array): void;
  /** Gives `add` the share of each site in a sum of the cell's functions with these factors. */
  expand(cell: number, factors: Float64Array, add: (site: number, weight: number) => void): void;
}

export interface TargetEnd extends End {
  /**
   * Adds a cell's weights to `list`, and what their rows are to be divided by to `divisors`. `block` has the integrals of
   * each source site's field with the cell's functions.
   */
  project(cell: number, sites: readonly number[], block: Float64Array, list: WeightList, divisors: Float64Array): void;
  /** Of each site, the area that the source covers, given that of each cell. */
  covered(ofCells: Float64Array): Float64Array;
}

export function sourceEnd(side: MaskedSites): SourceEnd {
  const elements = elementsOf(side, "source");
  if (elements) {
    const { cells, nodes, shares } = elements;
    return {
      ...elements,
      toShifts(face, covered, integrals) {
        const [start, end] = [nodes.faceOffsets[face], nodes.faceOffsets[face + 1]];
        let total = 0;
        for (let k = start; k < end; k++) total += shares[k];
        if (covered === 0 || isPartial(covered / cells.areas[face])) integrals.fill(0);
        else
          for (let k = start; k < end; k++) integrals[k - start] = shares[k] / total - integrals[k - start] / covered;
      },
      expand(face, factors, add) {
        const start = nodes.faceOffsets[face];
        for (let k = start; k < nodes.faceOffsets[face + 1]; k++) add(nodes.faceNodes[k], factors[k - start]);
      },
    };
  }
  const cells = cellsRound(side.sites);
  checkAreas(cells.areas, "source");
  const moments = momentsOf(cells);
  const fit = reconstruction(cells, moments, side.mask);
  const { offsets, neighbours, coefficients } = fit;
  return {
    cells,
    mask: side.mask,
    basis: { kind: "quadratic", frames: moments.frames },
    areas: cells.areas,
    size: QUADRATIC,
    fit,
    toShifts(_, covered, integrals) {
      for (let k = 0; k < QUADRATIC; k++) integrals[k] = k === 0 || covered === 0 ? 0 : -integrals[k] / covered;
    },
    expand(cell, factors, add) {
      let own = factors[0];
      for (let k = offsets[cell]; k < offsets[cell + 1]; k++) {
        let weight = 0;
        for (let term = 0; term < TERMS; term++) weight += factors[term + 1] * coefficients[TERMS * k + term];
        add(neighbours[k], weight);
        own -= weight;
      }
      add(cell, own);
    },
  };
}

export function targetEnd(side: MaskedSites): TargetEnd {
  const elements = elementsOf(side, "target");
  if (elements) return elementTarget(elements);
  const cells = cellsRound(side.sites);
  checkAreas(cells.areas, "target");
  return {
    cells,
    mask: side.mask,
    basis: { kind: "constant" },
    areas: cells.areas,
    size: 1,
    project(cell, sites, block, list, divisors) {
      for (let k = 0; k < sites.length; k++) {
        if (block[k] !== 0) list.add(cell, sites[k], block[k]);
        divisors[cell] += block[k];
      }
    },
    covered: (ofCells) => ofCells,
  };
}

interface Elements extends End {
  readonly mesh: Mesh;
  readonly nodes: Nodes;
  readonly shares: Float64Array;
}

/** An element takes part only if all its nodes do. */
function elementsOf({ sites, mask }: MaskedSites, role: string): Elements | undefined {
  const nodes = nodesOf(sites);
  if (!nodes || !("mesh" in sites)) return undefined;
  const mesh = { ...sites.mesh, fields: [] };
  const cells = cellsOf(mesh, "face");
  checkAreas(cells.areas, role);
  const areas = nodeWeights(mesh, nodes);
  const basis = { kind: "element", mesh, nodes } as const;
  const isWhole = (_: number, face: number): number =>
    Number(nodes.faceNodes.subarray(nodes.faceOffsets[face], nodes.faceOffsets[face + 1]).every((n) => mask?.[n]));
  return {
    mesh,
    nodes,
    cells,
    mask: mask && new Uint8Array(faceCount(mesh)).map(isWhole),
    basis,
    areas,
    size: basisOf(basis).size,
    shares: elementWeights(mesh, nodes, areas, cells.areas),
  };
}

/** A node with less than this share of its element's area has no weight to speak of, as at some triangles' corners. */
const WEIGHTLESS = 1e-9;

/**
 * Each element takes the Galerkin projection of the source, moved by a constant so that its nodes' weights give its
 * integral. One that is partly covered takes the mean. A shared node then takes the weighted mean of its elements.
 */
function elementTarget(elements: Elements): TargetEnd {
  const { mesh, nodes, cells, size, shares, areas } = elements;
  const { faceOffsets, faceNodes } = nodes;
  const basis = basisOf(elements.basis);
  const cubature = cubatureFor(cells, 2 * basis.degree);
  const [products, ofOne, loads, values] = [size * size, size, size, size].map((n) => new Float64Array(n));
  return {
    ...elements,
    project(face, sites, block, list, divisors) {
      const [start, count, area] = [faceOffsets[face], faceOffsets[face + 1] - faceOffsets[face], cells.areas[face]];
      ofOne.fill(0);
      for (let k = 0; k < size * sites.length; k++) ofOne[k % size] += block[k];
      const covered = ofOne.reduce((a, b) => a + b);
      basis.use(face);
      integrateProducts(cubature.over(mesh, face), area, basis, basis, products.fill(0), 0);
      const inverse = isPartial(covered / area)
        ? dense(count, count)
        : invert(dense(count, count, (i, j) => products[size * i + j]));
      const weights = shares
        .slice(start, start + count)
        .map((share) => (Math.abs(share) > WEIGHTLESS * area ? share : WEIGHTLESS * area) * (covered / area));
      for (let i = 0; i < count; i++) divisors[faceNodes[start + i]] += weights[i];
      for (let k = 0; k < sites.length; k++) {
        let mean = 0;
        for (let i = 0; i < count; i++) mean += block[size * k + i] / covered;
        for (let i = 0; i < count; i++) loads[i] = block[size * k + i] - mean * ofOne[i];
        apply(inverse, loads, values);
        let [excess, total] = [0, 0];
        for (let i = 0; i < count; i++) {
          excess += shares[start + i] * values[i];
          total += shares[start + i];
        }
        for (let i = 0; i < count; i++)
          list.add(faceNodes[start + i], sites[k], weights[i] * (mean + values[i] - excess / total));
      }
    },
    covered(ofCells) {
      const covered = new Float64Array(areas.length);
      ofCells.forEach((area, face) => {
        for (let k = faceOffsets[face]; k < faceOffsets[face + 1]; k++)
          covered[faceNodes[k]] += (shares[k] * area) / cells.areas[face];
      });
      return covered;
    },
  };
}
