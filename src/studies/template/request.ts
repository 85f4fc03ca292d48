/** What one job asks for: its subject and its options, checked against those that its command or measure takes. */

import { existsSync, statSync } from "node:fs";
import { dirname, isAbsolute, resolve } from "node:path";
import { byName, InputError, suggestion } from "../../base/errors.js";
import { type Given, kebab, type Option, type Options, readOptions, text, toggle } from "../../base/options.js";
import { cases } from "../../cases/cases.js";
import { partsPath } from "../../formats/graph-info.js";
import { outputFormat } from "../../formats/write.js";
import { gridFamilies } from "../../grids/families.js";
import { recipeOfName } from "../../grids/names.js";
import { namesFile } from "../../mesh/region/option.js";
import { schemes } from "../../schemes/schemes.js";
import { isModulePath } from "../../simulation/own.js";
import { analysisNamed } from "../measures/analysis.js";
import { difference } from "../measures/difference.js";
import type { Measure } from "../measures/measure.js";
import { peak } from "../measures/peak.js";
import { kindOf, outputPath, type Plan } from "./plan.js";
import { atLine, type Path } from "./read.js";
import type { Scalar, StepKind } from "./schema.js";
import type { Job } from "./scope.js";

/** The options of each command that can be a step. They belong to the command line, which hands them down. */
export type Commands = Partial<Record<StepKind, Options>>;

export interface Request {
  readonly kind: StepKind;
  readonly subject: string;
  readonly options: Options;
  /** By the options' names in camel case. Files are absolute paths. */
  readonly given: Record<string, Given>;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

const output = text("FILE", "the file to write");
const OWN_OPTIONS: Commands = {
  chart: { x: text("EXPRESSION", "the abscissa"), title: text("TEXT", "the title", ""), output },
  points: { planar: toggle("the points are X,Y on the plane, in metres"), output },
};
const OUTPUTS = ["output", "weights", "graph"];
/** The runner gives these itself. */
const RESERVED = ["json", "resume"];
const FILE_PLACEHOLDER = /\b(FILE|CSV|MESH|RUN|SOURCE|TARGET|MAP)\b/;
const SUBJECT_IS_NO_FILE: readonly StepKind[] = ["grid", "analysis", "chart", "points"];

export function measureOf(kind: StepKind, subject: string): Measure | undefined {
  return kind === "analysis"
    ? analysisNamed(subject)
    : kind === "peak"
      ? peak
      : kind === "difference"
        ? difference
        : undefined;
}

/** `expand` gives the value of a part of the step. Where it gives none, the option is left out. */
export function requestOf(
  { template, folder }: Plan,
  commands: Commands,
  job: Job,
  expand: (value: unknown) => unknown,
): Request {
  const step = template.steps[job.step];
  const kind = kindOf(step);
  const at = <T>(path: Path, work: () => T): T => atLine(template, ["steps", job.step, ...path], work);
  const inputs: string[] = [];
  const input = (name: string): string => {
    const path = resolve(dirname(template.file), name);
    const isFile = isAbsolute(name) || (existsSync(path) && statSync(path).isFile());
    // A step may also name a second output of an earlier one, such as its weights.
    inputs.push(isFile ? path : resolve(folder, name));
    return isFile ? path : name;
  };
  const subject = at([kind], () => {
    const value = expand(step[kind]);
    if (value === undefined) throw new InputError(`${step[kind]} has no value. Give it one with --set`);
    return SUBJECT_IS_NO_FILE.includes(kind) ? [value].flat().join(" ") : input(String(value));
  });
  const options = at([kind], () => optionsOf(kind, subject, commands));
  const keys = Object.keys(options).filter((key) => !RESERVED.includes(key));

  const given: Record<string, Given> = {};
  for (const [flag, written] of Object.entries(step.with ?? {})) {
    at(["with", flag], () => {
      const flags = keys.map(kebab);
      const key = keys.find((one) => kebab(one) === flag || one === flag);
      const owner = kind === "grid" || kind === "analysis" ? subject : kind;
      if (!key)
        throw new InputError(
          `${owner} does not take "${flag}"${suggestion(flag, flags)}. It takes ${flags.join(", ")}`,
        );
      const option = options[key];
      const value = givenOf(option, expand(written));
      if (value === undefined || key === "output") return;
      option.read(value, flag);
      if ((key === "case" || key === "scheme") && isModulePath(String(value)))
        throw new InputError(
          `a template never loads code, and "${value}" is a module. Name a ${key} of orbmesh list ${key}s`,
        );
      const { placeholder = "" } = option;
      const isInput = typeof value === "string" && FILE_PLACEHOLDER.test(placeholder);
      if (kind === "solve" && key === "set") given.set = [value].flat().map((one) => withFile(String(one), input));
      else if (placeholder.startsWith("REGION")) {
        const placed = (one: unknown): string => withRegionFile(String(one), placeholder, input);
        given[key] = Array.isArray(value) ? value.map(placed) : placed(value);
      } else given[key] = OUTPUTS.includes(key) ? outputPath(folder, value) : isInput ? input(value) : value;
    });
  }
  if (job.file) given.output = job.file;
  if (kind === "solve") checkRecipe(given, (path, work) => at(["with", ...path], work));
  const outputs = OUTPUTS.flatMap((key) => (given[key] === undefined ? [] : [String(given[key])]));
  if (given.graph !== undefined) outputs.push(partsPath(String(given.graph), Number(given.parts)));
  if (job.file && "to" in options) {
    const { companions } = at(["with"], () =>
      outputFormat(job.file as string, { format: given.to as string | undefined }),
    );
    outputs.push(...at(["with"], () => companions?.(job.file as string, [given.nest ?? []].flat().length) ?? []));
  }
  const both = outputs.find((path) => inputs.includes(path));
  if (both) throw template.error(["steps", job.step], `${both} is both read and written. Choose another output`);
  return { kind, subject, options, given, inputs, outputs };
}

/** A setting such as `boundary=outer.nc`, with the path that `input` gives if it names a file. */
function withFile(setting: string, input: (name: string) => string): string {
  const [key, value] = setting.trim().split(/\s*=\s*(.*)/);
  const isFile = [...cases, ...schemes].some(({ options }) => FILE_PLACEHOLDER.test(options[key]?.placeholder ?? ""));
  return isFile && value ? `${key}=${input(value)}` : setting;
}

/** A value of `REGION` or of such as `REGION,SPACING`, with the path that `input` gives if the region is a file. */
function withRegionFile(value: string, placeholder: string, input: (name: string) => string): string {
  const end = placeholder.includes(",") ? value.lastIndexOf(",") : value.length;
  const region = value.slice(0, Math.max(0, end));
  return namesFile(region) ? input(region) + value.slice(end) : value;
}

function optionsOf(kind: StepKind, subject: string, commands: Commands): Options {
  const options = commands[kind] ?? OWN_OPTIONS[kind] ?? measureOf(kind, subject)?.options ?? {};
  if (kind === "convert") return { ...options, output };
  if (kind !== "grid") return options;
  const family = byName("the grid", recipeOfName(subject)?.family ?? subject, gridFamilies);
  const isShared = (key: string): boolean => !gridFamilies.some((one) => Object.hasOwn(one.options, key));
  return { ...family.options, ...Object.fromEntries(Object.entries(options).filter(([key]) => isShared(key))) };
}

/** A value of YAML as the command line would give it. A mapping becomes `KEY=VALUE`, and a list repeats or has commas. */
function givenOf(option: Option<unknown>, value: unknown): Given {
  if (value === true && option.alone !== undefined) return option.alone;
  if (!(value instanceof Object)) return typeof value === "number" ? String(value) : (value as Scalar | undefined);
  const items = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => (Array.isArray(value) ? String(item) : `${key}=${item}`));
  return option.repeatable ? items : items.join(",");
}

/** Refuses a case, scheme or setting that does not exist, without waiting for the run. */
function checkRecipe(given: Record<string, Given>, at: (path: Path, work: () => void) => void): void {
  const owners: { name: string; options: Options }[] = [];
  if (given.case !== undefined) at(["case"], () => owners.push(byName("the case", String(given.case), cases)));
  // The default scheme depends on the mesh.
  if (given.scheme === undefined) return;
  at(["scheme"], () => owners.push(byName("the scheme", String(given.scheme), schemes)));
  const known: Options = Object.assign({}, ...owners.map(({ options }) => options));
  for (const setting of [given.set ?? []].flat()) {
    const [key, value] = String(setting).split(/\s*=\s*(.*)/);
    const names = owners.map(({ name }) => name).join(" with ");
    at(["set", key], () =>
      readOptions(Object.hasOwn(known, key) ? { [key]: known[key] } : known, { [key]: value }, names, String),
    );
  }
}
