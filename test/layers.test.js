import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/cli.js";

const ROWS = [
  ["base"],
  ["numerics"],
  ["sphere"],
  ["element"],
  ["mesh"],
  ["mesher"],
  ["regrid"],
  ["grids", "cases", "formats"],
  ["runtime"],
  ["solvers"],
  ["time"],
  ["spaces"],
  ["transport"],
  ["model"],
  ["schemes"],
  ["pipeline"],
  ["simulation"],
  ["figures"],
  ["viewer"],
  ["studies"],
  ["cli"],
];
const PORTABLE = ["base", "sphere", "element", "mesh", "mesher", "regrid", "grids", "cases"];

const src = join(ROOT, "src");
const folderOf = (file) => file.split(sep)[0];
const rowOf = (file) => ROWS.findIndex((row) => row.includes(folderOf(file)));
const imports = readdirSync(src, { recursive: true })
  .filter((file) => file.endsWith(".ts") && file.includes(sep))
  .flatMap((file) =>
    [...readFileSync(join(src, file), "utf8").matchAll(/(?:from |import\(?\s*)"([^"\n]+)"[);]/g)].map(([, name]) => ({
      file,
      name,
      target: name.startsWith(".") ? relative(src, join(src, dirname(file), name)) : undefined,
    })),
  );

test("a folder imports only from itself and the rows above", () => {
  const wrong = imports.filter(
    ({ file, target }) =>
      target && folderOf(target) !== folderOf(file) && !(rowOf(target) >= 0 && rowOf(target) < rowOf(file)),
  );
  expect(imports.length).toBeGreaterThan(50);
  expect(wrong).toEqual([]);
});

test("the mesh core imports nothing from Node", () => {
  expect(imports.filter(({ file, name }) => PORTABLE.includes(folderOf(file)) && name.startsWith("node:"))).toEqual([]);
});

test("nothing but their table imports a scheme, not even another scheme", () => {
  const schemeOf = (file) =>
    folderOf(file) === "schemes" && file.split(sep).length > 2 ? file.split(sep)[1] : undefined;
  const wrong = imports.filter(
    ({ file, target }) =>
      target && schemeOf(target) && schemeOf(target) !== schemeOf(file) && file !== join("schemes", "schemes.ts"),
  );
  expect(wrong).toEqual([]);
});

test("no files import each other in a circle, even for types", () => {
  const targets = new Map(imports.map(({ file }) => [file, []]));
  for (const { file, target } of imports) if (target) targets.get(file).push(`${target.replace(/\.js$/, "")}.ts`);
  const [done, circles] = [new Set(), []];
  const visit = (file, path) => {
    if (path.includes(file)) circles.push(path.slice(path.indexOf(file)));
    else if (!done.has(file)) for (const target of targets.get(file) ?? []) visit(target, [...path, file]);
    done.add(file);
  };
  for (const file of targets.keys()) visit(file, []);
  expect(circles).toEqual([]);
});

test("no two files export a type, a class or an enum of one name", () => {
  const homes = new Map();
  for (const file of readdirSync(src, { recursive: true }).filter((file) => file.endsWith(".ts"))) {
    const text = readFileSync(join(src, file), "utf8");
    for (const [, name] of text.matchAll(/^export (?:abstract |const )?(?:type|interface|class|enum) (\w+)/gm))
      homes.set(name, new Set(homes.get(name)).add(file));
  }
  expect(homes.size).toBeGreaterThan(100);
  expect([...homes].filter(([, files]) => files.size > 1)).toEqual([]);
});
