import fc from "fast-check";
import { expect, test } from "vitest";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";

const section = (id, ...bytes) => [id, bytes.length, ...bytes];
const name = (text) => [text.length, ...Buffer.from(text)];
const body = (...code) => [code.length + 2, 0, ...code, 0x0b];
const [ARGS, THREAD, BEGIN, END] = [0, 1, 2, 3].map((local) => [0x20, local]);
/** The address of item `begin` in the array of integers whose address is the first argument. */
const ITEM = [...ARGS, 0x28, 2, 0, ...BEGIN, 0x41, 4, 0x6c, 0x6a];

/** `count` adds 1 to each item, atomically. `trap` fails on any thread but the first. */
const kernels = new WebAssembly.Module(
  Uint8Array.of(
    ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...section(1, 1, 0x60, 4, 0x7f, 0x7f, 0x7f, 0x7f, 0),
    ...section(2, 1, ...name("env"), ...name("memory"), 2, 3, 1, 0x80, 0x80, 4),
    ...section(3, 2, 0, 0),
    ...section(7, 2, ...name("count"), 0, 0, ...name("trap"), 0, 1),
    ...section(
      10,
      2,
      ...body(
        3,
        0x40,
        ...ITEM,
        0x41,
        1,
        0xfe,
        0x1e,
        2,
        0,
        0x1a,
        ...BEGIN,
        0x41,
        1,
        0x6a,
        0x22,
        2,
        ...END,
        0x49,
        0x0d,
        0,
        0x0b,
      ),
      ...body(...THREAD, 4, 0x40, 0, 0x0b),
    ),
  ),
);

function counter(pool, length) {
  const counts = pool.arena.integers(length);
  return {
    counts,
    args: { address: pool.arena.copyOf(Int32Array.of(counts.byteOffset)).byteOffset },
    loop: pool.loop(kernels, "count"),
  };
}

test.each([1, 2, 5])("%i threads run each item of a range once, and no other", async (threads) => {
  const pool = new ThreadPool(threads);
  const { counts, args, loop } = counter(pool, 400);
  const ends = fc.nat(200);
  fc.assert(
    fc.property(ends, fc.oneof(ends, fc.nat(3)), (begin, length) => {
      counts.fill(0);
      for (let round = 0; round < 20; round++) loop(args, begin + length, begin);
      expect(counts.findIndex((count, k) => count !== (k >= begin && k < begin + length ? 20 : 0))).toBe(-1);
    }),
  );
  await pool.close();
});

test("the caller is called back in the middle of a loop", () => {
  const { counts, args, loop } = counter(new ThreadPool(1), 64);
  const seen = [];
  loop(args, 64, 0, () => seen.push(counts.filter(Boolean).length));
  expect(seen.filter((done) => done > 0 && done < 64).length).toBeGreaterThan(4);
});

test("loops run in memory that has grown, and after the pool is closed", async () => {
  const pool = new ThreadPool(3);
  pool.arena.doubles(1e6);
  const { counts, args, loop } = counter(pool, 1000);
  loop(args, 1000);
  await pool.close();
  loop(args, 1000);
  expect(new Set(counts)).toEqual(new Set([2]));
});

test("a worker that dies while it holds work ends the loop with an error", async () => {
  const pool = new ThreadPool(2);
  const [args, loop] = [{ address: 0 }, pool.loop(kernels, "trap")];
  expect(() => {
    for (const deadline = Date.now() + 60_000; Date.now() < deadline; ) loop(args, 1000);
  }).toThrow(/a worker thread died/);
  await pool.close();
});
