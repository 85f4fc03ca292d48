import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { ROOT, scratch } from "../support/cli.js";

const path = scratch();
const INSTALL_TIME = 600_000;
const { devDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

/** Without what npm adds for a script of the checkout, so that nothing leads back to it. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([key]) => !/^(npm_(package|lifecycle|config_local)|NODE_PATH)/.test(key)),
  ),
  PATH: process.env.PATH.split(":")
    .filter((folder) => !folder.includes("node_modules"))
    .join(":"),
};

function run(cwd, command, ...words) {
  const { status, stdout, stderr } = spawnSync(command, words, { cwd, env, encoding: "utf8" });
  expect(status, `${command} ${words.join(" ")}: ${stdout}${stderr}`).toBe(0);
  return stdout;
}

const SOURCES = {
  "npm pack": () => path(run(ROOT, "npm", "pack", "--silent", "--pack-destination", path()).trim()),
  "a git URL": () => {
    const files = run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
    for (const file of files.filter((name) => name && existsSync(join(ROOT, name))))
      cpSync(join(ROOT, file), path(`repository/${file}`));
    const git = (...words) =>
      run(path("repository"), "git", "-c", "user.name=test", "-c", "user.email=test@example.org", ...words);
    git("init", "-q");
    git("add", "-A");
    git("commit", "-qm", "The package");
    return `git+${pathToFileURL(path("repository"))}`;
  },
};

const PROGRAM = `import { icosahedral, type Mesh, readMesh, solve, stretch, withNodes, writeMesh } from "orbmesh";
import { faceAreas } from "orbmesh/core";
import { defineScheme, real, voronoiModel, voronoiSpace } from "orbmesh/model";

export const scheme = defineScheme({ name: "typed", options: { rate: real("a rate", 0, 1, 0) } }, (setup, { rate }) => {
  const space = voronoiSpace(setup);
  return voronoiModel(setup, space, { tendency: ({ u }, out) => void space.divergence(out.h, u, rate) });
});
const mesh: Mesh = withNodes(stretch(icosahedral(2), { factor: 1.2, focus: [270, 30] }), { order: 6 });
await writeMesh("typed.nc", mesh);
const run = await solve(await readMesh("typed.nc"), { case: "williamson2", scheme: "dg", until: 3600, threads: 2 });
// @ts-expect-error The types are there, and are not any.
export const wrong: string = run.steps;
console.log(JSON.stringify([run.errors?.h.l2, faceAreas(mesh).reduce((a, b) => a + b)]));
`;

describe.each(Object.keys(SOURCES))("installed from %s in an empty folder", (source) => {
  const home = path(source.replaceAll(" ", "-"));
  const orbmesh = (line) => run(home, join(home, "node_modules/.bin/orbmesh"), ...line.split(" "));
  const install = (...packages) =>
    run(home, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...packages);

  beforeAll(() => {
    mkdirSync(home);
    writeFileSync(join(home, "package.json"), '{"type": "module"}');
    install(SOURCES[source]());
  }, INSTALL_TIME);

  test("it makes, solves, draws and runs, with no compiler", () => {
    for (const name of ["typescript", "assemblyscript", "esbuild", "orbmesh/src"])
      expect(existsSync(join(home, "node_modules", name)), name).toBe(false);
    orbmesh("grid cubed-sphere -n 4 --order 4 --compress -o mesh.nc");
    const solved = JSON.parse(orbmesh("solve mesh.nc --case williamson2 --until 6h --threads 2 -o run.nc --json"));
    expect(solved.threads).toBe(2);
    expect(solved.errors.h.l2).toBeLessThan(1e-5);
    orbmesh("plot run.nc --coastlines -o run.png");
    expect(readFileSync(join(home, "run.png")).subarray(1, 4).toString()).toBe("PNG");
    orbmesh("view run.nc -o run.html");
    expect(statSync(join(home, "run.html")).size).toBeGreaterThan(1e5);
    expect(JSON.parse(orbmesh("run cubed-sphere --json")).passed).toBe(true);
    expect(JSON.parse(orbmesh("info node_modules/orbmesh/meshes/healpix.nc --json")).faces).toBe(192);
  });

  test("every scheme has its kernels", () => {
    const { rows } = JSON.parse(orbmesh("compare --case williamson2 --until 2h --sizes 16 -o all.csv --json"));
    expect(rows.length).toBeGreaterThan(14);
    expect(rows.filter(({ errors }) => !(errors?.l2 < 0.02))).toEqual([]);
  });

  test("the examples run from a copy of their folder", () => {
    cpSync(join(home, "node_modules/orbmesh/examples"), home, { recursive: true });
    expect(Number(/error of trisk is (\S+)/.exec(run(home, "node", "mesh.js"))[1])).toBeLessThan(2e-3);
    const drifts = run(home, "node", "diagnostic.js")
      .trim()
      .split("\n")
      .slice(1)
      .map((row) => Math.abs(row.split(",")[1]));
    expect(drifts).toHaveLength(5);
    expect(Math.max(...drifts)).toBeLessThan(1e-7);

    expect(readFileSync(join(home, "scheme.js"), "utf8").split("\n").length).toBeLessThan(150);
    const own = "--case ./case.js --scheme ./scheme.js";
    const solved = (words) => JSON.parse(orbmesh(`solve ${words} ${own} --json`));
    expect(solved("spiral.nc --dt 900 --until 3h --threads 2 -o own.nc").threads).toBe(2);
    expect(solved("--resume own.nc --until 6h").errors).toEqual(
      solved("spiral.nc --dt 900 --until 6h --threads 1").errors,
    );
    const { rows } = JSON.parse(orbmesh(`compare ${own} --days 1 --sizes 16,32 -o own.csv --json`));
    expect(rows[1].errors.l2).toBeLessThan(2e-4);
    expect(rows[1].order).toBeGreaterThan(1.8);
  });

  test("the mesh core bundles for a browser", async () => {
    const contents = 'export { cubedSphere, withNodes } from "orbmesh/core"; export * as all from "orbmesh/core";';
    const outfile = join(home, "bundle.js");
    await build({ stdin: { contents, resolveDir: home }, bundle: true, platform: "browser", format: "esm", outfile });
    const script = `const { cubedSphere, withNodes } = await import("./bundle.js");
      console.log(withNodes(cubedSphere(30), { order: 3 }).nodes.positions.length / 3);`;
    expect(Number(run(home, "node", "--input-type=module", "-e", script))).toBe(48602);
  });

  test("a TypeScript program checks under nodenext, with no other package's types, and runs", () => {
    install(`typescript@${devDependencies.typescript}`);
    writeFileSync(join(home, "program.ts"), PROGRAM);
    run(
      home,
      join(home, "node_modules/.bin/tsc"),
      ..."--module nodenext --target es2022 --strict program.ts".split(" "),
    );
    const [error, area] = JSON.parse(run(home, "node", "program.js"));
    expect(error).toBeLessThan(1e-5);
    expect(area).toBeCloseTo(4 * Math.PI, 12);
  });
});
