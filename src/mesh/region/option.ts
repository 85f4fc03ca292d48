/** REGION on the command line. */
import { InputError } from "../../base/errors.js";
import { type Option, parsed } from "../../base/options.js";
import { parseLength, parseNumber, parsePosition } from "../../base/units.js";
import type { Polygons } from "../../sphere/polygons.js";
import type { Surface } from "../mesh.js";
import { checkRegion, type Region } from "./region.js";

/** A region, or the file of polygons that `loadRegion` has yet to read. */
export type GivenRegion = Region | { readonly path: string };

const FORMS = { sphere: ["LON,LAT,RADIUS", "W,E,S,N", "FILE"], plane: ["X,Y,RADIUS", "X0,X1,Y0,Y1", "FILE"] };
/** Text that is meant as numbers, however wrongly, and not as the name of a file. */
const NUMBERS = /^\s*(?:$|[+-]?[\d.]+(?:e[+-]?\d+)?\s*(?:k?m|deg|°)?\s*(?:$|,(?!.*\.[a-z]+$)))/i;

/** An option whose value is a region. */
export function regionOption(help: string, surface: Surface = "sphere"): Option<GivenRegion> {
  return parsed("REGION", helpOf(help, surface), (text) => parseRegion(text, surface) ?? refuse(text, surface, ""));
}

/** An option whose value is a region, a comma and one more value, such as `REGION,SPACING`. */
export function regionWith<T>(
  name: string,
  help: string,
  parse: (text: string) => T,
  surface: Surface = "sphere",
): Option<{ region: GivenRegion; value: T }> {
  return parsed(`REGION,${name}`, helpOf(help, surface), (text) => {
    const comma = text.lastIndexOf(",");
    const region = parseRegion(text.slice(0, Math.max(0, comma)), surface) ?? refuse(text, surface, `,${name}`);
    return { region, value: parse(text.slice(comma + 1)) };
  });
}

export async function loadRegion(given: GivenRegion, read: (path: string) => Promise<Polygons>): Promise<Region> {
  return "path" in given ? { polygons: await read(given.path) } : given;
}

export function namesFile(region: string): boolean {
  return !NUMBERS.test(region);
}

function helpOf(help: string, surface: Surface): string {
  const [disc, box] = FORMS[surface];
  return `${help}. REGION is ${disc} or ${box} or a file of polygons`;
}

function refuse(text: string, surface: Surface, suffix: string): never {
  throw new InputError(`"${text}" is not ${FORMS[surface].map((form) => form + suffix).join(" or ")}`);
}

/** On the plane, a bare number is a length in metres. */
function parseRegion(text: string, surface: Surface): GivenRegion | undefined {
  if (namesFile(text)) return { path: text };
  const isPlane = surface === "plane";
  const parts = text.split(",");
  const coordinate = (part: string): number => (isPlane ? parseLength(part, true) : parseNumber(part));
  let region: Region;
  if (parts.length === 3) {
    const [x, y, radius] = parts;
    const centre: [number, number] = isPlane ? [coordinate(x), coordinate(y)] : parsePosition(`${x},${y}`);
    region = { centre, radius: parseLength(radius, isPlane || radius === "0") };
  } else if (parts.length === 4) {
    const [west, east, south, north] = parts.map(coordinate);
    region = { west, east, south, north };
  } else return undefined;
  checkRegion(region, surface);
  return region;
}
