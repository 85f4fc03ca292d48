import { cases } from "../../src/cases/cases.ts";

/** The names of the cases of advection and shallow water that cover the sphere and have no forcing. */
export const UNFORCED = cases
  .filter((one) => {
    const { global, forcing, equations } = one.pose({});
    return one.options.alpha && global && !forcing && ["advection", "shallow-water"].includes(equations);
  })
  .map(({ name }) => name);
