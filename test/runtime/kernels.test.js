import { expect, test } from "vitest";
import {
  count,
  doubles,
  flag,
  integers,
  kernelArguments,
  later,
  list,
  nested,
  optional,
  real,
} from "../../src/runtime/kernels.ts";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";
import { BoundsArgs, kernels } from "../../src/solvers/vectors/arguments.ts";

const pool = new ThreadPool(1);
const { arena } = pool;
const field = doubles(({ size }) => size);
const Inner = kernelArguments({ size: count }, { values: field });
const Outer = kernelArguments(
  { size: count, fields: count, step: real, weak: flag },
  {
    wind: list(field, 2),
    tracers: list(field, ({ fields }) => fields),
    forcing: optional(field),
    scratch: integers(({ size, threads }) => size * threads),
    inner: nested(Inner),
  },
);
const eight = arena.doubles(8);
const sound = {
  size: 8,
  fields: 1,
  step: 0.5,
  weak: true,
  wind: [eight, eight],
  tracers: [eight],
  forcing: null,
  scratch: arena.integers(8),
  inner: Inner.bind(pool, { size: 8, values: eight }),
};

test.each(Object.keys(sound))("binding without %s is refused", (name) => {
  const { [name]: _, ...rest } = sound;
  expect(() => Outer.bind(pool, rest)).toThrow(`lack ${name}`);
  expect(() => Outer.bind(pool, { ...rest, [name]: undefined })).toThrow(`${name} must be`);
  const bound = Outer.bind(pool, { ...rest, [name]: later });
  expect(() => bound.check()).toThrow(`lack ${name}`);
  expect(() => bound.set({ [name]: sound[name] }).check()).not.toThrow();
});

test.each([
  [{ stepp: 1 }, "no argument stepp"],
  [{ size: 2.5 }, "size must be a whole number"],
  [{ size: 9 }, "has 8 values, and needs 9"],
  [{ weak: 1 }, "weak must be true or false"],
  [{ wind: [eight] }, "wind must be a list of 2"],
  [{ wind: [eight, new Float64Array(8)] }, "arena"],
  [{ fields: 2 }, "tracers has 1 items, not 2"],
  [{ forcing: eight.subarray(1) }, "forcing has 7 values"],
  [{ scratch: eight }, "scratch must be an Int32Array"],
  [{ scratch: null }, "scratch must be an Int32Array"],
  [{ inner: Outer.bind(pool, sound) }, "its own declaration"],
  [{ inner: Inner.bind(pool, { size: 8, values: later }) }, "lack values"],
])("mistake %# is refused when it is bound, and when it is set", (mistake, message) => {
  expect(() => Outer.bind(pool, { ...sound, ...mistake }).check()).toThrow(message);
  expect(() => Outer.bind(pool, sound).set(mistake).check()).toThrow(message);
});

test("an array from before the arena grew is still in it", () => {
  arena.doubles(5e6);
  expect(() => Inner.bind(pool, { size: 8, values: eight })).not.toThrow();
});

test("a loop takes only its own arguments, and its own items", () => {
  const loop = kernels.loop(pool, "checkBounds");
  const bound = BoundsArgs.bind(pool, { size: 8, lowest: 1, highest: 2, values: eight, outside: arena.integers(1) });
  expect(() => loop(sound.inner)).toThrow("another kernel");
  expect(() => loop(bound, 2)).toThrow("has 1 items");
  loop(bound);
  expect(bound.values.outside[0]).toBe(1);
});

test("a change to nested arguments, or a shorter array, is checked again", () => {
  const inner = Inner.bind(pool, { size: 8, values: eight });
  const outer = Outer.bind(pool, { ...sound, inner });
  outer.check();
  inner.set({ size: 9 });
  expect(() => outer.check()).toThrow("values has 8 values, and needs 9");
  inner.set({ size: 8 });
  outer.check();
  expect(() => outer.set({ wind: [eight, eight.subarray(1)] }).check()).toThrow("wind has 7 values");
});
