/** Figures of the reference element: its nodes over their Lebesgue function, and the points of a cubature rule. */
import { triangleCubature } from "../element/cubature.js";
import type { CubatureTable, ElementTable } from "../element/describe.js";
import { lebesgueFunction, lineLebesgueFunction } from "../element/lebesgue.js";
import { triangleReference } from "../element/reference.js";
import { along, COLOUR_BAR_HEIGHT, colourBar } from "./axes.js";
import { axisOver, chart } from "./chart.js";
import { chooseScale, colourOf } from "./colours.js";
import {
  type Drawing,
  FIGURE_WIDTH,
  heading,
  INK,
  joined,
  type Mark,
  outlineOf,
  PAPER,
  type PageBox,
  picture,
  shapes,
} from "./drawing.js";
import { saveFigure } from "./save.js";
import { formatValue } from "./ticks.js";

const DENSITY = 2;
const SIDE = 600;
/** The triangle's Lebesgue function is costly, so it is taken on a lattice of this many steps a side. */
const STEPS = 240;
/** A Lebesgue constant above this gets a logarithmic scale. */
const LARGE = 30;
const BLUE = "#0072b2";

/** A reference element on the page. The triangle is drawn equilateral, which shows its symmetry. */
interface Placed {
  readonly box: PageBox;
  readonly outline: readonly number[];
  toPage(r: number, s: number): number[];
  /** The (r, s) at shares of the box's width from its left and of its height from its bottom. */
  fromShares(across: number, up: number): [number, number] | undefined;
}

/** Draws the nodes of `elementTable` over their Lebesgue function, as PNG or SVG by the ending of `path`. */
export function plotElement(path: string, table: ElementTable): Promise<void> {
  const { shape, order, family, nodes, lebesgue } = table;
  const title = `Nodes of order ${order} on the ${shape === "quad" ? "square" : shape}`;
  const caption = joined(`family ${family}`, `${nodes.length} nodes`, `Lebesgue constant ${formatValue(lebesgue)}`);
  return saveFigure(path, (shape === "line" ? drawLine : drawFace)(table, title, caption));
}

/** Draws the points of `cubatureTable`, each with an area in proportion to its weight. */
export function plotCubature(path: string, { degree, points, weights }: CubatureTable): Promise<void> {
  const title = `Cubature of degree ${degree} on the triangle`;
  const count = `${points.length} ${points.length === 1 ? "point" : "points"}`;
  const head = heading(title, `${count}, with areas in proportion to the weights`);
  const { box, outline, toPage } = placedTriangle(head.bottom + 6);
  // Together the discs cover this share of the triangle.
  const area = Math.min(0.12, 0.01 * points.length) * box.width * box.height;
  const discs = points.map(([r, s], k): Mark => {
    const radius = Math.max(0.5, Math.sqrt((area * Math.abs(weights[k])) / Math.PI));
    return { kind: "dots", name: "points", centres: toPage(r, s), radius, fill: BLUE };
  });
  const marks = [...head.marks, shapes("element", [outline], { fill: "#f3f6f9", stroke: INK, width: 1.2 }), ...discs];
  return saveFigure(path, { title, density: DENSITY, height: Math.ceil(box.top + box.height + 24), marks });
}

function drawLine({ nodes, lebesgue }: ElementTable, title: string, caption: string): Drawing {
  const points = Float64Array.from(nodes.flat());
  const value = lineLebesgueFunction(points);
  const breaks = [-1, ...points, 1];
  const xs = breaks
    .slice(1)
    .flatMap((to, k) => Array.from({ length: 41 }, (_, i) => to + ((breaks[k] - to) * (40 - i)) / 40));
  const x = { title: "r", low: -1.04, high: 1.04 };
  const y = axisOver([1, lebesgue], { title: "Lebesgue function", log: lebesgue > LARGE }, 0.06);
  return chart(x, y, { title, caption }, ({ left, top, width, height }) => {
    const toPage = (r: number): number[] => [left + width * along(x, r), top + height * (1 - along(y, value(r)))];
    const curve = shapes("lebesgue", [xs.flatMap(toPage)], { stroke: BLUE, width: 1.5 });
    const dots: Mark = { kind: "dots", name: "nodes", centres: [...points].flatMap(toPage), radius: 3.5, fill: INK };
    return { marks: [curve, dots], extra: 0 };
  });
}

function drawFace(table: ElementTable, title: string, caption: string): Drawing {
  const { shape, nodes, lebesgue } = table;
  const head = heading(title, caption);
  const { box, outline, toPage, fromShares } = (shape === "quad" ? placedSquare : placedTriangle)(head.bottom + 6);
  const value = shape === "quad" ? onSquare(table) : onTriangle(table);
  const scale = chooseScale([], { range: [1, Math.max(1.01, lebesgue)], log: lebesgue > LARGE });
  const [columns, rows] = [Math.round(DENSITY * box.width), Math.round(DENSITY * box.height)];

  const colours = picture(box, columns, rows, (pixel) => {
    const point = fromShares(((pixel % columns) + 0.5) / columns, 1 - (Math.floor(pixel / columns) + 0.5) / rows);
    return point && colourOf(scale, value(point[0], point[1]));
  });
  const centres = (nodes as number[][]).flatMap(([r, s]) => toPage(r, s));
  const radius = Math.min(5, 50 / (table.order + 1) + 0.4);
  const keyTop = box.top + box.height + 26;
  const marks: Mark[] = [
    ...head.marks,
    colours,
    shapes("element", [outline], { stroke: INK, width: 1.2 }),
    { kind: "dots", name: "node-rims", centres, radius: 1.25 * radius, fill: INK },
    { kind: "dots", name: "nodes", centres, radius, fill: PAPER },
    ...colourBar(scale, { title: "Lebesgue function" }, keyTop),
  ];
  return { title, density: DENSITY, height: Math.ceil(keyTop + COLOUR_BAR_HEIGHT), marks };
}

function onSquare({ nodes, order }: ElementTable): (r: number, s: number) => number {
  const value = lineLebesgueFunction(Float64Array.from((nodes as number[][]).slice(0, order + 1), ([r]) => r));
  // The pixels of a row or column share one coordinate.
  const known = new Map<number, number>();
  const remembered = (x: number): number => {
    const found = known.get(x) ?? value(x);
    known.set(x, found);
    return found;
  };
  return (r, s) => remembered(r) * remembered(s);
}

function onTriangle({ order, nodes }: ElementTable): (r: number, s: number) => number {
  const exact = lebesgueFunction(
    triangleReference(order, Float64Array.from(nodes.flat()), triangleCubature(2 * order)),
  );
  const values = new Float64Array((STEPS + 2) ** 2).fill(1);
  const at = (i: number, j: number): number => j * (STEPS + 2) + i;
  for (let j = 0; j <= STEPS; j++) for (let i = 0; i + j <= STEPS; i++) values[at(i, j)] = exact(i / STEPS, j / STEPS);
  return (r, s) => {
    const [i, j] = [Math.floor(r * STEPS), Math.floor(s * STEPS)];
    const [a, b] = [r * STEPS - i, s * STEPS - j];
    const [right, above] = [values[at(i + 1, j)], values[at(i, j + 1)]];
    if (a + b <= 1) return (1 - a - b) * values[at(i, j)] + a * right + b * above;
    return (a + b - 1) * values[at(i + 1, j + 1)] + (1 - b) * right + (1 - a) * above;
  };
}

function placedSquare(top: number): Placed {
  const box = { left: (FIGURE_WIDTH - SIDE) / 2, top, width: SIDE, height: SIDE };
  return {
    box,
    outline: outlineOf(box),
    toPage: (r, s) => [box.left + (SIDE * (1 + r)) / 2, top + (SIDE * (1 - s)) / 2],
    fromShares: (across, up) => [2 * across - 1, 2 * up - 1],
  };
}

function placedTriangle(top: number): Placed {
  const width = 1.15 * SIDE;
  const box = { left: (FIGURE_WIDTH - width) / 2, top, width, height: (width * Math.sqrt(3)) / 2 };
  const toPage = (r: number, s: number): number[] => [box.left + width * (r + s / 2), top + box.height * (1 - s)];
  return {
    box,
    outline: [...toPage(0, 0), ...toPage(1, 0), ...toPage(0, 1), ...toPage(0, 0)],
    toPage,
    fromShares: (across, up) => (across >= up / 2 && across <= 1 - up / 2 ? [across - up / 2, up] : undefined),
  };
}
