import { type Given, type Options, readOptions, type Values } from "../base/options.js";
import type { Surface } from "../mesh/mesh.js";
import type { Vec3 } from "../sphere/vector.js";
import type { Coast } from "./coast.js";
import type { CaseTables } from "./table.js";

/**
 * `advection` advects h in a wind that is given. `linear` is shallow water linearised about rest with the free
 * surface at height 0, so that the depth at rest is minus the orography. `vorticity` is the barotropic vorticity
 * equation: the wind has no divergence, and h is constant. `primitive` is a dry, adiabatic, hydrostatic atmosphere.
 */
export type Equations = "advection" | "shallow-water" | "linear" | "vorticity" | "primitive";

export interface Flow {
  /** The depth of the fluid, in metres. */
  readonly h: number;
  /** Cartesian, in m/s, and tangent to the surface. */
  readonly velocity: Vec3;
  /** Relative vorticity, in 1/s. The cases of the vorticity equation give it. */
  readonly vorticity?: number;
}

/** The gas of the primitive equations, and its first state. σ is the pressure over that at the surface. */
export interface Atmosphere {
  /** R in J/(kg K), and R over the specific heat at constant pressure. */
  readonly gasConstant: number;
  readonly kappa: number;
  /** In Pa, where the orography is 0. */
  readonly pressure: number;
  /** In K and m/s. */
  initial(point: Vec3, sigma: number): { readonly temperature: number; readonly velocity: Vec3 };
}

/** The lengths, speeds and times of a problem, as multiples of those of the Earth's usual flows. */
export interface Similarity {
  readonly length: number;
  readonly speed: number;
  readonly time: number;
}

/** Pure functions of position and time. A position is a unit vector on the sphere, and (x, y, 0) on the plane. */
export interface Problem extends Coast {
  readonly surface: Surface;
  readonly equations: Equations;
  /** Whether it needs the whole sphere. Otherwise a mesh's boundary is a wall, unless it is open. */
  readonly global: boolean;
  /** Metres in one unit of position: the planet's radius, or 1 on the plane. */
  readonly radius: number;
  readonly gravity: number;
  /** The planet's angular velocity. On the sphere `coriolis` is derived from it, as twice its vertical part. */
  readonly omega: Vec3;
  /** Present on a planet other than the Earth. */
  readonly similarity?: Similarity;
  /** The usual length of a run, in seconds. */
  readonly duration: number;
  /** Whether the flow makes ever finer scales, so that schemes should damp them by default. */
  readonly cascades: boolean;
  /** The rate of linear bottom friction, in 1/s. */
  readonly friction?: number;
  /** The speed, in m/s, that waves may reach anywhere, if they will outrun those of the initial flow. */
  readonly fastest?: number;
  /** If the solution is one wave, its wavenumber in 1/m. A default step should then not hide the order in space. */
  readonly wavenumber?: number;
  /** Present for a sea whose surface at rest is at height 0. */
  readonly seaFloor?: "flat" | "uneven";
  /** The least depth, in metres, to which a sea floor that comes from the mesh is lowered. */
  readonly shallowest?: number;
  /** Whether the flow has discontinuities, such as bores. */
  readonly shocks?: boolean;
  /** Present for the primitive equations. `initial` then gives the scale height and the fastest wind of a column. */
  readonly atmosphere?: Atmosphere;
  initial(point: Vec3): Flow;
  orography(point: Vec3): number;
  coriolis(point: Vec3): number;
  /** The steady stress of the wind over the density of the water, in m²/s². */
  stress?(point: Vec3): Vec3;
  /** What is added to the tendencies of h and of the velocity. */
  forcing?(point: Vec3, time: number): Flow;
  /** In advection, the wind, if it changes. h is then a density, which obeys ∂h/∂t + ∇·(h u) = 0. */
  wind?(point: Vec3, time: number): Vec3;
  /** Ask `exactAt` for it, which knows when it holds. */
  exact?(point: Vec3, time: number): Flow;
  /** Present if `exact` holds only at whole multiples of so many seconds. */
  readonly exactEvery?: number;
}

/** The exact solution at `time`, if it is known then. */
export function exactAt({ exact, exactEvery }: Problem, time: number): ((point: Vec3) => Flow) | undefined {
  const periods = exactEvery ? time / exactEvery : 0;
  return exact && Math.abs(periods - Math.round(periods)) < 1e-9 ? (point) => exact(point, time) : undefined;
}

/** What a case may know of the region that it is solved in. */
export interface Domain {
  readonly surface: Surface;
  /** The least and the greatest x, then y, and whether the region is that whole rectangle. */
  readonly extent: readonly number[];
  readonly rectangular: boolean;
  /** The names of the parts of its boundary, and the order of its elements if they have one. */
  readonly boundaries?: readonly string[];
  readonly order?: number;
  contains(point: Vec3): boolean;
}

/** A named problem with parameters. It knows no grid. */
export interface Case {
  readonly name: string;
  readonly summary: string;
  readonly options: Options;
  /** The viscosity, in m²/s, that is part of its definition. It holds unless a run gives another. */
  readonly viscosity?: number;
  /** The parameters that name a file with a table, which `pose` is then given. */
  readonly tables?: readonly string[];
  /** The field of a mesh that gives the depth of the sea, if the mesh has it and the run names none. */
  readonly bathymetry?: string;
  /** It refuses a domain that does not suit it. Without one, it takes its own. */
  pose(given: Record<string, Given>, domain?: Domain, tables?: CaseTables): Problem;
}

export function defineCase<S extends Options>(
  name: string,
  summary: string,
  options: S,
  pose: (values: Values<S>, domain?: Domain, tables?: CaseTables) => Problem,
): Case {
  return {
    name,
    summary,
    options,
    pose: (given, domain, tables) => pose(readOptions(options, given, name, String), domain, tables),
  };
}
