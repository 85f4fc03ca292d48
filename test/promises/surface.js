/**
 * All that a program may rely on in a built copy of orbmesh, as lists of names. To record a release:
 *
 *     node test/promises/surface.js FOLDER > test/fixtures/surface-VERSION.json
 */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const FIXTURES = fileURLToPath(new URL("../fixtures", import.meta.url));
export const storedRuns = readdirSync(FIXTURES).filter((name) => /^run-.*\.nc$/.test(name));

const STUDY = `format: 1
title: A study
source: A paper
steps:
  steady: {solve: T5, sweep: {dt: [600]}, with: {case: williamson2, until: 600, dt: $dt}}
expect:
  - {what: Steps, value: steady.steps, expected: 2, within: 1%, source: A table, miss: It takes one.}
`;

const REPORTS = [
  "info ne1np3",
  "info T5",
  "element triangle --order 2",
  "element quad --order 2",
  "cubature --degree 2",
  "partition C2 --parts 2",
  "solve T5 --case williamson2 --until 1h",
  "compare T5 --scheme spectral --case williamson2 --until 1h --accuracy 1 --budget 1h -o table.csv",
  "run study.yaml --check",
  "run study.yaml",
];

/** The path and type of every value in some JSON. The items of a list share a path. */
function keysOf(value, path = "") {
  if (Array.isArray(value)) return [`${path}[]`, ...value.flatMap((item) => keysOf(item, `${path}[]`))];
  if (value === null) return [];
  if (typeof value !== "object") return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => keysOf(item, path ? `${path}.${key}` : key));
}

const withChoices = (name, choices = []) => [name, ...choices.map((choice) => `${name}=${choice}`)];

/** What an entry of `orbmesh list` offers. */
function offered({ options = [], parameters = [], analyses = [], extensions = [], equations = [], read, write }) {
  return [
    ...[...options, ...parameters].flatMap(({ name, choices }) => withChoices(name, choices)),
    ...analyses.flatMap((one) => [
      `analysis ${one.name}`,
      ...offered(one).map((name) => `analysis ${one.name} ${name}`),
    ]),
    ...equations.map((name) => `equations ${name}`),
    ...extensions,
    ...(read ? ["read"] : []),
    ...(write ? ["write"] : []),
  ];
}

function typesOf(root, entry) {
  const text = readFileSync(join(root, `dist/${entry}.d.ts`), "utf8");
  const listed = [...text.matchAll(/export type \{([^}]*)\}/g)].flatMap(([, list]) => list.split(","));
  const marked = [...text.matchAll(/\b(?:type|interface) (\w+(?: as \w+)?)/g)].map(([, name]) => name);
  const inherited = [...text.matchAll(/export \* from "\.\/(.+)\.js"/g)].flatMap(([, file]) => typesOf(root, file));
  return [...listed, ...marked, ...inherited].map((name) => name.trim().split(" ").at(-1)).filter(Boolean);
}

const load = (root, file) => import(pathToFileURL(join(root, `dist/${file}.js`)).href);

export async function surfaceOf(root) {
  const cwd = mkdtempSync(join(tmpdir(), "orbmesh-"));
  const orbmesh = (line) =>
    execFileSync(process.execPath, [join(root, "dist/orbmesh.cjs"), ...line.split(" ")], {
      cwd,
      encoding: "utf8",
      stdio: "pipe",
    });
  const surface = {};
  try {
    writeFileSync(join(cwd, "study.yaml"), STUDY);
    surface.entries = Object.keys(JSON.parse(readFileSync(join(root, "package.json"), "utf8")).exports);
    for (const entry of ["index", "core"]) {
      surface[`exports of ${entry}`] = Object.keys(await load(root, entry));
      surface[`types of ${entry}`] = typesOf(root, entry);
    }
    for (const [, name] of orbmesh("--help").matchAll(/^ {2}(?!help|orbmesh)([a-z]+) /gm)) {
      const { options } = (await load(root, `cli/commands/${name}`)).command;
      surface[`command ${name}`] = Object.entries(options).flatMap(([key, { choices }]) => withChoices(key, choices));
    }
    surface["grid names"] = (await load(root, "grids/names")).gridNames.map(({ example }) => example);
    for (const kind of ["grids", "formats", "cases", "schemes", "templates"]) {
      const list = JSON.parse(orbmesh(`list ${kind} --json`));
      surface[`JSON of list ${kind}`] = keysOf(list);
      for (const entry of list[kind]) surface[`${kind} ${entry.name}`] = offered(entry);
    }
    for (const line of REPORTS) surface[`JSON of ${line}`] = keysOf(JSON.parse(orbmesh(`${line} --json`)));
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
  return Object.fromEntries(Object.entries(surface).map(([key, names]) => [key, [...new Set(names)].sort()]));
}

/** A hash of the mesh of a run, and of all that it holds at its first `levels` times. */
export function digestOf({ mesh, times, series, fieldNames, sigmas, field }, levels = times.length) {
  const hash = createHash("sha256");
  const arrays = [mesh.vertices, mesh.faceVertices, mesh.nodes?.positions ?? [], times.subarray(0, levels)];
  arrays.push(...mesh.fields.map(({ values }) => values), ...series.map(({ values }) => values.subarray(0, levels)));
  for (const name of fieldNames)
    for (let level = 0; level < levels; level++)
      for (let layer = 0; layer < (sigmas?.length ?? 1); layer++) arrays.push(field(name, level, layer).values);
  for (const array of arrays) hash.update(Float64Array.from(array));
  return hash.digest("hex").slice(0, 16);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const root = resolve(process.argv[2]);
  const { readRun } = await load(root, "index");
  const runs = {};
  for (const name of storedRuns) runs[name] = digestOf(await readRun(join(FIXTURES, name)));
  const lines = (table) => Object.entries(table).map((pair) => `    ${pair.map((x) => JSON.stringify(x)).join(": ")}`);
  const [names, digests] = [await surfaceOf(root), runs].map((table) => lines(table).join(",\n"));
  console.log(`{\n  "names": {\n${names}\n  },\n  "runs": {\n${digests}\n  }\n}`);
}
