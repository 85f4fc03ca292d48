/** FV3's grid: a mosaic, with a file for each tile beside it, under the names that the UFS gives them. */

import { basename, dirname, join } from "node:path";
import { InputError, type Note } from "../../base/errors.js";
import { inFv3Frame } from "../../mesh/fv3/frame.js";
import { describeNest, isNestField, nestsOf, nestTile } from "../../mesh/fv3/nests.js";
import { type Tile, tilesOf } from "../../mesh/fv3/tiles.js";
import type { Mesh } from "../../mesh/mesh.js";
import { add, pointAt, toLonLat } from "../../sphere/vector.js";
import { fv3Names } from "../companions.js";
import type { WriteOptions } from "../format.js";
import { named, noteLeftOut } from "../left-out.js";
import { writeDataset } from "../netcdf/file.js";
import { provenance } from "../netcdf/variables.js";
import { writeTogether } from "../output/replace.js";
import { targetOf } from "../output/target.js";
import { mosaicContent, type TileFile } from "./mosaic.js";
import { supergridContent } from "./supergrid.js";
import { dataContent } from "./tile-data.js";

export async function writeFv3(path: string, mesh: Mesh, options: WriteOptions): Promise<void> {
  const { note } = options;
  if (targetOf(path).isStream)
    throw new InputError(`cannot write ${path}: fv3 is several files. Name a file for the mosaic`);
  const tiles = tilesOf(mesh) ?? turnedTiles(mesh, note);
  const nests = nestsOf(mesh);
  for (const nest of nests) tiles.push(nestTile(tiles[nest.tile - 1], nest));
  noteLeftOut("fv3", mesh, { centres: true, fields: ["face"] }, note);
  const fields = mesh.fields.filter((field) => field.location === "face" && !isNestField(field));
  const names = fv3Names(path);
  const grids = tiles.map((_, k) => ({ number: k + 1, file: names.grid(k + 1) }));
  const attributes = { grid_version: "0.2", ...provenance(mesh) };
  const { ni, corners } = tiles[0];
  const [poleLongitude] = toLonLat(add(pointAt(corners, 0), pointAt(corners, corners.length / 3 - 1)));
  const beside = (file: string): string => join(dirname(path), file);
  const writeMosaic = (file: string, members: readonly TileFile[]): Promise<void> => {
    const name = basename(file)
      .replace(/\.nc4?$/, "")
      .replaceAll(":", "_");
    return writeDataset(file, mosaicContent(name, members, 2 * ni, attributes), options);
  };
  await writeTogether(options, async () => {
    for (const [k, { number, file }] of grids.entries()) {
      const nest = nests[k - 6];
      const marks = { ...attributes, comment: nest && describeNest(nest, k - 6) };
      await writeDataset(beside(file), supergridContent(tiles[k], number, poleLongitude, marks), options);
      if (nest) await writeMosaic(beside(names.nestMosaic(number)), [grids[k]]);
      else if (fields.length > 0) {
        const content = dataContent(tiles[k], k, fields, provenance(mesh), k === 0 ? note : undefined);
        await writeDataset(beside(names.data(number)), content, options);
      }
    }
    if (nests.length > 0) await writeMosaic(beside(names.coarseMosaic), grids.slice(0, 6));
    await writeMosaic(path, grids);
  });
  const data = fields.length > 0 ? `, and the fields in ${names.data(1)} and so on` : "";
  note?.(`the tiles are beside the mosaic, in ${grids[0].file} to ${grids[grids.length - 1].file}${data}`);
}

/** The tiles of a cubed sphere that is not yet in FV3's order. Its cells move, so it must carry nothing. */
function turnedTiles(mesh: Mesh, note?: Note): Tile[] {
  const turned = inFv3Frame(mesh);
  const tiles = turned && tilesOf(turned);
  if (!tiles) {
    throw new InputError(
      "the fv3 format holds only a whole cubed sphere, not refined, cut, relaxed or reordered. " +
        "Make one such as C48, and give it --stretch, --focus or --nest for a finer region",
    );
  }
  const [fields] = named("field", "fields", mesh.fields);
  if (fields) {
    throw new InputError(
      `FV3 turns and numbers the cube in its own way, which would misplace ${fields}. ` +
        "Write the bare grid with --to fv3 first, and then remap with that mosaic as --onto",
    );
  }
  if (mesh.warps.length === 0) note?.("the cube was turned 10° west, as FV3 has it");
  else if (turned.warps.length > mesh.warps.length)
    note?.("the cube was turned about the focus, as FV3 has it, with tile 6 there");
  return tiles;
}
