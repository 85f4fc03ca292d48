/** Tidal constituents, each with an elevation of amplitude × cos(frequency × time − phase). */

import { InputError } from "../base/errors.js";
import { DEGREE } from "../base/units.js";
import type { Surface } from "../mesh/mesh.js";
import { dot, fromLonLat, subtract, type Vec3 } from "../sphere/vector.js";
import { type CaseTable, columnOf, DEGREES, hasColumn, METRES, numbersOf, rowError } from "./table.js";

/** In degrees an hour, the rates of the mean solar hour angle and of the mean longitudes of the moon, the sun and the lunar perigee. */
const [T, S, H, P] = [15, 0.5490165, 0.0410686, 0.0046418];
const M2 = 2 * (T - S + H);
const SPEEDS: Record<string, number> = {
  M2,
  S2: 2 * T,
  N2: M2 - S + P,
  K2: 2 * (T + H),
  K1: T + H,
  O1: T - 2 * S + H,
  P1: T - H,
  Q1: T - 3 * S + H + P,
  M4: 2 * M2,
  MS4: M2 + 2 * T,
  M6: 3 * M2,
};

export interface Constituent {
  /** In seconds. */
  readonly period: number;
  /** The amplitude times the cosine and the sine of the phase. A lone station holds everywhere, and needs no point. */
  readonly stations: { readonly point?: Vec3; readonly cos: number; readonly sin: number }[];
}

export function constituentsOf(table: CaseTable, surface: Surface): Constituent[] {
  const periods = hasColumn(table, "period")
    ? numbersOf(table, "period", { s: 1, min: 60, h: 3600 }, 0)
    : namedPeriods(table);
  const [amplitudes, phases] = [numbersOf(table, "amplitude", METRES, 0), numbersOf(table, "phase", DEGREES)];
  const points = pointsOf(table, surface);
  const byPeriod = new Map<number, Constituent>();
  const seen = new Set<string>();
  periods.forEach((period, row) => {
    const [point, phase] = [points?.[row], phases[row] * DEGREE];
    if (period === 0) throw rowError(table, row, "period must be above 0");
    if (seen.has(`${period} ${point}`))
      throw rowError(table, row, "this constituent is given twice for one place. Remove one");
    seen.add(`${period} ${point}`);
    const constituent = byPeriod.get(period) ?? { period, stations: [] };
    constituent.stations.push({
      point,
      cos: amplitudes[row] * Math.cos(phase),
      sin: amplitudes[row] * Math.sin(phase),
    });
    byPeriod.set(period, constituent);
  });
  return [...byPeriod.values()];
}

function namedPeriods(table: CaseTable): number[] {
  return columnOf(table, "constituent").cells.map((cell, row) => {
    if (Object.hasOwn(SPEEDS, cell.toUpperCase())) return (360 * 3600) / SPEEDS[cell.toUpperCase()];
    const [name, known] = [JSON.stringify(cell.slice(0, 40)), Object.keys(SPEEDS).join(", ")];
    throw rowError(table, row, `the constituent ${name} is none of ${known}. Add a column "period (h)"`);
  });
}

function pointsOf(table: CaseTable, surface: Surface): Vec3[] | undefined {
  const given = ["lon", "lat", "x", "y"].filter((name) => hasColumn(table, name)).join();
  const needed = surface === "sphere" ? "lon,lat" : "x,y";
  if (!given) return undefined;
  if (given !== needed)
    throw new InputError(`${table.path} has ${given}, and a mesh on the ${surface} needs ${needed}`);
  if (surface === "plane") {
    const y = numbersOf(table, "y", METRES);
    return numbersOf(table, "x", METRES).map((x, row) => [x, y[row], 0]);
  }
  const lat = numbersOf(table, "lat", DEGREES, -90, 90);
  return numbersOf(table, "lon", DEGREES, -360, 360).map((lon, row) => fromLonLat(lon, lat[row]));
}

/** The greatest elevation that the constituents can reach together. */
export function highestTide(constituents: readonly Constituent[]): number {
  const highest = ({ stations }: Constituent): number =>
    stations.reduce((most, { cos, sin }) => Math.max(most, Math.hypot(cos, sin)), 0);
  return constituents.reduce((total, constituent) => total + highest(constituent), 0);
}

/** The elevation at a point, as a function of time. */
export function tideAt(constituents: readonly Constituent[], point: Vec3): (time: number) => number {
  const waves = constituents.map(({ period, stations }) => {
    const { cos, sin } = interpolate(stations, point);
    return { frequency: (2 * Math.PI) / period, amplitude: Math.hypot(cos, sin), phase: Math.atan2(sin, cos) };
  });
  return (time) => {
    let elevation = 0;
    for (const { frequency, amplitude, phase } of waves) elevation += amplitude * Math.cos(frequency * time - phase);
    return elevation;
  };
}

/** Linear between the nearest station and the nearest of those on the far side of the point from it, if there are any. */
function interpolate(stations: Constituent["stations"], point: Vec3): Constituent["stations"][number] {
  const [nearest, ...others] = stations
    .map((station) => {
      const offset = subtract(station.point ?? point, point);
      return { ...station, offset, distance: Math.sqrt(dot(offset, offset)) };
    })
    .sort((a, b) => a.distance - b.distance);
  const beyond = others.find(({ offset }) => dot(offset, nearest.offset) < 0);
  if (!beyond) return nearest;
  const share = nearest.distance / (nearest.distance + beyond.distance);
  return {
    cos: nearest.cos + share * (beyond.cos - nearest.cos),
    sin: nearest.sin + share * (beyond.sin - nearest.sin),
  };
}
