import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { page, storedStudies } from "../../scripts/reproductions-page.js";
import { readMesh } from "../../src/index.ts";
import { findingsOf } from "../../src/studies/template/expectations.ts";
import { readTemplate } from "../../src/studies/template/read.ts";
import { jsonSchema } from "../../src/studies/template/schema.ts";
import { shippedFile, shippedNames } from "../../src/studies/template/shipped.ts";
import { json, ROOT, refused, scratch, succeeds } from "../support/cli.js";
import { prepared, written } from "../support/templates.js";

const path = scratch();
const text = (file) => readFileSync(join(ROOT, file), "utf8");
const studies = storedStudies();

test.each(shippedNames())("%s passes --check", (name) => {
  for (const full of [false, true]) expect(prepared(shippedFile(name), { full }).jobs).not.toHaveLength(0);
});

test("the example in the manual passes --check", () => {
  const [, example] = /```yaml\n(.*?)```/s.exec(text("docs/templates.md"));
  expect(json("run", written(path("example.yaml"), example), "--check").jobs).toHaveLength(7);
});

test("templates/schema.json is what scripts/schema.js writes", () => {
  expect(JSON.parse(text("templates/schema.json"))).toEqual(jsonSchema());
});

test("docs/reproductions.md is what scripts/reproductions.js writes", () => {
  expect(text("docs/reproductions.md")).toBe(page(studies));
});

test("each template with a source has stored results", () => {
  const papers = shippedNames().filter((name) => readTemplate(shippedFile(name)).source);
  expect(studies.map(({ name }) => name).sort()).toEqual(papers);
});

test.each(studies)("the stored results of $name are those of its present expectations, and none fails", (study) => {
  const { plan } = prepared(shippedFile(study.name), { full: study.full });
  const claims = (findings) =>
    new Set(findings.map(({ what, expected, tolerance, source }) => [what, expected, tolerance, source].join(" | ")));
  expect(claims(study.expectations)).toEqual(claims(findingsOf(plan)));
  expect(study.expectations.filter(({ verdict }) => verdict === "fail")).toEqual([]);
});

test("a template is listed with its parameters, and copied out once with a pointer to the schema", () => {
  expect(succeeds("list", "templates")).toMatch(/^tsunami .*(\n .*)*--set topography=FILE/m);
  succeeds("template", "tsunami", "-o", path("mine.yaml"));
  const [, schema] = /^# yaml-language-server: \$schema=(.*)/.exec(readFileSync(path("mine.yaml"), "utf8"));
  expect(existsSync(new URL(schema))).toBe(true);
  expect(readTemplate(path("mine.yaml")).steps).toEqual(readTemplate(shippedFile("tsunami")).steps);
  expect(refused("template", "tsunami", "-o", path("mine.yaml"))).toMatch(/exists already/);
});

const starter = (name, ...settings) =>
  succeeds("run", name, "--threads", 1, "-o", path(name), ...settings.flatMap((one) => ["--set", one]));

test("mpas-mesh writes a mesh with a mountain, and a part for each cell", async () => {
  starter("mpas-mesh", "spacing=1500km", "region=270,30,1500km,700km", "parts=3");
  const { values } = (await readMesh(path("mpas-mesh/grid.nc"))).fields.find(({ name }) => name === "hs");
  expect(Math.max(...values)).toBeGreaterThan(1500);
  const parts = readFileSync(path("mpas-mesh/graph.info.part.3"), "utf8").trim().split("\n");
  expect(parts).toHaveLength(values.length);
  expect(new Set(parts)).toEqual(new Set(["0", "1", "2"]));
});

test("cubed-sphere writes files that read back whole", () => {
  expect(starter("cubed-sphere", "n=3", "stretch=2", "focus=270,30")).toMatch(/scrip\.nc, exodus\.g/);
});

test("tsunami runs without a file", () => {
  starter("tsunami", "spacing=2000km", "coast-spacing=1500km", "radius=1500km", "until=1h");
  expect(readFileSync(path("tsunami/series.csv"), "utf8")).toMatch(/^gauge,lon,lat,time,surface/);
});
