import fc from "fast-check";
import { expect, test } from "vitest";
import { gauss, jacobiAll, jacobiDerivatives, lobatto } from "../../src/numerics/jacobi.ts";

const integrate = ({ points, weights }, f) => weights.reduce((total, weight, k) => total + weight * f(points[k]), 0);
const powerIntegral = (power) => (power % 2 === 0 ? 2 / (power + 1) : 0);
const binomial = (n, k) => (k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k);

test("Jacobi polynomials equal their binomial sums", () => {
  const whole = (max) => fc.integer({ min: 0, max });
  fc.assert(
    fc.property(whole(8), whole(5), whole(5), fc.double({ min: -1, max: 1, noNaN: true }), (n, alpha, beta, x) => {
      let exact = 0;
      for (let k = 0; k <= n; k++) {
        exact += binomial(n + alpha, n - k) * binomial(n + beta, k) * ((x - 1) / 2) ** k * ((x + 1) / 2) ** (n - k);
      }
      expect(jacobiAll(n, alpha, beta, x)[n]).toBeCloseTo(exact, 10);
    }),
  );
});

test("the derivative of Legendre's P_n at 1 is n (n + 1) / 2", () => {
  jacobiDerivatives(20, 0, 0, 1).forEach((derivative, n) => {
    expect(derivative).toBeCloseTo((n * (n + 1)) / 2, 10);
  });
});

test("small rules have their closed forms", () => {
  const close = (values) => values.map((value) => expect.closeTo(value, 15));
  expect([...gauss(3).points]).toEqual(close([-Math.sqrt(0.6), 0, Math.sqrt(0.6)]));
  expect([...gauss(3).weights]).toEqual(close([5 / 9, 8 / 9, 5 / 9]));
  expect([...lobatto(4).points]).toEqual(close([-1, -Math.sqrt(3 / 7), 0, Math.sqrt(3 / 7), 1]));
  expect([...lobatto(4).weights]).toEqual(close([1 / 10, 49 / 90, 32 / 45, 49 / 90, 1 / 10]));
});

test.each([1, 2, 5, 16, 64])("rules of size %i are exact to degree 2n - 1", (n) => {
  const [plain, weighted, closed] = [gauss(n), gauss(n, 1), lobatto(n)];
  for (let power = 0; power < 2 * n; power++) {
    const f = (x) => x ** power;
    expect(integrate(plain, f)).toBeCloseTo(powerIntegral(power), 14);
    expect(integrate(closed, f)).toBeCloseTo(powerIntegral(power), 14);
    expect(integrate(weighted, f)).toBeCloseTo(powerIntegral(power) - powerIntegral(power + 1), 13);
  }
});

test.each([7, 64, 320])("%i Gauss and Lobatto points ascend and mirror exactly", (n) => {
  for (const { points } of [gauss(n), lobatto(n)]) {
    expect(points.every((x, k) => k === 0 || x > points[k - 1])).toBe(true);
    expect(points.every((x, k) => x === -points.at(-1 - k))).toBe(true);
  }
});
