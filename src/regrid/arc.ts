export function radius(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}

/**
 * A great-circle arc that starts on longitude 0, with a point that moves along it. Points are given by longitude in
 * radians, distance r from the axis, and z. Unlike latitude or z alone, these keep their digits everywhere.
 */
export class Arc {
  step = 0;
  r1 = 0;
  z1 = 0;
  r2 = 0;
  z2 = 0;
  /** The moving point. */
  lon = 0;
  r = 0;
  z = 0;
  /** The unit tangent at the start, the slope in z at the end, and the tangent of half the arc's angle. */
  private ux = 0;
  private uy = 0;
  private uz = 0;
  private endSlope = 0;
  private reach = 0;

  /** Sets the ends, `step` apart in longitude, and puts the moving point at the start. */
  set(step: number, r1: number, z1: number, r2: number, z2: number): this {
    this.step = step;
    this.r1 = r1;
    this.z1 = z1;
    this.r2 = r2;
    this.z2 = z2;
    this.lon = 0;
    this.r = r1;
    this.z = z1;
    const dx = r2 * Math.cos(step) - r1;
    const dy = r2 * Math.sin(step);
    const dz = rise(r1, z1, r2, z2);
    const versine = (dx * dx + dy * dy + dz * dz) / 2;
    const sine = Math.sqrt(versine * (2 - versine)) || 1;
    this.ux = (dx + versine * r1) / sine;
    this.uy = dy / sine;
    this.uz = (dz + versine * z1) / sine;
    this.endSlope = dz - versine * z2;
    this.reach = versine / sine;
    return this;
  }

  /** Moves to where the arc turns back in latitude, if it does. */
  moveToCrest(): boolean {
    const { uz, z1 } = this;
    if (!(uz * this.endSlope < 0)) return false;
    this.moveTo(Math.abs(uz) / (radius(uz, z1) + Math.sign(uz) * z1));
    return true;
  }

  /** Moves to a parallel that the arc crosses, going north if `way` is 1 and south if it is -1. */
  moveToParallel(r: number, z: number, way: number): void {
    const { uz, r1, z1 } = this;
    const height = rise(r1, z1, r, z);
    // An arc that starts at its crest, on the parallel, may be past it by round-off, and the quotient is then noise.
    if (way * height <= 0) this.moveTo(0);
    else this.moveTo(Math.abs(height / (uz + way * Math.sqrt(Math.max(0, uz * uz - height * (z + z1))))) || 0);
  }

  /** `tangent` is that of half the angle from the start. Whatever its error, the point is on the arc. */
  private moveTo(tangent: number): void {
    const t = Math.min(tangent, this.reach);
    const cosine = (1 - t * t) / (1 + t * t);
    const sine = (2 * t) / (1 + t * t);
    const x = cosine * this.r1 + sine * this.ux;
    const y = sine * this.uy;
    this.lon = Math.sign(this.step) * Math.min(Math.abs(this.step), Math.atan2(Math.abs(y), x));
    this.r = radius(x, y);
    this.z = cosine * this.z1 + sine * this.uz;
  }
}

/** z2 - z1, which near a pole is better found from r. */
function rise(r1: number, z1: number, r2: number, z2: number): number {
  return Math.abs(z1 + z2) > 1.5 ? ((r1 - r2) * (r1 + r2)) / (z1 + z2) : z2 - z1;
}
