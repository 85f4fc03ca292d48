import { checkChoice, InputError, type Noting } from "../base/errors.js";
import { choice, integer, optional } from "../base/options.js";
import type { Format } from "../formats/format.js";
import { originOf, setOrigin } from "../formats/origin.js";
import { faceCount, type Mesh, withField } from "../mesh/mesh.js";
import {
  checkParts,
  curvePartition,
  type Graph,
  graphOf,
  type Partitioned,
  type PartitionReport,
  partitionReport,
} from "../mesh/partition.js";
import { metisPartition } from "./metis.js";

const PARTITION_METHODS = ["curve", "metis"] as const;
const PARTITIONED = ["face", "vertex"] as const;

export const partitionOptions = {
  method: choice("a Hilbert curve, or METIS if it is installed", PARTITION_METHODS, "curve"),
  at: optional(choice("what to share out: faces by default", PARTITIONED)),
  halo: integer("the layers of neighbours that count as a part's halo", 1, undefined, 1),
};

export interface PartitionOptions extends Noting {
  /** A Hilbert curve by default. METIS cuts fewer edges, and must be installed. */
  method?: (typeof PARTITION_METHODS)[number];
  /** Faces by default, or the vertices of a set of points. */
  at?: Partitioned;
  /** The layers of neighbours in a halo: 1 by default. */
  halo?: number;
}

export interface Partition {
  /** With the field `part`. */
  readonly mesh: Mesh;
  /** The part of each face or vertex, from 0. */
  readonly owners: Int32Array;
  readonly graph: Graph;
  readonly report: PartitionReport & Required<Pick<PartitionOptions, "method" | "at" | "halo">>;
}

/** The same for a file of `format`, so that the graph and the parts are those of the cells in that file. */
export async function partitionFor(
  format: Pick<Format, "name" | "cells"> | undefined,
  mesh: Mesh,
  parts: number,
  options: PartitionOptions & { hasGraph: boolean },
): Promise<Partition> {
  const { at, note, hasGraph } = options;
  if (!format?.cells || faceCount(mesh) === 0) return partition(mesh, parts, options);
  const isDual = format.name === "mpas" && mesh.faceVertices.length === 3 * faceCount(mesh);
  if (isDual && at === "face" && hasGraph)
    throw new InputError("the cells of the mpas file lie round the vertices of these triangles. Leave out --at face");
  if (isDual ? at === "face" : !hasGraph) return partition(mesh, parts, options);
  const cells = setOrigin(await format.cells(mesh, note), originOf(mesh));
  const result = partition(cells, parts, { ...options, at: isDual ? "face" : at });
  return { ...result, report: { ...result.report, at: at ?? "face" } };
}

/** Divides a mesh into balanced parts, and measures them. */
export function partition(mesh: Mesh, parts: number, options: PartitionOptions = {}): Partition {
  const { halo = 1, note } = options;
  const method = checkChoice("the method", options.method ?? "curve", PARTITION_METHODS);
  const at = checkChoice("the location", options.at ?? (faceCount(mesh) > 0 ? "face" : "vertex"), PARTITIONED);
  const graph = graphOf(mesh, at);
  checkParts(parts, graph.offsets.length - 1, at);
  if (method === "metis" && graph.neighbours.length === 0) {
    throw new InputError("METIS needs neighbours, and this mesh has none. Use --method curve");
  }
  const owners = method === "metis" ? metisPartition(graph, parts) : curvePartition(mesh, parts, at);
  const report = { method, at, halo, ...partitionReport(graph, owners, parts, halo) };
  const empty = report.sizes.filter((size) => size === 0).length;
  if (empty > 0) note?.(`METIS left ${empty} of the parts empty. Ask for fewer, or use --method curve`);
  const field = {
    name: "part",
    location: at,
    values: Float64Array.from(owners),
    longName: "part, counting from 0",
    type: "int" as const,
  };
  return { mesh: withField(mesh, field), owners, graph, report };
}
