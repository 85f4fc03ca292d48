import { InputError } from "../base/errors.js";
import {
  choice,
  integer,
  optional,
  parsed,
  positive,
  refined,
  repeated,
  text,
  toggle,
  type Values,
} from "../base/options.js";
import { parseNumber, parseTime } from "../base/units.js";
import { levelOption } from "../mesh/layers.js";
import { COLOUR_MAPS, CURVES, LAYERS, VIEWS } from "./choices.js";

const LEAST_ZOOM = 0.1;
const MOST_ZOOM = 1e5;

const zoom = refined(parsed("FACTOR", "magnify about the centre", parseNumber), (value, name) => {
  if (value >= LEAST_ZOOM && value <= MOST_ZOOM) return value;
  throw new InputError(`${name} must be from ${LEAST_ZOOM} to ${MOST_ZOOM}, not ${value}`);
});

/** The options of a figure, for the command line and the library alike. */
export const plotOptions = {
  field: optional(
    text(
      "NAME",
      "colour by a field, by one derived from it such as speed, divergence or error, or by a quality measure such as area",
    ),
  ),
  time: optional(parsed("T", "the time of a run, such as 5d or 36h (default the last)", parseTime)),
  level: levelOption,
  view: optional(choice("the projection", VIEWS)),
  centre: optional(parsed("LON,LAT", "the middle of the map, in degrees, or as X,Y on the plane", parsePair)),
  zoom: optional(zoom),
  edges: toggle("draw the edges over a field"),
  nodes: toggle("draw the nodes, or the vertices if there are none"),
  voronoi: toggle("draw the Voronoi cells of the nodes"),
  contours: toggle("draw contours of the field"),
  interval: optional(positive(parsed("STEP", "draw contours this far apart", parseNumber))),
  wind: toggle("draw arrows of the fields u and v"),
  coastlines: toggle("draw coastlines on a run too"),
  hide: repeated(choice("leave out a part of the map", LAYERS)),
  histogram: toggle("draw a histogram of the field, in place of a map"),
  curves: optional(
    choice("draw a run's errors or drifts against time, or its kinetic-energy spectrum, in place of a map", CURVES),
  ),
  range: optional(parsed("LOW,HIGH", "the ends of the colour bar, or of a chart's values", parsePair)),
  log: toggle("use a logarithmic scale"),
  colours: optional(choice("the colour map", COLOUR_MAPS)),
  title: optional(text("TEXT", 'the title, or "" for none')),
  width: integer("the width in pixels, of a PNG or of the colours in an SVG", 200, 8000, 1600),
};

export type PlotValues = Values<typeof plotOptions>;

function parsePair(pair: string): readonly [number, number] {
  const parts = pair.split(",");
  if (parts.length !== 2) throw new InputError(`"${pair}" is not two numbers with a comma between them`);
  return [parseNumber(parts[0]), parseNumber(parts[1])];
}
