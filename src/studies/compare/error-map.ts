/** Maps of a run's error, on which a grid's imprint shows. */
import type { Drawing } from "../../figures/drawing.js";
import { drawMap } from "../../figures/map.js";
import { latlon } from "../../grids/latlon.js";
import { faceCount, type Mesh, nodeCount } from "../../mesh/mesh.js";
import { componentsOf, type FlowField, type Sampler } from "../difference.js";
import { isGlobal, positionsOf } from "../quadrature.js";
import type { ReferenceSolution } from "./reference.js";
import type { ComparedRun } from "./rows.js";

const UNITS: Record<FlowField, string> = {
  surface: "m",
  h: "m",
  wind: "m s-1",
  u: "m s-1",
  v: "m s-1",
  vorticity: "s-1",
};
/** More elements than this would hide the colours under their edges. */
const MOST_OUTLINED = 2500;
/** A run on more nodes than this is drawn at once, so that its memory is free for the next. */
const MOST_KEPT = 20_000;

/** Returns a function that takes a run's mesh and interpolant, and gives another that draws its map. */
export function errorMapper(
  reference: ReferenceSolution,
  field: FlowField,
): (mesh: Mesh, sample: Sampler, entry: ComparedRun) => () => Drawing {
  const valuesOn = (canvas: Mesh, sample: Sampler): Float64Array[] => {
    const { lon, lat } = positionsOf(canvas.surface, canvas.nodes?.positions ?? canvas.vertices);
    return componentsOf(sample(lon, lat), field);
  };
  // The errors between a run's own points count too, so a global run is drawn on points of no scheme's choosing.
  const globe = latlon(251, 126);
  let onGlobe: Float64Array[] | undefined;
  const draw = (mesh: Mesh, sample: Sampler, entry: ComparedRun): Drawing => {
    const canvas = isGlobal(mesh) ? globe : mesh;
    if (canvas === globe) onGlobe ??= valuesOn(globe, reference.sample);
    const theirs = (canvas === globe && onGlobe) || valuesOn(canvas, reference.sample);
    const [first, second] = valuesOn(canvas, sample).map((ours, k) => ours.map((value, i) => value - theirs[k][i]));
    const values = second ? first.map((value, i) => Math.hypot(value, second[i])) : first;
    const outlined = mesh.nodes !== undefined && faceCount(mesh) <= MOST_OUTLINED;
    return drawMap(canvas, {
      title: `${entry.scheme} on ${entry.mesh}`,
      quantity: { name: `error of ${field}`, units: UNITS[field], location: canvas.nodes ? "node" : "vertex", values },
      signed: !second,
      density: 1,
      outlined: mesh,
      layers: { coastlines: false, graticule: !outlined, edges: outlined },
    });
  };
  return (...run) => (nodeCount(run[0]) > MOST_KEPT ? constant(draw(...run)) : draw.bind(undefined, ...run));
}

function constant(drawing: Drawing): () => Drawing {
  return () => drawing;
}
