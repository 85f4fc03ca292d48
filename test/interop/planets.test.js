// Every scheme, with its defaults, on planets that are not the Earth.
import { describe, expect, test } from "vitest";
import { earthCase } from "../../src/cases/earth.ts";
import { solve } from "../../src/index.ts";
import { schemes } from "../../src/schemes/schemes.ts";
import { expectExactDerived } from "../support/derived.js";
import { gravityWaveOn, solidRotationOn } from "../support/planets.js";
import { gridOf } from "../support/schemes.js";

const [MOON, DEPTH] = [{ radius: 2.5e6, gravity: 1.35, omega: -4e-5 }, 20000];
const TIME = MOON.radius / Math.sqrt(MOON.gravity * DEPTH);

/** The schemes whose error in the wave is above 0.04: of first order in time, or in four semi-implicit steps. */
const WAVE_BOUNDS = { "sl-conservative": 0.28, spectral: 0.09, "dfs-eulerian": 0.09 };

describe.each(schemes.filter(({ equations }) => equations.includes("shallow-water")).map(({ name }) => name))(
  "%s",
  (scheme) => {
    const run = async (options) => solve(await gridOf(scheme, 16), { scheme, threads: 1, ...options });

    test("holds a solid rotation on a moon that turns backwards, and gives the same in units of its radius", async () => {
      const steady = (planet, depth, time) =>
        run({ case: solidRotationOn(planet, depth, { cascades: true }), alpha: 0.6, until: 2 * time, every: 2 * time });
      const [metres, units] = [
        await steady(MOON, DEPTH, TIME),
        await steady({ radius: 1, gravity: 1, omega: MOON.omega * TIME }, 1, 1),
      ];
      expect(metres.errors.h.l2).toBeLessThan(7e-4);
      expect(metres.errors.velocity.l2).toBeLessThan(0.014);
      expect(units.steps).toBe(metres.steps);
      expect(Math.abs(units.errors.velocity.l2 - metres.errors.velocity.l2)).toBeLessThan(
        1e-4 * metres.errors.velocity.l2 + 1e-13,
      );
    });

    test("gives the exact derived fields and spectrum", () => expectExactDerived(scheme));

    test("follows a gravity wave on a small planet at rest", async () => {
      const { errors } = await run({ case: gravityWaveOn({ radius: 1e5, gravity: 0.5 }, 300) });
      expect(errors.velocity.l2).toBeLessThan(WAVE_BOUNDS[scheme] ?? 0.04);
    });
  },
);

test.each([-2e-4, 0])("fourier-fem moves a Rossby wave of degree 2 at -Ω/3, with Ω = %s", async (omega) => {
  const [radius, speed] = [1e5, 10];
  // The stream function is a times the speed times x z, turned about the axis.
  const exact = ([x, y, z], time = 0) => {
    const [c, s] = [Math.cos((-omega * time) / 3), Math.sin((-omega * time) / 3)];
    const [along, gradient] = [c * x + s * y, [c * z, s * z, c * x + s * y]];
    const velocity = [
      y * gradient[2] - z * gradient[1],
      z * gradient[0] - x * gradient[2],
      x * gradient[1] - y * gradient[0],
    ];
    return { h: 1000, velocity: velocity.map((part) => speed * part), vorticity: (-6 * speed * along * z) / radius };
  };
  const problem = {
    equations: "vorticity",
    radius,
    omega: [0, 0, omega],
    duration: 2e4,
    cascades: false,
    initial: exact,
    exact,
  };
  const wave = earthCase("wave", "", {}, () => problem);
  const { errors } = await solve(await gridOf("fourier-fem", 32), { case: wave, scheme: "fourier-fem", threads: 1 });
  expect(errors.velocity.l2).toBeLessThan(0.01);
});
