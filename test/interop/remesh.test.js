// Refining and improving ADCIRC's own meshes, judged on the files as the models read them.
import { expect, test } from "vitest";
import { scratch, shared, succeeds } from "../support/cli.js";
import { expectSchismReads, nodesOf, readAsAdcirc } from "../support/model-readers.js";

const path = scratch();
const INLET = shared("data/adcirc/shinnecock.fort.14");

/** The least angle and the volume, on ADCIRC's map about 40.7°N. */
function measure({ nodes, elements }) {
  let [angle, volume] = [180, 0];
  for (const row of elements) {
    const corners = row.slice(2).map((node) => nodes[node - 1]);
    const points = corners.map(([, lon, lat]) => [lon * Math.cos((40.7 * Math.PI) / 180), lat]);
    for (const [k, [x, y]] of points.entries()) {
      const [[ux, uy], [vx, vy]] = [points.at(k - 2), points.at(k - 1)].map(([a, b]) => [a - x, b - y]);
      angle = Math.min(angle, (Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy) * 180) / Math.PI);
      volume += ((ux * vy - uy * vx) * corners[k][3]) / 6;
    }
  }
  return { angle, volume };
}

const coastOf = ({ nodes, open, land }) =>
  [...open.segments, ...land.segments].map((segment) => [
    segment.type,
    nodesOf(segment).map((node) => nodes[node - 1].slice(1)),
  ]);

test("--improve lifts Shinnecock's least angle from 8.6° past 20°, and keeps its coast, its volume and most nodes", () => {
  succeeds("convert", INLET, path("better.14"), "--improve");
  const [given, better] = [readAsAdcirc(INLET), readAsAdcirc(path("better.14"))];
  expect(measure(given).angle).toBeCloseTo(8.6, 1);
  expect(measure(better).angle).toBeGreaterThan(25);
  expect(Math.abs(measure(better).volume / measure(given).volume - 1)).toBeLessThan(1e-5);
  expect([better.title, coastOf(better)]).toEqual([given.title, coastOf(given)]);
  expect(better.nodes.filter((row, k) => String(row) !== String(given.nodes[k])).length).toBeLessThan(100);
});

test("--refine keeps Shinnecock's nodes, tide and volume, in a file that SCHISM takes", () => {
  succeeds("convert", INLET, path("hgrid.gr3"), "--refine", "-72.6,40.65,6km,400m");
  const [given, finer] = [readAsAdcirc(INLET), expectSchismReads(path("hgrid.gr3"))];
  expect(finer.nodes.length).toBeGreaterThan(4000);
  expect([finer.nodes.slice(0, 3070), finer.open]).toEqual([given.nodes, given.open]);
  expect(Math.abs(measure(finer).volume / measure(given).volume - 1)).toBeLessThan(1e-5);
});

test("--refine keeps the weirs paired, and the segments in their order", () => {
  const file = shared("data/adcirc/weirs.fort.14");
  succeeds("convert", file, path("weirs.14"), "--refine", "0,0,1000km,600");
  const [given, finer] = [file, path("weirs.14")].map((one) => readAsAdcirc(one).land.segments);
  const old = finer.map(({ type, rows }) => ({ type, rows: rows.filter(([node]) => node <= 2716) }));
  expect(old).toEqual(given);
  const weir = finer.at(-1).rows;
  expect(weir.length).toBeGreaterThan(given.at(-1).rows.length);
  expect(weir.every(([node, pair]) => node > 2716 === pair > 2716)).toBe(true);
});
