/** A user's own scheme. What it gives is checked, and what it throws is reported as its own fault. */
import { checkChoice, InputError, RunError, thrownBy } from "../base/errors.js";
import type { Options, Values } from "../base/options.js";
import { checkName } from "../cases/shallow-water.js";
import { countAt } from "../mesh/evaluate.js";
import type { Patch, Samples } from "../spaces/samples.js";
import { defineScheme, type Model, type Scheme, type SchemeTraits, type Setup } from "./scheme.js";

/** By default it solves shallow water, with no further terms and no settings, and has no usual grid. */
export type SchemeDefinition<S extends Options> = Pick<SchemeTraits, "name"> &
  Partial<Pick<SchemeTraits<S>, "summary" | "paper" | "meshes" | "grids" | "equations" | "terms" | "options">>;

const METHODS = ["step", "patches", "fields", "sample", "stateLayout", "save", "restore"] as const;

export function userScheme<S extends Options>(
  definition: SchemeDefinition<S>,
  start: (setup: Setup, settings: Values<S>) => Model | Promise<Model>,
): Scheme {
  const { name } = definition;
  checkName("a scheme", name);
  const usual = { summary: name, meshes: "any", grids: [], equations: ["shallow-water"], terms: [] } as const;
  const traits = { ...usual, options: {} as S, ...definition };
  for (const [key, option] of Object.entries(traits.options)) {
    if (key === "dt" || key === "alpha")
      throw new InputError(`"${key}" belongs to the run. Give the setting another name`);
    if (typeof option?.read !== "function")
      throw new InputError(`options.${key} must be a setting, such as choice, fraction, integer, real and toggle give`);
  }
  return defineScheme(traits, async (setup, settings) => {
    try {
      return guarded(name, setup, await start(setup, settings));
    } catch (error) {
      throw faultOf(name, "its start", error);
    }
  });
}

function faultOf(name: string, part: string, error: unknown): Error {
  if (error instanceof InputError || error instanceof RunError) return error;
  return thrownBy(`the scheme ${name}, in ${part},`, error);
}

function guarded(name: string, { mesh }: Setup, model: Model): Model {
  const refuse = (fault: string): never => {
    throw new InputError(`the scheme ${name} ${fault}`);
  };
  const absent = METHODS.find((key) => typeof model?.[key] !== "function");
  if (absent) refuse(`gave no model with the function ${absent}. Return what createModel or voronoiModel gives`);
  const location = checkChoice(`the location of the scheme ${name}`, model.location, ["vertex", "face", "node"]);

  const attempt = <T>(part: string, work: () => T): T => {
    try {
      return work();
    } catch (error) {
      throw faultOf(name, part, error);
    }
  };
  const sound = <T extends Samples>(part: string, samples: T, lengths: Record<string, number>): T => {
    for (const [key, length] of Object.entries(lengths)) {
      const values = samples?.[key as keyof T];
      if (!(values instanceof Float64Array && values.length === length))
        refuse(`must give from ${part} a Float64Array of ${length} values as ${key}`);
    }
    return samples;
  };
  const flow = (count: number): Record<string, number> => ({
    h: count,
    hs: count,
    vorticity: count,
    velocity: 3 * count,
  });
  const count = countAt(mesh, location);
  const own = Object.entries(Object.getOwnPropertyDescriptors(model)).flatMap(([key, { value }]) =>
    typeof value === "function"
      ? [[key, (...values: unknown[]) => attempt(key, () => value.apply(model, values))]]
      : [],
  );
  return {
    ...Object.fromEntries(own),
    location,
    get evaluations() {
      return model.evaluations;
    },
    get defaultStep() {
      const step = attempt("defaultStep", () => model.defaultStep);
      return step > 0 ? step : refuse(`has a default step of ${step}. It must be a number of seconds above 0`);
    },
    step(index, dt) {
      const outcome: unknown = attempt(`step ${index + 1}`, () => model.step(index, dt));
      if (!outcome) return undefined;
      if (typeof outcome === "object" && "cause" in outcome) return outcome;
      return refuse(
        "gave a value from its step or tendency. Those write in place, and give nothing, or { cause } to fail",
      );
    },
    fields: () => attempt("fields", () => sound("fields", model.fields(), flow(count))),
    sample: (points, places) =>
      attempt("sample", () => sound("sample", model.sample(points, places), flow(points.length / 3))),
    *patches(): Generator<Patch> {
      const patches = attempt("patches", () => model.patches()[Symbol.iterator]());
      for (;;) {
        const { done, value } = attempt("patches", () => patches.next());
        if (done) return;
        const size = value?.weights?.length ?? 0;
        yield sound("patches", value, { weights: size, points: 3 * size, ...flow(size) });
      }
    },
  } as Model;
}
