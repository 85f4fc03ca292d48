/** JIGSAW's .msh: sections that each start with NAME=COUNT, and rows that each end in a tag. */
import type { Field, Mesh } from "../mesh/mesh.js";
import type { ReadOptions } from "./read-options.js";
import { type RawMesh, repairMesh } from "./repair.js";
import { FaceList } from "./text/face-list.js";
import { quoted, reading } from "./text/lines.js";
import { integers, reals } from "./text/list.js";
import { Scanner } from "./text/scanner.js";
import { cartesianCoordinates } from "./text/stamp.js";

const SOLIDS = /^(TRIA4|HEXA8|PYRA5|WEDG6)$/;
const PASSED_OVER = /^(SEEDS|POWER|SLOPE|BOUND|EDGE2)$/;

export function readJigsaw(path: string, options: ReadOptions): Mesh {
  const raw = reading(new Scanner(path), (scanner): RawMesh => {
    const [points, tags, faces] = [reals(), integers(), new FaceList()];
    const fields: Field[] = [];
    let [dimensions, kind] = [0, ""];
    for (; scanner.nextRow(); scanner.endRow()) {
      const line = scanner
        .lookAhead(200)
        .split(/[\r\n#]/)[0]
        .toUpperCase();
      const [, key = "", rest = ""] = /^(\w+)[\s;]*=[\s;]*(.*)/.exec(line) ?? [];
      if (!key && !kind) continue;
      const [count, width] = rest.split(/[\s;,]+/).map((word) => (/^\d+$/.test(word) ? Number(word) : -1));
      if (key !== "RADII" && !(count >= 0)) {
        scanner.fail(
          `${quoted(line)} is not the start of a section, such as POINT=6. Check the count of the one above`,
        );
      }
      const rows = (read: () => void): void => {
        scanner.checkClaim(count, 2, `rows of ${key}`);
        for (let row = 0; row < count; row++) {
          scanner.endRow();
          scanner.row(`a row of ${key}`);
          read();
        }
      };
      if (key === "MSHID") {
        kind = rest;
        if (/GRID/.test(kind))
          scanner.fail("this is JIGSAW's grid of values, such as a spacing, and no mesh. Give its mesh");
      } else if (key === "NDIMS") dimensions = count;
      else if (key === "POINT") {
        if (dimensions !== 2 && dimensions !== 3) scanner.fail("NDIMS=2 or NDIMS=3 must come before POINT. Add it");
        rows(() => {
          for (let k = 0; k < 3; k++) points.push(k < dimensions ? scanner.real("a point's coordinate") : 0);
          scanner.integer("a point's tag", -(2 ** 31));
        });
      } else if (key === "TRIA3" || key === "QUAD4") {
        rows(() => {
          for (let k = 0; k < Number(key[4]); k++)
            faces.corners.push(scanner.integer("a face's point", 0, 2 ** 31 - 1));
          faces.close();
          tags.push(scanner.integer("a face's tag", -(2 ** 31), 2 ** 31 - 1));
        });
      } else if (key === "VALUE" && width === 1 && 3 * count === points.length) {
        const values = reals();
        rows(() => values.push(scanner.value("a value")));
        fields.push({ name: "value", location: "vertex", values: values.toArray() });
      } else if (SOLIDS.test(key) && count > 0) scanner.fail(`${key} holds solids. Give a mesh of a surface`);
      else if (key === "VALUE" || PASSED_OVER.test(key) || SOLIDS.test(key)) {
        rows(() => {});
        if (count > 0) options.note?.(`${path}: the section ${key} was left out`);
      } else if (key !== "RADII") scanner.fail(`${quoted(key)} is not a section of a JIGSAW mesh. Remove it`);
    }
    if (points.length === 0)
      scanner.fail("there is no POINT section, as in a file of geometry alone. Give JIGSAW's output");
    if (faces.count === 0) options.note?.(`${path} has no faces, and was read as a set of points`);
    const values = Float64Array.from(tags.toArray());
    if (values.some((tag) => tag !== 0)) fields.push({ name: "tag", location: "face", values });
    const triples = points.toArray();
    const inAngles = dimensions === 2 && /ELLIPSOID/.test(kind);
    const coordinates = inAngles
      ? { coordinates: "radians" as const }
      : cartesianCoordinates(path, triples, undefined, options);
    return { points: triples, ...faces.toArrays(), fields, ...coordinates };
  });
  return repairMesh(raw, path, options).mesh;
}
