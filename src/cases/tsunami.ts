import { InputError } from "../base/errors.js";
import { optional, parsed, positive, text } from "../base/options.js";
import { EARTH_RADIUS, parseLength, parsePosition } from "../base/units.js";
import { arc, fromLonLat, type Vec3 } from "../sphere/vector.js";
import { type Case, type Domain, defineCase } from "./case.js";
import { onEarth } from "./earth.js";
import { atSea, length, seaOptions, shoreOf, shoreOptions } from "./ocean.js";
import { subfaultsOf, upliftAt } from "./okada.js";
import type { CaseTable } from "./table.js";

/** The first height of the sea, and about the greatest that it has. */
interface TsunamiSource {
  readonly amplitude: number;
  surface(point: Vec3): number;
}

function hump(at: [number, number], height: number, radius: number, domain?: Domain): TsunamiSource {
  const centre = fromLonLat(...at);
  if (domain?.surface === "sphere" && !domain.contains(centre)) {
    throw new InputError(`the hump at ${at} is on land or outside the mesh. Move it with --set at=LON,LAT`);
  }
  return {
    amplitude: Math.abs(height),
    surface: (point) => height * Math.exp(-(((EARTH_RADIUS * arc(point, centre)) / radius) ** 2)),
  };
}

function earthquake(table: CaseTable, domain?: Domain): TsunamiSource {
  const subfaults = subfaultsOf(table);
  if (domain?.surface === "sphere" && !subfaults.some(({ centre }) => domain.contains(centre))) {
    throw new InputError(`no subfault of ${table.path} lies under the mesh. Use a mesh of the sea above the fault`);
  }
  return {
    amplitude: subfaults.reduce((most, { slip }) => Math.max(most, slip / 2), 0),
    surface: (point) => upliftAt(subfaults, point),
  };
}

const posed = defineCase(
  "tsunami",
  "a hump of water, or the uplift of an earthquake, that spreads over an ocean",
  {
    ...seaOptions("nonlinear"),
    at: parsed("LON,LAT", "the centre of the hump", parsePosition, "143.5,38"),
    height: length("its height", "2m"),
    radius: positive(parsed("LENGTH", "the distance at which it has fallen to 1/e", parseLength, "200km")),
    fault: optional(text("CSV", "a table of subfaults, whose uplift takes the place of the hump")),
    depth: positive(length("the depth of the sea, without --depth", "4000m")),
    ...shoreOptions("no", "10m"),
  },
  (values, domain, tables) => {
    const { at, height, radius, depth } = values;
    const { amplitude, surface } = tables?.fault ? earthquake(tables.fault, domain) : hump(at, height, radius, domain);
    const shore = shoreOf(values, { wetting: false, shallowest: 10 });
    const problem = onEarth({
      ...shore,
      ...((shore.dryDepth || tables?.fault) && { amplitude }),
      duration: 12 * 3600,
      cascades: false,
      orography: () => -depth,
      initial: (point) => ({ h: depth + surface(point), velocity: [0, 0, 0] }),
    });
    return atSea(problem, values);
  },
);

export const tsunami: Case = {
  ...posed,
  tables: ["fault"],
  pose(given, domain, tables) {
    const ofHump = given.fault !== undefined && ["at", "height", "radius"].find((key) => given[key] !== undefined);
    if (ofHump) throw new InputError(`a fault takes the place of the hump. Leave ${ofHump} out`);
    return posed.pose(given, domain, tables);
  },
};
