/** The .2dm of SMS: a card for each node, element and string of nodes. The cards of its models are passed over. */
import type { Boundary, Field, Mesh } from "../mesh/mesh.js";
import { likelyCoordinates } from "./adcirc/read.js";
import type { ReadOptions } from "./read-options.js";
import { type RawMesh, repairMesh } from "./repair.js";
import { FaceList } from "./text/face-list.js";
import { reading } from "./text/lines.js";
import { reals } from "./text/list.js";
import { Scanner } from "./text/scanner.js";
import { stampIn } from "./text/stamp.js";
import { indexOfTags } from "./text/tags.js";

/** The nodes that each card lists, and how many are corners. A quadratic element has a corner, then a side's middle. */
const ELEMENTS: Record<string, readonly [number, number]> = {
  E3T: [3, 3],
  E4Q: [4, 4],
  E6T: [6, 3],
  E8Q: [8, 4],
  E9Q: [9, 4],
};
const MOST = 2 ** 31 - 1;

export function readSms(path: string, options: ReadOptions): Mesh {
  const note = (text: string): void => options.note?.(`${path}: ${text}`);
  const raw = reading(new Scanner(path), (scanner): RawMesh => {
    const stamped = stampIn(scanner.lookAhead(1000));
    const [tags, points, depths, materials, faces] = [reals(), reals(), reals(), reals(), new FaceList()];
    const strings: { name: string; nodes: number[] }[] = [];
    let open: number[] = [];
    let [quadratic, lines] = [0, 0];
    for (; scanner.nextRow(); scanner.endRow()) {
      const card = scanner.word("a card").toUpperCase();
      if (card === "ND") {
        tags.push(scanner.integer("a node's number", 0, MOST));
        for (const what of ["x", "y"]) points.push(scanner.real(`a node's ${what}`));
        points.push(0);
        depths.push(0 - scanner.real("a node's elevation"));
      } else if (Object.hasOwn(ELEMENTS, card)) {
        const [count, corners] = ELEMENTS[card];
        scanner.integer("an element's number");
        for (let k = 0; k < count; k++) {
          const node = scanner.integer("an element's node", 0, MOST);
          if (count === corners || (k % 2 === 0 && k < 2 * corners)) faces.corners.push(node);
        }
        faces.close();
        materials.push(scanner.more() ? scanner.value("an element's material") : Number.NaN);
        if (count > corners) quadratic++;
      } else if (card === "NS") {
        while (scanner.more() && !(open[open.length - 1] < 0))
          open.push(scanner.integer("a string's node", -MOST, MOST));
        if (!(open[open.length - 1] < 0)) continue;
        const words: string[] = [];
        while (scanner.more()) words.push(scanner.word("a string's name"));
        const id = /^\d+$/.test(words[0] ?? "") ? words.shift() : strings.length + 1;
        strings.push({ name: words.join(" ").replaceAll('"', "") || `string ${id}`, nodes: open.map(Math.abs) });
        open = [];
      } else if (/^E[23]L$/.test(card)) lines++;
    }
    if (open.length > 0) scanner.failAtEnd("the negative node that ends a string");
    if (tags.length === 0) scanner.failAtEnd("the ND cards");
    if (quadratic > 0)
      note(`${quadratic} quadratic elements are read by their corners alone: --order places new nodes`);
    if (lines > 0) note(`${lines} line elements are not faces, and were left out`);
    const indexOf = indexOfTags(tags.toArray(), (tag) =>
      scanner.fail(`two nodes have the number ${tag}. Renumber one`),
    );
    const rowOf = (tag: number): number =>
      indexOf(tag) >= 0
        ? indexOf(tag)
        : scanner.fail(`no ND card has the node ${tag}. Add it, or fetch the file again`);
    const { faceOffsets, faceVertices } = faces.toArrays();
    const edges = new Map<string, number[]>();
    for (const { name, nodes } of strings) {
      const pairs = nodes.slice(1).flatMap((node, k) => [rowOf(nodes[k]), rowOf(node)]);
      edges.set(name, (edges.get(name) ?? []).concat(pairs));
    }
    const boundaries = Array.from(edges, ([name, pairs]): Boundary => ({ name, edges: Int32Array.from(pairs) }));
    const fields: Field[] = [
      { name: "depth", location: "vertex", values: depths.toArray(), units: "m", longName: "depth below the datum" },
    ];
    const values = materials.toArray();
    if (values.some((one) => one !== 1 && !Number.isNaN(one)))
      fields.push({ name: "material", location: "face", values });
    const triples = points.toArray();
    const coordinates = options.coordinates ?? stamped ?? likelyCoordinates(triples, note);
    return {
      points: triples,
      coordinates,
      faceOffsets,
      faceVertices: faceVertices.map(rowOf),
      boundaries,
      fields,
      seams: "none",
    };
  });
  return repairMesh(raw, path, options).mesh;
}
