import { InputError } from "../base/errors.js";
import { parsed, positive } from "../base/options.js";
import { EARTH_RADIUS, parseLength, parsePosition } from "../base/units.js";
import { arc, fromLonLat } from "../sphere/vector.js";
import { type Case, defineCase } from "./case.js";
import { onEarth } from "./earth.js";
import { atSea, seaOptions } from "./ocean.js";

const metres = (text: string): number => parseLength(text, true);

export const tsunami: Case = defineCase(
  "tsunami",
  "a hump of water that spreads over an ocean",
  {
    ...seaOptions("nonlinear"),
    at: parsed("LON,LAT", "the centre of the hump", parsePosition, "143.5,38"),
    height: parsed("LENGTH", "its height", metres, "2m"),
    radius: positive(parsed("LENGTH", "the distance at which it has fallen to 1/e", parseLength, "200km")),
    depth: positive(parsed("LENGTH", "the depth of the sea, without --depth", metres, "4000m")),
    shallowest: positive(parsed("LENGTH", "the least depth, to which coasts are deepened", metres, "10m")),
  },
  (values, domain) => {
    const { at, height, radius, depth, shallowest } = values;
    const centre = fromLonLat(...at);
    if (domain?.surface === "sphere" && !domain.contains(centre)) {
      throw new InputError(`the hump at ${at} is on land or outside the mesh. Move it with --set at=LON,LAT`);
    }
    const problem = onEarth({
      duration: 12 * 3600,
      cascades: false,
      shallowest,
      orography: () => -depth,
      initial: (point) => ({
        h: depth + height * Math.exp(-(((EARTH_RADIUS * arc(point, centre)) / radius) ** 2)),
        velocity: [0, 0, 0],
      }),
    });
    return atSea(problem, values);
  },
);
