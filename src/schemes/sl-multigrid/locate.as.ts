/** The longitudes and colatitudes of the points in the scratch. Short loops let the processor overlap their long chains. */

import { VECTOR } from "../../runtime/layout.js";
import { both, get, madd, msub, mul, put, sub } from "../../runtime/simd.as";
import { colatitudeOf, turnsOf } from "../../transport/angles.as";
import { StaggerArgs } from "./arguments.js";
import { Scratch } from "./layout.js";
import { ofRow, RECORD, widthOf } from "./rows.as";

/** Up to this tangent, `arctangent` is good to 2e-13. */
const NEAR: f64 = 1.0 / 8;

/** They lie on the trajectories of a row. Away from the poles they are near enough to them for a short series. */
export function locate(site: StaggerArgs, row: usize, scratch: usize): void {
  const paths = site.paths;
  const stop = scratch + Scratch.Size * widthOf(paths);
  if (findTangents(site, row, scratch)) {
    addAngles(site, row, scratch);
    return;
  }
  const lattice = paths.lattice;
  for (let at = scratch; at < stop; at += RECORD) {
    put(at, Scratch.Turns, turnsOf(lattice, get(at, Scratch.X), get(at, Scratch.Y)));
  }
  for (let at = scratch; at < stop; at += RECORD) {
    put(at, Scratch.Colatitude, colatitudeOf(lattice, get(at, Scratch.X), get(at, Scratch.Y), get(at, Scratch.Z)));
  }
}

/** Those of the angles from each arrival point, eastward and southward. Returns whether all are small. */
function findTangents(site: StaggerArgs, row: usize, scratch: usize): bool {
  const width = widthOf(site.paths);
  const cosines = site.cosines;
  const sines = site.sines;
  const radius = ofRow(site.radii, row);
  const height = ofRow(site.heights, row);
  const near = both(NEAR);
  let small = f64x2.eq(near, near);
  for (let column: usize = 0, at = scratch; column < width; column += VECTOR, at += RECORD) {
    const x = get(at, Scratch.X);
    const y = get(at, Scratch.Y);
    const z = get(at, Scratch.Z);
    const axial = f64x2.sqrt(madd(x, x, mul(y, y)));
    const outward = madd(x, get(cosines + column, 0), mul(y, get(sines + column, 0)));
    const east = msub(x, get(sines + column, 0), mul(y, get(cosines + column, 0)));
    const upward = madd(axial, radius, mul(z, height));
    const south = msub(z, radius, mul(axial, height));
    small = v128.and(small, f64x2.lt(f64x2.abs(east), mul(near, outward)));
    small = v128.and(small, f64x2.lt(f64x2.abs(south), mul(near, upward)));
    put(at, Scratch.Turns, f64x2.div(east, outward));
    put(at, Scratch.Colatitude, f64x2.div(south, upward));
  }
  return i64x2.all_true(small);
}

function addAngles(site: StaggerArgs, row: usize, scratch: usize): void {
  const paths = site.paths;
  const stop = scratch + Scratch.Size * widthOf(paths);
  const colatitude = both((f64(row) + site.firstRow) / paths.rowsPerRadian);
  const perRadian = both(0.5 / Math.PI);
  let own = site.turns;
  for (let at = scratch; at < stop; at += RECORD, own += VECTOR) {
    const turns = arctangent(get(at, Scratch.Turns), perRadian, get(own, 0));
    put(at, Scratch.Turns, sub(turns, f64x2.floor(turns)));
    put(at, Scratch.Colatitude, arctangent(get(at, Scratch.Colatitude), both(1), colatitude));
  }
}

/** `scale` atan t + `start`, by Taylor's series. @inline */
function arctangent(t: v128, scale: v128, start: v128): v128 {
  const s = mul(t, t);
  const tail = madd(s, madd(s, both(-1.0 / 11), both(1.0 / 9)), both(-1.0 / 7));
  return madd(mul(scale, t), madd(s, madd(s, madd(s, tail, both(1.0 / 5)), both(-1.0 / 3)), both(1)), start);
}
