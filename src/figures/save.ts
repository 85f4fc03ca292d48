import { extname } from "node:path";
import { InputError } from "../base/errors.js";
import { replaceContent } from "../formats/output/replace.js";
import type { Drawing } from "./drawing.js";

/** The kind of figure that a file's name asks for. */
export function figureFormat(path: string): "png" | "svg" {
  const ending = extname(path).toLowerCase().slice(1);
  if (ending === "png" || ending === "svg") return ending;
  throw new InputError(`cannot tell what to write to ${path}: end its name with .png or .svg`);
}

/** Writes a drawing as PNG or SVG, by the ending of `path`. */
export async function saveFigure(path: string, drawing: Drawing): Promise<void> {
  const render = figureFormat(path) === "png" ? (await import("./png.js")).pngOf : (await import("./svg.js")).svgOf;
  await replaceContent(path, render(drawing));
}
