/** The workbench's worker. It builds meshes away from the page, which stays live and can end a build it no longer wants. */
import type { FeatureCollection, MultiPolygon } from "geojson";
import { feature } from "topojson-client";
import land from "world-atlas/land-50m.json" with { type: "json" };
import { byName, InputError } from "../../base/errors.js";
import type { Given } from "../../base/options.js";
import { gridFamilies } from "../../grids/families.js";
import type { GridContext } from "../../grids/family.js";
import { faceCount, type Mesh } from "../../mesh/mesh.js";
import { meshShaper, warpsOf } from "../../mesh/mesh-options.js";
import { checkPolygon } from "../../sphere/polygons.js";
import { messageOf } from "./dom.js";

export interface BuildRequest {
  readonly family: string;
  readonly own: Record<string, Given>;
  readonly shaping: Record<string, Given>;
}

export type Built = { mesh: Mesh; notes: string[] } | { failure: string };

/** A browser's tab may be ended for using more memory than this many points take. */
const MOST_POINTS = 2e7;

/** Metres. For a finer spacing the command line takes more detailed coasts, which are too large to put in a page. */
const FINEST_COAST = 25e3;

function refuse(reason: string): never {
  throw new InputError(`${reason}. The command below will build it`);
}

const noFile = (): never => refuse("This mesh needs a file, which a page cannot open");

const INPUTS: GridContext = {
  points: noFile,
  polygons: noFile,
  lines: noFile,
  raster: noFile,
  async earth(spacing) {
    if (spacing < FINEST_COAST) refuse("This mesh needs finer coasts than the page has");
    const atlas = land as unknown as Parameters<typeof feature>[0];
    const { features } = feature(atlas, atlas.objects.land) as FeatureCollection<MultiPolygon>;
    return features.flatMap(({ geometry }) =>
      geometry.coordinates.map((rings) => checkPolygon(rings, true, "the land")),
    );
  },
};

async function build({ family, own, shaping }: BuildRequest): Promise<Built> {
  const notes: string[] = [];
  const note = (text: string): void => void notes.push(text);
  const shape = meshShaper(shaping, note);
  const mesh = await byName("the grid", family, gridFamilies).build(own, { ...INPUTS, note, warps: warpsOf(shaping) });
  if (faceCount(mesh) * (Number(shaping.order ?? 1) + 1) ** 2 > MOST_POINTS)
    refuse("This mesh is too large to build in a page");
  return { mesh: shape(mesh), notes };
}

addEventListener("message", async ({ data }: MessageEvent<BuildRequest>) => {
  postMessage(await build(data).catch((error) => ({ failure: messageOf(error) })));
});
