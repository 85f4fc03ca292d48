import { expect, test } from "vitest";
import { baroclinicJet } from "../../src/cases/baroclinic-jet.ts";
import { fromLonLat, norm } from "../../src/sphere/vector.ts";

const [A, OMEGA, R, H] = [6.37122e6, 7.292e-5, 287, 7340];
const { atmosphere } = baroclinicJet.pose({});
const at = (lon, lat, z) => atmosphere.initial(fromLonLat(lon, lat), Math.exp(-z / H));

test("the jet is in thermal wind balance, away from the warm spot", () => {
  for (const [lat, z] of [
    [30, 1e3],
    [48, 9e3],
    [65, 2.1e4],
  ]) {
    const phi = (lat * Math.PI) / 180;
    const derivative =
      (at(180, lat + 0.01, z).temperature - at(180, lat - 0.01, z).temperature) / ((0.02 * Math.PI) / 180);
    const [below, u, above] = [-1, 0, 1].map((step) => norm(at(180, lat, z + step).velocity));
    const balanced = (-(H / R) * (2 * OMEGA * A * Math.sin(phi) + 2 * u * Math.tan(phi)) * (above - below)) / 2;
    expect(derivative / balanced).toBeCloseTo(1, 4);
  }
});

test("the mean temperature of a level is that of the standard atmosphere, and the spot is 1 K warm", () => {
  for (const [z, standard] of [
    [0, 288.15],
    [11e3, 216.65],
    [32e3, 228.65],
  ]) {
    const sines = Array.from({ length: 2000 }, (_, k) => (k + 0.5) / 1000 - 1);
    const sum = sines.reduce((total, sine) => total + at(180, (Math.asin(sine) * 180) / Math.PI, z).temperature, 0);
    expect(sum / sines.length).toBeCloseTo(standard, 3);
  }
  expect(at(0, 45, 5e3).temperature - at(180, 45, 5e3).temperature).toBeCloseTo(1, 6);
});

test("alpha tilts the atmosphere with the planet", () => {
  const tilted = baroclinicJet.pose({ alpha: "pi/2" }).atmosphere.initial(fromLonLat(180, 45), Math.exp(-1e4 / H));
  expect(tilted.temperature).toBeCloseTo(at(0, 45, 1e4).temperature, 9);
  expect(tilted.velocity[1]).toBeCloseTo(at(0, 45, 1e4).velocity[1], 9);
});
