import { expect, test } from "vitest";
import * as library from "../../src/index.ts";

const { createMesh, cubedSphere, edgesOf, faceAreas, fromLonLat, locator, neighboursOf, referenceElement } = library;
const square = {
  surface: "plane",
  vertices: [
    [0, 0],
    [2, 0],
    [2, 1],
    [0, 1],
  ],
  faces: [
    [0, 1, 2],
    [0, 2, 3],
  ],
};

test("a mesh from lists has its areas, edges, neighbours and places", () => {
  const mesh = createMesh(square);
  expect([...faceAreas(mesh)]).toEqual([1, 1]);
  expect(edgesOf(mesh).count).toBe(5);
  expect([...neighboursOf(mesh)]).toEqual([-1, -1, 1, 0, -1, -1]);
  expect(locator(mesh)([1.5, 0.25, 0])).toEqual({ face: 0, r: expect.closeTo(0.5), s: expect.closeTo(0.25) });
  expect(locator(mesh)([3, 0, 0])).toBeUndefined();
  const octant = createMesh({ vertices: [1, 0, 0, 0, 1.0001, 0, 0, 0, 1], faces: [[0, 1, 2]] });
  expect(faceAreas(octant)[0]).toBeCloseTo(Math.PI / 2, 14);
});

test.each([
  [{ faces: [[0, 2, 1]] }, /faces\[0\] is clockwise/],
  [{ faces: [[0, 1]] }, /3 or more/],
  [{ faces: [[0, 1, 4]] }, /from 0 to 3, not 4/],
  [{ surface: undefined }, /must be \[x, y, z\]/],
  [{ vertices: [0, 0, 0, 1, 0, 0, 1, 1, 1, 0, 1, 0] }, /point 2 is off the plane/],
])("faulty parts are refused: %#", (change, message) => {
  expect(() => createMesh({ ...square, ...change })).toThrow(message);
});

test.each([
  ["quad", cubedSphere(2)],
  ["triangle", library.icosahedral(2)],
])("a place in the reference %s leads back to its point", (shape, bare) => {
  const mesh = library.withNodes(bare, { order: 9 });
  const point = fromLonLat(25, 33);
  const { face, r, s } = locator(mesh)(point);
  const { faceNodes, faceOffsets, positions } = mesh.nodes;
  const basis = referenceElement(shape, 9).basis(r, s);
  for (const [axis, coordinate] of point.entries()) {
    const value = basis.reduce(
      (sum, weight, k) => sum + weight * positions[3 * faceNodes[faceOffsets[face] + k] + axis],
      0,
    );
    expect(value).toBeCloseTo(coordinate, 7);
  }
});
