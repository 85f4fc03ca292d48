import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { writeDataset } from "../../../src/formats/netcdf/file.ts";
import { readMesh } from "../../../src/formats/read.ts";
import { writeMesh } from "../../../src/formats/write.ts";
import { faceCount, nodeCount, vertexCount } from "../../../src/mesh/mesh.ts";
import { edgesOf } from "../../../src/mesh/topology.ts";
import { makeGrid } from "../../../src/pipeline/make-grid.ts";
import { BIN, scratch } from "../../support/cli.js";
import { alter, house } from "./support.js";

const path = scratch();
const hexagons = await makeGrid("icosahedral", { n: 1, dual: true });
const SAMPLES = [
  ["ugrid", await makeGrid("latlon", { nlon: 3, nlat: 4, order: 2, stretch: 2 })],
  ["ugrid", house()],
  ["scrip", hexagons],
  ["esmf", house()],
  ["exodus", house()],
  ["mpas", hexagons],
];

async function bytesOf(format, mesh, compress) {
  await writeMesh(path("whole.nc"), mesh, { format, compress });
  return readFileSync(path("whole.nc"));
}

/** The mesh in these bytes, or nothing if they are refused as bad input with a message that names the file. */
async function attempt(bytes) {
  writeFileSync(path("bad.nc"), bytes);
  return readMesh(path("bad.nc")).catch((error) => {
    if (error.name !== "InputError" || !error.message.includes("bad.nc")) throw error;
  });
}

test.each(SAMPLES)("a truncated %s file is refused", async (format, mesh) => {
  for (const compress of [false, true]) {
    const bytes = await bytesOf(format, mesh, compress);
    const anyCut = fc.integer({ min: 1, max: bytes.length - 1 });
    const isRefused = async (cut) => (await attempt(bytes.subarray(0, cut))) === undefined;
    await fc.assert(fc.asyncProperty(anyCut, isRefused), {
      numRuns: compress ? 3 : 20,
      examples: [[bytes.length - 1]],
    });
  }
});

test.each(SAMPLES)("a mutated %s file is refused, or gives a sound mesh", async (format, original) => {
  const whole = await bytesOf(format, original);
  const word = fc.oneof(fc.nat(13), fc.constantFrom(-1, 2 ** 31 - 1, 0x7ff80000), fc.integer());
  const anyChanges = fc.array(fc.tuple(fc.noBias(fc.nat(whole.length / 4 - 1)), word), { minLength: 1, maxLength: 2 });
  const isSound = async (changes) => {
    const bytes = Buffer.from(whole);
    for (const [at, value] of changes) bytes.writeInt32BE(value, 4 * at);
    const mesh = await attempt(bytes);
    if (!mesh) return true;
    const counts = {
      vertex: vertexCount(mesh),
      edge: edgesOf(mesh).count,
      face: faceCount(mesh),
      node: nodeCount(mesh),
    };
    const indices = [mesh.faceVertices, ...mesh.boundaries.map(({ edges }) => edges)];
    return (
      mesh.vertices.every(Number.isFinite) &&
      indices.every((list) => list.every((vertex) => vertex >= 0 && vertex < counts.vertex)) &&
      mesh.fields.every(({ location, values }) => values.length === counts[location])
    );
  };
  await fc.assert(fc.asyncProperty(anyChanges, isSound), { numRuns: 100 });
});

test.each([
  ["scrip", "grid_corner_lat", Number.NaN],
  ["esmf", "nodeCoords", Number.NaN],
  ["esmf", "elementConn", 21],
  ["esmf", "numElementConn", 9, "elementConn"],
  ["exodus", "coordx", Number.POSITIVE_INFINITY],
  ["exodus", "connect1", 0],
  ["mpas", "verticesOnCell", -3],
  ["mpas", "zVertex", 15 * 2 ** 119],
])("%s with a bad value in %s is refused by name", async (format, name, value, named = name) => {
  await bytesOf(format, hexagons);
  await alter(path("whole.nc"), (variables) => variables[name].data.fill(value, 1, 2));
  await expect(readMesh(path("whole.nc"))).rejects.toThrow(
    new RegExp(`whole.nc is damaged.* \\(from 0\\) of the variable "${named}"`),
  );
});

test("a header that claims too much is refused with the variable", async () => {
  const bytes = await bytesOf("esmf", hexagons);
  bytes.writeInt32BE(2 ** 31 - 1, bytes.indexOf("nodeCount") + 12);
  writeFileSync(path("claims.nc"), bytes);
  await expect(readMesh(path("claims.nc"))).rejects.toThrow(
    /cut short: the variable "nodeCoords" ends at byte 3435\d{7}/,
  );
});

test("what is not a mesh file gets its own message", async () => {
  writeFileSync(path("empty.nc"), "");
  writeFileSync(path("zipped.nc"), gzipSync("CDF"));
  await expect(readMesh(path("empty.nc"))).rejects.toThrow(/is empty/);
  await expect(readMesh(path("zipped.nc"))).rejects.toThrow(/gunzip/);
  await expect(readMesh(path("missing.nc"))).rejects.toThrow(/no such file/);
  await expect(readMesh(path())).rejects.toThrow(/is a folder/);
});

function expectUntouched() {
  expect(readFileSync(path("old.nc"), "utf8")).toBe("old");
  expect(readdirSync(path()).filter((name) => name.endsWith(".tmp"))).toEqual([]);
}

test.each([false, true])("a write that fails midway leaves the old file whole (compress: %s)", async (compress) => {
  writeFileSync(path("old.nc"), "old");
  const data = (start, count) => new Float64Array(start === 0 ? count : 0);
  const variables = [{ name: "v", type: "double", dimensions: ["n"], attributes: {}, data }];
  await expect(
    writeDataset(path("old.nc"), { dimensions: { n: 2e5 }, attributes: {}, variables }, { compress }),
  ).rejects.toThrow(/do not fit/);
  expectUntouched();
});

test.skipIf(process.platform === "win32").each([[[]], [["--compress"]]])(
  "no room for the file is a failed run %j",
  (more) => {
    writeFileSync(path("old.nc"), "old");
    const words = [process.execPath, BIN, "convert", "C24", path("old.nc"), ...more];
    const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -f 20; exec "$@"', "sh", ...words], { encoding: "utf8" });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^orbmesh: cannot write .*old.nc: .*room.*\n$/)]);
    expectUntouched();
  },
);
