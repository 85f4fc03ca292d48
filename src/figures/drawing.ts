/** A figure as plain data, from which both the PNG and the SVG are made. x runs right and y down. */
import type { Rgb } from "./colours.js";

/** The width of every figure in drawing units. Printed 170 mm wide, its text is then 8 to 10 points. */
export const FIGURE_WIDTH = 800;
const FONT_SIZE = 14;
export const INK = "#1f2328";
const FAINT_INK = "#59616b";
export const PAPER = "#ffffff";

export interface Drawing {
  readonly title: string;
  readonly height: number;
  /** Pixels for each drawing unit. */
  readonly density: number;
  /** From back to front. */
  readonly marks: readonly Mark[];
}

export type Mark = Shapes | Dots | Label | Picture;

export interface PageBox {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Pen {
  readonly stroke?: string;
  readonly fill?: string;
  readonly width?: number;
  readonly opacity?: number;
  readonly dash?: readonly number[];
}

export interface Shapes extends Pen {
  readonly kind: "shapes";
  /** What they show, which becomes their class in an SVG. */
  readonly name: string;
  /** SVG path data. */
  readonly paths: readonly string[];
}

export interface Dots {
  readonly kind: "dots";
  readonly name: string;
  /** The (x, y) pairs of the centres. */
  readonly centres: ArrayLike<number>;
  readonly radius: number;
  readonly fill: string;
}

export interface Label {
  readonly kind: "label";
  readonly text: string;
  /** The anchor, at half the height of a digit. */
  readonly x: number;
  readonly y: number;
  readonly anchor: "start" | "middle" | "end";
  readonly size: number;
  readonly fill: string;
  /** Degrees clockwise. */
  readonly turn: number;
  /** A rim of paper, for text that lies over other marks. */
  readonly halo: boolean;
}

export interface Picture {
  readonly kind: "picture";
  readonly box: PageBox;
  readonly columns: number;
  readonly rows: number;
  /** Red, green, blue and alpha, row by row from the top. */
  readonly pixels: Uint8ClampedArray;
}

/** A line as (x, y) pairs. */
export type Line = readonly number[];

/** The time to stroke a path grows faster than its length, and some readers of SVG refuse very long ones. */
const POINTS_PER_PATH = 400;

export function label(text: string, x: number, y: number, style: Partial<Omit<Label, "kind" | "text">> = {}): Label {
  return {
    kind: "label",
    text: printed(text),
    x,
    y,
    anchor: "middle",
    size: FONT_SIZE,
    fill: INK,
    turn: 0,
    halo: false,
    ...style,
  };
}

/** `text` on one line, without the characters that XML forbids. */
export function printed(text: string): string {
  return text.replace(/\s/g, " ").replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
}

/** The baseline of a label, below its anchor. */
export function baselineOf({ size }: Label): number {
  return 0.35 * size;
}

/** About how wide `text` is in Helvetica or a font with its metrics. */
export function textWidth(text: string, size = FONT_SIZE): number {
  let ems = 0;
  for (const letter of text) {
    if (/[ .,:;'()/fijlrtI⁰¹²³⁴-⁹⁻°-]/.test(letter)) ems += 0.32;
    else ems += /[mwMW\u2E80-\u{10FFFF}]/u.test(letter) ? 0.95 : /[A-Z]/.test(letter) ? 0.7 : 0.56;
  }
  return ems * size;
}

/** `text`, cut short if it is wider than `room`. */
export function shortened(text: string, room: number, size = FONT_SIZE): string {
  if (textWidth(text, size) <= room) return text;
  const letters = [...text].slice(0, room);
  while (letters.length > 0 && textWidth(`${letters.join("")}…`, size) > room) letters.pop();
  return `${letters.join("")}…`;
}

/** The parts of a caption that there are. */
export function joined(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}

/** The title and the caption under it, with the height that they take. */
export function heading(title: string, caption = ""): { marks: Mark[]; bottom: number } {
  const marks: Mark[] = [];
  let bottom = 12;
  for (const [text, largest, fill] of [
    [title, 18, INK],
    [caption, 13, FAINT_INK],
  ] as const) {
    if (text === "") continue;
    const room = FIGURE_WIDTH - 32;
    const size = Math.max(11, Math.min(largest, Math.floor(room / textWidth(text, 1))));
    marks.push(label(shortened(text, room, size), FIGURE_WIDTH / 2, bottom + size / 2, { size, fill }));
    bottom += size + 8;
  }
  return { marks, bottom: bottom + 6 };
}

/** Open or closed lines in one pen. */
export function shapes(name: string, lines: Iterable<Line>, pen: Pen): Shapes {
  const paths: string[] = [];
  let parts: string[] = [];
  for (const line of lines) {
    for (let i = 0; i < line.length; i += 2)
      parts.push(`${i === 0 ? "M" : "L"}${short(line[i])} ${short(line[i + 1])}`);
    if (line.length > 4 && line[0] === line.at(-2) && line[1] === line.at(-1)) parts.push("Z");
    // A filled shape may have holes, which must stay in its path.
    if (parts.length < POINTS_PER_PATH || pen.fill) continue;
    paths.push(parts.join(""));
    parts = [];
  }
  if (parts.length > 0) paths.push(parts.join(""));
  return { kind: "shapes", name, paths, ...pen };
}

export function outlineOf({ left, top, width, height }: PageBox): Line {
  const [right, bottom] = [left + width, top + height];
  return [left, top, right, top, right, bottom, left, bottom, left, top];
}

/** A coordinate to a hundredth of a unit. */
export function short(coordinate: number): number {
  return Math.round(100 * coordinate) / 100;
}

/** A picture whose pixels have the colours that `colourAt` gives for their indices. Other pixels are clear. */
export function picture(
  box: PageBox,
  columns: number,
  rows: number,
  colourAt: (pixel: number) => Rgb | undefined,
): Picture {
  const pixels = new Uint8ClampedArray(4 * columns * rows);
  for (let pixel = 0; pixel < columns * rows; pixel++) {
    const colour = colourAt(pixel);
    if (!colour) continue;
    pixels[4 * pixel] = colour[0];
    pixels[4 * pixel + 1] = colour[1];
    pixels[4 * pixel + 2] = colour[2];
    pixels[4 * pixel + 3] = 255;
  }
  return { kind: "picture", box, columns, rows, pixels };
}
