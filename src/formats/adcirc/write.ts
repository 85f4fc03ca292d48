/** ADCIRC's fort.14, and SCHISM's hgrid.gr3, which has quadrilaterals and no barriers. */
import type { Note } from "../../base/errors.js";
import { faceCorners, faceCount, faceSize, type Mesh, type Segment, vertexCount } from "../../mesh/mesh.js";
import { chainsOf, hasFlux, isOpenName, listedSegments, nameOfType, OPEN } from "../../mesh/segments.js";
import { withFewCorners } from "../cells/flatten.js";
import type { WriteOptions } from "../format.js";
import { BARRIERS, hasBarriers } from "../left-out.js";
import { anyDepthOf, checkTriangles, mapStamp, noteOthers, vertexDepths } from "../text/coastal.js";
import { mapPositions } from "../text/map-positions.js";
import { type TextWriter, writeText } from "../text/writer.js";
import { segmentsOf, unlooped } from "./segments.js";

type NumberOf = (index: number) => number;

export async function writeFort14(
  format: "fort14" | "gr3",
  path: string,
  given: Mesh,
  { note }: WriteOptions,
): Promise<void> {
  checkTriangles(path, format, given);
  const depths = vertexDepths(format, given, note);
  noteOthers(format, given, [anyDepthOf(given)], { boundaries: true, barriers: true }, note);
  const mesh = withFewCorners(given, format === "gr3" ? 4 : 3, format, note);
  const listed = listedSegments(given);
  const all = listed ?? newSegments(format, mesh, note);
  const segments = format === "gr3" ? forSchism(all, note) : all;
  // SCHISM numbers nodes and elements by their rows, and checks the totals.
  const { vertexNumbers, faceNumbers, miscounts } = (format === "fort14" && listed && given.listing) || {};
  const [node, element] = [numbering(vertexNumbers, vertexCount(mesh)), numbering(faceNumbers, faceCount(mesh))];
  const positions = mapPositions(mesh);
  const title = given.listing?.title?.replace(/[\r\n]/g, " ");
  await writeText(path, (out) => {
    out.line(title ?? mapStamp(mesh));
    out.line(`${faceCount(mesh)} ${vertexCount(mesh)}${title === undefined ? "" : ` ! ${mapStamp(mesh)}`}`);
    for (let v = 0; v < depths.length; v++)
      out.line(`${node(v)} ${positions[2 * v]} ${positions[2 * v + 1]} ${depths[v]}`);
    for (let face = 0; face < faceCount(mesh); face++)
      out.line(`${element(face)} ${faceSize(mesh, face)} ${Array.from(faceCorners(mesh, face), node).join(" ")}`);
    for (const [k, kind] of [OPEN, "land"].entries()) {
      const ofKind = segments.filter(({ open }) => open === (kind === OPEN));
      writeSegments(out, kind, ofKind, miscounts?.[k] ?? 0, node);
    }
  });
}

function numbering(numbers: Float64Array | undefined, count: number): NumberOf {
  return numbers?.length === count ? (index) => numbers[index] : (index) => index + 1;
}

function newSegments(format: string, mesh: Mesh, note?: Note): Segment[] {
  const segments = segmentsOf(mesh);
  if (mesh.listing?.segments)
    note?.("the boundaries are not those that were read, so their segments are new. Check any forcing against them");
  if (hasBarriers(mesh)) note?.(`the ${format} file leaves out ${BARRIERS}`);
  const written = new Set([OPEN, ...segments.map(({ type }) => nameOfType(type))]);
  const renamed = mesh.boundaries.filter(({ name }) => !written.has(name) && !/^(coast|island|open-\d+$)/.test(name));
  if (renamed.length > 0) {
    const names = renamed.map(({ name }) => `"${name}"`).join(", ");
    const rule = renamed.every(({ name }) => isOpenName(name)) ? "" : ': a boundary is land unless it is called "open"';
    note?.(`the ${format} file leaves out the names ${names}${rule}`);
  }
  return segments;
}

function forSchism(segments: readonly Segment[], note?: Note): Segment[] {
  const barriers = segments.filter(({ values }) => values).length;
  const rivers = segments.filter(({ open, type }) => !open && hasFlux(type)).length;
  const loops = segments.filter((segment) => unlooped(segment).length > 1).length;
  if (barriers > 0) note?.(`${barriers} barriers became land, since gr3 has no heights or coefficients`);
  if (rivers > 0)
    note?.(`SCHISM takes the ${rivers} flux segments for land. Its rivers are open boundaries or sources`);
  if (loops > 0) note?.(`${loops} closed open boundaries were cut in two, since SCHISM refuses a loop`);
  return segments.flatMap((segment) =>
    segment.values ? chainsOf(segment).map((vertices) => ({ open: false, type: 0, vertices })) : unlooped(segment),
  );
}

function writeSegments(out: TextWriter, kind: string, segments: Segment[], miscount: number, node: NumberOf): void {
  const total = segments.reduce((sum, { vertices, paired }) => sum + vertices.length + (paired?.length ?? 0), miscount);
  out.line(`${segments.length} ! number of ${kind} boundaries`);
  out.line(`${total} ! total number of ${kind} boundary nodes`);
  segments.forEach(({ type, vertices, paired, values }, k) => {
    out.line(`${vertices.length} ${type} ! number of nodes and type of ${kind} boundary ${k + 1}`);
    for (const [row, vertex] of vertices.entries())
      out.line([node(vertex), ...(paired ? [node(paired[row])] : []), ...(values?.[row] ?? [])].join(" "));
  });
}
