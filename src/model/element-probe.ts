import type { ElementMesh } from "../spaces/elements/element-mesh.js";
import { emptySamples, type Probe } from "../spaces/samples.js";
import { type FlowSource, placesOf } from "./element-flow.js";

/** The `probe` of a model whose flow is a polynomial in each element. It finds each point once. */
export function elementProbe(
  { mesh, elementOf }: ElementMesh,
  source: FlowSource,
  points: Float64Array,
  places = placesOf(mesh, points),
): Probe {
  const out = emptySamples(points.length / 3);
  for (const values of Object.values(out)) values.fill(Number.NaN);
  const stations = places.flatMap((place, index) => {
    if (!place) return [];
    const basis = elementOf(place.face).basis(place.r, place.s);
    const [h, hs, ...motion] = Array.from({ length: 5 }, () => new Float64Array(basis.length));
    return [{ index, face: place.face, basis, flow: { h, hs, motion } }];
  });
  return () => {
    for (const { index, face, basis, flow } of stations) {
      const at = (values: Float64Array): number => values.reduce((total, value, i) => total + value * basis[i], 0);
      source.read(face, flow);
      out.h[index] = at(flow.h);
      out.hs[index] = at(flow.hs);
      for (let k = 0; k < 3; k++)
        out.velocity[3 * index + k] = at(flow.motion[k]) / (source.momentum ? out.h[index] : 1);
    }
    return out;
  };
}
