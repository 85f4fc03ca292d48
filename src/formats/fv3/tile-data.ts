/** The fields on the cells of one tile, by `lat` and `lon` with `geolon` and `geolat`, as in FV3's orography files. */
import type { Note } from "../../base/errors.js";
import type { Tile } from "../../mesh/fv3/tiles.js";
import { integerTypeOf } from "../../mesh/integers.js";
import type { Field } from "../../mesh/mesh.js";
import { pointAt, toLonLat } from "../../sphere/vector.js";
import type { Attributes, Content, NewVariable } from "../netcdf/dataset.js";
import { variable, withFields } from "../netcdf/variables.js";
import { supergridPoints } from "./supergrid.js";

/** `fields` are on the whole cube, of which this is the tile at `index`, counted from 0. */
export function dataContent(
  tile: Tile,
  index: number,
  fields: readonly Field[],
  attributes: Attributes,
  note?: Note,
): Content {
  const { ni, nj } = tile;
  const points = supergridPoints(tile);
  const coordinate = (name: string, axis: number, marks: Attributes): NewVariable => {
    const centre = (cell: number): number => (2 * Math.floor(cell / ni) + 1) * (2 * ni + 1) + 2 * (cell % ni) + 1;
    const values = new Float64Array(ni * nj).map((_, cell) => toLonLat(pointAt(points, centre(cell)))[axis]);
    return variable("double", name, ["cell"], values, marks);
  };
  const variables = [
    coordinate("geolon", 0, { standard_name: "longitude", units: "degrees_east" }),
    coordinate("geolat", 1, { standard_name: "latitude", units: "degrees_north" }),
  ];
  const own = fields.map((field) => ({
    ...field,
    type: integerTypeOf(field),
    values: field.values.subarray(index * ni * nj, (index + 1) * ni * nj),
  }));
  const flat = withFields(
    { dimensions: { cell: ni * nj }, attributes, variables },
    own,
    { face: "cell" },
    {
      note,
      reserved: ["lat", "lon"],
      more: () => ({ coordinates: "geolon geolat" }),
    },
  );
  const shaped = flat.variables.map((one) => ({ ...one, dimensions: ["lat", "lon"] }));
  return { dimensions: { lat: nj, lon: ni }, attributes, variables: shaped };
}
