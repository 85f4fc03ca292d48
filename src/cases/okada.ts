/** The uplift of the surface of an elastic half-space by slip on rectangular faults (Okada 1985). */
import { DEGREE, EARTH_RADIUS } from "../base/units.js";
import { add, arc, cross, dot, fromLonLat, scale, type Vec3 } from "../sphere/vector.js";
import { type CaseTable, DEGREES, METRES, numbersOf, rowError } from "./table.js";

/** μ/(λ + μ), for Poisson's ratio 1/4. */
const RIGIDITY_RATIO = 0.5;

/** Lengths are in metres and angles in radians. The fault dips to the right of its strike. */
export interface Rectangle {
  /** Of its centre. */
  readonly depth: number;
  readonly length: number;
  readonly width: number;
  readonly dip: number;
  readonly rake: number;
  readonly slip: number;
}

export interface Subfault extends Rectangle {
  /** Above its centre: the point, and the unit vectors along the strike and to the left of it. */
  readonly centre: Vec3;
  readonly along: Vec3;
  readonly left: Vec3;
}

/** The uplift, (25) and (26), at a distance `along` the strike from above the centre and another to the `left`. */
export function okadaUplift({ depth, length, width, dip, rake, slip }: Rectangle, along: number, left: number): number {
  const isVertical = Math.abs(Math.cos(dip)) < 1e-6;
  const [sin, cos] = isVertical ? [1, 0] : [Math.sin(dip), Math.cos(dip)];
  const [x, y, d] = [along + length / 2, left + (width / 2) * cos, depth + (width / 2) * sin];
  const [p, q] = [y * cos + d * sin, y * sin - d * cos];
  const [strikeSlip, dipSlip] = [slip * Math.cos(rake), slip * Math.sin(rake)];

  function corner(xi: number, eta: number): number {
    const X = Math.sqrt(xi * xi + q * q);
    const R = Math.sqrt(X * X + eta * eta);
    if (R === 0) return 0;
    const dTilde = eta * sin - q * cos;
    // The paper's rules for its singular terms follow (30).
    const overEta = R + eta > 0 ? 1 / (R + eta) : 0;
    const overXi = R + xi > 0 ? 1 / (R + xi) : 0;
    const logEta = R + eta > 0 ? Math.log(R + eta) : -Math.log(R - eta);
    const angle = q === 0 ? 0 : Math.atan((xi * eta) / (q * R));
    // I₄, and I₅ cos δ, of (28) and (29).
    const i4 = RIGIDITY_RATIO * (isVertical ? -q / (R + dTilde) : (Math.log(R + dTilde) - sin * logEta) / cos);
    const i5 =
      isVertical || xi === 0
        ? 0
        : 2 * RIGIDITY_RATIO * Math.atan((eta * (X + q * cos) + X * (R + X) * sin) / (xi * (R + X) * cos));
    return (
      strikeSlip * ((dTilde / R + sin) * q * overEta + i4 * sin) +
      dipSlip * ((dTilde / R) * q * overXi + (angle - i5) * sin)
    );
  }
  // Chinnery's notation, (24).
  const sum = corner(x, p) - corner(x, p - width) - corner(x - length, p) + corner(x - length, p - width);
  return -sum / (2 * Math.PI);
}

/** The uplift at a point of the Earth. Each subfault has its own plane, true to distance and bearing from its centre. */
export function upliftAt(subfaults: readonly Subfault[], point: Vec3): number {
  let total = 0;
  for (const subfault of subfaults) {
    const [along, left] = [dot(point, subfault.along), dot(point, subfault.left)];
    const [distance, sine] = [EARTH_RADIUS * arc(point, subfault.centre), Math.sqrt(along * along + left * left)];
    total +=
      sine === 0
        ? okadaUplift(subfault, distance, 0)
        : okadaUplift(subfault, (distance * along) / sine, (distance * left) / sine);
  }
  return total;
}

/** Fault models come in both km and m, so a table must say which. */
const STATED = { km: 1000, m: 1 };

export function subfaultsOf(table: CaseTable): Subfault[] {
  const [lon, lat] = [numbersOf(table, "lon", DEGREES, -360, 360), numbersOf(table, "lat", DEGREES, -90, 90)];
  const [depth, length, width] = ["depth", "length", "width"].map((name) => numbersOf(table, name, STATED, 0));
  const [strike, rake] = ["strike", "rake"].map((name) => numbersOf(table, name, DEGREES, -360, 360));
  const [dip, slip] = [numbersOf(table, "dip", DEGREES, 0, 90), numbersOf(table, "slip", METRES, 0)];
  return lon.map((_, k) => {
    const rise = (width[k] / 2) * Math.sin(dip[k] * DEGREE);
    // Published depths are rounded, so a fault that breaks the surface may seem to stand a little above it.
    if (depth[k] < 0.98 * rise || depth[k] === 0)
      throw rowError(
        table,
        k,
        "the subfault reaches above the sea floor. Give the depth of its centre, not of its top",
      );
    const centre = fromLonLat(lon[k], lat[k]);
    const east = fromLonLat(lon[k] + 90, 0);
    const north = cross(centre, east);
    const [sin, cos] = [Math.sin(strike[k] * DEGREE), Math.cos(strike[k] * DEGREE)];
    const along = add(scale(east, sin), scale(north, cos));
    return {
      ...{ centre, along, left: cross(centre, along), depth: Math.max(depth[k], rise) },
      ...{ length: length[k], width: width[k], dip: dip[k] * DEGREE, rake: rake[k] * DEGREE, slip: slip[k] },
    };
  });
}
