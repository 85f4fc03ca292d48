import { describe, expect, test } from "vitest";
import { box, cubedSphere, icosahedral, withNodes } from "../../src/index.ts";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";
import { se } from "../../src/schemes/se/scheme.ts";
import { solve } from "../../src/simulation/solve.ts";
import { elementOperators } from "../../src/spaces/elements/operators.ts";
import { add, cross, dot, pointAt, scale } from "../../src/sphere/vector.ts";
import { maxDifference } from "../support/valid.js";

const MESHES = { quads: withNodes(cubedSphere(3), { order: 7 }), triangles: withNodes(icosahedral(2), { order: 7 }) };
const atNodes = ({ nodes }, f) =>
  Float64Array.from(
    Array.from({ length: nodes.positions.length / 3 }, (_, k) => f(pointAt(nodes.positions, k))).flat(),
  );
/** A spherical harmonic of degree 3, its gradient, and a wind whose divergence and vorticity are -12 and -24 times it. */
const harmonic = ([x, y, z]) => x * y * z;
const gradient = ([x, y, z]) => add([y * z, x * z, x * y], scale([x, y, z], -3 * x * y * z));
const wind = (p) => add(gradient(p), scale(cross(p, gradient(p)), 2));

describe.each(Object.entries(MESHES))("on %s", (_, mesh) => {
  test("the operators are those of a spherical harmonic", () => {
    const operators = elementOperators(mesh, { radius: 2 });
    const [h, u] = [atNodes(mesh, harmonic), atNodes(mesh, wind)];
    const times = (factor) => h.map((value) => factor * value);
    expect(
      maxDifference(
        operators.gradient(h),
        atNodes(mesh, (p) => scale(gradient(p), 0.5)),
      ),
    ).toBeLessThan(1e-4);
    expect(maxDifference(operators.divergence(u), times(-6))).toBeLessThan(2e-3);
    expect(maxDifference(operators.curl(u), times(-12))).toBeLessThan(2e-3);
    expect(maxDifference(operators.laplacian(h), times(-3))).toBeLessThan(5e-3);
    expect(() => operators.curl(h)).toThrow(/3 for each of/);
  });

  test.each([
    [{ viscosity: 1, hyperviscosity: 0 }, 12],
    [{ viscosity: 0, hyperviscosity: 1 }, 144],
  ])("se with %j damps a harmonic at the rate %d, and its default step is stable", async (terms, rate) => {
    const initial = (p) => ({ h: 1 + 0.1 * harmonic(p), velocity: scale(wind(p), 1e-9) });
    const still = { gravity: 1e-20, cascades: false, orography: () => 0, coriolis: () => 0, initial };
    const problem = { surface: "sphere", equations: "shallow-water", radius: 1, ...still };
    const model = await se.start({ mesh, problem, ...terms, pool: new ThreadPool(1) }, { penalty: 0 });
    const amplitudes = () => {
      const sums = [0, 0];
      for (const { weights, points, h, velocity } of model.patches()) {
        weights.forEach((weight, k) => {
          sums[0] += weight * (h[k] - 1) * harmonic(pointAt(points, k));
          sums[1] += weight * dot(pointAt(velocity, k), wind(pointAt(points, k)));
        });
      }
      return sums;
    };
    const [first, steps, dt] = [amplitudes(), 12, model.defaultStep];
    for (let step = 0; step < steps; step++) expect(model.step(step, dt)).toBeUndefined();
    for (const [k, last] of amplitudes().entries()) {
      expect(Math.abs(Math.log(first[k] / last) / (steps * dt * rate) - 1)).toBeLessThan(5e-3);
    }
  });
});

test.each(["dg", "dg-covariant", "se"])(
  "%s brings the hills back in the divergent wind, with their mass",
  async (scheme) => {
    const mesh = withNodes(icosahedral(2), { order: 4 });
    const { errors, drift } = await solve(mesh, {
      scheme,
      case: "deformational",
      set: { divergent: true },
      threads: 1,
    });
    // This mesh hardly resolves the filaments: the errors are 0.24 to 0.27, and at n = 3 they are 0.13 to 0.16.
    expect(errors.h.l2).toBeLessThan(0.3);
    expect(Math.abs(drift.mass)).toBeLessThan(1e-13);
  },
);

test.each([
  ["se", { mass: "diagonal" }],
  ["se", { tolerance: 0.01 }],
  ["dg", { threshold: 2 }],
  ["dg", { "filter-every": 3 }],
])("%s notes that %j has no effect", async (scheme, set) => {
  const notes = [];
  await solve(MESHES.quads, {
    scheme,
    case: "williamson2",
    until: 1,
    set,
    threads: 1,
    note: (text) => notes.push(text),
  });
  expect(notes.join()).toContain(`${Object.entries(set)[0].join("=")} has no effect`);
});

test("se refuses viscosity between walls", async () => {
  const still = {
    radius: 1,
    gravity: 1,
    orography: () => 0,
    coriolis: () => 0,
    initial: () => ({ h: 1, velocity: [0, 0, 0] }),
  };
  const problem = { surface: "plane", equations: "shallow-water", ...still };
  const setup = { mesh: withNodes(box(2, 2), { order: 2 }), problem, viscosity: 1, pool: new ThreadPool(1) };
  await expect(se.start(setup, {})).rejects.toThrow(/without walls/);
});
