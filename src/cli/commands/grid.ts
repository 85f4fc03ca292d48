import { InputError } from "../../base/errors.js";
import { flagOf, type Option, type Options, readOptions, splitOptions, text } from "../../base/options.js";
import { checkOutputs } from "../../formats/output/replace.js";
import { readingOptions } from "../../formats/read-options.js";
import { outputFormat, writeMesh, writingOptions } from "../../formats/write.js";
import { gridFamilies } from "../../grids/families.js";
import { gridNames } from "../../grids/names.js";
import { meshOptions } from "../../mesh/mesh-options.js";
import { makeGridFor } from "../../pipeline/make-grid.js";
import type { CommandSpec } from "../command.js";
import { commandLine, note } from "../print.js";

const outputOptions = { output: text("FILE", "the file to write"), ...writingOptions };

/** The parser needs every family's flags. What each means depends on the family, so `details` explains them. */
function familyFlags(): Options {
  const flags: Options = {};
  for (const { options } of gridFamilies) {
    for (const [key, { placeholder, repeatable, choices, read }] of Object.entries(options)) {
      const owners = gridFamilies.filter((family) => Object.hasOwn(family.options, key)).map(({ name }) => name);
      flags[key] ??= {
        help: `see ${owners.join(", ")}`,
        placeholder: choices ? "NAME" : placeholder,
        repeatable,
        read,
      };
    }
  }
  return flags;
}

function describeOption([key, { help, placeholder = "", choices, fallback, repeatable }]: [
  string,
  Option<unknown>,
]): string {
  const remarks = [choices?.join(", "), fallback && `default ${fallback}`, repeatable && "repeatable"].filter(Boolean);
  const flag = `${flagOf(key)} ${choices ? "NAME" : placeholder}`;
  return `    ${flag.padEnd(22)} ${help}${remarks.length > 0 ? ` (${remarks.join("; ")})` : ""}`;
}

const details = [
  "Families:",
  ...gridFamilies.flatMap(({ name, summary, options }) => [
    `  ${name}: ${summary}`,
    ...Object.entries(options).map(describeOption),
  ]),
  "\nNames, which also stand for a mesh file in every other command:",
  ...gridNames.map(({ example, summary }) => `  ${example.padEnd(8)} ${summary}`),
].join("\n");

export const command: CommandSpec = {
  arguments: { "<grid>": "a family or a name, from those below" },
  options: { ...outputOptions, ...meshOptions, ...familyFlags(), ...readingOptions },
  details,
  examples: [
    "orbmesh grid ne30np4 -o mesh.nc",
    "orbmesh grid icosahedral -n 16 --relax lloyd --dual --to mpas -o mpas.nc",
    "orbmesh grid T42 --stretch 2.5 --focus 270,30 -o stretched.nc",
    "orbmesh grid delaunay --points stations.csv -o stations.nc",
  ],
  async run([grid], given) {
    const [outputGiven, rest] = splitOptions(outputOptions, given);
    const [readingGiven, gridGiven] = splitOptions(readingOptions, rest);
    const { output, to, compress } = readOptions(outputOptions, outputGiven, "grid");
    const writing = { format: to, compress, note };
    const format = outputFormat(output, writing);
    checkReadsFiles(grid, Object.keys(readingGiven));
    checkOutputs(output);
    const mesh = await makeGridFor(format, grid, gridGiven, {
      ...readOptions(readingOptions, readingGiven, "grid"),
      note,
    });
    await writeMesh(output, { ...mesh, history: [...mesh.history, commandLine()] }, writing);
  },
};

function checkReadsFiles(grid: string, keys: string[]): void {
  const options = Object.values(gridFamilies.find(({ name }) => name === grid)?.options ?? {});
  if (keys.length === 0 || options.some(({ placeholder }) => placeholder?.includes("FILE"))) return;
  throw new InputError(`${flagOf(keys[0])} says how to read a file, and ${grid} reads none. Leave it out`);
}
