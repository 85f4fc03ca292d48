/** Wavefront OBJ: vertices and polygons. Textures, normals, groups and materials mean nothing to a mesh. */
import { faceCorners, faceCount, type Mesh, vertexCount } from "../mesh/mesh.js";
import type { WriteOptions } from "./format.js";
import { noteLeftOut } from "./left-out.js";
import type { ReadOptions } from "./read-options.js";
import { type RawMesh, repairMesh } from "./repair.js";
import { FaceList } from "./text/face-list.js";
import { quoted, reading } from "./text/lines.js";
import { reals } from "./text/list.js";
import { Scanner } from "./text/scanner.js";
import { cartesianCoordinates, cartesianStamp, stampIn } from "./text/stamp.js";
import { fromOne, writeText } from "./text/writer.js";

const IGNORED = /^(vt|vn|vp|l|p|g|o|s|mg|usemtl|mtllib|usemap|maplib|lod|bevel|[cd]_interp|(shadow|trace)_obj)$/i;
const COUNTS = /(\d+) vertices, (\d+) faces/;

export function readObj(path: string, options: ReadOptions): Mesh {
  const raw = reading(new Scanner(path), (scanner) => {
    const [comment] = /^#.*orbmesh.*/m.exec(scanner.lookAhead(1000)) ?? [""];
    const { points, faces } = readStatements(scanner);
    // OBJ has no counts and no end mark, so only our own comment can show that a file was cut between lines.
    const [, vertices = 0, polygons = 0] = (COUNTS.exec(comment) ?? []).map(Number);
    if (points.length < 3 * vertices || faces.count < polygons) {
      const remedy = "It is cut short: fetch it again or, if you removed some, remove the comment too";
      scanner.fail(
        `the file has fewer than the ${vertices} vertices and ${polygons} faces of its first comment. ${remedy}`,
      );
    }
    if (faces.count === 0 && !comment) options.note?.(`${path} has no faces, and was read as a set of points`);
    return {
      points,
      ...faces.toArrays(),
      ...cartesianCoordinates(path, points, stampIn(comment), options),
    } satisfies RawMesh;
  });
  return repairMesh(raw, path, options).mesh;
}

function readStatements(scanner: Scanner): { points: Float64Array; faces: FaceList } {
  const points = reals();
  const faces = new FaceList();
  const highest = { index: 0, line: 0 };
  for (; scanner.nextRow(); scanner.endRow()) {
    const keyword = scanner.word("a statement").toLowerCase();
    if (keyword === "v") {
      for (let k = 0; k < 3; k++) {
        continues(scanner);
        points.push(scanner.real("a vertex's coordinate"));
      }
    } else if (keyword === "f") {
      for (let corners = 0; continues(scanner) || corners < 3; corners++) {
        const index = scanner.integer("a face's vertex", -points.length / 3, 2 ** 31 - 1, true);
        if (index === 0) scanner.fail("a face has the vertex 0, but OBJ counts from 1. Correct it");
        if (index > highest.index) [highest.index, highest.line] = [index, scanner.line];
        faces.corners.push(index < 0 ? points.length / 3 + index : index - 1);
      }
      faces.close();
      faces.checkLastCorner(scanner);
    } else if (IGNORED.test(keyword)) {
      while (continues(scanner)) scanner.word("a word");
    } else if (points.length > 0) {
      scanner.fail(`${quoted(keyword)} is not a statement of a polygonal OBJ file. Remove it, or export polygons`);
    }
  }
  if (3 * highest.index > points.length) {
    scanner.fail(
      `a face has the vertex ${highest.index}, and there are ${points.length / 3}. Correct it`,
      highest.line,
    );
  }
  return { points: points.toArray(), faces };
}

/** Whether the statement has another word, which may follow a backslash and a line end. */
function continues(scanner: Scanner): boolean {
  while (scanner.more()) {
    if (!scanner.isAt("\\") || scanner.peek() !== "\\") return true;
    scanner.endRow();
  }
  return false;
}

export function writeObj(path: string, mesh: Mesh, { note }: WriteOptions): Promise<void> {
  noteLeftOut("obj", mesh, {}, note);
  const { vertices } = mesh;
  return writeText(path, (out) => {
    out.line(`# ${cartesianStamp(mesh)}, ${vertexCount(mesh)} vertices, ${faceCount(mesh)} faces`);
    for (let i = 0; i < vertices.length; i += 3) out.line(`v ${vertices[i]} ${vertices[i + 1]} ${vertices[i + 2]}`);
    for (let face = 0; face < faceCount(mesh); face++) out.line(`f${fromOne(faceCorners(mesh, face))}`);
  });
}
