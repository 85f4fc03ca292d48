import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gridFamilies } from "../src/grids/families.ts";
import { meshReport, readMesh } from "../src/index.ts";
import { ROOT, scratch, succeeds } from "./support/cli.js";
import { codeBlocks, commandsOf } from "./support/examples.js";

const path = scratch();
const folder = join(ROOT, "meshes");
const commands = commandsOf(codeBlocks(readFileSync(join(folder, "README.md"), "utf8"))[0].text);
cpSync(folder, path(), { recursive: true, filter: (file) => !file.endsWith(".nc") });

test("there is one mesh of each family, and each has its command", () => {
  const names = gridFamilies.map(({ name }) => `${name}.nc`).sort();
  expect(readdirSync(folder).filter((file) => file.endsWith(".nc"))).toEqual(names);
  expect(commands.map((command) => command.split(" ").at(-1)).sort()).toEqual(names);
});

test.each(commands)("%s", async (command) => {
  const words = command.split(" ").slice(1);
  succeeds(...words.map((word) => (/\.(nc|csv)$/.test(word) ? path(word) : word)));
  const [stored, made] = await Promise.all(
    [join(folder, words.at(-1)), path(words.at(-1))].map((file) => readMesh(file)),
  );
  expect(stored.history).toEqual([command]);
  expect(meshReport(stored).faults).toEqual([]);
  expect(made.faceVertices).toEqual(stored.faceVertices);
  expect(made.nodes?.faceNodes).toEqual(stored.nodes?.faceNodes);
  const [ours, theirs] = [made, stored].map((mesh) => mesh.nodes?.positions ?? mesh.vertices);
  const size = Math.max(...theirs);
  expect(Math.max(...ours.map((value, i) => Math.abs(value - theirs[i])))).toBeLessThan(1e-12 * size);
});
