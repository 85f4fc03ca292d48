import { checkChoice } from "../../base/errors.js";
import { flagOf, type Options, readOptions, toggle } from "../../base/options.js";
import type { CommandSpec } from "../command.js";
import { printJson, printTable } from "../print.js";

interface ListEntry {
  name: string;
  summary: string;
  options?: Options;
  /** More keys for the JSON, and what the table says of them. */
  facts?: Record<string, unknown>;
  remark?: string;
  /** Further lines of the table, above its options and below them. */
  about?: string[];
  more?: string[];
}

const KINDS: Record<string, () => Promise<readonly ListEntry[]>> = {
  grids: async () => (await import("../../grids/families.js")).gridFamilies,
  formats: async () =>
    (await import("../../formats/formats.js")).formats.map(({ name, summary, extensions, read, write }) => ({
      name,
      summary,
      facts: { extensions, read: Boolean(read), write: Boolean(write) },
      remark: [read && "read", write && "write"].filter(Boolean).join(", "),
    })),
  cases: async () => (await import("../../cases/cases.js")).cases,
  schemes: async () =>
    (await import("../../schemes/schemes.js")).schemes.map((scheme) => ({
      ...scheme,
      facts: {
        paper: scheme.paper,
        meshes: scheme.meshes,
        equations: scheme.equations,
        terms: scheme.terms,
        analyses: scheme.analyses?.map(described) ?? [],
      },
      about: [
        ...(scheme.paper ? [`paper: ${scheme.paper}`] : []),
        `meshes: ${scheme.meshes}`,
        `terms: ${scheme.terms.join(", ")}`,
      ],
      more: scheme.analyses?.map(({ name, summary }) => `analysis ${scheme.name}/${name}: ${summary}`),
    })),
  templates,
};

async function templates(): Promise<ListEntry[]> {
  const { shippedFile, shippedNames } = await import("../../studies/template/shipped.js");
  const { readTemplate } = await import("../../studies/template/read.js");
  const { parametersOf } = await import("../../studies/template/parameters.js");
  return shippedNames().map((name) => {
    const template = readTemplate(shippedFile(name));
    const parameters = parametersOf(template).map(([key, parameter]) => ({ name: key, ...parameter }));
    // A paper's parameters are its sizes, which --full sets.
    const shown = parameters.filter(({ file }) => file || template.source === undefined);
    return {
      name,
      summary: template.title,
      facts: { source: template.source, parameters },
      more: shown.map(
        ({ name: key, help = "", file, default: usual }) =>
          `--set ${key}=${file ? "FILE" : (usual ?? "VALUE")}${help && `: ${help}`}`,
      ),
    };
  });
}

const options = { json: toggle("print the list as JSON") };

export const command: CommandSpec = {
  arguments: { "<kind>": Object.keys(KINDS).join(", ") },
  options,
  examples: ["orbmesh list cases", "orbmesh list formats --json"],
  async run([kind], given) {
    const { json } = readOptions(options, given, "list");
    const entries = await KINDS[checkChoice("the list", kind, Object.keys(KINDS))]();
    if (json) printJson({ [kind]: entries.map(described) });
    else printTable(entries.flatMap((entry) => rowsOf(entry, kind)));
  },
};

function described({ name, summary, facts, options }: ListEntry): object {
  const listed = Object.entries(options ?? {}).map(([key, { help, fallback, choices }]) => ({
    name: key,
    help,
    default: fallback,
    choices,
  }));
  return { name, summary, ...facts, ...(options && { options: listed }) };
}

function rowsOf({ name, summary, remark, options = {}, about = [], more = [] }: ListEntry, kind: string): string[][] {
  // Every case on the sphere takes --alpha, which the help of solve gives.
  const listed = Object.entries(options).filter(([key]) => key !== "alpha");
  const details = listed.map(([key, { placeholder = "", help, fallback }]) => {
    const usage = kind === "grids" ? `${flagOf(key)} ${placeholder}`.trim() : `--set ${key}=${placeholder || "true"}`;
    return ["", `  ${usage}: ${help}${fallback === undefined ? "" : ` (default ${fallback})`}`];
  });
  const indented = (lines: string[]): string[][] => lines.map((line) => ["", `  ${line}`]);
  return [remark ? [name, remark, summary] : [name, summary], ...indented(about), ...details, ...indented(more)];
}
