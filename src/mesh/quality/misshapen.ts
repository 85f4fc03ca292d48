/** The check that follows the mesh options. It surveys a mesh only if a quick pass leaves a doubt. */
import type { Note } from "../../base/errors.js";
import { DEGREE } from "../../base/units.js";
import { squaredChord } from "../../sphere/vector.js";
import { turning } from "../corners.js";
import { faceCount, faceSize, type Mesh } from "../mesh.js";
import { shapeFaults } from "./faults.js";
import { Survey } from "./survey.js";

/** A corner is in doubt unless the square of its area is above this share of its longer side to the fourth. */
const SOUND = 1e-16;
/** The polynomial through a face's nodes may fold if the square of a side, on the unit sphere, is above this. */
const LARGE = 0.1;
const STRAIGHT = 175 * DEGREE;

/** Notes the faces that are degenerate or inverted. If `isCurved`, nodes may lie far from the blend of the corners. */
export function noteMisshapen(mesh: Mesh, isCurved: boolean, note: Note): void {
  if (!(isCurved && mesh.nodes) && isPlainlySound(mesh)) return;
  const faults = shapeFaults(new Survey(mesh));
  if (faults.length === 0) return;
  const count = faults.reduce((total, { faces }) => total + faces.length, 0);
  note(
    `the mesh has ${count} degenerate or inverted ${count === 1 ? "face" : "faces"}: ${faults[0].message}. ` +
      `${isCurved ? "Start from a finer mesh, or stretch less; " : ""}orbmesh info lists faults`,
  );
}

/** Whether a quadrilateral has an angle so near to π, or beyond it, that its Jacobian would all but vanish there. */
export function hasStraightQuad(mesh: Mesh): boolean {
  const angles = new Survey(mesh).angles();
  return mesh.faceOffsets.some(
    (first, face) => faceSize(mesh, face) === 4 && angles.subarray(first, first + 4).some((angle) => angle > STRAIGHT),
  );
}

/** Whether every face is small and turns left at every corner. */
function isPlainlySound(mesh: Mesh): boolean {
  const { vertices, faceOffsets, faceVertices } = mesh;
  const onSphere = mesh.surface === "sphere";
  for (let face = 0; face < faceCount(mesh); face++) {
    const end = faceOffsets[face + 1];
    let a = faceVertices[end - 2];
    let b = faceVertices[end - 1];
    let arriving = squaredChord(vertices, a, b);
    for (let side = faceOffsets[face]; side < end; side++) {
      const c = faceVertices[side];
      const leaving = squaredChord(vertices, b, c);
      const area = turning(vertices, onSphere, b, c, a);
      const longer = Math.max(arriving, leaving);
      if (!(area * Math.abs(area) > SOUND * longer * longer) || (onSphere && longer > LARGE)) return false;
      a = b;
      b = c;
      arriving = leaving;
    }
  }
  return true;
}
