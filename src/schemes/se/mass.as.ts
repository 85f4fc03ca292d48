/** The mass matrix's solver: static condensation onto the rims, and the parts of conjugate gradients there. */
import { VECTOR } from "../../runtime/layout.js";
import { add, both, dot, get, madd, msub, mul, put, word } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { putRecord } from "../../spaces/elements/matrix.as";
import { addPairProduct } from "../../spaces/elements/pair-matrix.as";
import { clearRecords } from "../dg/parts.as";
import { Descent, ENTRY, Plan, Total } from "./layout.js";
import { putEntries, readEntries, scratch, tableOf, writeEntries } from "./records.as";

/** Condenses a triangle's integrals onto its rim, and leaves inside the solution for a rim of zeros. */
export function eliminateInterior(plan: usize, pair: usize, integrals: usize, spare: usize): void {
  const nodes = word(plan, Plan.Nodes);
  const inner = nodes - word(plan, Plan.RimNodes);
  const interior = integrals + word(plan, Plan.RimNodes) * RECORD;
  for (let at: usize = 0; at < inner * RECORD; at += VECTOR) put(spare + at, 0, get(interior + at, 0));
  clearRecords(interior, inner);
  const matrix = tableOf(plan, Plan.Elimination, pair, Plan.Nodes, inner * VECTOR);
  addPairProduct(matrix, nodes, inner, inner * VECTOR, VECTOR, spare, integrals);
}

/** Completes the solution at Input inside each triangle, once it is known on the rims. */
export function solveInterior(plan: usize, thread: i32, begin: usize, end: usize): void {
  const nodes = word(plan, Plan.Nodes);
  const rim = word(plan, Plan.RimNodes);
  const inner = nodes - rim;
  const values = scratch(plan, thread, 0);
  const interior = values + rim * RECORD;
  for (let pair = begin; pair < end; pair++) {
    readEntries(word(plan, Plan.Input), tableOf(plan, Plan.Sources, pair, Plan.Nodes, 8), nodes, values);
    const matrix = tableOf(plan, Plan.Elimination, pair, Plan.Nodes, inner * VECTOR);
    addPairProduct(matrix, inner, rim, VECTOR, inner * VECTOR, values, interior);
    writeEntries(interior, inner, tableOf(plan, Plan.Targets, pair, Plan.Nodes, 8) + rim * 8);
  }
}

/** Writes each element's piece of S times the field at Input, and its part of each `Total`. */
export function applyCondensed(plan: usize, thread: i32, begin: usize, end: usize): void {
  const rim = word(plan, Plan.RimNodes);
  const values = scratch(plan, thread, 0);
  const product = scratch(plan, thread, 1);
  for (let pair = begin; pair < end; pair++) {
    readEntries(word(plan, Plan.Input), tableOf(plan, Plan.RimSources, pair, Plan.RimNodes, 8), rim, values);
    if (word(plan, Plan.Diagonal)) {
      scaleRecords(values, tableOf(plan, Plan.RimDiagonal, pair, Plan.RimNodes, VECTOR), rim, product);
    } else {
      clearRecords(product, rim);
      const matrix = tableOf(plan, Plan.Condensed, pair, Plan.RimNodes, rim * VECTOR);
      addPairProduct(matrix, rim, rim, rim * VECTOR, VECTOR, values, product);
    }
    putPiecesAndTotals(plan, pair, values, product);
  }
}

function scaleRecords(from: usize, factors: usize, count: usize, to: usize): void {
  for (const end = to + count * RECORD; to < end; to += RECORD, from += RECORD, factors += VECTOR) {
    const by = get(factors, 0);
    putRecord(to, mul(by, get(from, 0)), mul(by, get(from, 1)), mul(by, get(from, 2)), mul(by, get(from, 3)));
  }
}

/** The residual is z times the sum of the elements' diagonals, so even r · z is a sum over elements. */
function putPiecesAndTotals(plan: usize, pair: usize, z: usize, product: usize): void {
  let diagonal = tableOf(plan, Plan.RimDiagonal, pair, Plan.RimNodes, VECTOR);
  let piece = tableOf(plan, Plan.Pieces, pair, Plan.RimNodes, 2 * ENTRY);
  let residualH = both(0);
  let residualV = residualH;
  let energyH = residualH;
  let energyV = residualH;
  let missing = residualH;
  const end = z + word(plan, Plan.RimNodes) * RECORD;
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
  const totals = word(plan, Plan.Totals) + pair * Total.Size * VECTOR;
  put(totals, Total.ResidualH, residualH);
  put(totals, Total.ResidualV, residualV);
  put(totals, Total.EnergyH, energyH);
  put(totals, Total.EnergyV, energyV);
  put(totals, Total.Missing, missing);
}

/** One step of conjugate gradients at nodes `begin` up to `end`. */
export function descend(plan: usize, _thread: i32, begin: usize, end: usize): void {
  const solution = word(plan, Descent.Solution);
  const residual = word(plan, Descent.Residual);
  const product = word(plan, Descent.Product);
  const direction = word(plan, Descent.Direction);
  const directionProduct = word(plan, Descent.DirectionProduct);
  const betas = word(plan, Descent.Beta);
  const alphas = word(plan, Descent.Alpha);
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
