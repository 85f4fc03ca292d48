/** From a YAML file to a template that knows the line of each of its parts. */
import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import type { z } from "zod";
import { InputError, suggestion } from "../../base/errors.js";
import { readText } from "../../formats/text/decode.js";
import { jsonSchema, TEMPLATE_FORMAT, type TemplateContent, templateSchema } from "./schema.js";

/** The keys and indices that lead to a part of a template. */
export type Path = readonly PropertyKey[];

export interface Template extends TemplateContent {
  readonly file: string;
  /** An error that names the file, and the line of `path`. */
  error(path: Path, message: string): InputError;
}

type Issue = z.core.$ZodIssue;

const QUOTE = "Within { } or [ ], put quotes round text that holds a comma, a bracket or a brace";
const YAML_REMEDIES: Record<string, string> = {
  TAB_AS_INDENT: "Indent with spaces",
  DUPLICATE_KEY: "Rename or remove one",
  MULTIPLE_DOCS: "Keep one template in a file",
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and put quotes round text that holds ": "',
};
const TYPES: Record<string, string> = {
  string: "text",
  number: "a number",
  boolean: "true or false",
  array: "a list",
  record: "a mapping",
  object: "a mapping",
};

export function readTemplate(file: string): Template {
  const lineCounter = new LineCounter();
  // Text pasted from a page or a word processor is often indented with no-break spaces, and DOS ends a file with ^Z.
  const text = readText(file)
    .replaceAll("\u00a0", " ")
    .replace(/\cZ\s*$/, "");
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, logLevel: "error" });
  const at = (offset: number, message: string): InputError =>
    new InputError(`${file}, line ${lineCounter.linePos(offset).line}: ${message}`);
  const error = (path: Path, message: string): InputError => at(offsetOf(document, path), message);

  const fence = text.search(/^```/m);
  if (fence >= 0) throw at(fence, "``` belongs to the page that this was copied from. Remove those lines");
  for (const { pos, code, message } of [...document.errors, ...document.warnings]) {
    const remedy = YAML_REMEDIES[code] ?? (/flow/i.test(message) ? QUOTE : "Check the indentation and the quotes");
    throw at(pos[0], `this is not valid YAML: ${message.replace(/; please use.*/, "")}. ${remedy}`);
  }
  visit(document, {
    Alias(_, alias, above) {
      const target = above.some((node) => isNode(node) && node.anchor === alias.source) && alias.resolve(document);
      if (target && above.includes(target))
        throw at(
          alias.range?.[0] ?? 0,
          `*${alias.source} stands inside the &${alias.source} that it repeats. Move it out`,
        );
    },
  });
  let data: unknown;
  try {
    data = document.toJS();
  } catch (cause) {
    throw new InputError(`${file} is not valid YAML: ${(cause as Error).message}. Check each * against its &`);
  }
  if (!isMap(document.contents))
    throw new InputError(`${file} is not a template. Start from one of those in: orbmesh list templates`);
  const format = document.get("format");
  if (typeof format === "number" && format > TEMPLATE_FORMAT)
    throw error(["format"], `it is of format ${format}, and this orbmesh reads up to ${TEMPLATE_FORMAT}. Update it`);
  const result = templateSchema.safeParse(data, { reportInput: true });
  if (result.success) return { ...result.data, file, error };
  throw error(...described(result.error.issues));
}

/** Calls `work`, and gives any complaint of its the line of `path`. */
export function atLine<T>(template: Template, path: Path, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw placed(template, path, cause);
  }
}

/** `cause`, with the line of `path` if it is about the input and has no line yet. */
export function placed({ file, error }: Template, path: Path, cause: unknown): unknown {
  if (cause instanceof RangeError && /call stack/.test(cause.message))
    return error(path, "its parameters use one another too deeply. Shorten the chain");
  return cause instanceof InputError && !cause.message.startsWith(`${file}, line`) ? error(path, cause.message) : cause;
}

/** Where the last part of `path` that the file has begins. */
function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
      : undefined;
    const start = isSeq(node) ? node.items[Number(key)] : pair?.key;
    if (!isNode(start)) break;
    offset = start.range?.[0] ?? offset;
    node = pair ? pair.value : start;
  }
  return offset;
}

function described(issues: readonly Issue[], above: Path = []): [Path, string] {
  // A mistyped key is also a missing one, and the first says more.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = [...above, ...issue.path];
  const last = path.at(-1);
  const name = typeof last === "number" ? `item ${last + 1} of "${String(path.at(-2))}"` : `"${String(last)}"`;
  if (issue.code === "unrecognized_keys") {
    const [key] = issue.keys;
    if (issue.input?.[key] === null) return [[...path, key], `"${key}" has no value. ${QUOTE}`];
    const known = keysAt(path);
    const flags = path[0] === "steps" ? ". A command's options go under with" : "";
    const cause = `there is no key "${key}" here${suggestion(key, known)}`;
    return [[...path, key], `${cause}. Choose from: ${known.join(", ")}${flags}`];
  }
  if (issue.code === "invalid_key") return [path, `${name} will not do: ${issue.issues[0].message}`];
  if (last === "format" && path.length === 1)
    return [path, `a template starts with the line format: ${TEMPLATE_FORMAT}, with no quotes`];
  if (issue.input === undefined) return [path, `${name} is missing. Add it`];
  if (issue.input === null) return [path, `${name} has no value. Give it one or remove it. ${QUOTE}`];
  const branches = issue.code === "invalid_union" ? flattened(issue.errors) : [[{ ...issue, path: [] }]];
  const near = branches.find(([first]) => first.code !== "invalid_type" || first.path.length > 0);
  if (near && issue.code === "invalid_union") return described(near, path);
  const types = new Set(branches.map(([first]) => TYPES[first.code === "invalid_type" ? first.expected : ""]));
  return [path, `${name} must be ${[...types].join(" or ")}, not ${JSON.stringify(issue.input).slice(0, 60)}`];
}

/** The branches of a union, with those of the unions in it. */
function flattened(branches: readonly Issue[][]): Issue[][] {
  return branches.flatMap((issues) =>
    issues[0].code === "invalid_union" && issues[0].path.length === 0 ? flattened(issues[0].errors) : [issues],
  );
}

interface SchemaNode {
  properties?: Record<string, SchemaNode>;
  additionalProperties?: SchemaNode;
  items?: SchemaNode;
  anyOf?: SchemaNode[];
}

function keysAt(path: Path): string[] {
  const node = path.reduce<SchemaNode>((parent, key) => {
    const child = parent.properties?.[String(key)] ?? parent.items ?? parent.additionalProperties ?? {};
    return child.anyOf?.find(({ properties }) => properties) ?? child;
  }, jsonSchema());
  return Object.keys(node.properties ?? {});
}
