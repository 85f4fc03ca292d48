/** Smoothing whose length follows the mesh: diffusion between neighbours, with a diffusivity of their distance squared. */
import { InputError } from "../../base/errors.js";
import { checkScalar, offEdges } from "../../mesh/edge-fields.js";
import { checkField } from "../../mesh/evaluate.js";
import { asReal } from "../../mesh/integers.js";
import { type Field, faceCount, type Location, type Mesh } from "../../mesh/mesh.js";
import { nodeWeights } from "../../mesh/metric.js";
import { betweenNodes } from "../../mesh/node-cells.js";
import { edgesOf } from "../../mesh/topology.js";
import { cellsOf } from "../cells.js";

/** No step is longer, so that each new value is a mean of old ones: a cell's conductances sum to under 8 areas. */
const LONGEST_STEP = 1 / 8;

/** Halves waves that are `cells` cells long. It keeps the integral and the bounds, and missing values stay so. */
export function smoothByCells(given: Mesh, field: Field, cells: number): Field {
  checkField(given, field);
  checkScalar(field);
  if (faceCount(given) === 0)
    throw new InputError("smoothing by cells needs faces, and this is a set of points. Add them with --triangulate");
  if (field.values.some((value) => Math.abs(value) === Number.POSITIVE_INFINITY))
    throw new InputError(`"${field.name}" has an infinite value, and cannot be smoothed. Clip it first`);
  const { mesh, field: placed } = offEdges(given, field);
  const values = field.values.slice();
  const areas = areasOf(mesh, placed.location);
  const pairs = neighbours(mesh, placed.location).filter((_, k, all) =>
    [all[k], all[k ^ 1]].every((site) => areas[site] > 0 && !Number.isNaN(values[site])),
  );
  const conductances = conductancesOf(pairs, areas);
  // That of the wave, along a row of squares.
  const eigenvalue = 4 * Math.sin(Math.PI / cells) ** 2;
  const steps = Math.ceil(Math.LN2 / (eigenvalue * LONGEST_STEP));
  const step = (1 - 0.5 ** (1 / steps)) / eigenvalue;
  const inflow = new Float64Array(values.length);
  for (let done = 0; done < steps; done++) {
    inflow.fill(0);
    for (let pair = 0; pair < conductances.length; pair++) {
      const flux = conductances[pair] * (values[pairs[2 * pair + 1]] - values[pairs[2 * pair]]);
      inflow[pairs[2 * pair]] += flux;
      inflow[pairs[2 * pair + 1]] -= flux;
    }
    for (let site = 0; site < values.length; site++)
      if (inflow[site] !== 0) values[site] += (step * inflow[site]) / areas[site];
  }
  return { ...asReal(field), values };
}

function areasOf(mesh: Mesh, location: Location): Float64Array {
  const weights = location === "node" && mesh.nodes ? nodeWeights(mesh, mesh.nodes) : undefined;
  return weights?.every((weight) => weight > 0) ? weights : cellsOf(mesh, location).areas;
}

/** Pairs of sites, in which -1 stands beyond a boundary. */
function neighbours(mesh: Mesh, location: Location): Int32Array {
  if (location === "face") return edgesOf(mesh).faces;
  return edgesOf(location === "node" && mesh.nodes ? betweenNodes(mesh, mesh.nodes) : mesh).vertices;
}

/** A side's length times the distance across it, which in a regular cell is four times its share of the area. */
function conductancesOf(pairs: Int32Array, areas: Float64Array): Float64Array {
  const sides = new Int32Array(areas.length);
  for (const site of pairs) sides[site]++;
  return new Float64Array(pairs.length / 2).map((_, pair) => {
    const [a, b] = [pairs[2 * pair], pairs[2 * pair + 1]];
    return 8 / (sides[a] / areas[a] + sides[b] / areas[b]);
  });
}
