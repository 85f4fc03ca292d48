/** The reference element: node families side by side, with cubature points and the Lebesgue function. */
import { tensorRule, triangleCubature } from "../../element/cubature.js";
import { elementTable, triangleElement } from "../../element/describe.js";
import { lebesgueFunction, lineLebesgueFunction } from "../../element/lebesgue.js";
import { LINE_FAMILIES, lineNodes } from "../../element/line-nodes.js";
import { MAX_QUAD_ORDER } from "../../element/reference.js";
import { MAX_TRIANGLE_ORDER, NODE_FAMILIES } from "../../element/triangle-nodes.js";
import { type ColourScale, colourOf } from "../../figures/colours.js";
import { formatValue } from "../../figures/ticks.js";
import type { Rule } from "../../numerics/jacobi.js";
import type { Vec2 } from "./camera.js";
import { checkbox, html, input, messageOf, painted, row, section, segments, setChildren, svg } from "./dom.js";
import { colourKey } from "./legend.js";

/** The side of an element's picture, and the number of samples of the Lebesgue function along it. */
const SIDE = 300;
const SAMPLES = 150;
const RISE = Math.sqrt(3) / 2;

/** One family's nodes at one order. */
interface Specimen {
  readonly nodes: number[][];
  readonly lebesgue: number;
  readonly cubature: Rule;
  lebesgueAt(r: number, s: number): number;
}

interface ShapeChoice {
  readonly name: string;
  readonly word: "triangle" | "quad";
  readonly mostOrder: number;
  readonly corners: Vec2[];
  readonly families: { name: string; specimen(order: number): Specimen }[];
  /** From reference coordinates to the unit square of the picture, and back. */
  toPicture(r: number, s: number): Vec2;
  toReference(x: number, y: number): Vec2;
}

/** The triangle is drawn equilateral, which shows the symmetry of its nodes. */
const TRIANGLE: ShapeChoice = {
  name: "Triangle",
  word: "triangle",
  mostOrder: MAX_TRIANGLE_ORDER,
  corners: [
    [0, 0],
    [1, 0],
    [0, 1],
  ],
  families: NODE_FAMILIES.map((name) => ({
    name,
    specimen(order) {
      const { nodes, lebesgue } = elementTable("triangle", order, name);
      const lebesgueAt = lebesgueFunction(triangleElement(order, name));
      return { nodes: nodes as number[][], lebesgue, lebesgueAt, cubature: triangleCubature(2 * order) };
    },
  })),
  toPicture: (r, s) => [r + s / 2, (1 + RISE) / 2 - RISE * s],
  toReference(x, y) {
    const s = Math.max(0, ((1 + RISE) / 2 - y) / RISE);
    return [x - s / 2, s];
  },
};

const SQUARE: ShapeChoice = {
  name: "Square",
  word: "quad",
  mostOrder: MAX_QUAD_ORDER,
  corners: [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ],
  families: LINE_FAMILIES.map((name) => ({
    name,
    specimen(order) {
      const { nodes, lebesgue } = elementTable("quad", order, name);
      const line = lineNodes(order, name);
      const along = lineLebesgueFunction(line.points);
      return {
        nodes: nodes as number[][],
        lebesgue,
        lebesgueAt: (r, s) => along(r) * along(s),
        cubature: tensorRule(line),
      };
    },
  })),
  toPicture: (r, s) => [(1 + r) / 2, (1 - s) / 2],
  toReference: (x, y) => [2 * x - 1, 1 - 2 * y],
};

export class ElementTab {
  readonly element: HTMLElement;
  private shape = TRIANGLE;
  private readonly gallery = html("div", { class: "gallery" });
  private readonly order = input({ type: "range", "aria-label": "Element order", min: 1, value: 6 }, "input", () =>
    this.draw(),
  );
  private readonly orderText = html("output");
  private drawings = 0;

  constructor() {
    const shapes = [TRIANGLE, SQUARE];
    const shape = segments(
      "Shape",
      shapes.map(({ name }) => name),
      (k) => {
        this.shape = shapes[k];
        this.draw();
      },
    );
    const layers = Object.entries({ nodes: "Nodes", cubature: "Cubature points", lebesgue: "Lebesgue function" }).map(
      ([layer, label]) => {
        const { element, box } = checkbox(label, () => this.gallery.classList.toggle(`no-${layer}`, !box.checked));
        box.checked = true;
        return element;
      },
    );

    const about = [
      "The Lebesgue function is the sum of the sizes of the nodes' polynomials. Interpolation is at most 1 + Λ times worse than the best polynomial, where Λ is its maximum.",
      "Each cubature point is a ring whose area follows its weight. A triangle's rule is exact to twice the order, and a square integrates at its nodes.",
    ];
    const panel = html(
      "aside",
      {},
      section("Element", shape, row("Order", this.order, this.orderText)),
      section("Show", ...layers),
      section("About", ...about.map((text) => html("p", { class: "muted" }, text))),
    );
    this.element = html("div", { class: "page" }, html("div", { class: "panels" }, panel), this.gallery);
  }

  /** Draws the families one by one, and gives up if the order changes meanwhile. */
  async draw(): Promise<void> {
    const { shape, gallery } = this;
    const drawing = ++this.drawings;
    this.order.max = String(shape.mostOrder);
    const order = this.order.valueAsNumber;
    this.orderText.value = String(order);
    gallery.ariaBusy = "true";
    while (gallery.children.length > shape.families.length) gallery.lastChild?.remove();
    for (const [k, { name, specimen }] of shape.families.entries()) {
      await painted();
      if (drawing !== this.drawings) return;
      const card = gallery.children[k] ?? gallery.appendChild(html("figure", { class: "card" }));
      const command = html(
        "code",
        {},
        `orbmesh element ${shape.word} `,
        html("span", { class: "whole" }, `--order ${order} --nodes ${name}`),
      );
      try {
        setChildren(card, ...portrait(name, shape, specimen(order)), command);
      } catch (error) {
        setChildren(card, html("h3", {}, name), html("p", { class: "muted" }, messageOf(error)));
      }
    }
    gallery.ariaBusy = "false";
  }
}

function portrait(name: string, shape: ShapeChoice, specimen: Specimen): Element[] {
  const { nodes, lebesgue, cubature } = specimen;
  const at = (r: number, s: number): number[] => shape.toPicture(r, s).map((share) => share * SIDE);
  const circle = (r: number, s: number, radius: number): Element => {
    const [cx, cy] = at(r, s);
    return svg("circle", { cx, cy, r: radius });
  };
  const scale: ColourScale = { map: "viridis", low: 1, high: Math.max(1.1, lebesgue), log: lebesgue > 100 };
  const points = shape.corners.map((corner) => at(...corner)).join(" ");
  const total = cubature.weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
  const rings = Array.from(cubature.weights, (weight, k) =>
    circle(cubature.points[2 * k], cubature.points[2 * k + 1], 0.12 * SIDE * Math.sqrt(Math.abs(weight) / total)),
  );
  const dots = nodes.map(([r, s]) => circle(r, s, Math.min(4, 40 / Math.sqrt(nodes.length))));
  const picture = svg(
    "svg",
    { viewBox: `-8 -8 ${SIDE + 16} ${SIDE + 16}`, role: "img", "aria-label": `The ${name} nodes` },
    svg("clipPath", { id: `within-${shape.word}-${name}` }, svg("polygon", { points })),
    svg("polygon", { class: "rim", points }),
    svg("image", {
      class: "lebesgue",
      width: SIDE,
      height: SIDE,
      href: lebesgueImage(shape, specimen, scale),
      "clip-path": `url(#within-${shape.word}-${name})`,
    }),
    svg("g", { class: "cubature" }, ...rings),
    svg("g", { class: "nodes" }, ...dots),
  );
  const counts = `${nodes.length} nodes, ${cubature.weights.length} cubature points`;
  return [
    html("h3", {}, html("span", {}, name), html("span", {}, `Λ = ${formatValue(lebesgue)}`)),
    html("p", { class: "muted" }, counts),
    picture,
    html("div", { class: "lebesgue" }, colourKey(scale)),
  ];
}

function lebesgueImage(shape: ShapeChoice, { lebesgueAt }: Specimen, scale: ColourScale): string {
  const image = new ImageData(SAMPLES, SAMPLES);
  const margin = 2 / SAMPLES;
  for (let k = 0; k < SAMPLES * SAMPLES; k++) {
    const [r, s] = shape.toReference(((k % SAMPLES) + 0.5) / SAMPLES, (Math.floor(k / SAMPLES) + 0.5) / SAMPLES);
    // The function soars outside the triangle, so the samples that straddle a side are taken on it.
    if (shape === TRIANGLE && (r < -margin || r + s > 1 + margin)) continue;
    const inside = shape === TRIANGLE ? Math.max(0, Math.min(r, 1 - s)) : r;
    image.data.set([...colourOf(scale, lebesgueAt(inside, s)), 255], 4 * k);
  }
  const canvas = html("canvas", { width: SAMPLES, height: SAMPLES });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas.toDataURL();
}
