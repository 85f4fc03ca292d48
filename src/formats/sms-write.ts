/** SMS's 2dm: triangles and quadrilaterals, the bed's elevation, and strings of nodes for the boundaries that are not land. */
import { type Boundary, faceCorners, faceCount, faceSize, type Mesh } from "../mesh/mesh.js";
import { isOpenName, listedSegments, OPEN } from "../mesh/segments.js";
import { segmentsOf } from "./adcirc/segments.js";
import { withFewCorners } from "./cells/flatten.js";
import type { WriteOptions } from "./format.js";
import { anyDepthOf, checkTriangles, mapStamp, noteOthers, vertexDepths } from "./text/coastal.js";
import { mapPositions } from "./text/map-positions.js";
import { fromOne, writeText } from "./text/writer.js";

const NODES_IN_A_ROW = 10;
/** Models take every string for a boundary with a condition, so land has none, nor have ADCIRC's other types. */
const [LAND, TYPED] = [/^(land|coast|island(-\d+)?)$/, /^(land|island|barrier) type \d+$/];

export async function write2dm(path: string, given: Mesh, { note }: WriteOptions): Promise<void> {
  checkTriangles(path, "2dm", given);
  const mesh = withFewCorners(given, 4, "2dm", note);
  const materials = mesh.fields.find(
    ({ name, location, values }) => name === "material" && location === "face" && values.every(Number.isInteger),
  );
  const depths = vertexDepths("2dm", given, note);
  const written = [anyDepthOf(given), materials && given.fields.find(({ name }) => name === materials.name)];
  const typed = given.boundaries.filter(({ name }) => TYPED.test(name));
  noteOthers("2dm", { ...given, boundaries: typed }, written, {}, note);
  const open = (listedSegments(given) ?? segmentsOf(mesh)).filter(({ open, vertices }) => open && vertices.length > 0);
  const strings = [
    ...open.map(({ vertices }) => ({ name: OPEN, vertices })),
    ...given.boundaries
      .filter(({ name }) => !(isOpenName(name) || LAND.test(name) || TYPED.test(name)))
      .flatMap(stringsOf),
  ];
  const positions = mapPositions(mesh);
  await writeText(path, (out) => {
    out.line(`MESH2D\nMESHNAME "${mapStamp(mesh)}"\nNUM_MATERIALS_PER_ELEM 1`);
    for (let face = 0; face < faceCount(mesh); face++) {
      const card = faceSize(mesh, face) === 3 ? "E3T" : "E4Q";
      out.line(`${card} ${face + 1}${fromOne(faceCorners(mesh, face))} ${materials?.values[face] ?? 1}`);
    }
    for (let v = 0; v < depths.length; v++)
      out.line(`ND ${v + 1} ${positions[2 * v]} ${positions[2 * v + 1]} ${-depths[v]}`);
    for (const [k, { name, vertices }] of strings.entries()) {
      // A negative number ends a string, and its own number and its name follow.
      const words = vertices.map((vertex, at) =>
        at + 1 < vertices.length ? vertex + 1 : `${-vertex - 1} ${k + 1} ${name}`,
      );
      for (let at = 0; at < words.length; at += NODES_IN_A_ROW)
        out.line(`NS ${words.slice(at, at + NODES_IN_A_ROW).join(" ")}`);
    }
  });
}

/** Joins the edges that follow each other in a boundary's list, whichever way each runs. */
function stringsOf({ name, edges }: Boundary): { name: string; vertices: number[] }[] {
  const strings: number[][] = [];
  for (let i = 0; i < edges.length; i += 2) {
    const [a, b, last] = [edges[i], edges[i + 1], strings.at(-1) ?? []];
    if (last.length === 2 && last[0] === b) last.reverse();
    if (last.at(-1) === a || last.at(-1) === b) last.push(last.at(-1) === a ? b : a);
    else strings.push([a, b]);
  }
  return strings.map((vertices) => ({ name: name.replace(/[\p{Cc}"#!]/gu, " "), vertices }));
}
