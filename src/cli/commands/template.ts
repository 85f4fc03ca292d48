import { optional, readOptions, text } from "../../base/options.js";
import { shellCommand, shellPath } from "../../base/shell.js";
import type { CommandSpec } from "../command.js";
import { note } from "../print.js";

const options = { output: optional(text("FILE", "the file to write, which must be new (default: NAME.yaml)")) };

export const command: CommandSpec = {
  arguments: { "<name>": "a name from orbmesh list templates" },
  options,
  examples: ["orbmesh template tsunami", "orbmesh template giraldo-2002 -o study.yaml"],
  async run([name], given) {
    const { output = `${name}.yaml` } = readOptions(options, given, "template");
    await (await import("../../studies/template/shipped.js")).copyTemplate(name, output);
    note(`edit ${output}, then give: ${shellCommand(["orbmesh", "run", shellPath(output)])}`);
  },
};
