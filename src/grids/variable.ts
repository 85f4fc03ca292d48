/** The families of variable resolution. The mesher is loaded only when one is built. */
import { InputError } from "../base/errors.js";
import { integer, type Option, optional, parsed, positive, repeated, text, type Values } from "../base/options.js";
import { parseLength, parseNumber, parsePosition, parseTime } from "../base/units.js";
import type { Surface } from "../mesh/mesh.js";
import { type GivenRegion, loadRegion, regionOption, regionWith } from "../mesh/region/option.js";
import { type Band, DEFAULT_GRADIENT, type Refinement, type SpacingOptions } from "../mesher/request.js";
import { boxFamily } from "./box.js";
import { type GridContext, type GridFamily, gridFamily } from "./family.js";

function partsOf(given: string, form: string, example: string): string[] {
  const parts = given.split(",");
  if (parts.length === form.split(",").length) return parts;
  throw new InputError(`"${given}" is not ${form}, such as ${example}`);
}

function length(help: string, bare = false): Option<number | undefined> {
  return optional(positive(parsed("LENGTH", help, (given) => parseLength(given, bare))));
}

/** On the plane, a bare number is a length in metres. */
function refinements(surface: Surface): Option<{ region: GivenRegion; value: number }[]> {
  const parse = (given: string): number => parseLength(given, surface === "plane");
  return repeated(regionWith("SPACING", "a region with a finer spacing", parse, surface));
}

function parseBand(given: string): Band {
  const [south, north, spacing] = partsOf(given, "SOUTH,NORTH,SPACING", "30,60,100km");
  return { south: parseNumber(south), north: parseNumber(north), spacing: parseLength(spacing) };
}

const SPACING_HELP = "the length of edges where nothing asks for less, such as 240km";

const anySurface = {
  gradient: parsed(
    "G",
    "the most that the spacing grows for each unit of distance",
    parseNumber,
    `${DEFAULT_GRADIENT}`,
  ),
  adapt: optional(text("FILE", "a mesh or run: the spacing falls where its field is steep")),
  field: optional(text("NAME", "the field of --adapt (default h), or the variable of --spacing-file")),
  elements: optional(integer("choose the spacing so as to make about this many triangles", 50)),
};

const onSphere = {
  spacing: length(SPACING_HELP),
  refine: refinements("sphere"),
  band: repeated(parsed("SOUTH,NORTH,SPACING", "a band of latitudes with a finer spacing", parseBand)),
  spacingFile: optional(
    text("FILE", "spacings on a grid of longitudes and latitudes, in NetCDF, GeoTIFF or ESRI ASCII"),
  ),
  ...anySurface,
};

const onPlane = { spacing: length(SPACING_HELP, true), refine: refinements("plane"), ...anySurface };

async function requestOf(
  { adapt, field, spacingFile, band, refine, ...plain }: Values<typeof onPlane> & Partial<Values<typeof onSphere>>,
  context: GridContext,
  surface: Surface = "sphere",
): Promise<SpacingOptions> {
  if (field !== undefined && adapt === undefined && spacingFile === undefined) {
    throw new InputError("--field names a field of --adapt or --spacing-file. Give one of those, or leave it out");
  }
  const variable = adapt === undefined ? field : undefined;
  const regions: Refinement[] = [];
  for (const { region, value } of refine) {
    regions.push({ ...(await loadRegion(region, (path) => context.polygons(path, surface))), spacing: value });
  }
  return {
    ...plain,
    refine: regions,
    bands: band,
    raster: spacingFile === undefined ? undefined : await context.raster(spacingFile, variable),
    adapt: adapt === undefined ? undefined : { mesh: await context.points(adapt), field: field ?? "h" },
    note: context.note,
  };
}

/** The least spacing that the options state, which tells how much detail the coasts need. */
function finestOf({ spacing, refine = [], bands = [] }: SpacingOptions, ...others: (number | undefined)[]): number {
  const spacings = [spacing, ...others, ...[...refine, ...bands].map((part) => part.spacing)];
  return Math.min(...spacings.filter((one) => typeof one === "number"));
}

const gradedFamily = gridFamily(
  "graded",
  "triangles over the sphere, with a spacing that varies smoothly",
  onSphere,
  async (values, context: GridContext) => (await import("./graded.js")).graded(await requestOf(values, context)),
);

const count = (help: string): Option<number | undefined> => optional(positive(parsed("N", help, parseNumber)));

const oceanFamily = gridFamily(
  "ocean",
  "graded triangles with the land cut out, and the coasts tagged",
  {
    land: optional(text("FILE|earth", "the land, as GeoJSON, TopoJSON or a shapefile, or the built-in Earth")),
    water: optional(text("FILE", "the water to mesh, in place of --land")),
    within: optional(regionOption("mesh only this region, with open boundaries where its outline is in the water")),
    coastSpacing: length("a finer spacing along the coasts"),
    ...onSphere,
    field: optional(
      text("NAME", "the field of --adapt (default h), or the variable of --spacing-file or --bathymetry"),
    ),
    bathymetry: optional(text("FILE", "heights or depths in NetCDF, GeoTIFF or ESRI ASCII, for the field depth")),
    minDepth: optional(parsed("METRES", "the least depth", (given) => parseLength(given, true))),
    perWavelength: count("elements for each wavelength of the M2 tide"),
    perSlope: count("elements for each length scale of the slope, 2 pi H / |grad H|"),
    minStep: optional(positive(parsed("TIME", "coarsen until no Courant number is above 0.5 at this step", parseTime))),
    keep: optional(
      parsed("largest|LON,LAT", "keep one body of water", (given) =>
        given === "largest" ? given : parsePosition(given),
      ),
    ),
    passages: optional(text("FILE", "lines that stay wet")),
    blockages: optional(text("FILE", "lines that stay dry")),
  },
  async (values, context: GridContext) => {
    const { land, water, within, bathymetry, passages, blockages, ...rest } = values;
    const { coastSpacing, minDepth, perWavelength, perSlope, minStep, keep, ...spacings } = rest;
    const path = land ?? water;
    if (path === undefined || (land !== undefined && water !== undefined)) {
      throw new InputError("ocean needs exactly one of --land FILE, --land earth and --water FILE");
    }
    const namesDepths = bathymetry !== undefined && (spacings.adapt ?? spacings.spacingFile) === undefined;
    const request = await requestOf(namesDepths ? { ...spacings, field: undefined } : spacings, context);
    const { ocean, tidalSpacing, windowOf } = await import("./graded.js");
    const finest = finestOf(request, coastSpacing, perWavelength && tidalSpacing(minDepth ?? 0, perWavelength));
    const polygons = await (land === "earth" ? context.earth(finest) : context.polygons(path, "sphere"));
    const region = within && (await loadRegion(within, (file) => context.polygons(file, "sphere")));
    const variable = namesDepths ? spacings.field : undefined;
    const window = region && windowOf(region);
    return ocean({
      ...request,
      ...{ coastSpacing, minDepth, perWavelength, perSlope, minStep, keep },
      [land === undefined ? "water" : "land"]: polygons,
      earthStraits: land === "earth",
      within: region,
      bathymetry: bathymetry === undefined ? undefined : await context.raster(bathymetry, variable, window),
      passages: passages === undefined ? undefined : await context.lines(passages),
      blockages: blockages === undefined ? undefined : await context.lines(blockages),
    });
  },
);

const basinFamily = gridFamily(
  "basin",
  "graded triangles inside an outline of the plane",
  { outline: text("FILE", "polygons in metres: GeoJSON, TopoJSON or a table of x and y"), ...onPlane },
  async ({ outline, ...values }, context: GridContext) => {
    const { basin } = await import("./graded.js");
    return basin(await context.polygons(outline, "plane"), await requestOf(values, context, "plane"));
  },
);

export const variableFamilies: readonly GridFamily[] = [gradedFamily, oceanFamily, boxFamily, basinFamily];
