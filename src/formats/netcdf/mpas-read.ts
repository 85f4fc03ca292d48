/** Reads the Voronoi cells of an MPAS mesh, initial state or restart file. */
import { InputError } from "../../base/errors.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { ReadOptions } from "../read-options.js";
import { type Dataset, textAttribute } from "./dataset.js";
import { finish, readFields } from "./foreign.js";
import { readCentres, readTriples } from "./positions.js";
import { readTable } from "./table.js";
import { required } from "./values.js";

const GEOMETRY =
  /^((lat|lon|[xyz])(Cell|Edge|Vertex)|indexTo\w+ID|\w+On(Cell|Edge|Vertex)|area(Cell|Triangle)|(d[cv][12]?|angle)Edge|boundary(Edge|Vertex)|\w+Quality|gridSpacing|obtuseTriangle)$/;

export function readMpas(dataset: Dataset, options: ReadOptions): Mesh {
  const says = (name: string): string | undefined => textAttribute(dataset, name)?.trim().toUpperCase();
  const isPlanar = says("on_a_sphere") === "NO";
  if (isPlanar && says("is_periodic") === "YES") {
    throw new InputError(`${dataset.path} is a periodic plane, and orbmesh has only spheres and bounded planes`);
  }
  const inSpace = isPlanar || dataset.variables.has("xVertex");
  const axes = inSpace ? ["x", "y", "z"] : ["lon", "lat"];
  const coordinates = isPlanar ? "planar" : inSpace ? "xyz" : "radians";
  const vertices = axes.map((axis) => required(dataset, `${axis}Vertex`, [undefined]));
  const table = required(dataset, "verticesOnCell", [undefined, undefined]);
  const sizes = required(dataset, "nEdgesOnCell", [table.shape[0]]).read();
  const ends = dataset.variables.get("verticesOnEdge");
  const places = {
    vertex: vertices[0].dimensions,
    edge: ends?.shape[1] === 2 ? [ends.dimensions[0]] : undefined,
    face: [table.dimensions[0]],
  };
  const fields = readFields(dataset, places, ({ name }) => GEOMETRY.test(name), options);
  const raw = {
    points: readTriples(dataset, vertices),
    coordinates,
    ...readTable(dataset, table, { base: 1, points: vertices[0].shape[0], sizes }),
    centres: readCentres(
      dataset,
      axes.map((axis) => `${axis}Cell`),
      sizes.length,
      coordinates,
    ),
    fields: fields.filter(({ name, values }) => name !== "meshDensity" || values.some((value) => value !== 1)),
    edgeEnds:
      ends && (() => readTable(dataset, ends, { base: 1, points: vertices[0].shape[0], least: 2 }).faceVertices),
    seams: "none",
  } as const;
  return finish(dataset, raw, options);
}
