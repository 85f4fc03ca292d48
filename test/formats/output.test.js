// What an output may replace, and who may write it. test/interop/files.test.js has what needs several processes.
import * as fs from "node:fs";
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { beforeAll, expect, test, vi } from "vitest";
import { readOptions } from "../../src/base/options.ts";
import { openForUpdate } from "../../src/formats/netcdf/classic.ts";
import { withDataset, writeDataset } from "../../src/formats/netcdf/file.ts";
import { nativeContent } from "../../src/formats/netcdf/native.ts";
import { scripContent } from "../../src/formats/netcdf/scrip.ts";
import { fileJob } from "../../src/formats/output/job.ts";
import { replaceContent, replaceFile, writeTogether } from "../../src/formats/output/replace.ts";
import { thisWriter } from "../../src/formats/output/writer-id.ts";
import { readCheckpoint } from "../../src/formats/run-file.ts";
import { selectOption } from "../../src/formats/select.ts";
import { copyRun, dual, icosahedral, readMesh, readRun, resume, solve, withNodes, writeMesh } from "../../src/index.ts";
import { samplerOf, solve as solveForCommand } from "../../src/simulation/solve.ts";
import { refused, scratch, tool } from "../support/cli.js";

const path = scratch();
const mesh = withNodes(icosahedral(1), { order: 2 });
const RUN = { case: "williamson2", days: 0.1, every: 2160, threads: 1 };
const bytes = (name) => fs.readFileSync(path(name));
const hidden = () => fs.readdirSync(path()).filter((name) => name.startsWith("."));
const isLinux = process.platform === "linux";

/** Runs a command in this process, and returns its notes. */
async function command(name, positional, given = {}) {
  const { command } = await import(`../../src/cli/commands/${name}.ts`);
  const streams = [process.stderr, process.stdout].map((one) => vi.spyOn(one, "write").mockReturnValue(true));
  try {
    await fileJob({}, () => command.run(positional, given));
    return streams[0].mock.calls.join("");
  } finally {
    for (const stream of streams) stream.mockRestore();
  }
}

function stopped(output, options) {
  const controller = new AbortController();
  const progress = () => controller.abort();
  return solveForCommand(mesh, { ...RUN, output, progress, signal: controller.signal, ...options }).catch(
    (error) => error,
  );
}

beforeAll(async () => {
  await solve(mesh, { ...RUN, output: path("r.nc") });
  fs.writeFileSync(path("g.csv"), "name,lon,lat\nOslo,10,60\n");
  fs.symlinkSync("r.nc", path("soft.nc"));
  fs.linkSync(path("r.nc"), path("hard.nc"));
});

const [r, g] = [path("r.nc"), path("g.csv")];
test.each([
  ["convert", [r, r], { compress: true }, /4 earlier time levels/],
  ["convert", [r, path("soft.nc")], {}, /add --whole-run/],
  ["convert", [r, path("hard.nc")], {}, /same file as the input/],
  ["sample", [r], { points: g, output: r }, /also an input/],
  ["sample", [r], { points: g, output: g }, /its text/],
  ["partition", [r], { parts: 2, output: r }, /time levels/],
  ["partition", [r], { parts: 2, graph: r }, /input/],
  ["remap", [r], { field: ["h"], onto: "C2", output: r }, /also an input/],
  ["remap", [r], { field: ["h"], onto: "C2", weights: r, output: path("never.nc") }, /also an input/],
  ["remap", [r], { field: ["h"], onto: "C2", weights: `${path()}/./never.nc`, output: path("never.nc") }, /one file/],
  ["solve", [r], { case: "williamson2", days: 0, output: r }, /time levels/],
  ["solve", ["ne1np3"], { case: "williamson2", days: 0.01, gauges: g, output: g }, /also an input/],
])("%s loses no input (%#)", async (name, positional, given, message) => {
  const before = [bytes("r.nc"), bytes("g.csv")];
  await expect(command(name, positional, given)).rejects.toThrow(message);
  expect([bytes("r.nc"), bytes("g.csv")].map((now, k) => now.equals(before[k]))).toEqual([true, true]);
  expect(fs.existsSync(path("never.nc"))).toBe(false);
  expect(hidden()).toEqual([]);
});

test("the library does not write a run's mesh over the run", async () => {
  for (const own of [await readMesh(r), (await readRun(r)).mesh]) {
    await expect(writeMesh(r, own)).rejects.toThrow(/time levels/);
    await expect(solve(own, { ...RUN, output: r })).rejects.toThrow(/time levels/);
  }
});

test.each(["m.nc", "m.msh", "m.vtu", "m.scrip", "m.esmf", "m.g", "m.geojson", "m.14", "m.obj"])(
  "%s is changed in place",
  async (name) => {
    await writeMesh(path(name), icosahedral(2));
    await command("convert", [path(name), path(name)], { rotate: "10,20,30" });
    await command("partition", [path(name)], { parts: 2, output: path(name) });
    expect((await readMesh(path(name))).vertices).not.toEqual(icosahedral(2).vertices);
  },
);

test.each(["ugrid", "scrip", "esmf", "exodus", "mpas"])(
  "our own plain %s file has nothing to leave out",
  async (format) => {
    await writeMesh(path("plain-mesh.nc"), dual(icosahedral(2)), { format });
    expect(await command("convert", [path("plain-mesh.nc"), path("other.nc")])).not.toMatch(/leaves out/);
  },
);

test("a change in place is refused if a field or another tool's variable would go", async () => {
  const m = path("f.nc");
  await command("partition", ["C2"], { parts: 2, output: m });
  await expect(command("convert", [m, m], { to: "obj" })).rejects.toThrow(/the field "part"/);
  for (const content of [nativeContent(mesh), scripContent(mesh, {})]) {
    const extra = { name: "theirs", type: "double", dimensions: ["n"], attributes: {}, data: new Float64Array(7) };
    const dimensions = { ...content.dimensions, n: 7 };
    await writeDataset(m, { ...content, dimensions, variables: [...content.variables, extra] });
    await expect(command("convert", [m, m])).rejects.toThrow(/"theirs"/);
    expect(await command("convert", [m, path("other.nc")])).toMatch(/leaves out.*"theirs"/);
  }
});

test("a run replaces its own mesh, and samples replace a bare list of points", async () => {
  await writeMesh(path("own.nc"), mesh);
  await command("solve", [path("own.nc")], { case: "williamson2", days: 0, output: path("own.nc") });
  fs.writeFileSync(path("bare.csv"), "lon,lat\n10,60\n");
  for (const _ of [1, 2])
    await command("sample", [path("own.nc")], { points: path("bare.csv"), output: path("bare.csv") });
  expect(String(bytes("bare.csv"))).toMatch(/^lon,lat,h,/);
});

test("a conversion names what it leaves of a run, and an ending that it does not write", async () => {
  expect(await command("convert", [r, path("c.nc")])).toMatch(/4 earlier time levels.*--whole-run/);
  for (const name of ["out.grb", "out.shp"])
    expect(await command("convert", ["C2", path(name)])).toMatch(/is UGRID NetCDF/);
  expect(await command("convert", ["C2", path("out.grb")], { to: "ugrid" })).toBe("");
});

test("a compressed run holds every value, samples, and resumes to the bit", async () => {
  const [packed, plain] = [path("packed.nc"), path("plain.nc")];
  await solve(mesh, { ...RUN, gauges: [[10, 20]], output: plain });
  fs.copyFileSync(plain, packed);
  await command("convert", [packed, packed], { wholeRun: true, compress: true });
  expect(bytes("packed.nc").toString("latin1", 1, 4)).toBe("HDF");
  const all = (file) =>
    withDataset(file, ({ variables }) =>
      Object.fromEntries([...variables].map(([name, one]) => [name, [one.attributes, one.read()]])),
    );
  expect(await all(packed)).toEqual(await all(plain));
  expect((await samplerOf(packed)).sample([5], [5])).toEqual((await samplerOf(plain)).sample([5], [5]));
  for (const file of [packed, plain]) await resume(file, { days: 0.2, threads: 1 });
  expect(await all(packed)).toEqual(await all(plain));
});

test("an unfinished run is moved aside, with a command that a shell takes", async () => {
  const output = path("my run's (2).nc");
  const { message } = await stopped(output);
  const lastWord = (text) => tool("sh", "-c", `set -- ${text.split("Go on with: ")[1]}; printf %s "$4"`);
  expect(lastWord(message)).toBe(output);
  const notes = [];
  await stopped(output, { note: (text) => notes.push(text) });
  expect(lastWord(notes.at(-1))).toBe(path("my run's (2).unfinished.nc"));
  await copyRun(output, output, { compress: true });
  await writeMesh(output, mesh);
  for (const name of ["unfinished", "unfinished-2"])
    expect((await readCheckpoint(path(`my run's (2).${name}.nc`))).step).toBeGreaterThan(0);

  for (const _ of [1, 2]) await solve(mesh, { ...RUN, output: path("done.nc") });
  expect(fs.existsSync(path("done.unfinished.nc"))).toBe(false);
});

test("calls in one process never mix their bytes", async () => {
  const writers = fc.array(fc.nat(3), { minLength: 2, maxLength: 4 });
  const property = fc.asyncProperty(writers, async (pauses) => {
    let inside = 0;
    const write = (pause, k) =>
      replaceFile(path("shared"), async (descriptor) => {
        expect(++inside).toBe(1);
        await new Promise((done) => setTimeout(done, pause));
        fs.writeSync(descriptor, `${k}`.repeat(k + 1));
        inside--;
      });
    await Promise.all(pauses.map(write));
    expect(["0", "11", "222", "3333"]).toContain(String(bytes("shared")));
  });
  await fc.assert(property, { numRuns: 10 });

  const controller = new AbortController();
  const first = solve(mesh, { ...RUN, days: 1e5, every: 1e9, output: path("w.nc"), signal: controller.signal });
  await expect(solve(mesh, { ...RUN, output: path("w.nc") })).rejects.toThrow(/another call in this process/);
  await expect(writeMesh(path("w.nc"), mesh)).rejects.toThrow(/is being written/);
  fs.linkSync(path("w.nc"), path("w2.nc"));
  await expect(resume(path("w2.nc"))).rejects.toThrow(/is being written/);
  controller.abort();
  await expect(first).rejects.toThrow(/stopped/);
  expect(hidden()).toEqual([]);
});

test("a progress callback may write one file again and again", async () => {
  const writes = [];
  await solve(mesh, { ...RUN, output: path("p.nc"), progress: () => writes.push(writeMesh(path("snap.nc"), mesh)) });
  expect((await Promise.all(writes)).length).toBeGreaterThan(1);
});

/** Leaves the claim and the temporary file of another writer on the file "k". */
function claimed(changes, age = 0) {
  const { host, space, pid, start } = { ...thisWriter(), ...changes };
  const claim = path(`.k.lock/${["long", host, space, pid, start, "abc"].join()}`);
  fs.mkdirSync(path(".k.lock"));
  for (const file of [claim, path(".k.abc.tmp")]) fs.writeFileSync(file, "");
  fs.utimesSync(claim, Date.now() / 1000 - age, Date.now() / 1000 - age);
  return claim;
}

test.skipIf(!isLinux).each([
  ["whose number another process has", { start: "1" }, 0],
  ["on another host, silent for a minute", { host: "elsewhere" }, 60],
  ["in another container, silent for nearly the lease", { space: "other" }, 29.8],
])("a writer %s blocks nobody", async (name, changes, age) => {
  claimed(changes, age);
  await replaceContent(path("k"), name);
  expect(String(bytes("k"))).toBe(name);
  expect(hidden()).toEqual([]);
});

test("a writer on another host that renews its claim keeps the file", async () => {
  const claim = claimed({ host: "elsewhere" }, 5);
  setTimeout(() => fs.writeFileSync(claim, "."), 30);
  await expect(replaceContent(path("k"), "x")).rejects.toThrow(/written by process \d+ on elsewhere/);
  for (const name of hidden()) fs.rmSync(path(name), { recursive: true });
});

test("a writer whose lock was taken stops", async () => {
  const lose = (name) => fs.rmSync(path(`.${name}.lock`), { recursive: true });
  await expect(replaceFile(path("lost"), () => lose("lost"))).rejects.toThrow(/taken over/);
  expect(fs.existsSync(path("lost"))).toBe(false);

  fs.copyFileSync(r, path("lost.nc"));
  const file = openForUpdate(path("lost.nc"));
  lose("lost.nc");
  const clock = vi.spyOn(performance, "now").mockReturnValue(performance.now() + 31_000);
  expect(() => file.keepRecords(1)).toThrow(/taken over/);
  clock.mockRestore();
  file.close();
  expect(bytes("lost.nc").equals(bytes("r.nc"))).toBe(true);
});

test("files written together are replaced together or not at all", async () => {
  fs.writeFileSync(path("tile1"), "old");
  const tiles = (second) =>
    writeTogether({}, async () => {
      await replaceContent(path("tile1"), "new");
      await replaceContent(second, "new");
    });
  await expect(tiles(path("none/tile2"))).rejects.toThrow(/no such file/);
  await expect(tiles(`${path()}/./tile1`)).rejects.toThrow(/one file/);
  expect([String(bytes("tile1")), hidden()]).toEqual(["old", []]);
  await tiles(path("tile2"));
  expect(`${bytes("tile1")}${bytes("tile2")}`).toBe("newnew");
});

test("a link that dangles is followed, a long name works, and a bad path is a message", async () => {
  fs.mkdirSync(path("a/b"), { recursive: true });
  fs.symlinkSync("a/b", path("deep"));
  fs.symlinkSync("../made.nc", path("a/b/link.nc"));
  await writeMesh(path("deep/link.nc"), mesh);
  expect([fs.lstatSync(path("a/b/link.nc")).isSymbolicLink(), fs.existsSync(path("a/made.nc"))]).toEqual([true, true]);

  for (const name of [`${"x".repeat(249)}.nc`, `${"é".repeat(126)}.nc`]) {
    for (const _ of [1, 2]) await stopped(path(name));
    expect((await readRun(path(name))).times.length).toBe(2);
  }
  fs.symlinkSync("loop", path("loop"));
  const bad = { "g.csv/a.nc": /not a folder/, loop: /form a loop/, "a\0b": /NUL/, ["x".repeat(256)]: /too long/ };
  for (const [name, message] of Object.entries(bad)) {
    for (const write of [() => writeMesh(path(name), mesh), () => solve(mesh, { ...RUN, output: path(name) })])
      await expect(write()).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
  }
});

test.skipIf(!isLinux)("runs read in a loop leave few files open, and all can still be read", async () => {
  fs.copyFileSync(r, path("again.nc"));
  const runs = [await readRun(path("again.nc"))];
  const before = fs.readdirSync("/proc/self/fd").length;
  for (let k = 0; k < 40; k++) runs.push(await readRun(r));
  expect(fs.readdirSync("/proc/self/fd").length - before).toBeLessThanOrEqual(8);
  expect(runs[1].field("h", 4)).toEqual(runs[40].field("h", 4));
  await solve(mesh, { ...RUN, alpha: 1, output: path("again.nc") });
  expect(() => runs[0].field("h", 0)).toThrow(/has been replaced/);
});

test("--select takes one value for a dimension", () => {
  const read = (...select) => readOptions({ select: selectOption }, { select }, "remap").select;
  expect(() => read("level=500", "level=850")).toThrow(/level twice, as 500 and 850/);
  expect(() => read("level=500,level=850")).toThrow(/twice/);
  expect(read("level=500", "month=1,level=500")).toEqual({ level: "500", month: "1" });
});

test.each([
  ["Points", 'NumberOfPoints="150000000"', 'type="Float64" NumberOfComponents="3"'],
  ["Cells", 'NumberOfPoints="0" NumberOfCells="1"', 'type="Int64" Name="connectivity"'],
])("a VTU whose %s would unpack to 3.6 GB is refused from its header", async (parent, counts, array) => {
  const [blocks, block] = [3600, deflateSync(Buffer.alloc(1e6))];
  const table = Uint32Array.of(blocks, 1e6, 1e6, ...Array(blocks).fill(block.length));
  const head = `<VTKFile type="UnstructuredGrid" compressor="vtkZLibDataCompressor"><UnstructuredGrid><Piece ${counts}>
<${parent}><DataArray ${array} format="appended" offset="0"/></${parent}></Piece></UnstructuredGrid>
<AppendedData encoding="raw">_`;
  fs.writeFileSync(
    path("big.vtu"),
    Buffer.concat([Buffer.from(head), Buffer.from(table.buffer), ...Array(blocks).fill(block)]),
  );
  await expect(readMesh(path("big.vtu"))).rejects.toThrow(/would unpack to 3.6 GB/);
});

test("a cut does not replace the mesh that it is cut from", async () => {
  await writeMesh(path("globe.nc"), icosahedral(2));
  const before = bytes("globe.nc");
  const cutting = command("convert", [path("globe.nc"), path("globe.nc")], { cut: "0,0,4000km" });
  await expect(cutting).rejects.toThrow(/would lose all that is outside the cut/);
  expect(bytes("globe.nc")).toEqual(before);
});

test.each([
  ["solve", (output) => [["ne1np3"], { case: "williamson2", days: "0", output }]],
  ["weights", (output) => [["C1", "C2"], { output }]],
  ["regrid", (output) => [[path("r.nc"), output], { onto: "C1", threads: "1" }]],
  ["remap", (weights) => [[path("r.nc")], { field: ["h"], onto: "C1", weights }]],
])("%s says that it writes NetCDF under a name that promises another format", async (name, words) => {
  expect(await command(name, ...words(path(`${name}.csv`)))).toMatch(/is always NetCDF.*ends in \.csv/);
  expect(await command(name, ...words(path(`${name}.nc`)))).not.toMatch(/always NetCDF/);
});

test("a place that a grid lacks is refused under the flag that asked for it", async () => {
  for (const flag of ["from", "at"]) {
    const weights = command("weights", ["C1", "C2"], { [flag]: "node", output: path("map.nc") });
    await expect(weights).rejects.toThrow(`Leave out --${flag}`);
  }
});

test("sample says that it writes CSV under a name that promises another format", async () => {
  fs.writeFileSync(path("places.csv"), "lon,lat\n10,20\n");
  const sample = (name) => command("sample", [path("r.nc")], { points: path("places.csv"), output: path(name) });
  expect(await sample("samples.nc")).toMatch(/always CSV/);
  expect(await sample("samples.csv")).not.toMatch(/always CSV/);
});

test("a file that nobody may write is refused, to root too, and through a link", () => {
  fs.writeFileSync(path("protected.nc"), "kept", { mode: 0o444 });
  fs.symlinkSync("protected.nc", path("to-protected.nc"));
  expect(refused("grid", "C2", "-o", path("to-protected.nc"))).toMatch(/write-protected/);
  expect(fs.readFileSync(path("protected.nc"), "utf8")).toBe("kept");
});
