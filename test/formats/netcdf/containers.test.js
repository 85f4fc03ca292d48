import { appendFileSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { openForUpdate } from "../../../src/formats/netcdf/classic.ts";
import { encodeClassic } from "../../../src/formats/netcdf/classic-encode.ts";
import { TYPES } from "../../../src/formats/netcdf/dataset.ts";
import { withDataset, writeDataset } from "../../../src/formats/netcdf/file.ts";
import { scratch } from "../../support/cli.js";
import { contentOf, valuesOf } from "./support.js";

const path = scratch();
const encoded = (content, version) => Buffer.concat(Array.from(encodeClassic(content, version), (b) => b.slice()));
const variable = (type, name, dimensions, data) => ({ name, type, dimensions, data, attributes: {} });

test("the encoder gives the bytes of the small example in the NetCDF specification", () => {
  const content = {
    dimensions: { dim: 5 },
    attributes: {},
    variables: [variable("short", "vx", ["dim"], Int16Array.of(3, 1, 4, 1, 5))],
  };
  const words = `43444601 00000000 0000000a 00000001 00000003 64696d00 00000005 00000000 00000000 0000000b 00000001
    00000002 76780000 00000001 00000000 00000000 00000000 00000003 0000000c 00000050 00030001 00040001 0005`;
  expect(encoded(content, 1).subarray(0, 90).toString("hex")).toBe(words.replace(/\s/g, ""));
});

const anyContent = fc
  .record({
    dimensions: fc.record({ time: fc.nat(3), a: fc.integer({ min: 1, max: 5 }), b: fc.integer({ min: 1, max: 3 }) }),
    title: fc.string({ unit: "grapheme" }),
    variables: fc.array(
      fc.tuple(fc.constantFrom("byte", "char", "short", "int", "float", "double"), fc.subarray(["time", "a", "b"])),
      { minLength: 1, maxLength: 5 },
    ),
  })
  .map(({ dimensions, title, variables }) => ({
    dimensions,
    recordDimension: "time",
    attributes: { title, levels: Float32Array.of(1.5, -2) },
    variables: variables.map(([type, names], k) => {
      const length = names.reduce((total, name) => total * dimensions[name], 1);
      return variable(
        type,
        `v${k}`,
        names,
        TYPES[type].array.from({ length }, (_, i) => 40 + k + i),
      );
    }),
  }));

test("every container gives back what was written", async () => {
  await fc.assert(
    fc.asyncProperty(anyContent, fc.constantFrom(1, 2, 5, "netcdf4"), async (content, container) => {
      if (container === "netcdf4") await writeDataset(path("a.nc"), content, { compress: true });
      else writeFileSync(path("a.nc"), encoded(content, container));
      const found = await contentOf(path("a.nc"));
      found.variables.sort((a, b) => a.name.localeCompare(b.name));
      expect(found).toMatchObject(content);
    }),
    { numRuns: 40 },
  );
});

test.each([false, true])("a block is read by its leading indices and a range (compress: %s)", async (compress) => {
  const data = Int16Array.from({ length: 24 }, (_, i) => i);
  const variables = [variable("short", "v", ["t", "y", "x"], data), variable("byte", "other", ["t"])];
  const content = { dimensions: { t: 2, y: 4, x: 3 }, recordDimension: "t", attributes: {}, variables };
  await writeDataset(path("b.nc"), content, { compress });
  await withDataset(path("b.nc"), (dataset) => {
    const v = dataset.variables.get("v");
    expect(v.read(1, 1)).toEqual(data.slice(12));
    expect(v.read(1, 2, [1])).toEqual(data.slice(15, 21));
    expect(v.read(2, 1, [0, 3])).toEqual(Int16Array.of(11));
    expect(() => v.read(1, 2)).toThrow(/outside/);
  });
});

test("records are appended, overwritten and forgotten, and half a record is not seen", async () => {
  const content = (records, state) => ({
    dimensions: { time: records.length, x: 3 },
    recordDimension: "time",
    attributes: {},
    variables: [
      variable("short", "h", ["time", "x"], Int16Array.from(records.flatMap((t) => [t, t + 1, t + 2]))),
      variable("double", "time", ["time"], Float64Array.from(records)),
      variable("double", "state", ["x"], state),
    ],
  });
  await writeDataset(path("run.nc"), content([]));
  const file = openForUpdate(path("run.nc"));
  const add = (t) => file.append({ h: Float64Array.of(t, t + 1, t + 2), time: Float64Array.of(t) });
  for (const t of [10, 20, 30]) add(t);
  file.keepRecords(1);
  add(40);
  add(50);
  file.overwrite("state", Float64Array.of(8, 9), 1);
  expect(() => file.overwrite("state", Float64Array.of(8, 9), 2)).toThrow(/outside/);
  expect(() => file.append({ h: Int16Array.of(1, 2, 3) })).toThrow(/"time" needs 1/);
  expect(file.variables.get("time").read()).toEqual(Float64Array.of(10, 40, 50));
  file.close();
  expect(readFileSync(path("run.nc"))).toEqual(encoded(content([10, 40, 50], Float64Array.of(0, 8, 9))));
  appendFileSync(path("run.nc"), Uint8Array.of(1, 2, 3, 4, 5));
  expect((await valuesOf(path("run.nc"))).time).toHaveLength(3);
});

test("a variable of more than 4 GB makes the file CDF-5, and is reached to its end", async () => {
  const rows = 2 ** 28 + 5;
  const variables = [variable("double", "big", ["n", "two"]), variable("int", "after", ["two"])];
  const [header] = encodeClassic({ dimensions: { n: rows, two: 2 }, attributes: {}, variables });
  expect(header[3]).toBe(5);
  // The file is sparse, so it takes no room.
  writeFileSync(path("big.nc"), header);
  truncateSync(path("big.nc"), header.length + 16 * rows + 8);
  const file = openForUpdate(path("big.nc"));
  file.overwrite("big", Float64Array.of(1.5, 2.5), rows - 1);
  file.overwrite("after", Int32Array.of(3, 4));
  file.close();
  expect(statSync(path("big.nc")).size).toBe(header.length + 16 * rows + 8);
  await withDataset(path("big.nc"), (dataset) => {
    expect(dataset.variables.get("big").read(rows - 2)).toEqual(Float64Array.of(0, 0, 1.5, 2.5));
    expect(dataset.variables.get("after").read()).toEqual(Int32Array.of(3, 4));
  });
});
