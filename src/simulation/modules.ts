/** A case or a scheme from a module that the command line names. A path in a file never comes here. */
import { createHash } from "node:crypto";
import { closeSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, thrownBy } from "../base/errors.js";
import type { Case } from "../cases/case.js";
import { openForReading } from "../formats/files.js";
import type { Scheme } from "../model/scheme.js";
import { isCase, isModulePath, isScheme, type Loaded } from "./own.js";

const KINDS = {
  case: { passes: isCase, maker: "shallowWaterCase({ ... })" },
  scheme: { passes: isScheme, maker: "defineScheme({ ... }, start)" },
};

/** The default export of the module at a path. A name comes back as it is. */
export function caseNamed(name: string): Promise<string | Case>;
export function caseNamed(name?: string): Promise<string | Case | undefined>;
export async function caseNamed(name?: string): Promise<string | Case | undefined> {
  return name !== undefined && isModulePath(name) ? load<Case>("case", name) : name;
}

export function schemeNamed(name: string): Promise<string | Scheme>;
export function schemeNamed(name?: string): Promise<string | Scheme | undefined>;
export async function schemeNamed(name?: string): Promise<string | Scheme | undefined> {
  return name !== undefined && isModulePath(name) ? load<Scheme>("scheme", name) : name;
}

async function load<T>(kind: keyof typeof KINDS, file: string): Promise<T & Loaded> {
  const descriptor = openForReading(file);
  const digest = createHash("sha256").update(readFileSync(descriptor)).digest("hex").slice(0, 16);
  closeSync(descriptor);
  const path = resolve(file);
  const { default: value } = await import(pathToFileURL(path).href).catch((error) => {
    throw loadError(file, error);
  });
  if (KINDS[kind].passes(value)) return { ...(value as T), module: { file, path, digest } };
  const other = kind === "case" ? "scheme" : "case";
  throw new InputError(
    KINDS[other].passes(value)
      ? `${file} gives a ${other}, and not a ${kind}. Name it with --${other}`
      : `${file} does not give a ${kind}. It needs: export default ${KINDS[kind].maker}`,
  );
}

function loadError(file: string, error: unknown): InputError {
  const message = String((error as Error)?.message);
  if (/Cannot find (package|module) 'orbmesh/.test(message))
    return new InputError(
      `${file} imports orbmesh, which is not installed in its folder or above. Install it there with npm`,
    );
  if (/Cannot use import statement|Unexpected token 'export'/.test(message))
    return new InputError(
      `Node takes ${file} for CommonJS. End its name in .mjs, or put "type": "module" in package.json`,
    );
  if (error instanceof SyntaxError)
    return new InputError(`${file} cannot be loaded: ${message}. Node, run on it, gives the line`);
  return thrownBy(file, error);
}
