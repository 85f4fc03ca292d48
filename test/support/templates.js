import { writeFileSync } from "node:fs";
import { stringify } from "yaml";
import { stepCommands } from "../../src/cli/commands/run.ts";
import { prepareStudy } from "../../src/studies/run/study.ts";
import { readTemplate } from "../../src/studies/template/read.ts";

const commands = await stepCommands();

/** Writes a template, from its text or from its parameters, steps and expectations, and returns its path. */
export function written(file, content) {
  writeFileSync(file, typeof content === "string" ? content : stringify({ format: 1, title: "A test", ...content }));
  return file;
}

/** The `plan` and `jobs` of a template, after the checks of `orbmesh run --check`. */
export const prepared = (file, choices = {}) => prepareStudy(readTemplate(file), `${file}-output`, commands, choices);
