import fc from "fast-check";
import { expect, test } from "vitest";
import { identity, repairMesh } from "../../src/formats/repair.ts";
import { faceAreas } from "../../src/mesh/geometry.ts";
import { evenOffsets, faceCount, vertexCount } from "../../src/mesh/mesh.ts";
import { pointAt } from "../../src/sphere/vector.ts";
import { expectManifold } from "../support/valid.js";
import { anyGlobe, expectSameFaces } from "./netcdf/support.js";

function repair(pairs, faces, more) {
  const notes = [];
  const raw = {
    points: Float64Array.from(pairs.flatMap(([x, y, z = 0]) => [x, y, z])),
    faceOffsets: evenOffsets(faces.length, faces[0].length),
    faceVertices: Int32Array.from(faces.flat()),
    ...more,
  };
  return { ...repairMesh(raw, "f", { note: (text) => notes.push(text) }), notes: notes.join("\n") };
}

test("a mesh taken apart, rounded and wound at random is put together again", async () => {
  await fc.assert(
    fc.asyncProperty(anyGlobe, fc.infiniteStream(fc.boolean()), async (promised, coins) => {
      const mesh = await promised;
      const corners = mesh.faceVertices.slice();
      for (let face = 0; face < faceCount(mesh); face++) {
        if (coins.next().value) corners.subarray(mesh.faceOffsets[face], mesh.faceOffsets[face + 1]).reverse();
      }
      const perturbed = [...corners]
        .flatMap((v) => pointAt(mesh.vertices, v))
        .map((x) => 6371 * x * (coins.next().value ? 1 : 1 + 4e-8));
      const raw = {
        points: Float64Array.from(perturbed, Math.fround),
        faceOffsets: mesh.faceOffsets,
        faceVertices: identity(corners.length),
      };
      expectSameFaces(repairMesh(raw, "f", {}).mesh, mesh, 2e-7);
    }),
    { numRuns: 20 },
  );
});

test("cells smaller than the tolerance stay whole, and so does a narrow channel", () => {
  const square = (lon, size) => [
    [lon, 0],
    [lon + size, 0],
    [lon + size, size],
    [lon, size],
  ];
  const faces = [
    [0, 1, 2, 3],
    [4, 5, 6, 7],
  ];
  const tiny = repair([...square(0, 1e-6), ...square(1e-6, 1e-6)], faces, { coordinates: "degrees", seams: "corners" });
  expect(expectManifold(tiny.mesh)).toMatchObject({ vertices: 6, faces: 2 });
  const channel = repair([...square(0, Math.PI), ...square(Math.PI + 1e-6, Math.PI)], faces, {
    coordinates: "degrees",
  });
  expect([vertexCount(channel.mesh), channel.notes]).toEqual([8, ""]);
});

test("a folded face stays folded, for info to report", () => {
  const { mesh, notes } = repair(
    [
      [0, 0],
      [1, 0],
      [0, 1],
      [-0.1, 0.3],
    ],
    [
      [0, 1, 3],
      [1, 2, 3],
      [2, 0, 3],
    ],
    { coordinates: "planar" },
  );
  expect([...faceAreas(mesh)].map(Math.sign)).toEqual([1, 1, -1]);
  expect(notes).toBe("");
});

test("fields and boundaries follow the points and faces that are kept", () => {
  const { mesh, notes, vertexOfPoint } = repair(
    [
      [9, 9],
      [0, 0],
      [1, 0],
      [0, 1],
    ],
    [
      [1, 1, 2],
      [1, 3, 2],
    ],
    {
      coordinates: "planar",
      boundaries: [{ name: "b", edges: Int32Array.of(2, 1, 0, 1) }],
      fields: [
        { name: "v", location: "vertex", values: Float64Array.of(4, 5, 6, 7) },
        { name: "f", location: "face", values: Float64Array.of(8, 9) },
      ],
    },
  );
  expect(vertexOfPoint).toEqual(Int32Array.of(-1, 0, 1, 2));
  expect(mesh.faceVertices).toEqual(Int32Array.of(0, 1, 2));
  expect(mesh.boundaries[0].edges).toEqual(Int32Array.of(0, 1));
  expect(mesh.fields.map(({ values }) => [...values])).toEqual([[5, 6, 7], [9]]);
  expect(notes.split("\n")).toHaveLength(4);
});

test("what cannot be repaired is refused", () => {
  const corners = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  expect(() => repair(corners, [[0, 1, 3]])).toThrow(/refers to point 3/);
  expect(() => repair([...corners, [0, Number.NaN]], [[0, 1, 2]])).toThrow(/point 3 .* NaN/);
  expect(() => repair([...corners, [0, 0, 2]], [[0, 1, 2]])).toThrow(/not a mesh of a sphere or a plane/);
  expect(() => repair(corners, [[0, 1, 1]])).toThrow(/none of its faces/);
});
