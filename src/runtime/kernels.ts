/**
 * A folder's arguments.ts declares its kernels and their arguments, once, with these. Callers bind and run them through
 * that declaration, and the build derives from it the classes through which the kernels read.
 */
import { type Bound, bytesOf, type Declaration, type KernelKind, type Slot } from "./argument-kinds.js";
import { Binding, type Host, type later } from "./binding.js";
import { kernelModule } from "./kernel-module.js";
import type { ThreadPool } from "./thread-pool.js";

export { count, doubles, flag, integer, integers, list, nested, optional, real } from "./argument-kinds.js";
export { type Host, later } from "./binding.js";

type GivenFor<Kinds> = { [K in keyof Kinds]: Kinds[K] extends { readonly given?: infer Given } ? Given : never };

/** What extents read. A length may not depend on a `real`, whose change is not looked at. */
export type Sizes<Numbers> = Readonly<GivenFor<Numbers> & { threads: number }>;

/** The bound arguments of a declaration. */
export type BoundTo<D> = D extends KernelArguments<infer Values> ? Binding<D, Values> : never;

/** The values that bind a declaration. */
export type ValuesOf<D> = D extends KernelArguments<infer Values> ? Values : never;

export class KernelArguments<Values> implements Declaration {
  readonly slots: ReadonlyMap<string, Slot>;
  private readonly bytes: number;

  constructor(kinds: Record<string, KernelKind<unknown, never>>) {
    let offset = 0;
    const slots = Object.entries(kinds).map(([name, form]): [string, Slot] => {
      offset += bytesOf(form);
      return [name, { name, form, offset: offset - bytesOf(form) }];
    });
    [this.slots, this.bytes] = [new Map(slots), offset];
  }

  /** Every argument must be named, if only as `later`. */
  bind(host: Host, values: { readonly [K in keyof Values]: Values[K] | typeof later }): Binding<this, Values> {
    return new Binding(this, host, this.bytes, values);
  }

  /** A kernel that takes these arguments, and has this many items. */
  over(items: (values: Readonly<Values & { threads: number }>) => number): Kernel<this, Values> {
    return { declaration: this, items };
  }
}

/** The numbers and flags come first, as the lengths of the arrays and lists follow from them. */
export function kernelArguments<
  Numbers extends Record<string, KernelKind<number | boolean>>,
  Arrays extends Record<string, KernelKind<unknown, Sizes<Numbers>>>,
>(numbers: Numbers, arrays: Arrays): KernelArguments<GivenFor<Numbers & Arrays>> {
  const twice = Object.keys(arrays).find((name) => name in numbers);
  if (twice) throw new TypeError(`the kernel's ${twice} is declared twice`);
  return new KernelArguments({ ...numbers, ...arrays });
}

export interface Kernel<D extends Declaration, Values> {
  readonly declaration: D;
  items(values: Readonly<Values & { threads: number }>): number;
}

/**
 * Runs a kernel on all its items, or on those from `begin` up to `end`, divided among the threads, and returns when
 * they are done. The calling thread calls `between` several times on the way.
 */
export type Loop<D> = (bound: BoundTo<D>, end?: number, begin?: number, between?: () => void) => void;

type AnyKernel = { readonly declaration: Declaration; items(values: never): number };

export class Kernels<K extends Record<string, AnyKernel>> {
  /** `url` is that of the arguments.ts, beside which stands the kernels.as.ts that exports each of `table`. */
  constructor(
    private readonly url: string,
    readonly table: K,
  ) {}

  loop<Name extends keyof K & string>(pool: ThreadPool, name: Name): Loop<K[Name]["declaration"]> {
    const { declaration, items } = this.table[name];
    const run = pool.loop(kernelModule(this.url), name);
    return (given, end, begin = 0, between) => {
      const bound: Bound & Pick<Binding<Declaration, unknown>, "isIn" | "values"> = given;
      if (bound.declaration !== declaration || !bound.isIn(pool.arena)) {
        throw new TypeError(`the kernel ${name} was given the arguments of another kernel or pool`);
      }
      bound.check();
      const all = items(bound.values as never);
      if (!(begin >= 0 && (end ?? all) <= all)) {
        throw new RangeError(`the kernel ${name} has ${all} items, and was asked for ${begin} to ${end}`);
      }
      run(bound, end ?? all, begin, between);
    };
  }
}
