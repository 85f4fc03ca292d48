/** The command is a bundle, and a user's module imports another copy. Each copy knows the other's errors by these. */
const [INPUT, RUN] = [Symbol.for("orbmesh.InputError"), Symbol.for("orbmesh.RunError")];

/** Input that cannot be used: an option, a file or a mesh. The message names the place, the cause and the remedy. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** Work that began on good input and could not finish, such as a run that blew up or a full disk. */
export class RunError extends Error {
  override readonly name = "RunError";
}

for (const [kind, mark] of [
  [InputError, INPUT],
  [RunError, RUN],
] as const) {
  Object.defineProperty(kind.prototype, mark, { value: true });
  Object.defineProperty(kind, Symbol.hasInstance, {
    value(this: object, value: unknown): boolean {
      // A subclass inherits this function, and has only its own instances.
      return this === kind
        ? mark in Object(value)
        : Object.prototype.isPrototypeOf.call((this as typeof kind).prototype, value as object);
    },
  });
}

/** What a user's own code threw, with the first line of its stack that is outside this package. */
export function thrownBy(culprit: string, error: unknown): InputError {
  const frames = String((error as Error)?.stack).matchAll(/^ +at (?:.*\()?((?:file:|\/|\w:\\).*?:\d+):\d+\)?$/gm);
  const place = Array.from(frames, ([, place]) => place).find((place) => !/[/\\]dist[/\\]/.test(place));
  const where = place ? ` (at ${place.replace(/^file:\/\//, "")})` : "";
  return new InputError(`${culprit} threw ${String(error)}${where}`, { cause: error });
}

/** For a WebAssembly memory that could not be made. The command restarts itself with the flag, and a program cannot. */
export function noAddressSpace(what: string): RunError {
  return new RunError(
    `${what} cannot reserve its memory, as happens under ulimit -v. Raise that limit, or start Node with ` +
      "NODE_OPTIONS=--disable-wasm-trap-handler",
  );
}

/** Receives a remark about something that was repaired or assumed. */
export type Note = (text: string) => void;

/** Options of every function that may make such remarks. */
export interface Noting {
  note?: Note;
}

/** Refuses a `value` that is not a whole number from `min` to `max`. */
export function checkInteger(name: string, value: number, min: number, max: number = Number.POSITIVE_INFINITY): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  const range = Number.isFinite(max) ? `from ${min} to ${max}` : `of at least ${min}`;
  throw new InputError(`${name} must be a whole number ${range}, not ${value}`);
}

/** Refuses a `value` that is not a finite number above zero. */
export function checkPositive(name: string, value: number): void {
  if (!(Number.isFinite(value) && value > 0)) throw new InputError(`${name} must be a number above 0, not ${value}`);
}

/** Returns `value` if it is one of `choices`, and otherwise refuses it with the list. */
export function checkChoice<T extends string>(name: string, value: string, choices: readonly T[]): T {
  const found = choices.find((choice) => choice === value);
  if (found !== undefined) return found;
  throw new InputError(`${name} cannot be "${value}"${suggestion(value, choices)}. Choose from: ${choices.join(", ")}`);
}

/** The entry of a table that has this name. */
export function byName<T extends { readonly name: string }>(kind: string, name: string, table: readonly T[]): T {
  const names = table.map((entry) => entry.name);
  return table[names.indexOf(checkChoice(kind, name, names))];
}

/** ` (did you mean "x"?)` if one of `choices` is a likely reading of `word`, and otherwise nothing. */
export function suggestion(word: string, choices: readonly string[]): string {
  let best = "";
  let least = Math.min(3, word.length / 2);
  for (const choice of choices) {
    const distance = editDistance(word.toLowerCase(), choice.toLowerCase());
    if (distance < least) [best, least] = [choice, distance];
  }
  return best && ` (did you mean "${best}"?)`;
}

/** The fewest letters added, dropped, changed or swapped with a neighbour that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  let before: number[] = [];
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const next = [i];
    for (let j = 1; j <= b.length; j++) {
      next[j] = Math.min(row[j] + 1, next[j - 1] + 1, row[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        next[j] = Math.min(next[j], before[j - 2] + 1);
    }
    [before, row] = [row, next];
  }
  return row[b.length];
}
