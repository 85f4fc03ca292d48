/** The names of the files of those formats that have several. */
import { statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../base/errors.js";

export interface Fv3Names {
  /** Tiles count from 1, and those from 7 on are nests. */
  grid(tile: number): string;
  data(tile: number): string;
  nestMosaic(tile: number): string;
  readonly coarseMosaic: string;
}

/** The names that the UFS gives the files beside a mosaic. */
export function fv3Names(mosaic: string): Fv3Names {
  const stem = basename(mosaic).replace(/(_mosaic)?(\.nc4?)?$/, "");
  return {
    grid: (tile) => `${stem}_grid.tile${tile}.nc`,
    data: (tile) => `${stem}_data.tile${tile}.nc`,
    nestMosaic: (tile) => `${stem}_nested${String(tile - 5).padStart(2, "0")}_mosaic.nc`,
    coarseMosaic: `${stem}_coarse_mosaic.nc`,
  };
}

export function fv3Companions(mosaic: string, nests: number): string[] {
  const { grid, data, nestMosaic, coarseMosaic } = fv3Names(mosaic);
  const tiles = Array.from({ length: 6 + nests }, (_, k) => [grid(k + 1), (k < 6 ? data : nestMosaic)(k + 1)]);
  return [...tiles.flat(), ...(nests > 0 ? [coarseMosaic] : [])].map((name) => join(dirname(mosaic), name));
}

export function fesomCompanions(path: string): string[] {
  return ["nod2d", "elem2d", "depth@node"].map(fesomPaths(path)).filter((one) => one !== path);
}

/** `path` is a folder, or one of the files. */
export function fesomPaths(path: string): (part: string) => string {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return (part) => join(path, `${part}.out`);
  const [own] = /nod2d|elem2d/i.exec(basename(path)) ?? [];
  if (!own) {
    throw new InputError(
      `cannot write ${path}: FESOM's mesh is several files. Name nod2d.out, or a folder that exists`,
    );
  }
  return (part) => (part === own.toLowerCase() ? path : join(dirname(path), basename(path).replace(own, part)));
}
