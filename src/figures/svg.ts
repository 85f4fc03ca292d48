import { baselineOf, type Drawing, FIGURE_WIDTH, type Label, type Mark, PAPER, printed, short } from "./drawing.js";
import { pngOfPicture } from "./png.js";

type SvgAttributes = Record<string, string | number | undefined>;

/** The figure as one `<svg>` element. It has no ids and no style sheet, so that several can share a page. */
export function svgOf({ title, height, marks }: Drawing): string {
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    width: FIGURE_WIDTH,
    height,
    viewBox: `0 0 ${FIGURE_WIDTH} ${height}`,
    role: "img",
    "font-family": "Helvetica, Arial, Arimo, 'Liberation Sans', sans-serif",
    "stroke-linejoin": "round",
  };
  const parts = [
    element("title", {}, escaped(title)),
    element("rect", { width: FIGURE_WIDTH, height, fill: PAPER }),
    ...marks.map(markOf),
  ];
  return `${element("svg", root, `\n${parts.join("\n")}\n`)}\n`;
}

function markOf(mark: Mark): string {
  if (mark.kind === "label") return textOf(mark);
  if (mark.kind === "picture") {
    const { left: x, top: y, width, height } = mark.box;
    const href = `data:image/png;base64,${pngOfPicture(mark).toString("base64")}`;
    return element("image", { x, y, width, height, preserveAspectRatio: "none", "xlink:href": href });
  }
  if (mark.kind === "dots") {
    const { name, centres, radius, fill } = mark;
    const circles = Array.from(
      { length: centres.length / 2 },
      (_, k) => `<circle cx="${short(centres[2 * k])}" cy="${short(centres[2 * k + 1])}" r="${short(radius)}"/>`,
    );
    return element("g", { class: name, fill }, circles.join("\n"));
  }
  const { name, paths, fill = "none", stroke, width, opacity, dash } = mark;
  const pen = {
    fill,
    stroke,
    "stroke-width": width,
    "stroke-dasharray": dash?.join(" "),
    "stroke-opacity": opacity,
    "fill-opacity": opacity,
  };
  return element("g", { class: name, ...pen }, paths.map((data) => `<path d="${data}"/>`).join("\n"));
}

function textOf(label: Label): string {
  const { text, x, y, anchor, size, fill, turn, halo } = label;
  const place = {
    x,
    y: y + baselineOf(label),
    transform: turn === 0 ? undefined : `rotate(${short(turn)} ${short(x)} ${short(y)})`,
    "text-anchor": anchor,
    "font-size": size,
  };
  // The halo is a second copy, because many editors and converters ignore paint-order.
  const rim = { ...place, fill: PAPER, stroke: PAPER, "stroke-width": size / 4, "aria-hidden": "true" };
  return (halo ? element("text", rim, escaped(text)) : "") + element("text", { ...place, fill }, escaped(text));
}

function element(name: string, attributes: SvgAttributes, content = ""): string {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${typeof value === "number" ? Number(value.toFixed(3)) : escaped(value)}"`,
  );
  return `<${name}${written.join("")}${content === "" ? "/>" : `>${content}</${name}>`}`;
}

/** `text` as it must be written in XML or HTML. */
export function escaped(text: string): string {
  const entities: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
  return printed(text).replace(/[&<>"]/g, (sign) => entities[sign]);
}
