/** The caller's side of a kernel's arguments: their values in the arena, checked against their declaration. */
import type { Arena } from "./arena.js";
import { type Bound, type Declaration, type Form, SLOT_BYTES, type Slot } from "./argument-kinds.js";

/** Where arguments are bound. A thread pool is one. */
export interface Host {
  readonly arena: Arena;
  readonly threads: number;
}

/** Stands for an argument that `set` gives before the first run, such as the step. */
export const later: unique symbol = Symbol("later");

/** Slots in the arena, which take whole numbers and addresses as words, and other numbers as doubles. */
class ArgumentSlots {
  readonly words: Uint32Array;

  constructor(readonly reals: Float64Array) {
    this.words = new Uint32Array(reals.buffer, reals.byteOffset, 2 * reals.length);
  }
}

/** One argument of a binding. `set` runs before most kernels, so all that it needs is at hand here. */
class Argument {
  readonly type: Form["type"];
  /** A list is held as a copy, as its owner may change it. */
  value: unknown;
  /** Whether its length has been compared with the present sizes. */
  isChecked = false;
  /** The entries of a list whose count is not constant. */
  table?: ArgumentSlots;

  constructor(readonly slot: Slot) {
    this.type = slot.form.type;
  }

  holds(value: unknown): boolean {
    if (this.type !== "list" || !Array.isArray(value)) return Object.is(value, this.value) && value !== undefined;
    const items = this.value as unknown[] | undefined;
    if (items?.length !== value.length) return false;
    for (let k = 0; k < items.length; k++) if (!Object.is(items[k], value[k])) return false;
    return true;
  }
}

/** A mistake here is the programmer's, so it is a `TypeError` or a `RangeError`. */
export class Binding<D extends Declaration, Values> implements Bound<D> {
  readonly address: number;
  private readonly cells: ArgumentSlots;
  /** The present values, and `threads`, which is what extents read. */
  private readonly given: Record<string, unknown>;
  private readonly arguments: ReadonlyMap<string, Argument>;
  /** Those that are not numbers or flags. */
  private readonly sized: Argument[];
  /** The bindings that nest this one, and so must be checked again when it must. */
  private readonly users = new Set<Binding<Declaration, unknown>>();
  private isChecked = false;

  constructor(
    readonly declaration: D,
    private readonly host: Host,
    bytes: number,
    values: { readonly [K in keyof Values]: Values[K] | typeof later },
  ) {
    const slots = [...declaration.slots.values()];
    this.cells = new ArgumentSlots(host.arena.doubles(bytes / SLOT_BYTES));
    this.address = this.cells.reals.byteOffset;
    this.given = { threads: host.threads, ...Object.fromEntries(slots.map(({ name }) => [name, undefined])) };
    this.arguments = new Map(slots.map((slot) => [slot.name, new Argument(slot)]));
    this.sized = [...this.arguments.values()].filter(({ type }) => !NUMBERS.includes(type));
    const absent = slots.filter(({ name }) => !(name in values)).map(({ name }) => name);
    if (absent.length > 0) throw new TypeError(`the kernel's arguments lack ${absent.join(", ")}`);
    this.set(Object.fromEntries(Object.entries(values).filter(([, value]) => value !== later)) as Partial<Values>);
    if (Object.values(values).includes(later)) return;
    for (const { slot, value } of this.sized) this.checkLength(slot.name, slot.form, value);
  }

  /** The present values. */
  get values(): Readonly<Values & { threads: number }> {
    return this.given as Values & { threads: number };
  }

  set(values: Partial<Values>): this {
    for (const name in values) {
      const value = values[name];
      const argument = this.arguments.get(name);
      if (!argument) throw new TypeError(`the kernel has no argument ${name}`);
      if (argument.holds(value)) continue;
      const { slot, type } = argument;
      if (type === "list") this.writeList(argument, value);
      else this.write(name, slot.form, value, this.cells, slot.offset / SLOT_BYTES);
      if (type === "count" || type === "integer" || type === "flag") {
        for (const other of this.sized) other.isChecked = false;
        this.uncheck();
      } else if (type !== "real" && !isAsLong(value, argument.value)) {
        argument.isChecked = false;
        this.uncheck();
      }
      argument.value = type === "list" ? (value as unknown[]).slice() : value;
      this.given[name] = argument.value;
    }
    return this;
  }

  /** Throws unless every argument has been given and is long enough, in nested arguments too. A loop calls it. */
  check(): void {
    if (this.isChecked) return;
    for (const { slot, value } of this.arguments.values()) {
      if (value === undefined) throw new TypeError(`the kernel's arguments lack ${slot.name}`);
    }
    for (const argument of this.sized) {
      const { slot, value } = argument;
      if (!argument.isChecked) this.checkLength(slot.name, slot.form, value);
      argument.isChecked = true;
      if (value instanceof Binding) value.check();
      else if (Array.isArray(value)) for (const item of value) if (item instanceof Binding) item.check();
    }
    this.isChecked = true;
  }

  private uncheck(): void {
    if (!this.isChecked) return;
    this.isChecked = false;
    for (const user of this.users) user.uncheck();
  }

  private checkLength(name: string, form: Form, value: unknown): void {
    const sizes = this.given as never;
    if (form.type === "list") {
      const items = value as unknown[];
      const count = typeof form.count === "number" ? form.count : form.count(sizes);
      if (items.length !== count) throw new RangeError(`the kernel's ${name} has ${items.length} items, not ${count}`);
      for (const item of items) this.checkLength(name, form.item, item);
    } else if ("least" in form && value !== null && !((value as Float64Array).length >= form.least(sizes))) {
      const { length } = value as Float64Array;
      throw new RangeError(`the kernel's ${name} has ${length} values, and needs ${form.least(sizes)}`);
    }
  }

  private writeList(argument: Argument, items: unknown): void {
    const { name, offset, form } = argument.slot;
    const { item, count } = form as Form & { type: "list" };
    if (!Array.isArray(items) || (typeof count === "number" && items.length !== count)) {
      throw new TypeError(`the kernel's ${name} must be a list${typeof count === "number" ? ` of ${count}` : ""}`);
    }
    let { cells } = this;
    let first = offset / SLOT_BYTES;
    if (typeof count !== "number") {
      const { table } = argument;
      cells =
        table && table.reals.length >= items.length ? table : new ArgumentSlots(this.host.arena.doubles(items.length));
      argument.table = cells;
      this.cells.words[2 * first] = cells.reals.byteOffset;
      first = 0;
    }
    for (let k = 0; k < items.length; k++) this.write(name, item, items[k], cells, first + k);
  }

  private write(name: string, form: Form, value: unknown, cells: ArgumentSlots, at: number): void {
    const written = this.numberFor(form, value);
    if (written === undefined) {
      const shown = typeof value === "object" && value ? `this ${value.constructor.name}` : String(value);
      throw new TypeError(`the kernel's ${name} must be ${EXPECTED[form.type]}, not ${shown}`);
    }
    if (value instanceof Binding) value.users.add(this as Binding<Declaration, unknown>);
    if (form.type === "real") cells.reals[at] = written;
    else cells.words[2 * at] = written;
  }

  private numberFor(form: Form, value: unknown): number | undefined {
    const { arena } = this.host;
    if (value === null) return "optional" in form ? 0 : undefined;
    switch (form.type) {
      case "real":
        return typeof value === "number" ? value : undefined;
      case "count":
        return typeof value === "number" && value === value >>> 0 ? value : undefined;
      case "integer":
        return typeof value === "number" && value === (value | 0) ? value : undefined;
      case "flag":
        return typeof value === "boolean" ? Number(value) : undefined;
      case "doubles":
        return value instanceof Float64Array && arena.holds(value) ? value.byteOffset : undefined;
      case "integers":
        return value instanceof Int32Array && arena.holds(value) ? value.byteOffset : undefined;
      case "nested":
        return value instanceof Binding && value.declaration === form.declaration && value.isIn(arena)
          ? value.address
          : undefined;
      default:
        return undefined;
    }
  }

  isIn(arena: Arena): boolean {
    return this.host.arena === arena;
  }
}

/** Whether an array, or each of a list of arrays, is no shorter than the one before it, and so needs no new check. */
function isAsLong(value: unknown, before: unknown): boolean {
  if (value instanceof Float64Array) return before instanceof Float64Array && value.length >= before.length;
  if (!Array.isArray(value) || !Array.isArray(before) || value.length !== before.length) return false;
  return value.every((item, k) => item === before[k] || typeof item === "number" || isAsLong(item, before[k]));
}

const NUMBERS: readonly Form["type"][] = ["real", "count", "integer", "flag"];

const EXPECTED: Record<Form["type"], string> = {
  real: "a number",
  count: "a whole number from 0",
  integer: "a whole number",
  flag: "true or false",
  doubles: "a Float64Array in the pool's arena",
  integers: "an Int32Array in the pool's arena",
  nested: "arguments of its own declaration, bound in the same arena",
  list: "no list of lists",
};
