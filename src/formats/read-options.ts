import type { Noting } from "../base/errors.js";
import { choice, type Options, optional, text, type Values } from "../base/options.js";
import type { FileSurvey } from "./survey.js";
import { textReadingOptions } from "./text/options.js";

export const COORDINATES = ["degrees", "radians", "xyz", "planar"] as const;
/** What a file's positions are: longitude and latitude, points in space round the origin, or points of a plane. */
export type Coordinates = (typeof COORDINATES)[number];

/** The options that settle what a file leaves ambiguous. Every command that reads a mesh takes them. */
export const readingOptions = {
  coordinates: optional(choice("what the file's positions are, where it does not say", COORDINATES)),
  meshName: optional(text("NAME", "which mesh or set of points to read, of a NetCDF file that has several")),
  ...textReadingOptions,
} satisfies Options;

/** For each dimension, a value of its coordinate, a date, `first`, `last`, or an index from 0 such as `#3`. */
export type Selection = Readonly<Record<string, string | number>>;

export interface ReadOptions extends Noting, Partial<Values<typeof readingOptions>> {
  /** The level, time or member of each variable that has several. */
  select?: Selection;
  /** If given, the reader fills it in, and leaves the variables of a NetCDF file unread. */
  survey?: FileSurvey;
}
