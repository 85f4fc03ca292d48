/** The kinds of value that the library's functions take. Options are read by the command line's own descriptions. */
import { InputError, type Noting, suggestion } from "./errors.js";
import { ELSEWHERE } from "./library-words.js";
import type { Given, Option } from "./options.js";

export interface Kind<T = unknown> {
  /** What a signature calls an argument of this kind. */
  readonly name: string;
  /** The keys of an object of options. */
  readonly keys?: Readonly<Record<string, Described>>;
  /** The key that stands for a flag of another name. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** Returns the value in the form that the function needs, or refuses it. `name` is how messages call it. */
  check(value: unknown, name: string): T;
}

export type Described = Kind | Option<unknown>;

export function isList(value: unknown): value is ArrayLike<unknown> & Iterable<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  if (!isRecord(value)) return isList(value);
  const { length } = value;
  return typeof length === "number" && (length === 0 || (0 in value && length - 1 in value));
}

function describe(value: unknown): string {
  if (typeof value === "string") return `the text ${JSON.stringify(value.slice(0, 60))}`;
  if (typeof value === "function" || typeof value === "bigint") return `a ${typeof value}`;
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Promise) return "a promise: await it first";
  if (isList(value)) return `a list of ${value.length}`;
  if (!isRecord(value)) return `a ${value.constructor?.name}`;
  return "faceVertices" in value ? "a mesh" : `an object${"mesh" in value ? " that holds a mesh" : ""}`;
}

export function refuse(name: string, wanted: string, value: unknown): never {
  if (value === undefined) throw new InputError(`${name} is required: give ${wanted}`);
  throw new InputError(`${name} must be ${wanted}, not ${describe(value)}`);
}

/** The values that pass a test. */
export function kind<T>(name: string, wanted: string, passes: (value: unknown) => boolean): Kind<T> {
  return { name, check: (value, name) => (passes(value) ? (value as T) : refuse(name, wanted, value)) };
}

export const number = (name: string, wanted = "a number"): Kind<number> =>
  kind(name, wanted, (value) => typeof value === "number");

export const string = <T extends string>(name: string): Kind<T> =>
  kind(name, "text", (value) => typeof value === "string");

export const callback = <T>(name: string): Kind<T> => kind(name, "a function", (value) => typeof value === "function");

export const metres: Kind<number> = number("length", "a number of metres");

/** A number, which may be written out as a table's cell is. */
export const numeric = (name: string): Kind<number> => ({
  name,
  check(value, name) {
    if (typeof value === "number") return value;
    return typeof value === "string" && /\d/.test(value) && Number.isFinite(+value)
      ? +value
      : refuse(name, "a number", value);
  },
});

/** Left for the function itself to check. */
export const unlisted: Kind = { name: "", check: (value) => value };

export function maybe<T>(inner: Kind<T>): Kind<T | undefined> {
  return { ...inner, check: (value, name) => (value == null ? undefined : inner.check(value, name)) };
}

export function listOf<T>(name: string, item: Kind<T>, length?: number): Kind<T[]> {
  return {
    name,
    check(value, name) {
      if (!isList(value) || value.length !== (length ?? value.length))
        refuse(name, length ? `a list of ${length}` : "a list", value);
      return Array.from(value, (one, k) => item.check(one, `${name}[${k}]`));
    },
  };
}

/** Any list of numbers, as doubles. A null in it is a missing value. */
export const doubles = (name: string): Kind<Float64Array> => ({
  name,
  check(value, name) {
    if (value instanceof Float64Array) return value;
    if (!isArrayLike(value)) refuse(name, "a list of numbers", value);
    if (ArrayBuffer.isView(value)) return Float64Array.from(value, Number);
    const item = numeric(name);
    return Float64Array.from(value, (one, k) =>
      typeof one === "number" ? one : one === null ? Number.NaN : item.check(one, `${name}[${k}]`),
    );
  },
});

/** An object of text, numbers and switches, under any keys. */
export const settings: Kind = {
  name: "settings",
  check(value, name) {
    if (!isRecord(value)) refuse(name, "an object of names and values", value);
    for (const [key, one] of Object.entries(value)) if (one !== undefined) anyGiven.check(one, `${name}.${key}`);
    return Object.fromEntries(Object.entries(value).filter(([, one]) => one !== undefined));
  },
};

const isPlain = (value: unknown): boolean => ["string", "number", "boolean"].includes(typeof value);

/** A value that a description can read. */
export const anyGiven: Kind<Given> = kind(
  "value",
  "text, a number or a list of them",
  (value) => isPlain(value) || (isList(value) && Array.from(value).flat().every(isPlain)),
);

/** An option that may also be given as the command line's text, such as "6h". */
export function orText(option: Option<unknown>): Kind & Pick<Option<unknown>, "choices"> {
  return {
    name: "value",
    choices: option.choices,
    check: (value, name) => (value == null ? undefined : option.read(anyGiven.check(value, name), name)),
  };
}

/** Reads a value by a description, whose result must be of the value's own type. */
function readValue(option: Option<unknown>, value: unknown, name: string): unknown {
  if (value == null) return undefined;
  if (option.placeholder === undefined)
    return typeof value === "boolean" || value === 0 || value === 1 ? !!value : refuse(name, "true or false", value);
  if (typeof value === "number" && !Number.isFinite(value)) refuse(name, "finite", value);
  const read = option.read(anyGiven.check(value, name), name);
  if (typeof read === typeof value) return read;
  return refuse(
    name,
    typeof read === "string" ? "text" : `${isList(read) ? "a list" : "a number"}, such as ${JSON.stringify(read)}`,
    value,
  );
}

/** For each key of `T`, its description or its kind. The compiler refuses a table that leaves a key out. */
type Keys<T> = Record<Exclude<keyof NonNullable<T>, "note">, Described> & Record<string, Described>;

const note = callback("note");

/**
 * An object of options, with no other keys. Each may be left out unless it is `required`, and so may the object.
 * `note` is taken everywhere, so that one object serves many calls.
 */
export function options<T>(
  listed: NoInfer<Keys<T>>,
  { required = [], aliases = {} }: { required?: readonly string[]; aliases?: Record<string, string> } = {},
): Kind<T> {
  const keys: Record<string, Described> = { ...listed, note };
  const known = Object.keys(keys).filter((key) => keys[key] !== unlisted);
  const check = (given: unknown, name: string): T => {
    if (
      !isRecord(given ?? {}) ||
      (given == null && required.length > 0) ||
      (isRecord(given) && "faceVertices" in given)
    )
      refuse(name, `an object such as { ${(required.length > 0 ? required : known.slice(0, 3)).join(", ")} }`, given);
    const value = (given ?? {}) as Record<string, unknown>;
    for (const key of Object.keys(value)) {
      if (value[key] === undefined || Object.hasOwn(keys, key)) continue;
      const hint = Object.hasOwn(aliases, key)
        ? ` (did you mean "${aliases[key]}"?)`
        : suggestion(key, known) || (Object.hasOwn(ELSEWHERE, key) ? ` (use ${ELSEWHERE[key]})` : "");
      throw new InputError(`${name} cannot have "${key}"${hint}. Choose from: ${known.join(", ")}`);
    }
    const values: Record<string, unknown> = {};
    for (const [key, described] of Object.entries(keys)) {
      const place = name === "options" ? key : `${name}.${key}`;
      if (value[key] != null)
        values[key] =
          "check" in described ? described.check(value[key], place) : readValue(described, value[key], place);
      else if (required.includes(key)) throw new InputError(`${place} is required`);
    }
    return values as T;
  };
  return { name: "options", keys, aliases, check };
}

/** An item of the caller's data, such as a region. It may have keys of its own, such as a name, but no misspelt one. */
export function record<T>(listed: NoInfer<Keys<T>>, required: readonly string[]): Kind<T> {
  const strict = options<T>(listed, { required });
  const check = (given: unknown, name: string): T => {
    if (!isRecord(given) || "faceVertices" in given) return strict.check(given, name);
    const keys = Object.keys(listed);
    const absent = keys.filter((key) => given[key] === undefined);
    const misspelt = Object.keys(given).filter((key) => key !== "note" && suggestion(key, absent));
    return strict.check(Object.fromEntries([...keys, ...misspelt].map((key) => [key, given[key]])), name);
  };
  return { ...strict, check };
}

/** Also takes the keys that a wider type of options adds, so that one object serves both, and notes each that is set. */
export function sharing<T>(own: Kind<T>, wider: string, keys: readonly string[]): Kind<T> {
  const check = (given: unknown, name: string): T => {
    const idle = isRecord(given) ? keys.filter((key) => given[key] != null) : [];
    if (idle.length === 0) return own.check(given, name);
    const values = own.check(
      { ...(given as object), ...Object.fromEntries(idle.map((key) => [key, undefined])) },
      name,
    );
    for (const key of idle) (values as Noting).note?.(`"${key}" is for ${wider}, and has no effect here`);
    return values;
  };
  return { ...own, check };
}

/** Some of a table's descriptions. */
export function pick<K extends string>(table: Readonly<Record<string, Described>>, ...keys: K[]): Record<K, Described> {
  return Object.fromEntries(keys.map((key) => [key, table[key]])) as Record<K, Described>;
}

/** The keys of a table, each with one kind. The function then reads them by their descriptions. */
export function each<S extends object>(table: S, inner: Kind): Record<keyof S, Described> {
  const entries = Object.entries(table).map(([key, { choices }]) => [key, { ...inner, choices }]);
  return Object.fromEntries(entries);
}
