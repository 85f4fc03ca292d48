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
