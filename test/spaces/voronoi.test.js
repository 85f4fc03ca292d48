import fc from "fast-check";
import { expect, test } from "vitest";
import { williamson2 } from "../../src/cases/williamson2.ts";
import { cubedSphere, dual, makeGrid, stretch } from "../../src/index.ts";
import { edgeGeometry, forEachNeighbour, kiteAreas } from "../../src/mesh/c-grid/geometry.ts";
import { faceAreas } from "../../src/mesh/geometry.ts";
import { edgesOf } from "../../src/mesh/topology.ts";
import { voronoiModel } from "../../src/model/voronoi-model.ts";
import { ThreadPool } from "../../src/runtime/thread-pool.ts";
import { voronoiSpace } from "../../src/spaces/voronoi/space.ts";
import { cross, pointAt, scale } from "../../src/sphere/vector.ts";

const problem = { ...williamson2.pose({}), radius: 2 };
const setupOn = (mesh) => ({ mesh, problem, pool: new ThreadPool(1), viscosity: 0, hyperviscosity: 0 });
const spaceOn = (mesh) => voronoiSpace(setupOn(mesh));
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

const even = await makeGrid("icosahedral", { n: 4, dual: true });
/** Cells of four to eight sides, and cells that meet in fours. */
const UNEVEN = {
  graded: await makeGrid("graded", { spacing: "3000km", refine: "10,20,1000km,1200km", dual: true }),
  cube: cubedSphere(2),
};

function noise(field, seed) {
  field.set(fc.sample(fc.noBias(fc.integer({ min: -1e6, max: 1e6 })), { seed, numRuns: field.length }));
  field.forEach((value, k) => {
    field[k] = value / 1e6;
  });
  return field;
}

test.each(Object.keys(UNEVEN))("the identities of the continuum hold on the %s mesh", (name) => {
  const s = spaceOn(UNEVEN[name]);
  const product = (x, y, place) => s.integral(s.multiply(place ? s.onEdges() : s.onCells(), x, y), place);
  const identities = (seed) => {
    const [phi, psi, u] = [s.onCells(), s.onVertices(), s.onEdges()].map((field, k) => noise(field, seed + k));
    const [gradPhi, outflow] = [s.gradient(s.onEdges(), phi), s.divergence(s.onCells(), u)];
    expect(largest(s.curl(s.onVertices(), gradPhi))).toBeLessThan(1e-11);
    expect(largest(s.divergence(s.onCells(), s.skewGradient(s.onEdges(), psi)))).toBeLessThan(1e-11);
    expect(s.integral(outflow)).toBeCloseTo(0, 12);
    expect(product(phi, outflow)).toBeCloseTo(-2 * product(u, gradPhi, "edges"), 12);
    expect(s.integral(s.kineticEnergy(u))).toBeCloseTo(product(u, u, "edges"), 12);
    for (const q of [psi, s.verticesToEdges(psi)]) {
      const [out, flux] = [{ h: s.onCells(), u: s.onEdges() }, s.multiply(s.onEdges(), s.toEdges(phi), u)];
      s.vectorInvariantTendency(out, s.massFlux(phi, u), q, phi);
      const inTurn = s.subtractGradient(s.potentialVorticityFlux(s.onEdges(), q, flux), phi);
      expect(largest(s.add(out.u, inTurn, -1))).toBeLessThan(1e-13);
      expect(largest(s.add(out.h, s.divergence(s.onCells(), flux)))).toBeLessThan(1e-13);
    }
    // The Coriolis term does no work, and its curl is a divergence, which is why geostrophic modes are steady.
    const force = s.potentialVorticityFlux(s.onEdges(), psi, u);
    expect(product(u, force, "edges")).toBeCloseTo(0, 12);
    expect(largest(s.add(force, s.potentialVorticityFlux(s.onEdges(), s.verticesToEdges(psi), u), -1))).toBeLessThan(
      1e-14,
    );
    expect(largest(s.add(s.curl(s.onVertices(), s.tangential(s.onEdges(), u)), s.toVertices(outflow)))).toBeLessThan(
      1e-11,
    );
  };
  fc.assert(
    fc.property(fc.nat(1e6), (seed) => s.scoped(() => identities(seed))),
    { seed: 1, numRuns: 4 },
  );
});

test("the tangential component has the weights that an MPAS file holds", () => {
  const mesh = UNEVEN.graded;
  const [space, edges] = [spaceOn(mesh), edgesOf(mesh)];
  const geometry = edgeGeometry(mesh, mesh.centres, edges);
  const stencil = {
    mesh,
    edges,
    geometry,
    kites: kiteAreas(mesh, mesh.centres, edges, geometry.points),
    areas: faceAreas(mesh),
  };
  const u = noise(space.onEdges(), 1);
  const v = space.tangential(space.onEdges(), u);
  for (let edge = 0; edge < edges.count; edge++) {
    forEachNeighbour(stencil, edge, (_, other, weight) => {
      v[edge] -= weight * u[other];
    });
  }
  expect(largest(v)).toBeLessThan(1e-12);
});

test("each operator converges on a spherical harmonic", async () => {
  const harmonic = ([x, , z]) => x * z;
  const gradientOf = ([x, y, z]) => scale([z - 2 * x * x * z, -2 * x * y * z, x - 2 * x * z * z], 1 / 2);
  const turned = (point) => cross(point, gradientOf(point));
  const errorsOn = async (n) => {
    const s = spaceOn(await makeGrid("icosahedral", { n, dual: true }));
    const [phi, psi, gradPhi, swirl] = [
      s.onCells(harmonic),
      s.onVertices(harmonic),
      s.onEdges(gradientOf),
      s.onEdges(turned),
    ];
    const error = (found, exact, place, factor = 1) => {
      s.combine(found, 1 / factor, found, -1, exact);
      const square = (field) => s.integral(s.multiply(found, field, field), place);
      return Math.sqrt(square(found) / square(exact));
    };
    const weakly = (u) => s.integral(s.multiply(s.onEdges(), u, s.vectorLaplacian(s.onEdges(), u)), "edges");
    return {
      gradient: error(s.gradient(s.onEdges(), phi), gradPhi, "edges"),
      skewGradient: error(s.skewGradient(s.onEdges(), psi), swirl, "edges"),
      divergence: error(s.divergence(s.onCells(), gradPhi), phi, "cells", -6 / 4),
      curl: error(s.curl(s.onVertices(), swirl), psi, "vertices", -6 / 4),
      laplacian: error(s.laplacian(s.onCells(), phi), phi, "cells", -6 / 4),
      tangential: error(s.tangential(s.onEdges(), swirl), gradPhi, "edges"),
      reconstruct: error(
        s.reconstruct(swirl)[1],
        s.onCells((point) => turned(point)[1]),
        "cells",
      ),
      vectorLaplacian: largest([gradPhi, swirl].map((u) => weakly(u) / s.integral(s.kineticEnergy(u)) / 1.5 + 1)),
    };
  };
  const [coarse, fine] = [await errorsOn(6), await errorsOn(12)];
  for (const name in fine) expect(fine[name], name).toBeLessThan(Math.min(0.05, coarse[name] / 1.3));
});

test("a field in the wrong place, or from elsewhere, is refused by name", () => {
  const { divergence, multiply, bernoulli, onCells, onEdges } = spaceOn(even);
  const [h, u] = [onCells(), onEdges()];
  expect(() => divergence(h, h)).toThrow("the input of divergence must be on the edges, and is on the cells");
  expect(() => divergence(h.slice(), u)).toThrow("the output of divergence is not a field of this space");
  expect(() => divergence(h, u, h)).toThrow("a factor of divergence must be a finite number, not a field");
  expect(() => multiply(u, h, u)).toThrow("an input of multiply must be on the edges, and is on the cells");
  expect(() => bernoulli(u, h)).toThrow("the h of bernoulli must be on the cells");
});

test("temporaries are distinct while they are in use, and their memory is used again", () => {
  const { scoped, onCells, toEdges, laplacian } = spaceOn(even);
  const [one, two] = [onCells(() => 1), onCells(() => 2)];
  const work = () => {
    const fields = [toEdges(one), laplacian(onCells(), two), toEdges(two)];
    expect(fields.map(largest)).toEqual([1, 0, 2]);
    return fields.map(({ byteOffset }) => byteOffset);
  };
  expect(scoped(work)).toEqual(scoped(work));
  expect(work()).not.toEqual(work());
});

test("a model steps and saves a field of its own", () => {
  const setup = setupOn(even);
  const space = voronoiSpace(setup);
  const age = space.onCells();
  const model = voronoiModel(setup, space, {
    more: { age },
    tendency(_, out, time) {
      out.age.fill(3 * time ** 2);
    },
  });
  for (const step of [0, 1]) model.step(step, 1);
  expect(age[5]).toBeCloseTo(8, 13);
  expect(model.stateLayout().parts.map(([name]) => name)).toEqual(["h", "u", "age"]);
  expect(pointAt(model.fields().velocity, 0).every(Number.isFinite)).toBe(true);
});

test.each([
  ["triangles", () => makeGrid("icosahedral", { n: 2 }), /of triangles.*--dual/],
  ["stretched cells", () => stretch(even, { factor: 2 }), /not equally far from the centres.*--dual/],
  ["cells with no generators", () => ({ ...UNEVEN.graded, centres: undefined }), /no generators/],
  ["a region", async () => dual(await makeGrid("box", { nx: 3, ny: 3 })), /edges on a boundary/],
])("a mesh of %s is refused with the remedy", async (_, make, message) => {
  const mesh = await make();
  expect(() => spaceOn(mesh)).toThrow(message);
});
