// Gmsh, VTK and meshio judge the files that we write, and write files for us to read.
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { writeMesh } from "../../src/formats/write.ts";
import { faceCount, faceSize, nodeCount, withField } from "../../src/mesh/mesh.ts";
import { referencesOf, withNodes } from "../../src/mesh/nodes.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { curvedArea, fieldOf, files } from "../formats/text/samples.js";
import { python, ROOT, shared } from "../support/cli.js";
import { expectManifold, expectSphere, maxDifference } from "../support/valid.js";

const { parse, path, read } = files();
const script = (name) => readFileSync(join(ROOT, "test/interop/text", name), "utf8");
const heights = (points) => points.filter((_, i) => i % 3 === 2);
const range = (length) => Array.from({ length }, (_, k) => k);

describe("our files", () => {
  const ORDERS = [1, 2, 3, 4, 7, 10];
  const meshes = {};
  let verdicts;

  /** Where each face is at the judges' point, by the polynomial through our own nodes. */
  function places(mesh) {
    const { positions, faceNodes, faceOffsets } = mesh.nodes;
    const elementOf = referencesOf(mesh.nodes);
    return range(faceCount(mesh)).flatMap((face) => {
      const basis = faceSize(mesh, face) === 3 ? elementOf(3).basis(0.23, 0.58) : elementOf(4).basis(-0.54, 0.16);
      return range(3).map((k) =>
        basis.reduce((total, share, i) => total + share * positions[3 * faceNodes[faceOffsets[face] + i] + k], 0),
      );
    });
  }

  beforeAll(async () => {
    mkdirSync(path("ours"));
    const mixed = await makeGrid("latlon", { nlon: 16, nlat: 9 });
    for (const order of ORDERS) {
      const mesh = withNodes(mixed, { order });
      meshes[order] = withField(mesh, { name: "height", location: "node", values: heights(mesh.nodes.positions) });
    }
    meshes.annulus = await read(shared("data/gmsh/periodic-annulus-sector.msh"));
    meshes.hexagons = await makeGrid("icosahedral", { n: 2, dual: true });
    for (const [name, mesh] of Object.entries(meshes)) {
      const numbered = withField(mesh, {
        name: "number",
        location: "face",
        values: Float64Array.from(range(faceCount(mesh))),
      });
      for (const ending of ["msh", "vtu", "obj"]) await writeMesh(path(`ours/${name}.${ending}`), numbered);
    }
    verdicts = python(script("judge.py"), path("ours"));
  });

  test.each(ORDERS)("of order %i have our shapes and values, as Gmsh and VTK evaluate them", (order) => {
    const expected = places(meshes[order]);
    // Putting the even points on the sphere moves them by the polynomial's error. A wrong order would move them by 0.01.
    const tolerance = { 3: 2e-4, 4: 2e-5, 7: 1e-8, 10: 1e-9 }[order] ?? 1e-14;
    expect(maxDifference(verdicts[`${order}.msh`].places.flat(), expected)).toBeLessThan(tolerance);
    expect(maxDifference(verdicts[`${order}.vtu`].places.flat(), expected)).toBeLessThan(tolerance);
    expect(maxDifference(verdicts[`${order}.vtu`].heights, heights(expected))).toBeLessThan(1e-13);
    expect(verdicts[`${order}.msh`].views).toEqual(["height", "number"]);
  });

  test("have curved boundaries of the right lengths in Gmsh", () => {
    const { lines, places: theirs } = verdicts["annulus.msh"];
    expect(maxDifference(Object.values(lines), [Math.PI / 3, (2 * Math.PI) / 3, 1, 1])).toBeLessThan(1e-4);
    expect(maxDifference(theirs.flat(), places(meshes.annulus))).toBeLessThan(1e-14);
  });

  test("have every point, face and value in meshio and VTK", () => {
    for (const [name, mesh] of Object.entries(meshes)) {
      const faces = faceCount(mesh);
      const whole = { points: nodeCount(mesh), faces, numbers: range(faces) };
      expect(verdicts[`${name}.vtu`]).toMatchObject({ cells: faces, meshio: whole });
      expect(verdicts[`${name}.obj`]).toMatchObject({ cells: faces, meshio: { faces } });
      expect(verdicts[`${name}.msh`].meshio).toMatchObject(name === "hexagons" ? { faces: 156 } : whole);
    }
  });
});

describe("their files", () => {
  let made;
  beforeAll(() => {
    made = python(script("make.py"), path());
  });

  test("Gmsh's discs have their area and coast, in every version, encoding, order and shape", async () => {
    expect(Object.keys(made.discs).length).toBeGreaterThan(50);
    for (const [name, { faces, area }] of Object.entries(made.discs)) {
      const mesh = await read(path(name));
      const counts = expectManifold(mesh);
      expect(counts, name).toMatchObject({ faces, euler: 1 });
      expect(
        mesh.boundaries.map(({ name, edges }) => [name, edges.length / 2]),
        name,
      ).toEqual([["the coast", counts.boundary]]);
      expect(Math.abs((mesh.nodes ? curvedArea(mesh) : counts.area) / area - 1), name).toBeLessThan(1e-8);
    }
  });

  test("Gmsh's globes have their nodes and their field", async () => {
    for (const [name, { faces }] of Object.entries(made.globes)) {
      const mesh = await read(path(name));
      expect([expectSphere(mesh).faces, mesh.nodes.order], name).toEqual([faces, 3]);
      expect(maxDifference(fieldOf(mesh, "height").values, heights(mesh.nodes.positions)), name).toBeLessThan(1e-12);
    }
  });

  test("VTK's and meshio's spheres are the same in every encoding", async () => {
    const { paths, vertices, faces } = made.spheres;
    for (const name of [...paths, "meshio.obj"]) {
      const mesh = await read(path(name));
      expect(expectSphere(mesh), name).toMatchObject({ vertices, faces });
      if (name.endsWith(".obj")) continue;
      expect(maxDifference(fieldOf(mesh, "height").values, heights(mesh.vertices)), name).toBeLessThan(2e-6);
    }
  });

  test("VTK's curved cells have their nodes where the bend puts ours", async () => {
    for (const name of made.cells) {
      const mesh = await read(path(name));
      const { order, triangle, positions } = mesh.nodes;
      const straight = withNodes({ ...mesh, nodes: undefined }, { order, family: triangle?.family }).nodes.positions;
      const bent = straight.map((y, i) => (i % 3 === 1 ? y + (straight[i - 1] * (1 - straight[i - 1])) / 5 : y));
      expect(maxDifference(positions, bent), name).toBeLessThan(1e-13);
    }
  });

  test.each([
    "globe-2.2-1.msh",
    "disc-2-1-0-0-4.1-1.msh",
    "grid-42-2.vtk",
    "grid-51-2.vtk",
    "grid-2-0-0-64.vtu",
    "grid-2-0-1-32.vtu",
    "grid-1-0-1-64.vtu",
  ])("no damage to the binary %s crashes its reader", async (name) => {
    const bytes = readFileSync(path(name));
    const damage = fc.tuple(fc.nat(bytes.length - 1), fc.constantFrom(0, 1, 47, 127, 128, 255), fc.boolean());
    await fc.assert(
      fc.asyncProperty(damage, async ([at, byte, isCut]) => {
        const damaged = isCut ? bytes.subarray(0, at) : Buffer.from(bytes).fill(byte, at, at + 1);
        const { name: kind = "InputError", stack } = await parse(damaged).catch((error) => error);
        expect(kind, stack).toBe("InputError");
      }),
      { numRuns: 100 },
    );
  });
});
