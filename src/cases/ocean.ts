/** What the ocean cases share. The sea at rest has its surface at height 0. */
import { InputError } from "../base/errors.js";
import { choice, type Option, optional, parsed, positive, refined, toggle, type Values } from "../base/options.js";
import { parseLength, parseNumber } from "../base/units.js";
import { add, eastNorth, scale, type Vec3 } from "../sphere/vector.js";
import type { Domain, Problem } from "./case.js";
import type { Coast } from "./coast.js";

/** Of water, in kg/m³. */
export const DENSITY = 1000;

export function number(placeholder: string, help: string, fallback: number): Option<number> {
  return parsed(placeholder, help, parseNumber, String(fallback));
}

export function length(help: string, fallback?: string): Option<number> {
  return parsed("LENGTH", help, (text) => parseLength(text, true), fallback);
}

function nonNegative(option: Option<number>): Option<number> {
  return refined(option, (value, name) => {
    if (value < 0) throw new InputError(`${name} must be 0 or more, not ${value}`);
    return value;
  });
}

function parseNames(text: string): string[] {
  return text === "none" ? [] : text.split(",").map((name) => name.trim());
}

function parseStress(text: string): number[] {
  const parts = text.split(",").map(parseNumber);
  if (parts.length === 2) return parts;
  throw new InputError(`"${text}" is not a stress: give its eastward and northward parts, such as 0.1,0`);
}

type OceanCaseOptions = {
  equations: Option<"linear" | "nonlinear">;
  friction: Option<number>;
  drag: Option<number | undefined>;
  manning: Option<number | undefined>;
  stress: Option<number[] | undefined>;
  open: Option<string[] | undefined>;
};

/** The parameters of every ocean case. */
export function seaOptions(equations: "linear" | "nonlinear", friction = 0): OceanCaseOptions {
  return {
    equations: choice("whether the equations are linearised about rest", ["linear", "nonlinear"], equations),
    friction: nonNegative(number("1/S", "the rate of linear bottom friction", friction)),
    drag: optional(nonNegative(parsed("X", "the coefficient of quadratic bottom friction", parseNumber))),
    manning: optional(nonNegative(parsed("N", "Manning's coefficient, in s/m^(1/3)", parseNumber))),
    stress: optional(parsed("EAST,NORTH", "a uniform wind stress to add, in N/m²", parseStress)),
    open: optional(
      parsed("NAME,...", 'the open boundaries, or none (default: those that start with "open")', parseNames),
    ),
  };
}

type ShoreOptions = Record<"shallowest" | "dry", Option<number | undefined>> & {
  wetting: Option<boolean | undefined>;
  arrival: Option<number>;
};

/** The parameters of a case with a real coast. The arguments describe its defaults. */
export function shoreOptions(wetting: string, shallowest: string): ShoreOptions {
  return {
    wetting: optional(toggle(`whether land floods and dries (default: ${wetting})`)),
    dry: optional(positive(length("with wetting, the depth below which land is dry (default 0.01m)"))),
    shallowest: optional(
      positive(length(`without wetting, the least depth, to which coasts are deepened (default ${shallowest})`)),
    ),
    arrival: nonNegative(length("the height that counts as a wave's arrival, or 0 to keep no envelope", "0.01m")),
  };
}

export function shoreOf(
  values: Values<ShoreOptions & OceanCaseOptions>,
  usual: { wetting: boolean; shallowest: number },
): Coast & Pick<Problem, "shallowest"> {
  const { dry, shallowest, arrival, wetting = usual.wetting && shallowest === undefined } = values;
  if (wetting && values.equations === "linear") throw new InputError("wetting needs equations=nonlinear");
  if (wetting && shallowest) throw new InputError("with wetting the coast is not deepened. Leave shallowest out");
  if (!wetting && dry) throw new InputError("dry needs wetting=true");
  return {
    ...(wetting ? { dryDepth: dry ?? 0.01 } : { shallowest: shallowest ?? usual.shallowest }),
    ...(arrival > 0 && { arrivalHeight: arrival }),
  };
}

type PlaneOptions = { f0: Option<number>; beta: Option<number> };

export function planeOptions(f0: number, beta: number): PlaneOptions {
  return {
    f0: number("1/S", "the Coriolis parameter at the middle of the case", f0),
    beta: number("1/M/S", "its northward gradient", beta),
  };
}

/** `problem` with the terms that `values` asks for. */
export function atSea(problem: Problem, values: Values<OceanCaseOptions>): Problem {
  const linear = values.equations === "linear";
  const [east, north] = (values.stress ?? [0, 0]).map((part) => part / DENSITY);
  const stress = (point: Vec3): Vec3 => {
    const own = problem.stress?.(point) ?? [0, 0, 0];
    if (problem.surface === "plane") return add(own, [east, north, 0]);
    const axes = eastNorth(point);
    return add(own, add(scale(axes[0], east), scale(axes[1], north)));
  };
  return {
    ...problem,
    equations: linear ? "linear" : "shallow-water",
    global: false,
    seaFloor: problem.seaFloor ?? "flat",
    friction: values.friction,
    openBoundaries: values.open,
    ...((values.drag || values.manning) && { drag: values.drag, manning: values.manning, exact: undefined }),
    ...(values.stress && { stress, exact: undefined }),
  };
}

export type PlaneProblem = Pick<Problem, "gravity" | "duration" | "initial"> &
  Partial<Omit<Problem, "omega" | "coriolis">> & {
    /** Of the flat sea at rest. */
    readonly depth: number;
    /** The y at which the Coriolis parameter is `f0`. */
    readonly middle?: number;
  };

/** Shallow water on a β-plane. */
export function onPlane({ depth, middle = 0, ...parts }: PlaneProblem, { f0, beta }: Values<PlaneOptions>): Problem {
  return {
    surface: "plane",
    equations: "shallow-water",
    global: false,
    radius: 1,
    omega: [0, 0, 0],
    cascades: false,
    orography: () => -depth,
    coriolis: ([, y]) => f0 + beta * (y - middle),
    ...parts,
  };
}

/** The domain if it is planar. One on the sphere is refused later, as for any case. */
export function planar(domain?: Domain): Domain | undefined {
  return domain?.surface === "plane" ? domain : undefined;
}

/** The refusal of a domain, to which the simulation adds a mesh that fits. */
export class Misfit extends InputError {}

export function misfit(name: string, need: string, { extent }: Domain): Misfit {
  const [x0, x1, y0, y1] = extent.map((value) => Number(value.toPrecision(6)));
  return new Misfit(`${name} needs ${need}, and the mesh spans x from ${x0} to ${x1} and y from ${y0} to ${y1}`);
}

/** Refuses a mesh that does not reach each side of `extent`. */
export function checkSpan(name: string, extent: readonly number[], domain?: Domain): void {
  const own = planar(domain);
  const slack = 1e-9 * (extent[1] - extent[0]);
  if (!own || extent.every((side, k) => (k % 2 ? side - own.extent[k] : own.extent[k] - side) <= slack)) return;
  throw misfit(name, `x from ${extent[0]} to ${extent[1]} and y from ${extent[2]} to ${extent[3]}`, own);
}
