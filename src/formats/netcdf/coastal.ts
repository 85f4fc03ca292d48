/** The files of FVCOM, and those of D-Flow FM from before it took up UGRID. */
import type { Mesh } from "../../mesh/mesh.js";
import type { ReadOptions } from "../read-options.js";
import { type Dataset, numberAttribute, textAttribute, type Variable } from "./dataset.js";
import { finish, readFields } from "./foreign.js";
import { kindOf, readCentres, readTriples } from "./positions.js";
import { readTable } from "./table.js";
import { required } from "./values.js";

const FVCOM_GEOMETRY = /^((lon|lat|x|y)c?|nv|nb[esv]+|nt[esv]+|partition|a[12]u|aw[0xy]|art[12]?)$/;
const DFLOW_GEOMETRY = /^(NetNode_(x|y|lon|lat)|NetElem(Node|Link)|FlowElem(_[xy][a-z]+|_l(on|at)cc|Contour_\w+))$/;

export function readFvcom(dataset: Dataset, options: ReadOptions): Mesh {
  // A run in Cartesian coordinates may leave its longitudes at 0.
  const lon = dataset.variables.get("lon")?.read();
  const onSphere = !dataset.variables.has("x") || !!lon?.some((value) => value !== lon[0]);
  const names = onSphere ? ["lon", "lat"] : ["x", "y"];
  const axes = names.map((name) => required(dataset, name, [undefined]));
  const table = required(dataset, "nv", [undefined, undefined]);
  const transposed = table.dimensions[1] === "nele";
  const base = numberAttribute(table, "start_index") ?? 1;
  const faces = readTable(dataset, table, { base, points: axes[0].shape[0], transposed });
  const coordinates = onSphere ? "degrees" : "planar";
  const centreNames = names.map((name) => `${name}c`);
  const places = { vertex: axes[0].dimensions, face: ["nele"] };
  const raw = {
    points: readTriples(dataset, axes),
    coordinates,
    ...faces,
    centres: readCentres(dataset, centreNames, faces.faceOffsets.length - 1, coordinates),
    fields: readFields(dataset, places, ({ name }) => FVCOM_GEOMETRY.test(name), options),
  } as const;
  return finish(dataset, raw, options);
}

export function readDflow(dataset: Dataset, options: ReadOptions): Mesh {
  const axes = ["NetNode_x", "NetNode_y"].map((name) => required(dataset, name, [undefined]));
  const table = dataset.variables.get("NetElemNode");
  if (!table) {
    options.note?.(`${dataset.path} is a D-Flow FM net without its cells (NetElemNode), so only its points are read`);
  }
  const faces =
    table && readTable(dataset, table, { base: numberAttribute(table, "start_index") ?? 1, points: axes[0].shape[0] });
  // A map file has its results on the flow elements, which are the net's own in two dimensions.
  const isFlow = table && dataset.dimensions.get("nFlowElem") === table.shape[0];
  const places = { vertex: axes[0].dimensions, face: table && (isFlow ? ["nFlowElem"] : [table.dimensions[0]]) };
  const isGeometry = ({ name }: Variable): boolean => DFLOW_GEOMETRY.test(name);
  const raw = {
    points: readTriples(dataset, axes),
    coordinates: textAttribute(axes[0], "standard_name") === "longitude" ? "degrees" : kindOf(axes[0]),
    ...faces,
    fields: readFields(dataset, places, isGeometry, options),
  } as const;
  return finish(dataset, raw, options);
}
