/** A user's own case and scheme, and what a run file keeps of them. It keeps no code, and none is ever loaded from it. */
import { InputError, type Note } from "../base/errors.js";
import { shellCommand } from "../base/shell.js";
import type { Case } from "../cases/case.js";
import { differingPart, type Signature, steadySignature } from "../cases/signature.js";
import type { Scheme } from "../model/scheme.js";

/** What the command line adds to an object that it took from a module: the path as typed and in full, and a hash. */
export interface Loaded {
  readonly module?: { readonly file: string; readonly path: string; readonly digest: string };
}

/** Each is present if it is not one of ours. */
export interface Own {
  readonly case?: Case & Loaded;
  readonly scheme?: Scheme & Loaded;
}

/** `file` is only for messages. */
export interface OwnRecord {
  readonly case?: { readonly file?: string; readonly signature: Signature };
  readonly scheme?: { readonly file?: string; readonly digest?: string };
}

/** A name from the tables, or an object. */
export interface Chosen {
  case?: string | Case;
  scheme?: string | Scheme;
}

export const isModulePath = (name: string): boolean => /[/\\]|\.[cm]?[jt]s$/.test(name);

// They may come from another copy of the package, so they are known by their shape.
const has = (value: unknown, method: string): boolean =>
  typeof (value as Case)?.name === "string" && typeof (value as Record<string, unknown>)[method] === "function";
export const isCase = (value: unknown): value is Case => has(value, "pose");
export const isScheme = (value: unknown): value is Scheme => has(value, "start");

export const nameOf = (chosen?: string | Case | Scheme): string | undefined =>
  typeof chosen === "object" ? chosen.name : chosen;

export function ownOf(chosen: Chosen): Own {
  const object = <T>(value?: string | T): T | undefined => (typeof value === "string" ? undefined : value);
  return { case: object(chosen.case), scheme: object(chosen.scheme) };
}

export function recordOf(own: Own): OwnRecord | undefined {
  if (!own.case && !own.scheme) return undefined;
  return {
    case: own.case && { file: own.case.module?.file, signature: steadySignature(own.case.name, own.case.pose({})) },
    scheme: own.scheme && { file: own.scheme.module?.file, digest: own.scheme.module?.digest },
  };
}

/** The flags that name the modules again. */
export function moduleFlags(own: Own): string[] {
  return (["case", "scheme"] as const).flatMap((kind) =>
    own[kind]?.module ? [`--${kind}`, own[kind].module.file] : [],
  );
}

/** The object of one kind that a run file needs, if it needs one. One that is missing, or is not the run's, is refused. */
export function checkOwn<K extends keyof Own>(
  kind: K,
  path: string,
  recipe: Record<keyof Own, string> & { readonly own?: OwnRecord },
  chosen: Chosen,
  note?: Note,
): Own[K] {
  const [own, record, name] = [ownOf(chosen), recipe.own?.[kind], recipe[kind]];
  const given = own[kind];
  if (!record) {
    if (!given && (chosen[kind] ?? name) === name) return undefined;
    throw new InputError(`${path} is a run of orbmesh's ${kind} ${name}. Leave --${kind} out`);
  }
  if (!given) {
    const was = typeof record.file === "string" ? `. It came from ${shellCommand([record.file])}` : "";
    throw new InputError(
      `${path} is a run of your own ${kind} ${name}, and a run file holds no code. Give it again with --${kind}${was}`,
    );
  }
  const remedy = `Give the ${kind} that made the run`;
  if (given.name !== name)
    throw new InputError(`${path} is a run of the ${kind} ${name}, and not of ${given.name}. ${remedy}`);
  const part = "signature" in record && own.case && differingPart(own.case.pose({}), record.signature);
  if (part) throw new InputError(`${path} is a run of another case named ${name}: "${part}" differs. ${remedy}`);
  if ("digest" in record && given.module && given.module.digest !== record.digest)
    note?.(`${given.module.file} has changed since it made ${path}. Its name and its state still fit`);
  return given;
}
