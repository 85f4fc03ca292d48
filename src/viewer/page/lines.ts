/** Coastlines, boundaries and the graticule, drawn over the cells. */
import { type GeoPermissibleObjects, geoGraticule10, geoPath } from "d3-geo";
import detailedLand from "world-atlas/land-50m.json" with { type: "json" };
import { type Atlas, coastlines } from "../../figures/coastlines.js";
import { categoryColour, cssColour } from "../../figures/colours.js";
import type { Mesh } from "../../mesh/mesh.js";
import { boundaryEdges, edgesOf } from "../../mesh/topology.js";
import { pointAt, toLonLat } from "../../sphere/vector.js";
import type { Camera } from "./camera.js";
import { themeColour } from "./dom.js";

/** Pixels to the radian, beyond which the coarse coasts show their corners. */
const DETAILED_SCALE = 1000;

export interface BoundaryLine {
  readonly name: string;
  readonly colour: string;
  readonly shape: GeoPermissibleObjects;
}

/** The named boundaries, after whatever part of the mesh's rim has no name. */
export function boundaryLines(mesh: Mesh): BoundaryLine[] {
  const edges = edgesOf(mesh);
  const rim = boundaryEdges(edges).flatMap((edge) => [edges.vertices[2 * edge], edges.vertices[2 * edge + 1]]);
  const named = mesh.boundaries.reduce((total, boundary) => total + boundary.edges.length, 0);
  const all = [...(rim.length > named ? [{ name: "boundary", edges: rim }] : []), ...mesh.boundaries];
  return all.map(({ name, edges: ends }, k) => ({
    name,
    colour: cssColour(categoryColour([2, 1, 6, 0, 4, 3, 5, 7, 8, 9][k] ?? k)),
    shape: { type: "MultiLineString", coordinates: chained(mesh, ends) },
  }));
}

/** Edges joined end to end, since a few long lines are drawn much faster than many short ones. */
function chained({ surface, vertices }: Mesh, ends: ArrayLike<number>): number[][][] {
  const place = (vertex: number): number[] =>
    surface === "sphere" ? toLonLat(pointAt(vertices, vertex)) : pointAt(vertices, vertex).slice(0, 2);
  const leaving = new Map<number, number[]>();
  for (let k = 0; k < ends.length; k += 2) leaving.set(ends[k], [...(leaving.get(ends[k]) ?? []), ends[k + 1]]);
  const lines: number[][][] = [];
  for (const [start, onward] of leaving) {
    while (onward.length > 0) {
      const line: number[][] = [];
      for (let at: number | undefined = start; at !== undefined; at = leaving.get(at)?.pop()) line.push(place(at));
      lines.push(line);
    }
  }
  return lines;
}

const coasts = new Map<Atlas | undefined, GeoPermissibleObjects>();

function coastsOf(atlas?: Atlas): GeoPermissibleObjects {
  const { points, offsets } = coastlines(atlas);
  const coordinates = Array.from(offsets.subarray(1), (end, line) =>
    Array.from({ length: end - offsets[line] }, (_, k) => toLonLat(pointAt(points, offsets[line] + k))),
  );
  return { type: "MultiLineString", coordinates };
}

export interface MapLines {
  readonly coasts: boolean;
  readonly graticule: boolean;
  readonly boundaries: readonly BoundaryLine[];
  /** Whether they lie over colours, and not over the theme's own paper. */
  readonly onColour: boolean;
}

export function drawLines(context: CanvasRenderingContext2D, camera: Camera, lines: MapLines): void {
  const transform = camera.transform();
  transform.clipExtent([
    [-5, -5],
    [camera.width + 5, camera.height + 5],
  ]);
  const draw = (shape: GeoPermissibleObjects, ...pens: Stroke[]): void => {
    context.beginPath();
    geoPath(transform, context)(shape);
    strokeWith(context, pens);
  };
  if (lines.graticule) draw(geoGraticule10(), ["#80889488", 0.75]);
  if (lines.coasts) {
    const atlas = camera.scale > DETAILED_SCALE ? detailedLand : undefined;
    const shape = coasts.get(atlas) ?? coastsOf(atlas);
    coasts.set(atlas, shape);
    if (lines.onColour) draw(shape, ["#10151c80", 2.4], ["#ffffffd8", 0.9]);
    else draw(shape, [themeColour("coast"), 1]);
  }
  for (const { shape, colour } of lines.boundaries) draw(shape, [colour, 1.75]);
}

type Stroke = [colour: string, width: number];

/** Strokes the current path with each pen in turn. A wide pale one beneath a dark one shows on any colour. */
export function strokeWith(context: CanvasRenderingContext2D, pens: Stroke[]): void {
  [context.lineJoin, context.lineCap] = ["round", "round"];
  for (const pen of pens) {
    [context.strokeStyle, context.lineWidth] = pen;
    context.stroke();
  }
}
