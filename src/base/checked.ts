/** The library's boundary. Code within the package calls the bare functions, and pays nothing for it. */
import { isList, isRecord, type Kind } from "./arguments.js";
import { InputError, type Note, RunError } from "./errors.js";
import { inLibraryWords } from "./library-words.js";

// biome-ignore lint/suspicious/noExplicitAny: no other type admits every function.
type Callable = (...values: any[]) => unknown;
type KindsOf<A extends unknown[]> = { [K in keyof A]-?: Kind<A[K] | undefined> };
type Kinds<F extends Callable> = NoInfer<KindsOf<Parameters<F>>>;

const wrappers = new WeakSet<object>();

export const isChecked = (value: object): boolean => wrappers.has(value);

function readAll(kinds: readonly Kind[], values: readonly unknown[]): unknown[] {
  for (let k = kinds.length; k < values.length; k++) {
    const value = values[k];
    if (value == null || (isRecord(value) && Object.keys(value).every((key) => key === "note"))) continue;
    throw new InputError(`it takes ${kinds.length} ${kinds.length === 1 ? "argument" : "arguments"}, not ${k + 1}`);
  }
  return kinds.map((kind, k) => kind.check(values[k], kind.name));
}

/** Two arguments that would pass in each other's place. */
function swapped(kinds: readonly Kind[], values: readonly unknown[]): string | undefined {
  for (let b = 1; b < Math.min(kinds.length, values.length); b++) {
    for (let a = 0; a < b; a++) {
      try {
        readAll(kinds, values.with(a, values[b]).with(b, values[a]));
        return `the arguments are swapped: give ${kinds[a].name} before ${kinds[b].name}`;
      } catch {}
    }
  }
  return undefined;
}

function wrap(name: string, bare: Callable, kinds: readonly Kind[], finish?: Callable, isAsync = false): Callable {
  const signature = `${name}(${kinds.map((kind) => kind.name).join(", ")})`;
  const reword = (text: string, values: unknown[]): string => inLibraryWords(text, kinds, values);
  const reworded = (error: unknown, values: unknown[]): unknown => {
    if (error instanceof InputError || error instanceof RunError) {
      const [before, after] = [error.message, reword(error.message, values)];
      error.stack = error.stack?.replace(before, () => after);
      error.message = after;
    }
    return error;
  };
  const read = (given: unknown[]): unknown[] => {
    // `list.map(f)` passes the index and the list too.
    if (given.length === 3 && typeof given[1] === "number" && isList(given[2]) && given[2][given[1]] === given[0])
      given.length = 1;
    let values: unknown[];
    try {
      values = readAll(kinds, given);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${signature}: ${swapped(kinds, given) ?? error.message}`);
    }
    for (let k = 0; k < kinds.length; k++) {
      const options = kinds[k].keys && (values[k] as { note?: Note });
      const note = options?.note;
      if (note) options.note = (text) => note(reword(text, values));
    }
    return values;
  };
  const wrapper = isAsync
    ? async (...given: unknown[]) => {
        const values = read(given);
        try {
          const result = await bare(...values);
          return finish ? finish(result) : result;
        } catch (error) {
          throw reworded(error, values);
        }
      }
    : (...given: unknown[]) => {
        const values = read(given);
        try {
          return finish ? finish(bare(...values)) : bare(...values);
        } catch (error) {
          throw reworded(error, values);
        }
      };
  wrappers.add(wrapper);
  return Object.defineProperties(wrapper, { name: { value: name }, length: { value: bare.length } });
}

/**
 * `bare` as the library exports it: each argument is checked by its kind, and errors and notes come in the library's
 * words. `finish` wraps the functions that the result holds.
 */
export function checked<F extends Callable>(
  name: string,
  bare: F,
  kinds: ReturnType<F> extends Promise<unknown> ? never : Kinds<F>,
  finish?: (result: ReturnType<F>) => ReturnType<F>,
): F {
  return wrap(name, bare, kinds as Kind[], finish) as F;
}

/** The same for a function that returns a promise, which a bad argument rejects. */
export function checkedAsync<F extends (...values: never[]) => Promise<unknown>>(
  name: string,
  bare: F,
  kinds: Kinds<F>,
  finish?: (result: Awaited<ReturnType<F>>) => Awaited<ReturnType<F>>,
): F {
  return wrap(name, bare, kinds as Kind[], finish, true) as F;
}
