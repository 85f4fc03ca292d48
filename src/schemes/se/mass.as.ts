/** The mass matrix's solver: static condensation onto the rims, and the parts of conjugate gradients there. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, get, madd, msub, mul, put } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { addPairProduct } from "../../spaces/elements/pair-matrix.as";
import { clearRecords, putRecord } from "../../spaces/elements/records.as";
import { DescentArgs, SeArgs } from "./arguments.js";
import { putEntries, readEntries, scratch, writeEntries } from "./entries.as";
import { DescentTotal, ENTRY } from "./layout.js";

/** Condenses a triangle's integrals onto its rim, and leaves inside the solution for a rim of zeros. */
export function eliminateInterior(args: SeArgs, pair: usize, integrals: usize, spare: usize): void {
  const nodes = args.nodes;
  const inner = nodes - args.rimNodes;
  const interior = integrals + args.rimNodes * RECORD;
  for (let at: usize = 0; at < inner * RECORD; at += VECTOR) put(spare + at, 0, get(interior + at, 0));
  clearRecords(interior, inner);
  const matrix = args.elimination + pair * args.nodes * inner * VECTOR;
  addPairProduct(matrix, nodes, inner, inner * VECTOR, VECTOR, spare, integrals);
}

/** Completes the solution at `input` inside each triangle, once it is known on the rims. */
export function solveInterior(args: SeArgs, thread: usize, begin: usize, end: usize): void {
  const nodes = args.nodes;
  const rim = args.rimNodes;
  const inner = nodes - rim;
  const values = scratch(args, thread, 0);
  const interior = values + rim * RECORD;
  for (let pair = begin; pair < end; pair++) {
    readEntries(args.input, args.sources + pair * args.nodes * 8, nodes, values);
    const matrix = args.elimination + pair * args.nodes * inner * VECTOR;
    addPairProduct(matrix, inner, rim, VECTOR, inner * VECTOR, values, interior);
    writeEntries(interior, inner, args.integrals, args.targets + pair * args.nodes * 8 + rim * 8);
  }
}

/** Writes each element's piece of S times the field at `input`, and its part of each `DescentTotal`. */
export function applyCondensed(args: SeArgs, thread: usize, begin: usize, end: usize): void {
  const rim = args.rimNodes;
  const values = scratch(args, thread, 0);
  const product = scratch(args, thread, 1);
  for (let pair = begin; pair < end; pair++) {
    readEntries(args.input, args.rimSources + pair * args.rimNodes * 8, rim, values);
    if (args.diagonal) {
      scaleRecords(values, args.rimDiagonal + pair * args.rimNodes * VECTOR, rim, product);
    } else {
      clearRecords(product, rim);
      const matrix = args.condensed + pair * args.rimNodes * rim * VECTOR;
      addPairProduct(matrix, rim, rim, rim * VECTOR, VECTOR, values, product);
    }
    putPiecesAndTotals(args, pair, values, product);
  }
}

function scaleRecords(from: usize, factors: usize, count: usize, to: usize): void {
  for (const end = to + count * RECORD; to < end; to += RECORD, from += RECORD, factors += VECTOR) {
    const by = get(factors, 0);
    putRecord(to, mul(by, get(from, 0)), mul(by, get(from, 1)), mul(by, get(from, 2)), mul(by, get(from, 3)));
  }
}

/** The residual is z times the sum of the elements' diagonals, so even r · z is a sum over elements. */
function putPiecesAndTotals(args: SeArgs, pair: usize, z: usize, product: usize): void {
  let diagonal = args.rimDiagonal + pair * args.rimNodes * VECTOR;
  let piece = args.pieces + pair * args.rimNodes * 2 * ENTRY;
  let residualH = both(0);
  let residualV = residualH;
  let energyH = residualH;
  let energyV = residualH;
  let missing = residualH;
  const end = z + args.rimNodes * RECORD;
  for (; z < end; z += RECORD, product += RECORD, diagonal += VECTOR, piece += 2 * ENTRY) {
    const share = mul(get(diagonal, 0), get(z, 0));
    missing = add(missing, share);
    residualH = madd(share, get(z, 0), residualH);
    residualV = madd(
      get(diagonal, 0),
      dot(get(z, 1), get(z, 2), get(z, 3), get(z, 1), get(z, 2), get(z, 3)),
      residualV,
    );
    energyH = madd(get(z, 0), get(product, 0), energyH);
    energyV = add(energyV, dot(get(z, 1), get(z, 2), get(z, 3), get(product, 1), get(product, 2), get(product, 3)));
    putEntries(piece, piece + ENTRY, get(product, 0), get(product, 1), get(product, 2), get(product, 3));
  }
  const totals = args.totals + pair * DescentTotal.Size * VECTOR;
  put(totals, DescentTotal.ResidualH, residualH);
  put(totals, DescentTotal.ResidualV, residualV);
  put(totals, DescentTotal.EnergyH, energyH);
  put(totals, DescentTotal.EnergyV, energyV);
  put(totals, DescentTotal.Missing, missing);
}

/** One step of conjugate gradients at nodes `begin` up to `end`. */
export function descend(args: DescentArgs, _thread: usize, begin: usize, end: usize): void {
  const solution = args.solution;
  const residual = args.residual;
  const product = args.product;
  const direction = args.direction;
  const directionProduct = args.directionProduct;
  const betas = args.beta;
  const alphas = args.alpha;
  for (let at = begin * ENTRY; at < end * ENTRY; at += VECTOR) {
    const beta = get(betas + (at & VECTOR), 0);
    const alpha = get(alphas + (at & VECTOR), 0);
    const z = get(residual + at, 0);
    const p = madd(beta, get(direction + at, 0), z);
    const s = madd(beta, get(directionProduct + at, 0), get(product + at, 0));
    put(direction + at, 0, p);
    put(directionProduct + at, 0, s);
    put(solution + at, 0, madd(alpha, p, get(solution + at, 0)));
    put(residual + at, 0, msub(alpha, s, z));
  }
}
