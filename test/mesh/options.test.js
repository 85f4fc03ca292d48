import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.ts";
import { delaunay, dual, meshReport, triangulate } from "../../src/index.ts";
import { faceAreas, faceCentres } from "../../src/mesh/geometry.ts";
import { faceCount } from "../../src/mesh/mesh.ts";
import { meshOptions, meshShaper } from "../../src/mesh/mesh-options.ts";
import { findFaults } from "../../src/mesh/quality/faults.ts";
import { Survey } from "../../src/mesh/quality/survey.ts";
import { sum } from "../../src/numerics/sum.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { scattered, triangleKeys } from "../support/points.js";

const REGION = { centre: "0,0", spacing: "50km", nx: 4 };
const GRIDS = [
  ["cubed-sphere", { n: 3, projection: "equal-edge" }],
  ["cubed-sphere", { n: 1 }],
  ["icosahedral", { n: 3 }],
  ["icosahedral", { n: 2, dual: true }],
  ["latlon", { nlat: 7 }],
  ["O4", {}],
  ["stereographic", REGION],
  ["stereographic", { centre: "20,70", spacing: "500km", nx: 5, dual: true }],
  ["box", { nx: 4 }],
  ["box", { nx: 3, dual: true }],
];
const made = await Promise.all(GRIDS.map((grid) => makeGrid(...grid)));
const caps = fc.nat().map((seed) => delaunay(scattered(30, seed, 50)));
const meshes = fc.oneof({ arbitrary: fc.constantFrom(...made.keys()).map((k) => made[k]), weight: 3 }, caps);

const VALUES = {
  triangulate: [true],
  relax: ["lloyd", "spring"],
  relaxSteps: [3],
  stretch: [0.3, 2, 6, 40],
  focus: ["270,30"],
  rotate: ["40,50,20"],
  pg: [2],
  dual: [true],
  order: [1, 2, 3],
  nodes: ["equispaced"],
  reorder: [true],
};
const options = fc
  .record(
    Object.fromEntries(
      Object.entries(VALUES).map(([key, all]) => [key, fc.option(fc.constantFrom(...all), { freq: 2 })]),
    ),
  )
  .map((all) => ({
    ...all,
    relaxSteps: all.relax && 8,
    nodes: all.order && all.nodes,
    pg: !(all.triangulate || all.relax) && all.pg,
  }))
  .map((all) => Object.fromEntries(Object.entries(all).filter(([, value]) => value)));

function shaped(mesh, given) {
  const notes = [];
  const onSurface = Object.entries(given).filter(
    ([key]) => mesh.surface === "sphere" || !/stretch|focus|rotate/.test(key),
  );
  return { mesh: meshShaper(Object.fromEntries(onSurface), (text) => notes.push(text))(mesh), notes: notes.join("\n") };
}

const misshapen = (mesh) => findFaults(mesh).filter(({ kind }) => kind === "degenerate" || kind === "inverted");
const xOf = (points) => points.filter((_, k) => k % 3 === 0);

test("the properties try every mesh option, but those of cut.test.js", () => {
  expect([...Object.keys(VALUES), "cut", "rim"].sort()).toEqual(Object.keys(meshOptions).sort());
});

test("a note tells of degenerate and inverted faces, if and only if the options leave some", () => {
  let spoilt = 0;
  fc.assert(
    fc.property(meshes, options, (before, given) => {
      try {
        const { mesh, notes } = shaped(before, given);
        spoilt += Number(misshapen(mesh).length > 0);
        expect(/degenerate or inverted/.test(notes)).toBe(misshapen(mesh).length > 0);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }),
    { numRuns: 80, examples: [[made[0], { stretch: 6, order: 1 }]] },
  );
  expect(spoilt).toBeGreaterThan(0);
});

test("a field of x is x at its points after any options, or a note says that it moved", () => {
  const inPlace = options.map(({ stretch, focus, rotate, pg, ...rest }) => rest);
  fc.assert(
    fc.property(meshes, inPlace, (bare, given) => {
      // The dual of a dual takes vertex fields from whole cells.
      fc.pre(!(bare.centres && given.relax));
      const before = { ...bare, fields: [{ name: "x", location: "vertex", values: xOf(bare.vertices) }] };
      const { mesh } = shaped(before, { ...given, order: undefined, nodes: undefined });
      const [{ location, values }] = mesh.fields;
      fc.pre(location === "vertex" || mesh.centres);
      const wanted = xOf(location === "vertex" ? mesh.vertices : faceCentres(mesh));
      // On the sphere a linear interpolant lies on the chord.
      const allowed = bare.surface === "sphere" ? Math.max(...new Survey(bare).lengths()) ** 2 / 5 : 1e-6;
      expect(Math.max(...values.map((x, k) => Math.abs(x - wanted[k])))).toBeLessThan(allowed);
      if (bare.surface === "sphere") expect(shaped(before, { rotate: "9" }).notes).toMatch(/moves.*"x".*--refine/);
    }),
    { numRuns: 40 },
  );
});

test.each(["lloyd", "spring"])("%s relaxation takes fields from where the points go", (relax) => {
  const bare = delaunay(scattered(300, 4, 80));
  const fields = [
    { name: "depth", location: "vertex", values: xOf(bare.vertices) },
    { name: "east", location: "face", values: xOf(faceCentres(bare)).map(Math.sign) },
  ];
  const { mesh, notes } = shaped({ ...bare, fields }, { relax, relaxSteps: 50 });
  const worst = (values) => Math.max(...xOf(mesh.vertices).map((x, k) => Math.abs(x - values[k])));
  expect(worst(fields[0].values)).toBeGreaterThan(0.01);
  expect(worst(mesh.fields[0].values)).toBeLessThan(2e-4);
  const sides = xOf(faceCentres(mesh));
  expect(sides.filter((x, face) => Math.abs(x) > 0.025 && Math.sign(x) !== mesh.fields[1].values[face])).toHaveLength(
    0,
  );
  expect(notes).toMatch(/"depth", "east" were interpolated/);
});

test("the dual of the dual of bounded triangles is those triangles", () => {
  fc.assert(
    fc.property(caps, (mesh) => {
      const back = dual(dual(mesh));
      expect(back.vertices).toEqual(mesh.vertices);
      expect(triangleKeys(back.faceVertices)).toEqual(triangleKeys(mesh.faceVertices));
    }),
  );
});

test.each([
  ["box", { nx: 4 }],
  ["box", { nx: 4, cells: "quad" }],
  ["stereographic", REGION],
])("the dual of the dual of %s %j has its vertices, area and boundaries", async (name, given) => {
  const mesh = await makeGrid(name, given);
  const back = dual(dual(mesh));
  expect(findFaults(back)).toEqual([]);
  expect([back.vertices, back.boundaries]).toEqual([mesh.vertices, mesh.boundaries]);
  expect(sum(faceAreas(back)) / sum(faceAreas(mesh))).toBeCloseTo(1, 12);
  expect(faceCount(back)).toBe(faceCount(triangulate(mesh)));
});

test("the dual of the dual of a box is its triangles, though each pair has one circumcentre", async () => {
  const mesh = await makeGrid("box", { nx: 4 });
  expect(triangleKeys(dual(dual(mesh)).faceVertices)).toEqual(triangleKeys(mesh.faceVertices));
});

test.each([[REGION], [{ centre: "0,90", spacing: "250km", nx: 29, ny: 27 }]])(
  "the dual of the stereographic grid %j has no tiny sides",
  async (given) => {
    const [mesh, cells] = [
      await makeGrid("stereographic", given),
      await makeGrid("stereographic", { ...given, dual: true, order: 2 }),
    ];
    const [before, after] = [meshReport(mesh), meshReport(cells)];
    expect(after.edgeKm.min / before.edgeKm.min).toBeGreaterThan(0.2);
    expect(after.area / before.area).toBeCloseTo(1, 11);
    expect([after.faults, after.warnings]).toEqual([[], []]);
  },
);

test("info warns of a side that is under a thousandth of its neighbour", () => {
  const warningsAt = (gap) => {
    const vertices = Float64Array.of(0, 0, 0, 1, 0, 0, 1, gap, 0);
    const [faceOffsets, faceVertices] = [Int32Array.of(0, 3), Int32Array.of(0, 1, 2)];
    return meshReport({ ...made.at(-2), boundaries: [], vertices, faceOffsets, faceVertices }).warnings;
  };
  expect(warningsAt(1.1e-3)).toEqual([]);
  expect(warningsAt(0.9e-3)).toMatchObject([{ kind: "short-edge", faces: [0] }]);
});

test("a turn of a region, and a node family on quadrilaterals, get a note", async () => {
  const notesOf = async (name, given) => {
    const notes = [];
    await makeGrid(name, given, { note: (text) => notes.push(text) });
    return notes.join("\n");
  };
  expect(await notesOf("stereographic", { ...REGION, focus: "270,30" })).toMatch(/coasts.*--refine/);
  expect(await notesOf("graded", { spacing: "4000km", refine: ["0,0,2000km,2000km"], rotate: "9" })).toMatch(
    /refined regions/,
  );
  expect(await notesOf("C2", { order: 2, nodes: "fekete" })).toMatch(/--nodes has no effect/);
  expect(await notesOf("C8", { stretch: 2, focus: "270,30", order: 2 })).toBe("");
});
