/** The templates that come with the package. */
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { checkChoice, InputError, suggestion } from "../../base/errors.js";
import { replaceContent } from "../../formats/output/replace.js";

const FOLDER = new URL("../../../templates/", import.meta.url);
const ENDING = ".yaml";

export function shippedNames(): string[] {
  return readdirSync(FOLDER)
    .filter((file) => file.endsWith(ENDING))
    .map((file) => file.slice(0, -ENDING.length))
    .sort();
}

export function shippedFile(name: string): string {
  return fileURLToPath(new URL(checkChoice("the template", name, shippedNames()) + ENDING, FOLDER));
}

/** The file at `source` or, if there is none, the shipped template of that name. */
export function templateFile(source: string): string {
  if (existsSync(source) && !statSync(source).isDirectory()) return source;
  const names = shippedNames();
  if (names.includes(source)) return shippedFile(source);
  throw new InputError(
    `there is no file or template "${source}"${suggestion(source, names)}. See orbmesh list templates`,
  );
}

/** Writes a shipped template to a new file, with the comment that leads an editor to the schema. */
export async function copyTemplate(name: string, path: string): Promise<void> {
  const text = readFileSync(shippedFile(name), "utf8").replace(/^# yaml-language-server:.*\n/, "");
  if (existsSync(path)) throw new InputError(`${path} exists already. Remove it, or give another name with -o`);
  await replaceContent(path, `# yaml-language-server: $schema=${new URL("schema.json", FOLDER)}\n${text}`);
}
