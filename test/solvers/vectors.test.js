import fc from "fast-check";
import { expect, test } from "vitest";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";
import { VectorArithmetic } from "../../src/solvers/vectors/vectors.ts";

const pool = new ThreadPool(1);
const vectors = new VectorArithmetic(pool);

test("pointwise arithmetic stays inside arrays of any length", () => {
  const [x, out] = [pool.arena.doubles(600).fill(3), pool.arena.doubles(600)];
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 599 }), fc.nat(), (length, spoilt) => {
      const part = out.fill(-1).subarray(0, length);
      vectors.combine(part, 2, x, 4, part);
      vectors.addProduct(part, 2, x, part, 1);
      expect([part[0], part[length - 1], out[length]]).toEqual([14, 14, -1]);
      expect(vectors.within(part, 0, 15)).toBe(true);
      part[spoilt % length] = Number.NaN;
      expect(vectors.within(part, 0, 15)).toBe(false);
    }),
  );
});

test("the inner product takes weights, at any length", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 20_000 }), (n) => {
      const x = pool.arena.copyOf(Float64Array.from({ length: n }, (_, k) => k + 1));
      const twos = pool.arena.doubles(n).fill(2);
      expect([vectors.dot(x, twos), vectors.dot(x, x, twos)]).toEqual([n * (n + 1), (n * (n + 1) * (2 * n + 1)) / 3]);
    }),
    { numRuns: 20 },
  );
});

test("an array outside the arena, or a short one, is refused", () => {
  const [out, one] = [pool.arena.doubles(4), pool.arena.doubles(4).fill(1)];
  expect(() => vectors.combine(out, 1, one, 1, new Float64Array(4).fill(5))).toThrow(
    /y must be .* in the pool's arena/,
  );
  expect(() => vectors.combine(out, 1, one, 1, new ThreadPool(1).arena.doubles(4))).toThrow(/arena/);
  expect(() => vectors.combine(out, 1, one, 1, one.subarray(1))).toThrow("y has 3 values, and needs 4");
  expect([...out]).toEqual([0, 0, 0, 0]);
});
