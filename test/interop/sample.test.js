import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.ts";
import { readRun } from "../../src/formats/run-file.ts";
import { pointsAt } from "../../src/mesh/evaluate.ts";
import { rotate, stretch } from "../../src/mesh/stretch.ts";
import { makeGrid } from "../../src/pipeline/make-grid.ts";
import { schemes } from "../../src/schemes/schemes.ts";
import { samplerOf, solve } from "../../src/simulation/solve.ts";
import { pointAt, toLonLat } from "../../src/sphere/vector.ts";
import { scratch } from "../support/cli.js";
import { smallGridOf } from "../support/schemes.js";
import { maxDifference } from "../support/valid.js";

const path = scratch();

/** For each field, the largest gap between the run file and `sample` at its points, over the field's largest value. */
async function gapsOn(mesh, scheme) {
  const name = scheme.equations.includes("shallow-water") ? "williamson5" : "rossby-haurwitz";
  const output = path("run.nc");
  await solve(mesh, { scheme: scheme.name, case: name, alpha: 0.7, dt: 20, until: 40, threads: 1, output });
  const run = await readRun(output);
  const fields = [...run.mesh.fields, ...run.fieldNames.map((key) => run.field(key, 1))];
  const points = pointsAt(mesh, fields.find((field) => field.name === "h").location);
  const places = Array.from({ length: points.length / 3 }, (_, k) => toLonLat(pointAt(points, k)));
  const sampled = (await samplerOf(output)).sample(...[0, 1].map((axis) => places.map((place) => place[axis])));
  return Object.entries(sampled).map(([key, values]) => {
    const stored = fields.find((field) => field.name === key).values;
    return [key, maxDifference(values, stored) / (Math.max(...stored.map(Math.abs)) || 1)];
  });
}

async function expectSampled(mesh, scheme) {
  expect((await gapsOn(mesh, scheme)).filter(([, gap]) => !(gap < 1e-9))).toEqual([]);
}

const degrees = (most) => fc.integer({ min: -most, max: most });
const turns = fc.record({ lon: degrees(180), lat: degrees(90), roll: degrees(180) });
/** Grids besides the usual one, on which a pole or a corner is a point of the mesh. */
const AWKWARD = {
  "fourier-fem": ["latlon", { nlat: 9 }],
  "sl-split": ["stereographic", { centre: "0,90", spacing: "250km", nx: 29, ny: 27 }],
};

test.each(schemes)("in $name, sample gives the run file on plain, rotated and stretched grids", async (scheme) => {
  const meshes = [await smallGridOf(scheme.name)];
  if (scheme.name in AWKWARD) meshes.push(await makeGrid(...AWKWARD[scheme.name]));
  for (const mesh of meshes) {
    await expectSampled(mesh, scheme);
    const property = fc.asyncProperty(turns, (turn) => expectSampled(rotate(mesh, turn), scheme));
    await fc.assert(property, { numRuns: 2, examples: [[{ lon: 40, lat: 50, roll: 20 }]], endOnFailure: true });
    await expectSampled(stretch(mesh, { factor: 1.5, focus: [10, 20] }), scheme).catch((error) => {
      // A scheme may refuse a stretched grid, with the command for one that it takes.
      if (!(error instanceof InputError && error.message.includes("orbmesh grid"))) throw error;
    });
  }
});
