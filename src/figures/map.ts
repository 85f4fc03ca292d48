/** A map of a mesh, with a field, its wind, its edges and its nodes. */
import { InputError, type Note, type Noting } from "../base/errors.js";
import { offEdges } from "../mesh/edge-fields.js";
import { faceCount, type Mesh, vertexCount } from "../mesh/mesh.js";
import { type Edges, edgesOf } from "../mesh/topology.js";
import { FRAME_PEN, ROOM_BELOW, ROOM_LEFT } from "./axes.js";
import type { Titles } from "./chart.js";
import type { Layer } from "./choices.js";
import { type Drawing, FIGURE_WIDTH, heading, INK, joined, type Mark, PAPER, type PageBox, shapes } from "./drawing.js";
import { type FieldStyle, fieldMarks } from "./field-marks.js";
import { type Framing, windowOf } from "./framing.js";
import { graticuleOf } from "./graticule.js";
import { CLOSEST_COASTS, coastsOf, landOf } from "./land.js";
import { borderMarks, cellSize, edgeMarks, nodeMarks, voronoiMarks } from "./mesh-marks.js";
import type { PlottedField } from "./quantities.js";
import { rimOf, type View, viewOf, type Window } from "./view.js";
import { voronoiCells } from "./voronoi.js";
import { type WindFields, windMarks } from "./wind.js";

export interface MapOptions extends Noting, Framing, Titles, Omit<FieldStyle, "filled" | "density" | "inView"> {
  /** With none, the map shows the mesh itself. */
  readonly quantity?: PlottedField;
  readonly wind?: WindFields;
  readonly voronoi?: boolean;
  /** The mesh whose edges are drawn, if the field is given on another. */
  readonly outlined?: Mesh;
  /** Each layer that is set is drawn or left out, whatever is usual. */
  readonly layers?: Partial<Record<Layer, boolean>>;
}

const TALLEST = 660;
/** Cells of a face field that are larger than this on the page are outlined. */
const OUTLINED = 10;
/** Nodes that are closer than this on the page would merge into one colour. */
const CROWDED = 1.8;

export function drawMap(mesh: Mesh, options: MapOptions): Drawing {
  const { title, quantity, wind, layers = {}, density = 2, zoom = 1, outlined = mesh } = options;
  if (vertexCount(mesh) === 0) throw new InputError("the mesh has no vertices, so there is nothing to draw");
  const window = windowOf(mesh, options, quantity ? "mollweide" : "orthographic");
  const hasCaption = layers.caption !== false;
  const view = viewOf(window, boxFor(window, heading(title, hasCaption ? " " : "").bottom));
  const { box, surface } = view;
  const edges = edgesOf(mesh);
  const cells = options.voronoi ? voronoiCells(mesh, quantity) : undefined;
  const filled = quantity !== undefined && layers.fill !== false;
  const inView = zoom > 1 || window.name === "polar";
  const painted = quantity && offEdges(cells?.quantity ? cells.mesh : mesh, cells?.quantity ?? quantity);
  const field =
    painted &&
    fieldMarks(view, painted.mesh, painted.field, {
      ...options,
      filled,
      density,
      inView,
    });

  const shows = layersShown(view, mesh, edges, options);
  const isPoints = faceCount(mesh) === 0;
  const hidesLand = filled && !isPoints && !edges.faces.includes(-1);
  const graticule = graticuleOf(view);
  const classes = quantity?.categorical && quantity.location === "face" ? quantity.values : undefined;
  const labelRoom = !shows.graticule ? 14 : surface === "plane" ? ROOM_BELOW + 6 : hasLabelsBelow(window) ? 34 : 16;
  const keyTop = box.top + box.height + labelRoom;
  const key = field?.key(keyTop);
  const caption = joined(options.caption, field?.summary);
  const marks: (Mark | Mark[] | false | undefined)[] = [
    heading(title, hasCaption ? caption : "").marks,
    shows.coasts && !hidesLand && shapes("land", landOf(view), { fill: "#e9e6df" }),
    field?.fill,
    shows.graticule && shapes("graticule", graticule.lines, { stroke: "#8a8f96", width: 0.45, opacity: 0.6 }),
    shows.coasts && coastMarks(view, filled && !isPoints),
    cells && voronoiMarks(view, cells.mesh, edgesOf(cells.mesh), filled),
    shows.edges && edgeMarks(view, outlined, outlined === mesh ? edges : edgesOf(outlined), filled),
    borderMarks(view, mesh, edges, classes),
    field?.contours,
    shapes("frame", rimOf(view), FRAME_PEN),
    shows.nodes && nodeMarks(view, mesh, filled),
    wind && windMarks(view, mesh, wind, keyTop + 7),
    shows.graticule && graticule.labels,
    key?.marks,
  ];
  const height = Math.ceil(keyTop + Math.max(key?.height ?? 0, wind ? 38 : 0));
  return { title, density, height, marks: marks.flatMap((mark) => mark || []) };
}

function layersShown(
  view: View,
  mesh: Mesh,
  edges: Edges,
  options: MapOptions,
): Record<"edges" | "nodes" | "coasts" | "graticule", boolean> {
  const { quantity, wind, voronoi, layers = {}, note } = options;
  const size = cellSize(view, mesh, edges);
  const isBare = !quantity && !wind;
  return {
    edges: layers.edges ?? (isBare || (quantity?.location === "face" && size > OUTLINED)),
    nodes: layers.nodes ?? (isBare && (faceCount(mesh) === 0 || voronoi || showsNodes(mesh, size, note))),
    coasts: view.surface === "sphere" && (layers.coastlines ?? view.scale < CLOSEST_COASTS),
    graticule: layers.graticule !== false,
  };
}

function showsNodes({ nodes }: Mesh, cellSize: number, note?: Note): boolean {
  if (!nodes || cellSize / nodes.order >= CROWDED) return nodes !== undefined;
  note?.(
    "the nodes are too close to tell apart, and are left out: use --zoom to see them, or --nodes to draw them all",
  );
  return false;
}

/** Over a field, a pale rim keeps the coasts in sight on its darkest colours. */
function coastMarks(view: View, overField: boolean): Mark[] {
  const lines = coastsOf(view);
  if (!overField) return [shapes("coastlines", lines, { stroke: "#a39e93", width: 0.5 })];
  return [
    shapes("coast-rims", lines, { stroke: PAPER, width: 1.4, opacity: 0.4 }),
    shapes("coastlines", lines, { stroke: INK, width: 0.55 }),
  ];
}

function hasLabelsBelow({ name, framed }: Window): boolean {
  return framed || name === "polar" || name === "plate-carree";
}

/** The largest box of the window's shape that leaves room for its labels. */
function boxFor(window: Window, headingBottom: number): PageBox {
  const { name, reach, framed } = window;
  const [left, right] =
    name === "plane" ? [ROOM_LEFT, 36] : framed ? [reach[1] < 0.005 ? ROOM_LEFT : 64, 40] : [44, 44];
  const isDisc = name === "polar" && !framed;
  const width = Math.floor(
    Math.min(FIGURE_WIDTH - left - right, ((isDisc ? TALLEST - 30 : TALLEST) * reach[0]) / reach[1]),
  );
  return {
    left: Math.max(left, Math.floor((FIGURE_WIDTH - width) / 2)),
    top: headingBottom + (isDisc ? 18 : 0),
    width,
    height: (width * reach[1]) / reach[0],
  };
}
