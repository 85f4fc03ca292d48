import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { box } from "../../src/grids/box.ts";
import { cubedSphere, readMesh, resume, solve, withNodes, writeMesh } from "../../src/index.ts";
import { readGauges } from "../../src/simulation/gauges.ts";
import { refused, scratch, succeeds } from "../support/cli.js";
import { maxDifference } from "../support/valid.js";

const path = scratch();
const basin = withNodes(box(2, 2, { cells: "quad" }), { order: 6 });
const gauges = [
  [0.1, 0.2],
  [0.7, 0.9],
];
const wave = { case: "standing-wave", threads: 1, dt: 0.005, until: 1, every: 0.25, gauges };

test("gauges read the standing wave at each of their times, once", async () => {
  await solve(basin, { ...wave, gaugeEvery: 0.015, output: path("wave.nc") });
  const { gauge, x, y, time, surface, u } = await readGauges(path("wave.nc"));
  expect([...gauge]).toEqual([...Array(67).fill(1), ...Array(67).fill(2)]);
  expect(
    maxDifference(
      time,
      time.map((_, k) => 0.015 * (k % 67)),
    ),
  ).toBeLessThan(1e-14);
  const { PI, SQRT2, cos, sin } = Math;
  expect(
    maxDifference(
      surface,
      time.map((t, k) => cos(PI * x[k]) * cos(PI * y[k]) * cos(SQRT2 * PI * t)),
    ),
  ).toBeLessThan(1e-5);
  expect(
    maxDifference(
      u,
      time.map((t, k) => (sin(PI * x[k]) * cos(PI * y[k]) * sin(SQRT2 * PI * t)) / SQRT2),
    ),
  ).toBeLessThan(1e-5);
  expect((await readMesh(path("wave.nc"))).fields.map(({ name }) => name)).not.toContain("gauge_h");
});

test("a run with gauges and a limiter that is stopped twice, then made longer, has the bytes of an unbroken one", async () => {
  const mesh = withNodes(box(16, 16, { extent: [-5, 5, -5, 5] }), { order: 2 });
  const options = { case: "dam-break", threads: 1, dt: 0.001, every: 0.2, gauges, gaugeEvery: 0.003 };
  await solve(mesh, { ...options, until: 0.4, output: path("whole.nc") });
  const stopping = () => {
    const controller = new AbortController();
    return { signal: controller.signal, progress: () => controller.abort() };
  };
  await expect(solve(mesh, { ...options, until: 0.4, output: path("parts.nc"), ...stopping() })).rejects.toThrow(
    /stopped/,
  );
  await resume(path("parts.nc"), stopping()).catch((error) => expect(error.message).toMatch(/stopped/));
  await resume(path("parts.nc"));
  for (const name of ["whole.nc", "parts.nc"]) await resume(path(name), { until: 0.45 });
  expect(readFileSync(path("parts.nc")).equals(readFileSync(path("whole.nc")))).toBe(true);
  expect((await readGauges(path("parts.nc"))).time.at(-1)).toBe(0.45);
});

test("a gauge just outside moves to the coast, and one far outside is refused", async () => {
  const notes = [];
  const options = { ...wave, until: 0, output: path("coast.nc"), note: (text) => notes.push(text) };
  await solve(basin, { ...options, gauges: [[1.1, 0.5]] });
  expect(notes.join()).toMatch(/gauge 1 .* is 0.1 m from the mesh, and is moved/);
  expect(await readGauges(path("coast.nc"))).toMatchObject({ x: Float64Array.of(1), y: Float64Array.of(0.5) });
  await expect(solve(basin, { ...options, gauges: [[3, 0.5]] })).rejects.toThrow(/gauge 1 .* Move it into the water/);
  await expect(solve(basin, wave)).rejects.toThrow(/`gauges` needs a run file/);
});

test("a tsunami reaches a gauge at the speed of long waves, and the series is written as CSV", async () => {
  await writeMesh(path("sea.nc"), withNodes(cubedSphere(4), { order: 5 }));
  writeFileSync(path("gauges.csv"), "name,lon,lat\nfar,90,0\n");
  const hump = ["--set", "at=0,0", "--set", "radius=1500km", "--set", "integration=lgl"];
  succeeds(
    "solve",
    path("sea.nc"),
    "--case",
    "tsunami",
    ...hump,
    "--until",
    "18h",
    "--gauges",
    path("gauges.csv"),
    "-o",
    path("run.nc"),
  );
  succeeds("sample", path("run.nc"), "--gauges", "-o", path("series.csv"));
  const [header, ...rows] = readFileSync(path("series.csv"), "utf8").trim().split("\n");
  expect(header).toBe("gauge,lon,lat,time,surface,h,u,v,name");
  const crest = rows.map((row) => row.split(",").map(Number)).reduce((a, b) => (b[4] > a[4] ? b : a));
  // The crest of a spreading hump leads its centre, by less than its radius.
  expect(Math.abs(crest[3] * Math.sqrt(9.80616 * 4000) - (10008e3 - 750e3))).toBeLessThan(750e3);
  expect(refused("sample", path("sea.nc"), "--gauges", "-o", path("none.csv"))).toMatch(/not a run file/);
});
