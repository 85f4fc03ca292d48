import fc from "fast-check";
import { expect, test } from "vitest";
import { cubedSphere } from "../../src/grids/cubed-sphere.ts";
import { icosahedral } from "../../src/grids/icosahedral.ts";
import { platonic } from "../../src/grids/platonic.ts";
import { dual } from "../../src/mesh/dual.ts";
import { cornerMeans } from "../../src/mesh/geometry.ts";
import { withNodes } from "../../src/mesh/nodes.ts";
import { findFaults } from "../../src/mesh/quality/faults.ts";
import { add, arc, fromLonLat, normalise, pointAt } from "../../src/sphere/vector.ts";
import { facesOf, filledEll, meshOf, planar, squares, warped } from "./specimens.js";

const globe = icosahedral(4);
const faces = facesOf(globe);
const middles = cornerMeans(globe);
const anyFace = fc.nat(faces.length - 1);
const kinds = (mesh) => findFaults(mesh).map(({ kind }) => kind);

function expectOnly(mesh, kind, near, within = 1e-12) {
  const faults = findFaults(mesh);
  expect(faults.map((fault) => fault.kind)).toEqual([kind]);
  expect(arc(fromLonLat(...faults[0].position), pointAt(middles, near))).toBeLessThan(within);
  return faults[0];
}

test("sound meshes have no faults", () => {
  const ocean = faces.filter((_, face) => face !== 100 && middles[3 * face + 2] < 0.4);
  for (const mesh of [
    platonic("tetrahedron"),
    dual(icosahedral(1)),
    withNodes(cubedSphere(1), { order: 1 }),
    withNodes(warped(globe, 3), { order: 3 }),
    meshOf(globe.vertices, ocean),
    meshOf(globe.vertices, []),
    squares(3),
    filledEll,
  ]) {
    expect(findFaults(mesh)).toEqual([]);
  }
});

test("a missing, reversed or repeated face is found where it is", () => {
  fc.assert(
    fc.property(anyFace, (face) => {
      expect(expectOnly(meshOf(globe.vertices, faces.toSpliced(face, 1)), "hole", face).faces).toHaveLength(3);
      const reversed = faces.with(face, faces[face].toReversed());
      expect(expectOnly(meshOf(globe.vertices, reversed), "inverted", face).faces).toEqual([face]);
      expect(expectOnly(meshOf(globe.vertices, [...faces, faces[face]]), "duplicate", face).faces).toEqual([320]);
    }),
  );
});

test("a hole is found in the coarsest mesh, unless it is a named boundary", () => {
  const cube = cubedSphere(1);
  const [[a, b, c, d], ...rest] = facesOf(cube);
  const open = meshOf(cube.vertices, rest);
  expect(kinds(open)).toEqual(["hole"]);
  expect(kinds({ ...open, boundaries: [{ name: "coast", edges: Int32Array.of(b, a, c, b, d, c, a, d) }] })).toEqual([]);
});

test("a hanging vertex is non-conforming, and a face on its own vertices is an unmerged seam", () => {
  fc.assert(
    fc.property(anyFace, (face) => {
      const [a, b, c] = faces[face];
      const [added, corners] = [globe.vertices.length / 3, faces[face].map((v) => pointAt(globe.vertices, v))];
      const halved = faces.toSpliced(face, 1, [a, added, c], [added, b, c]);
      const hanging = meshOf([...globe.vertices, ...normalise(add(corners[0], corners[1]))], halved);
      expect(expectOnly(hanging, "non-conforming", face, 0.2).faces).toHaveLength(3);
      const apart = meshOf([...globe.vertices, ...corners.flat()], faces.with(face, [added, added + 1, added + 2]));
      expectOnly(apart, "duplicate", face, 0.2);
    }),
  );
});

test("two spheres in one file overlap", () => {
  const cube = cubedSphere(2);
  const shifted = facesOf(cube).map((face) => face.map((vertex) => vertex + globe.vertices.length / 3));
  const [fault, ...others] = findFaults(meshOf([...globe.vertices, ...cube.vertices], [...faces, ...shifted]));
  expect(others).toEqual([]);
  expect(fault).toMatchObject({ kind: "overlap", message: expect.stringContaining("covered 2 times") });
  expect(fault.faces).toHaveLength(24);
});

test("a stray face over a global mesh is an overlap, and no hole", () => {
  expect(kinds(meshOf(globe.vertices, [...faces, facesOf(icosahedral(1))[0]]))).toEqual(["overlap"]);
});

test("faces that cross without sharing a point overlap", () => {
  const bar = [
    [-9, -1],
    [30, -1],
    [30, 1],
    [-9, 1],
  ];
  const cross = planar(
    [...bar, ...bar.map(([x, y]) => [-y, x])],
    [
      [0, 1, 2, 3],
      [4, 5, 6, 7],
    ],
  );
  expect(findFaults(cross)).toMatchObject([{ kind: "overlap", faces: [0, 1] }]);
});

test("tangled, flat and folded faces are found", () => {
  expect(kinds(squares(4, (i, j) => (i === 2 && j === 2 ? [3.5, 2.2] : [i, j])))).toContain("inverted");
  expect(
    kinds(
      planar(
        [
          [0, 0],
          [1, 0],
          [2, 0],
        ],
        [[0, 1, 2]],
      ),
    ),
  ).toEqual(["degenerate"]);
  const dart = planar(
    [
      [0, 0],
      [2, 0],
      [0.5, 0.5],
      [0, 2],
    ],
    [[0, 1, 2, 3]],
  );
  expect(kinds(dart)).toEqual([]);
  expect(kinds(withNodes(dart, { order: 2 }))).toEqual(["inverted"]);
});

test("in a regional mesh a gap is an island, unless the coasts are named and it is not among them", () => {
  const whole = squares(3);
  const pierced = meshOf(whole.vertices, facesOf(whole).toSpliced(4, 1), "plane");
  const coast = [0, 1, 2, 3, 7, 11, 15, 14, 13, 12, 8, 4];
  const edges = Int32Array.from(coast.flatMap((vertex, k) => [vertex, coast[(k + 1) % coast.length]]));
  expect(kinds(pierced)).toEqual([]);
  expect(findFaults({ ...pierced, boundaries: [{ name: "coast", edges }] })).toMatchObject([
    { kind: "hole", position: [1.5, 1.5] },
  ]);
});
