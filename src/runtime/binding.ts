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
class Cells {
  readonly words: Uint32Array;

  constructor(readonly reals: Float64Array) {
    this.words = new Uint32Array(reals.buffer, reals.byteOffset, 2 * reals.length);
  }
}

/** A mistake here is the programmer's, so it is a `TypeError` or a `RangeError`. */
export class Binding<D extends Declaration, Values> implements Bound<D> {
  readonly address: number;
  private readonly cells: Cells;
  /** The present values, and `threads`, which is what extents read. */
  private readonly given: Record<string, unknown>;
  private readonly tables = new Map<Slot, Cells>();
  private readonly missing: Set<string>;
  /** The arguments whose lengths have not been compared with the present sizes. */
  private readonly unchecked: Slot[] = [];
  /** Whether that is all of them. A `Set` of slots would cost more than a small kernel does. */
  private allUnchecked = true;
  private readonly sized: Slot[];
  private readonly nesting: Slot[];

  constructor(
    readonly declaration: D,
    private readonly host: Host,
    bytes: number,
    values: { readonly [K in keyof Values]: Values[K] | typeof later },
  ) {
    const slots = [...declaration.slots.values()];
    this.cells = new Cells(host.arena.doubles(bytes / SLOT_BYTES));
    this.address = this.cells.reals.byteOffset;
    this.given = { threads: host.threads, ...Object.fromEntries(slots.map(({ name }) => [name, undefined])) };
    this.missing = new Set(declaration.slots.keys());
    this.sized = slots.filter(({ form }) => ["doubles", "integers", "list"].includes(form.type));
    this.nesting = slots.filter(({ form }) => (form.type === "list" ? form.item : form).type === "nested");
    const absent = slots.filter(({ name }) => !(name in values)).map(({ name }) => name);
    if (absent.length > 0) throw new TypeError(`the kernel's arguments lack ${absent.join(", ")}`);
    this.set(Object.fromEntries(Object.entries(values).filter(([, value]) => value !== later)) as Partial<Values>);
    if (this.missing.size === 0) this.checkLengths();
  }

  /** The present values. */
  get values(): Readonly<Values & { threads: number }> {
    return this.given as Values & { threads: number };
  }

  set(values: Partial<Values>): this {
    const { given, unchecked } = this;
    for (const name in values) {
      const value = values[name];
      if (Object.is(value, given[name]) && value !== undefined && name !== "threads" && !Array.isArray(value)) continue;
      const slot = this.declaration.slots.get(name);
      if (!slot) throw new TypeError(`the kernel has no argument ${name}`);
      const { form } = slot;
      if (form.type === "list") this.writeList(slot, form, value);
      else this.write(name, form, value, this.cells, slot.offset / SLOT_BYTES);
      if (typeof value !== "object") this.allUnchecked ||= form.type !== "real";
      else if (!this.allUnchecked && !unchecked.includes(slot)) unchecked.push(slot);
      given[name] = form.type === "list" ? (value as unknown[]).slice() : value;
      if (this.missing.size > 0) this.missing.delete(name);
    }
    return this;
  }

  /** Throws unless every argument has been given and is long enough, in nested arguments too. A loop calls it. */
  check(): void {
    if (this.missing.size > 0) throw new TypeError(`the kernel's arguments lack ${[...this.missing].join(", ")}`);
    if (this.allUnchecked || this.unchecked.length > 0) this.checkLengths();
    for (const { name, form } of this.nesting) {
      const value = this.given[name];
      if (form.type === "list") for (const item of value as (Bound | null)[]) item?.check();
      else (value as Bound | null)?.check();
    }
  }

  private checkLengths(): void {
    for (const { name, form } of this.allUnchecked ? this.sized : this.unchecked)
      this.checkLength(name, form, this.given[name]);
    while (this.unchecked.length > 0) this.unchecked.pop();
    this.allUnchecked = false;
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

  private writeList(slot: Slot, { item, count }: Form & { type: "list" }, items: unknown): void {
    const { name, offset } = slot;
    if (!Array.isArray(items) || (typeof count === "number" && items.length !== count)) {
      throw new TypeError(`the kernel's ${name} must be a list${typeof count === "number" ? ` of ${count}` : ""}`);
    }
    let [cells, first] = [this.cells, offset / SLOT_BYTES];
    if (typeof count !== "number") {
      const table = this.tables.get(slot);
      cells = table && table.reals.length >= items.length ? table : new Cells(this.host.arena.doubles(items.length));
      this.tables.set(slot, cells);
      this.cells.words[2 * first] = cells.reals.byteOffset;
      first = 0;
    }
    for (let k = 0; k < items.length; k++) this.write(name, item, items[k], cells, first + k);
  }

  private write(name: string, form: Form, value: unknown, cells: Cells, at: number): void {
    const written = this.numberFor(form, value);
    if (written === undefined) {
      const shown = typeof value === "object" && value ? `this ${value.constructor.name}` : String(value);
      throw new TypeError(`the kernel's ${name} must be ${EXPECTED[form.type]}, not ${shown}`);
    }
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
