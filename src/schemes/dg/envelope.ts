import type { Problem } from "../../cases/case.js";
import type { ElementState } from "../../model/element-state.js";
import type { WaveEnvelope } from "../../model/scheme.js";
import type { Arena } from "../../runtime/arena.js";
import type { ElementMesh } from "../../spaces/elements/element-mesh.js";
import type { FlowLayout } from "../../spaces/elements/flow-layout.js";
import { Envelope } from "./layout.js";

/** An envelope that has seen nothing. It holds no NaN, since it is saved with the state. */
export function emptyEnvelope(arena: Arena, { length, stride }: FlowLayout): Float64Array {
  const records = arena.doubles(length);
  for (let at = 0; at < length; at += 4 * stride) {
    records.fill(-Number.MAX_VALUE, at + Envelope.Depth * stride, at + (Envelope.Arrival + 1) * stride);
  }
  return records;
}

/** At each node, the mean greatest height in the elements where it has been wet, and the first arrival in any. */
export function envelopeAtNodes(
  { nodes }: ElementMesh,
  { layout, orography }: ElementState,
  records: Float64Array,
  { dryDepth = Number.NEGATIVE_INFINITY }: Problem,
): WaveEnvelope {
  const { places, stride } = layout;
  const [counts, totals] = [new Int32Array(orography.length), new Float64Array(orography.length)];
  const arrival = new Float64Array(orography.length).fill(Number.NaN);
  nodes.faceNodes.forEach((node, row) => {
    const depth = records[places[row] + Envelope.Depth * stride];
    const time = records[places[row] + Envelope.Arrival * stride];
    if (time >= 0 && !(arrival[node] < time)) arrival[node] = time;
    if (depth <= dryDepth) return;
    totals[node] += depth + orography[node];
    counts[node]++;
  });
  return { height: totals.map((total, node) => total / counts[node]), arrival };
}
