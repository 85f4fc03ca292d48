import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cubedSphere, icosahedral, platonic, withNodes } from "../../src/index.ts";
import { faceCorners, nodeCount } from "../../src/mesh/mesh.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { arc, pointAt, toLonLat } from "../../src/sphere/vector.ts";
import { expectSphere } from "../support/valid.js";

const small = fc.integer({ min: 1, max: 9 });

describe("icosahedral", () => {
  test.each([
    [1, 4, 962, 60, 120],
    [1, 64, 245762, 60, 120],
    [16, 1, 15362, 15360, 30720],
    [4, 2, 3842, 960, 1920],
    [8, 4, 61442, 3840, 7680],
  ])("n = %i, N = %i has the counts of Giraldo et al. (2002), Table I", (n, order, nodes, faces, edges) => {
    const mesh = withNodes(icosahedral(n, { cells: "quad" }), { order });
    expect(expectSphere(mesh)).toMatchObject({ faces, edges });
    expect(nodeCount(mesh)).toBe(nodes);
  });

  test("either subdivision gives 20 n² triangles", () => {
    fc.assert(
      fc.property(small, fc.constantFrom("gnomonic", "bisection"), (n, subdivision) => {
        expect(expectSphere(icosahedral(n, { subdivision })).faces).toBe(20 * n * n);
      }),
    );
  });

  test("bisection spaces an edge evenly, and the gnomonic cut does not", () => {
    const firstStep = (subdivision) => {
      const mesh = icosahedral(8, { subdivision });
      const [a, b] = faceCorners(mesh, 0);
      return arc(pointAt(mesh.vertices, a), pointAt(mesh.vertices, b));
    };
    const edge = Math.atan(2);
    expect(firstStep("bisection")).toBeCloseTo(edge / 8, 14);
    expect(firstStep("gnomonic")).toBeCloseTo(edge / 2 - Math.atan(0.75 * Math.tan(edge / 2)), 14);
  });
});

test.each([
  ["tetrahedron", 4],
  ["octahedron", 8],
  ["icosahedron", 20],
  ["hexahedron", 24],
  ["dodecahedron", 60],
])("the %s has %i n² triangles and (T/2)(nN)² + 2 nodes", (solid, start) => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 4 }), small, (n, order) => {
      const mesh = withNodes(platonic(solid, n), { order });
      expect(expectSphere(mesh).faces).toBe(start * n * n);
      expect(nodeCount(mesh)).toBe((start / 2) * (n * order) ** 2 + 2);
    }),
    { numRuns: 10 },
  );
});

describe("cubed sphere", () => {
  test.each(["equiangular", "equidistant", "equal-edge"])("%s has 6 (nN)² + 2 nodes", (projection) => {
    fc.assert(
      fc.property(small, small, (n, order) => {
        const mesh = withNodes(cubedSphere(n, { projection }), { order });
        expect(expectSphere(mesh).faces).toBe(6 * n * n);
        expect(nodeCount(mesh)).toBe(6 * (n * order) ** 2 + 2);
      }),
      { numRuns: 10 },
    );
  });

  test("each projection spaces what its name says", () => {
    const corner = (mesh, face) => pointAt(mesh.vertices, faceCorners(mesh, face)[0]);
    for (let i = 0; i < 5; i++) {
      expect(toLonLat(corner(cubedSphere(6), 18 + i))[0]).toBeCloseTo((315 + 15 * i) % 360, 11);
      const [x, y] = corner(cubedSphere(6, { projection: "equidistant" }), i);
      expect(y / x).toBeCloseTo(i / 3 - 1, 14);
      const mesh = cubedSphere(6, { projection: "equal-edge" });
      expect(arc(corner(mesh, i), corner(mesh, i + 1))).toBeCloseTo(Math.acos(1 / 3) / 6, 14);
    }
  });

  test("ne30np4 has 48,602 nodes", async () => {
    expect(nodeCount(await makeGrid("ne30np4"))).toBe(48602);
  });

  test("a grid too large for memory is refused with the estimate", () => {
    expect(() => cubedSphere(1e6)).toThrow(/needs about \d+ TB/);
  });
});
