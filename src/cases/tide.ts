import { InputError } from "../base/errors.js";
import { optional, parsed, positive, text } from "../base/options.js";
import { DAY, parseTime } from "../base/units.js";
import { type Case, defineCase, type Problem } from "./case.js";
import { type Constituent, constituentsOf, highestTide, tideAt } from "./constituents.js";
import { onEarth } from "./earth.js";
import { atSea, length, onPlane, planeOptions, seaOptions, shoreOf, shoreOptions } from "./ocean.js";

const M2_PERIOD = 44714.164;
const USUAL_DRAG = 0.0025;

export const tide: Case = {
  ...defineCase(
    "tide",
    "a tide that enters a sea through its open boundaries",
    {
      ...seaOptions("nonlinear"),
      ...planeOptions(0, 0),
      amplitude: optional(positive(length("the amplitude of one wave on all open boundaries (default 1m)"))),
      period: optional(positive(parsed("TIME", "its period (default: that of M2)", parseTime))),
      constituents: optional(text("CSV", "a table of constituents, in place of that wave")),
      ramp: optional(parsed("TIME", "the time over which the tide grows (default: a period, at most 1d)", parseTime)),
      depth: positive(length("the depth of the sea, if the mesh has none", "50m")),
      ...shoreOptions("on elements of order 1", "three times the amplitude, or 1m if linear"),
    },
    (values, domain, tables) => {
      const { amplitude, period, depth, equations } = values;
      const surface = domain?.surface ?? "plane";
      if (tables?.constituents && (amplitude || period))
        throw new InputError("give either constituents, or amplitude and period, not both");
      if (surface === "sphere" && (values.f0 || values.beta))
        throw new InputError("on the sphere the tide has the Earth's rotation. Leave f0 and beta out");
      const constituents: Constituent[] = tables?.constituents
        ? constituentsOf(tables.constituents, surface)
        : [{ period: period ?? M2_PERIOD, stations: [{ cos: amplitude ?? 1, sin: 0 }] }];
      const { ramp = constituents.reduce((most, one) => Math.min(DAY, Math.max(most, one.period)), 0) } = values;
      if (ramp < 0) throw new InputError(`ramp must be 0 or more, not ${ramp}`);
      const highest = highestTide(constituents);
      const linear = equations === "linear";
      const parts = {
        duration: 2 * DAY,
        amplitude: highest,
        initial: () => ({ h: depth, velocity: [0, 0, 0] }),
        tide(point) {
          const elevation = tideAt(constituents, point);
          return (time) => elevation(time) * (time < ramp ? Math.sin((Math.PI * time) / (2 * ramp)) ** 2 : 1);
        },
        ...shoreOf(values, { wetting: !linear && domain?.order === 1, shallowest: linear ? 1 : 3 * highest }),
      } satisfies Partial<Problem>;
      const middle = domain ? (domain.extent[2] + domain.extent[3]) / 2 : 0;
      const problem =
        surface === "sphere"
          ? onEarth({ ...parts, cascades: false, orography: () => -depth })
          : onPlane({ ...parts, gravity: 9.81, depth, middle }, values);
      const { drag = linear || values.manning || values.friction ? 0 : USUAL_DRAG } = values;
      return atSea(problem, { ...values, drag });
    },
  ),
  tables: ["constituents"],
  bathymetry: "depth",
};
