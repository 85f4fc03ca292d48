import { InputError, type Note } from "../base/errors.js";
import {
  choice,
  type Given,
  integer,
  optional,
  parsed,
  readOptions,
  refined,
  toggle,
  type Values,
} from "../base/options.js";
import { parseNumber, parsePosition } from "../base/units.js";
import { MAX_QUAD_ORDER } from "../element/reference.js";
import { NODE_FAMILIES } from "../element/triangle-nodes.js";
import type { Warp } from "../sphere/warp.js";
import { cut } from "./cut/cut.js";
import { cutOptions, cutRegion } from "./cut/options.js";
import { dual } from "./dual.js";
import { isNestField } from "./fv3/nests.js";
import type { Mesh } from "./mesh.js";
import { withNodes } from "./nodes.js";
import { physicsGrid } from "./physics-grid.js";
import { hasStraightQuad, noteMisshapen } from "./quality/misshapen.js";
import { DEFAULT_RELAX_STEPS, RELAXATIONS, relax } from "./relax/relax.js";
import { reorder } from "./reorder.js";
import { hexahedron } from "./solids.js";
import { checkStretch, type RotateOptions, rotate, stretch } from "./stretch.js";
import { triangulate } from "./triangulate.js";

/** The options that apply to any mesh, generated or read, in the order in which they are applied. */
export const meshOptions = {
  triangulate: toggle("cut every face into triangles"),
  relax: optional(choice("smooth the mesh: centroidal Voronoi, or springs along the edges", RELAXATIONS)),
  relaxSteps: optional(integer(`the most steps of relaxation (default ${DEFAULT_RELAX_STEPS})`, 1)),
  stretch: optional(refined(parsed("C", "Schmidt stretching: C times finer at the focus", parseNumber), checkStretch)),
  focus: optional(parsed("LON,LAT", "where the grid's north pole goes, and stretching refines", parsePosition)),
  rotate: {
    ...optional(
      parsed(
        "LON[,LAT[,ROLL]]",
        "turn the mesh so that its point (0, 0) lies there; alone, its pole to --focus",
        parseRotation,
      ),
    ),
    alone: "focus",
  },
  pg: optional(integer("the physics grid of CAM-SE and E3SM: cut each quadrilateral into N × N cells", 1, 64)),
  dual: toggle("make a cell round each vertex: the Voronoi cells of a Delaunay mesh"),
  order: optional(integer("add nodes of this order: to 64 on quadrilaterals, 18 on triangles", 1, MAX_QUAD_ORDER)),
  nodes: optional(choice("the node family of triangles", NODE_FAMILIES)),
  reorder: toggle("renumber along a space-filling curve, so that neighbours are close in memory"),
  ...cutOptions,
};

/** Checks the mesh options at once, and returns the function that applies them. */
export function meshShaper(
  given: Record<string, Given>,
  note?: Note,
  dualOf: typeof dual = dual,
): (mesh: Mesh, isRefined?: boolean) => Mesh {
  const asked = readOptions(meshOptions, given, "a mesh");
  const { order, nodes: family, focus, stretch: factor = 1 } = asked;
  if (family && !order) throw new InputError("--nodes needs --order N");
  if (asked.rotate === "focus" && !focus) throw new InputError("--rotate needs LON,LAT after it, or --focus LON,LAT");
  if (asked.relaxSteps && !asked.relax) throw new InputError("--relax-steps needs --relax lloyd|spring");
  if (asked.rim !== undefined && asked.cut === undefined) throw new InputError("--rim needs --cut REGION");
  return (whole, isRefined = false) => {
    let mesh = asked.triangulate ? triangulate(whole, { note }) : whole;
    if (asked.relax) mesh = relax(mesh, { method: asked.relax, steps: asked.relaxSteps, note });
    const unmoved = mesh;
    mesh = warped(mesh, asked);
    if (mesh !== unmoved) noteMoved(mesh, isRefined, note);
    if (asked.pg) mesh = physicsGrid(mesh, asked.pg, { note });
    if (asked.dual) mesh = dualOf(mesh, { note });
    if (asked.dual && order && hasStraightQuad(mesh)) {
      note?.("the cells were cut into triangles, since a quadrilateral with a straight angle cannot take nodes");
      mesh = triangulate(mesh);
    }
    if (order) mesh = withNodes(mesh, { order, family, note });
    if (family && !mesh.nodes?.triangle) note?.("--nodes has no effect on quadrilaterals, which have LGL nodes");
    const isReshaped = mesh !== whole;
    if (asked.reorder) mesh = reorder(mesh);
    if (note && isReshaped) noteMisshapen(mesh, factor !== 1 || whole.nodes !== undefined, note);
    if (asked.cut === undefined) return mesh;
    const region = cutRegion(asked.cut, mesh.surface);
    if ("path" in region) throw new InputError("--cut cannot read a file here. Give the region in numbers");
    return cut(mesh, region, { rim: asked.rim, note });
  };
}

function warped(mesh: Mesh, { stretch: factor, focus, rotate: rotation }: Values<typeof meshOptions>): Mesh {
  const stretched = factor || focus ? stretch(mesh, { factor: factor ?? 1, focus }) : mesh;
  return rotation && rotation !== "focus" ? rotate(stretched, rotation) : stretched;
}

/** The maps that these mesh options will take a grid through. */
export function warpsOf(given: Record<string, Given>): readonly Warp[] {
  return warped(hexahedron(), readOptions(meshOptions, given, "a mesh")).warps;
}

/** Refined regions, boundaries and fields belong to places, and stretching and rotation take them elsewhere. */
function noteMoved({ boundaries, fields }: Mesh, isRefined: boolean, note?: Note): void {
  const names = fields.flatMap((field) => (isNestField(field) ? [] : `"${field.name}"`)).join(", ");
  const moved = [
    isRefined && "its refined regions",
    boundaries.length > 0 && "its coasts and other boundaries",
    names && `the fields ${names}`,
  ].filter(Boolean);
  if (moved.length === 0) return;
  note?.(
    `the whole mesh moves over the sphere, and with it ${moved.join(" and ")}. ` +
      "To refine a region and leave them in place, use --refine without --stretch, --focus or --rotate",
  );
}

function parseRotation(text: string): RotateOptions | "focus" {
  if (text === "focus") return text;
  const parts = text.split(",");
  if (parts.length > 3) {
    throw new InputError(`"${text}" is not a rotation: give LON, LON,LAT or LON,LAT,ROLL in degrees, such as 10,45`);
  }
  const [lon, lat] = parts.length > 1 ? parsePosition(`${parts[0]},${parts[1]}`) : [parseNumber(text), 0];
  return { lon, lat, roll: parseNumber(parts[2] ?? "0") };
}
