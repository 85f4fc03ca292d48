/** The OASIS coupler's grids.nc, which has the corners NAME.clo and NAME.cla for each of its grids. */
import { pickRows } from "../../mesh/carry.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { ReadOptions } from "../read-options.js";
import { identity } from "../repair.js";
import { type Dataset, product, type Variable } from "./dataset.js";
import { chooseMesh, finish, readFields } from "./foreign.js";
import { cornerFaces, kindOf, readCentres, readTriples } from "./positions.js";
import { required } from "./values.js";

export function readOasis(dataset: Dataset, options: ReadOptions): Mesh {
  const grids = [...dataset.variables.keys()]
    .filter((key) => key.endsWith(".clo"))
    .map((key) => ({ name: key.slice(0, -4) }));
  const { name } = chooseMesh(dataset, grids, options);
  const corners = ["clo", "cla"].map((ending) => required(dataset, `${name}.${ending}`));
  const { shape, dimensions } = corners[0];
  if (shape.length < 2) required(dataset, corners[0].name, [undefined, undefined]);
  // The coupler has the corners as the slowest dimension, and some tools have them as the fastest.
  const own = dataset.variables.get(`${name}.lon`)?.dimensions;
  const isSlowest = own ? !own.includes(dimensions[0]) : shape.length > 2 || /^(crn|corner)/i.test(dimensions[0]);
  const cut = <T>(list: readonly T[]): T[] => (isSlowest ? list.slice(1) : list.slice(0, -1));
  const count = product(cut(shape));
  const width = product(shape) / count;
  const stored = readTriples(dataset, corners, true);
  const order = identity(count * width).map((k) => (isSlowest ? (k % width) * count + Math.floor(k / width) : k));
  const raw = cornerFaces(dataset, pickRows(stored, order, 3), width, corners[0].name, options, cut(shape));
  const coordinates = kindOf(corners[0]) ?? "degrees";
  const centres = readCentres(dataset, [`${name}.lon`, `${name}.lat`], count, coordinates);
  const isGeometry = (one: Variable): boolean =>
    /\.(clo|cla|lon|lat)$/.test(one.name) ||
    grids.some((grid) => grid.name !== name && one.name.startsWith(`${grid.name}.`));
  const fields = readFields(dataset, { face: cut(dimensions) }, isGeometry, options);
  return finish(dataset, { ...raw, coordinates, centres, fields }, options);
}
