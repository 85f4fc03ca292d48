import { checkChoice, checkInteger, InputError } from "../base/errors.js";
import { choice, integer, optional, parsed } from "../base/options.js";
import { parseNumber } from "../base/units.js";
import { describePlace, faceAreas } from "../mesh/geometry.js";
import { faceCorners, type Mesh } from "../mesh/mesh.js";
import { pointAt } from "../sphere/vector.js";
import { type GridFamily, gridFamily } from "./family.js";
import { EXTRA_STEPS, LATITUDES, type Latitudes, ringLatitudes } from "./latitudes.js";
import { checkRingCapacity, type RingShape, ringGrid } from "./rings.js";

const RULES = ["skipped", "thin", "octahedral"] as const;
type ReductionRule = (typeof RULES)[number];

export interface ReducedOptions {
  /** `octahedral` unless there are `sizes`. */
  rule?: ReductionRule;
  /** The rings, with the poles if they are points. */
  nlat?: number;
  /** The points on the equator, for the skipped and thin rules. By default they are as far apart as the rings. */
  nlon?: number;
  /** The points on each ring, from north to south. If `nlat` is twice their number, the south mirrors them. */
  sizes?: ArrayLike<number>;
  /** By default `poles` for the skipped and thin rules and for sizes that start with 1, and otherwise `gaussian`. */
  latitudes?: Latitudes;
}

/** A grid whose rings have fewer points towards the poles. */
export function reduced(options: ReducedOptions): Mesh {
  return build(options, false);
}

function build(options: ReducedOptions, triangles: boolean): Mesh {
  if (options.latitudes !== undefined) checkChoice("the latitudes", options.latitudes, LATITUDES);
  const mesh = ringGrid(options.sizes ? fromSizes(Array.from(options.sizes), options) : fromRule(options), triangles);
  if (options.sizes || options.nlon) checkUnfolded(mesh);
  return mesh;
}

function fromRule({ rule = "octahedral", nlat, nlon, latitudes }: ReducedOptions): RingShape {
  checkChoice("the rule", rule, RULES);
  if (nlat === undefined) throw new InputError("a reduced grid needs --nlat N, or --sizes with the size of each ring");
  checkInteger("nlat", nlat, 2);
  const kind = latitudes ?? (rule === "octahedral" ? "gaussian" : "poles");
  if (rule === "octahedral") checkOctahedral(nlat, nlon, kind);
  if (nlon !== undefined) checkInteger("nlon", nlon, 3);
  const equator = nlon ?? 2 * (nlat + EXTRA_STEPS[kind]);
  checkRingCapacity(nlat * equator * { skipped: 0.78, thin: 2 / Math.PI, octahedral: 0.5 }[rule]);
  const rings = ringLatitudes(kind, nlat);
  const counts = Int32Array.from(rings.latitudes, (latitude, j) => {
    const fromPole = Math.min(j, nlat - 1 - j);
    if (rule === "octahedral") return 20 + 4 * fromPole;
    if (kind === "poles" && fromPole === 0) return 1;
    return rule === "thin" ? thinSize(equator, latitude) : skippedSize(equator, latitude);
  });
  return { ...rings, counts };
}

function checkOctahedral(nlat: number, nlon: number | undefined, kind: Latitudes): void {
  const fault =
    (nlat % 2 !== 0 && `has an even number of rings, not ${nlat}`) ||
    (nlon !== undefined && "fixes the size of every ring, so it takes no --nlon") ||
    (kind === "poles" && "has no points on the poles");
  if (fault) throw new InputError(`the octahedral rule ${fault}. Change that, or choose --rule thin or skipped`);
}

/** Giraldo and Warburton (2005). The margin keeps a whole number, as at 60 degrees, from being rounded down. */
function thinSize(equator: number, latitude: number): number {
  return Math.max(3, Math.floor(equator * Math.cos(latitude) + 1e-9));
}

/** Göttelmann (1999) and Layton (2002): halved as long as the points stay as close as on the equator. */
function skippedSize(equator: number, latitude: number): number {
  const least = Math.max(3, equator * (Math.PI / 2 - Math.abs(latitude)));
  let size = equator;
  while (size % 2 === 0 && size / 2 >= least) size /= 2;
  return size;
}

function fromSizes(listed: number[], { rule, nlon, nlat, latitudes }: ReducedOptions): RingShape {
  if (rule !== undefined || nlon !== undefined) {
    throw new InputError("--sizes fixes the size of every ring: leave out --rule and --nlon");
  }
  const sizes = nlat === 2 * listed.length ? [...listed, ...listed.toReversed()] : listed;
  if (nlat !== undefined && nlat !== sizes.length) {
    throw new InputError(`there are ${listed.length} sizes for ${nlat} rings. List them all, or the northern half`);
  }
  const kind = latitudes ?? (sizes[0] === 1 ? "poles" : "gaussian");
  sizes.forEach((size, j) => {
    if (kind !== "poles" || (j > 0 && j < sizes.length - 1)) checkInteger(`the size of ring ${j + 1}`, size, 3);
    else if (size !== 1) throw new InputError(`ring ${j + 1} is a pole, so its size must be 1, not ${size}`);
  });
  checkRingCapacity(sizes.reduce((total, size) => total + size, 0));
  return { ...ringLatitudes(kind, sizes.length), counts: Int32Array.from(sizes) };
}

/** The side between two points of a sparse ring bends towards the pole, and may cross the next ring. */
function checkUnfolded(mesh: Mesh): void {
  const folded = faceAreas(mesh).findIndex((area) => !(area > 0));
  if (folded < 0) return;
  const place = describePlace("sphere", pointAt(mesh.vertices, faceCorners(mesh, folded)[0]));
  throw new InputError(`faces overlap at ${place}, where a ring has too few points. Give it more, or use fewer rings`);
}

export const reducedFamily: GridFamily = gridFamily(
  "reduced",
  "rings with fewer points towards the poles",
  {
    rule: optional(choice("how the rings shrink; octahedral unless there are --sizes", RULES)),
    nlat: optional(integer("rings, with the poles if they are points", 2)),
    nlon: optional(integer("points on the equator, for the skipped and thin rules", 3)),
    sizes: optional(
      parsed("N,N,...", "points on each ring from north to south, in place of a rule", (text) =>
        text
          .trim()
          .split(/\s*,\s*|\s+/)
          .map(parseNumber),
      ),
    ),
    latitudes: optional(choice("where the rings lie; poles for skipped and thin, otherwise gaussian", LATITUDES)),
  },
  (options, { triangles = false }) => build(options, triangles),
);
