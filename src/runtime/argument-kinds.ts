/** The kinds of a kernel's arguments. Each says what the caller gives, and what the kernel then reads. */

/** A length or a count, from the arguments that are whole numbers or flags, and from `threads`. */
export type Extent<S> = (sizes: S) => number;

/** What a kernel takes of other kernels' arguments: see `KernelArguments`. */
export interface Declaration {
  readonly slots: ReadonlyMap<string, Slot>;
}

export interface Bound<D extends Declaration = Declaration> {
  readonly declaration: D;
  readonly address: number;
  check(): void;
}

export type Form =
  | { readonly type: "count" | "integer" | "flag" | "real" }
  | { readonly type: "doubles" | "integers"; readonly least: Extent<never>; readonly optional?: boolean }
  | { readonly type: "nested"; readonly declaration: Declaration; readonly optional?: boolean }
  | { readonly type: "list"; readonly item: Form; readonly count: number | Extent<never> };

/** `Given` is what the caller gives, and `S` what its extents may read. Only the compiler sees either. */
export type KernelKind<Given, S = unknown> = Form & { readonly given?: Given; readonly reads?: (sizes: S) => void };

/** An argument, and its byte offset among the bound ones. */
export interface Slot {
  readonly name: string;
  readonly form: Form;
  readonly offset: number;
}

/** Bytes for one number or address. */
export const SLOT_BYTES = 8;

/** A whole number from 0, which a kernel reads as a `usize`. */
export const count: KernelKind<number> = { type: "count" };
/** An `i32`. */
export const integer: KernelKind<number> = { type: "integer" };
/** A `bool`. */
export const flag: KernelKind<boolean> = { type: "flag" };
/** An `f64`. */
export const real: KernelKind<number> = { type: "real" };

/** An array in the arena, of which a kernel gets the address. It may be longer than `least`. */
export function doubles<S>(least: Extent<S>): KernelKind<Float64Array, S> {
  return { type: "doubles", least };
}

export function integers<S>(least: Extent<S>): KernelKind<Int32Array, S> {
  return { type: "integers", least };
}

/** The bound arguments of other kernels, which a kernel reads by their own names. */
export function nested<D extends Declaration>(declaration: D): KernelKind<Bound<D>> {
  return { type: "nested", declaration };
}

/** An array or nested arguments that may be given as `null`. For `forcing`, a kernel asks `hasForcing`. */
export function optional<Given extends object, S>(kind: KernelKind<Given, S>): KernelKind<Given | null, S> {
  return { ...kind, optional: true } as KernelKind<Given | null, S>;
}

/** Exactly `count` of one kind. For `wind`, a kernel reads `wind(k)`. A constant count spares it one load. */
export function list<Given, S>(item: KernelKind<Given, S>, count: number | Extent<S>): KernelKind<readonly Given[], S> {
  return { type: "list", item, count };
}

export function bytesOf(form: Form): number {
  return SLOT_BYTES * (form.type === "list" && typeof form.count === "number" ? form.count : 1);
}
