import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { faceCount, vertexCount } from "../../../src/mesh/mesh.ts";
import { makeGrid } from "../../../src/pipeline/make-grid.ts";
import { ELEM2D, files, NOD2D, refusal, SAMPLES } from "./samples.js";

const { parse, read, save, write } = files();
const DEGREES = { coordinates: "degrees" };
const HUGE = "999999999999";

test.each([
  ["fort14", "2 4\n", `2 ${HUGE}\n`, /line 2: 999999999999 nodes are declared/],
  ["fort14", "2 4\n", `${HUGE} 4\n`, /elements are declared/],
  ["fort14", "2 4\n", "1 4\n", /line 8: this looks like an element/],
  ["fort14", "3 20\n", `${HUGE} 20\n`, /boundary nodes are declared/],
  ["fort14", "22.5 42.0", "NaN 42.0", /line 5: .* must be a finite number, not NaN/],
  ["fort14", "42.0 -3.0", "42.0", /line 5: the line ends where a node's depth should be/],
  ["fort14", "1 3 4\n", "1 3 5\n", /line 8: none of the 4 nodes has the number 5/],
  ["fort14", "4 20.0", "3 20.0", /two of the nodes above have the number 3/],
  ["gmsh2", "$Nodes\n4", `$Nodes\n${HUGE}`, /line 9: 999999999999 nodes are declared/],
  ["gmsh2", "$Nodes\n4", "$Nodes\n3", /line 13: "4" stands where \$EndNodes should be/],
  ["gmsh2", "22.5", "nan", /line 12: a node's coordinate is NaN/],
  ["gmsh2", "1 3 4\n", "1 3 44\n", /line 19: element 3 has the node 44/],
  ["gmsh2", "3 2 2 9 1 1 3 4", "3 4 2 9 1 1 2 3 4", /line 19: .* type 4.*gmsh -2/],
  ["gmsh4", "4.1 0", "4 0", /MSH 4, and orbmesh reads 2.2 and 4.1/],
  ["gmsh4", "2 4 3", `2 ${HUGE} 3`, /nodes are declared/],
  ["gmsh4", "2 1 0 2", `2 1 0 ${HUGE}`, /line 16: the blocks have/],
  ["gmsh4", "70\n12", "70\n70", /two of the nodes above have the tag 70/],
  ["vtk", "POINTS 4", `POINTS ${HUGE}`, /line 5: .* are declared/],
  ["vtk", "22.5", "inf", /line 7: a point's coordinate is Infinity/],
  ["vtk", "3 0 2 3", "3 0 2 4", /line 10: a cell's point must be from 0 to 3, not 4/],
  ["vtk", "POLYGONS 2", "POLYGONS 3", /POLYGONS counts 3, but 2/],
  ["vtk", "POLYDATA", "STRUCTURED_POINTS", /line 4: the dataset is "STRUCTURED_POINTS"/],
  ["vtk51", "0 2 5 8", "0 5 2 8", /cell 1 .* ends at the offset 2/],
  ["vtk51", "3 5 5", "3 5 10", /cell 2 .* has type 10/],
  ["vtu", 'Points="4"', `Points="${HUGE}"`, /line 4: "Points" has 12 numbers/],
  ["vtu", "0 2 3<", "0 2 7<", /cell 1 .* has the point 7 in its connectivity/],
  ["vtu", "22.5", "nan", /point 2 .* NaN/],
  ["vtu", 'type="UnstructuredGrid"', '$& compressor="vtkLZ4DataCompressor"', /Save it with ZLib/],
  ["obj", "4/1", "5/1", /line 11: a face has the vertex 5, and there are 4/],
  ["obj", "-1//1", "-4//1", /line 7: a face's vertex must be/],
  ["obj", "g water", "surf 0 1 0 1", /line 9: "surf" is not a statement/],
  ["geojson", "[22, 40.5]", "[22, null]", /line 2: a feature has a position that is not two numbers/],
  ["geojson", "[20, 41.75]", "[20, NaN]", /line 4: .* not valid JSON/],
])("%s with %j made %j is refused, with the place", async (name, from, to, message) => {
  expect(await refusal(parse(SAMPLES[name].replace(from, to), DEGREES))).toMatch(message);
});

test("FESOM's damage is placed in the file that has it", async () => {
  const nodes = save(NOD2D, "nod2d.out");
  for (const [text, message] of [
    [ELEM2D.replace("3 4", "3 0"), /elem2d.out, line 3: none of the 4 nodes/],
    [ELEM2D.replace("2\n", "1\n"), /elem2d.out, line 3: there are more than the 1 elements/],
    [ELEM2D.replace("2\n", `${HUGE}\n`), /elements are declared/],
    [ELEM2D.slice(2), /line 1: the number of elements must come first/],
  ]) {
    save(text, "elem2d.out");
    expect(await refusal(read(nodes))).toMatch(message);
  }
});

test("a file that is cut inside its last index is refused", async () => {
  const text = readFileSync((await write(await makeGrid("icosahedral", { n: 4, reorder: true }), "obj")).file, "utf8");
  expect(faceCount(await parse(text.slice(0, -1)))).toBe(320);
  expect(await refusal(parse(text.slice(0, -2)))).toMatch(/cut short inside its last number/);
});

/** The mesh of a damaged file, which must be sound, or nothing if the file is refused as bad input. */
async function outcome(bytes, options) {
  try {
    const mesh = await parse(bytes, options);
    expect(
      mesh.vertices.every(Number.isFinite) && mesh.faceVertices.every((v) => v >= 0 && v < vertexCount(mesh)),
    ).toBe(true);
    return mesh;
  } catch (error) {
    if (error.name !== "InputError") throw error;
    return undefined;
  }
}

const WORDS = [
  "",
  "-",
  "0",
  "9",
  "-1",
  "1e999",
  HUGE,
  "nan",
  "\n",
  " ",
  ",",
  '"',
  "<",
  "$",
  "#",
  "\0",
  "\xff",
  "{",
  "]",
];
const edits = fc.array(fc.tuple(fc.nat(1e6), fc.nat(4), fc.constantFrom(...WORDS)), { minLength: 1, maxLength: 3 });
const edited = (text, changes) =>
  changes.reduce(
    (now, [at, length, word]) => now.slice(0, at % now.length) + word + now.slice((at % now.length) + length),
    text,
  );

test.each(Object.entries({ ...SAMPLES, csv: 'site,lon,lat\n"a",10.5,20\nb,30,40\n' }))(
  "no edit of %s crashes",
  async (_, text) => {
    await fc.assert(
      fc.asyncProperty(edits, async (changes) => {
        await outcome(Buffer.from(edited(text, changes), "latin1"), DEGREES);
      }),
      { numRuns: 80 },
    );
  },
);

describe.each(["gmsh", "vtu", "obj", "fort14", "geojson"])("our own %s file", async (format) => {
  const mesh = await makeGrid("platonic", { solid: "octahedron", order: 2 });

  test("is never read with less, wherever it is cut", async () => {
    const text = readFileSync((await write(mesh, format)).file, "latin1");
    for (let length = 1; length < text.length; length += 1 + Math.floor(text.length / 150)) {
      const cut = await outcome(text.slice(0, length));
      expect(cut && [vertexCount(cut), faceCount(cut)], `${length} bytes`).toEqual(cut && [6, 8]);
    }
  });
  test("never loses a face in silence, whatever is changed", async () => {
    const text = readFileSync((await write(mesh, format)).file, "latin1");
    await fc.assert(
      fc.asyncProperty(edits, async (changes) => {
        const changed = await outcome(Buffer.from(edited(text, changes), "latin1"));
        if (changed && !changed.notes) expect(faceCount(changed)).toBe(8);
      }),
      { numRuns: 60 },
    );
  });
});
