import { type Case, defineCase } from "./case.js";
import { onEarth } from "./earth.js";
import { OBSERVED } from "./observed.js";
import { atSea, seaOptions, shoreOf, shoreOptions } from "./ocean.js";

/** A sea within coasts. Its floor comes from the mesh and its flow from a file, so its own are placeholders. */
export const observedSea: Case = defineCase(
  OBSERVED,
  "a sea that starts from a file's surface and currents",
  { ...seaOptions("nonlinear"), ...shoreOptions("no", "10m") },
  (values) =>
    atSea(
      onEarth({
        ...{ duration: 12 * 3600, cascades: false, amplitude: 10 },
        ...shoreOf(values, { wetting: false, shallowest: 10 }),
        initial: () => ({ h: 0, velocity: [0, 0, 0] }),
      }),
      values,
    ),
);
