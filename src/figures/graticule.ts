/** Meridians and parallels with their labels, or the axes of the plane. */
import { geoStream } from "d3-geo";
import { DEGREE } from "../base/units.js";
import { toLonLat, type Vec3 } from "../sphere/vector.js";
import { bottomAxis, type ChartAxis, FRAME_PEN, leftAxis, TICK, TICK_SIZE } from "./axes.js";
import { type Label, type Line, label, type Mark, shapes, textWidth } from "./drawing.js";
import { multiplesOf, roundStep } from "./ticks.js";
import { trace, type View } from "./view.js";

interface GridLine {
  readonly text: string;
  readonly pieces: Line[];
}

const LARGE_STEPS = [10, 15, 30];

/** The lines of the graticule, and the labels and ticks that go round the map. */
export function graticuleOf(view: View): { lines: Line[]; labels: Mark[] } {
  if (view.surface === "plane") return { lines: [], labels: planeAxes(view) };
  const { west, east, south, north } = visibleRange(view);
  const { name, framed } = view.window;
  const lonStep = name === "plate-carree" && east - west > 300 ? 60 : stepFor(east - west);
  const latStep = stepFor((north - south) * (name === "polar" ? 1.5 : 1));
  const course = (low: number, high: number, steps: number): number[] =>
    Array.from({ length: steps + 1 }, (_, k) => low + (k * (high - low)) / steps);
  const gridLine = (text: string, coordinates: number[][]): GridLine => ({
    text,
    pieces: trace(view, (stream) => geoStream({ type: "LineString", coordinates }, stream)),
  });
  const meridians = multiplesOf(lonStep, west, east).map((lon) =>
    gridLine(
      degrees(lon - 360 * Math.round(lon / 360), "W", "E"),
      course(south, north, 4).map((lat) => [lon, lat]),
    ),
  );
  const parallels = multiplesOf(latStep, south, north).map((lat) =>
    gridLine(
      degrees(lat, "S", "N"),
      Math.abs(lat) === 90 && name !== "plate-carree" ? [] : course(west, east, 360).map((lon) => [lon, lat]),
    ),
  );
  const labels =
    framed || name === "plate-carree"
      ? frameLabels(view, meridians, parallels)
      : name === "polar"
        ? discLabels(view, meridians, parallels)
        : name === "mollweide"
          ? ovalLabels(view, parallels)
          : [];
  return { lines: [...meridians, ...parallels].flatMap(({ pieces }) => pieces), labels };
}

/** Longitudes and latitudes that take in all of the map. */
function visibleRange(view: View): Record<"west" | "east" | "south" | "north", number> {
  const { box, window } = view;
  const middle = window.about[0];
  const [lons, lats]: number[][] = [[], []];
  const point: Vec3 = [0, 0, 0];
  for (let k = 0; k < 41 * 41; k++) {
    if (
      !view.unproject(box.left + (box.width * (k % 41)) / 40, box.top + (box.height * Math.floor(k / 41)) / 40, point)
    )
      continue;
    const [lon, lat] = toLonLat(point);
    lons.push(lon - 360 * Math.round((lon - middle) / 360));
    lats.push(lat);
  }
  const [west, east, south, north] = [Math.min(...lons), Math.max(...lons), Math.min(...lats), Math.max(...lats)];
  // The samples stop short of a pole or a limb.
  const [dLon, dLat] = [(east - west) / 6, (north - south) / 6];
  return {
    west: Math.max(middle - 180, west - dLon),
    east: Math.min(middle + 180, east + dLon),
    south: Math.max(-90, south - dLat),
    north: Math.min(90, north + dLat),
  };
}

function stepFor(span: number): number {
  return span < 65 ? roundStep(span / 9) : (LARGE_STEPS.find((step) => span <= 10 * step) ?? 30);
}

function degrees(angle: number, negative: string, positive: string): string {
  const size = Number(Math.abs(angle).toFixed(9));
  return `${size}°${size === 0 || size === 180 ? "" : angle < 0 ? negative : positive}`;
}

function endsOf({ pieces }: GridLine): Line[] {
  return pieces.flatMap((piece) => [piece.slice(0, 2), piece.slice(-2)]);
}

/** Labels where meridians meet the bottom of a rectangle, and parallels its left side. */
function frameLabels({ box }: View, meridians: GridLine[], parallels: GridLine[]): Mark[] {
  const [left, bottom] = [box.left, box.top + box.height];
  const ticks: Line[] = [];
  const labels: Label[] = [];
  const put = (mark: Label, tick: Line): void => {
    const room = textWidth(mark.text, TICK_SIZE) + 6;
    const isNear = ({ x, y }: Label): boolean => Math.abs(x - mark.x) < room && Math.abs(y - mark.y) < TICK_SIZE;
    if (labels.some(isNear)) return;
    labels.push(mark);
    ticks.push(tick);
  };
  for (const line of meridians) {
    for (const [x] of endsOf(line).filter(([, y]) => Math.abs(y - bottom) < 0.01))
      put(label(line.text, x, bottom + TICK + 10, { size: TICK_SIZE }), [x, bottom, x, bottom + TICK]);
  }
  for (const line of parallels) {
    for (const [, y] of endsOf(line).filter(([x]) => Math.abs(x - left) < 0.01))
      put(label(line.text, left - TICK - 4, y, { size: TICK_SIZE, anchor: "end" }), [left - TICK, y, left, y]);
  }
  return [shapes("ticks", ticks, FRAME_PEN), ...labels];
}

/** Longitudes round the rim of a polar map, and latitudes between two of its meridians. */
function discLabels({ box }: View, meridians: GridLine[], parallels: GridLine[]): Mark[] {
  const radius = box.width / 2;
  const [x0, y0] = [box.left + radius, box.top + radius];
  const distinct = meridians.filter(({ text }, k) => meridians.findIndex((other) => other.text === text) === k);
  const round = distinct.flatMap((line) =>
    endsOf(line)
      .filter(([x, y]) => Math.hypot(x - x0, y - y0) > 0.99 * radius)
      .map(([x, y]) => {
        const [cos, sin] = [(x - x0) / radius, (y - y0) / radius];
        const gap = 7 + textWidth(line.text, TICK_SIZE) / 2;
        return label(line.text, x + gap * cos, y + 13 * sin, { size: TICK_SIZE });
      }),
  );
  const inside = parallels.flatMap((line) => {
    const [x, y] = endsOf(line)[0] ?? [x0, y0];
    const distance = Math.hypot(x - x0, y - y0);
    if (distance === 0 || distance > 0.95 * radius) return [];
    const [sin, cos] = [Math.sin(15 * DEGREE), Math.cos(15 * DEGREE)];
    return label(line.text, x0 + distance * sin, y0 + distance * cos, { size: 11, turn: -15, halo: true });
  });
  return [...round, ...inside];
}

/** Latitudes beside the western edge of a Mollweide map. */
function ovalLabels({ box }: View, parallels: GridLine[]): Mark[] {
  return parallels.flatMap((line) => {
    const [west] = endsOf(line).sort((a, b) => a[0] - b[0]);
    if (!west) return [];
    const rise = (west[1] - box.top - box.height / 2) / box.height;
    return label(line.text, west[0] - 6 - 10 * Math.abs(rise), west[1] + 12 * rise, { size: TICK_SIZE, anchor: "end" });
  });
}

function planeAxes({ window: { middle, reach }, box }: View): Mark[] {
  const [metres, units] = Math.max(...reach) >= 2500 ? [1000, "km"] : [1, "m"];
  const [x, y] = ["x", "y"].map(
    (name, k): ChartAxis => ({
      title: name,
      units,
      low: (middle[k] - reach[k]) / metres,
      high: (middle[k] + reach[k]) / metres,
    }),
  );
  return [...bottomAxis(x, box), ...leftAxis(y, box)];
}
