import { type EGrid, HEIGHT, WIND } from "./e-grid.js";

/** Winds over the map factor, and the free surface less the reference depth, on their lattices. */
export interface EGridFields {
  readonly u: Float64Array;
  readonly v: Float64Array;
  readonly surface: Float64Array;
}

export const FIELD_NAMES = ["u", "v", "surface"] as const;

export function newFields(grid: EGrid): EGridFields {
  return { u: grid.field(), v: grid.field(), surface: grid.field() };
}

/** The planet, as the map shows it. Lengths are in metres. */
export interface MapGeometry {
  readonly spacing: number;
  /** Infinite for a plane. */
  readonly radius: number;
  readonly gravity: number;
  coriolis(column: number, row: number): number;
  orography(column: number, row: number): number;
}

/** What the substeps work on. */
export class SplitState {
  readonly now: EGridFields;
  /** What splitting added to u in the last step. It stays 0 unless the step is the modified one. */
  readonly error: Float64Array;
  /** u and v one step before, and then two. */
  readonly past: Float64Array[];
  /** At the departure points: the old level's v, and what its tendency adds in half a step. */
  readonly departed: Record<"v" | "gain", Float64Array>;
  readonly coriolis: Float64Array;
  readonly orography: Float64Array;
  /** The square of the map factor, for each kind of point. */
  readonly maps: Float64Array[];
  /** 1 at the winds, the Coriolis parameter there, and the map factor squared at the heights; 0 in the frame. */
  readonly free: Record<"winds" | "coriolis" | "heights", Float64Array>;
  /** The square of a half cell over the planet's diameter. */
  readonly curvature: number;
  /** The depth about which gravity waves are implicit. */
  depth = 0;

  constructor(
    readonly grid: EGrid,
    readonly planet: MapGeometry,
  ) {
    this.now = newFields(grid);
    this.error = grid.field();
    this.past = Array.from({ length: 4 }, () => grid.field());
    this.departed = { v: grid.field(), gain: grid.field() };
    this.coriolis = grid.tabulate(WIND, planet.coriolis);
    this.orography = grid.tabulate(HEIGHT, planet.orography);
    this.curvature = (planet.spacing / (4 * planet.radius)) ** 2;
    const map = (column: number, row: number): number =>
      (1 + this.curvature * ((column - grid.nx) ** 2 + (row - grid.ny) ** 2)) ** 2;
    this.maps = [grid.tabulate(HEIGHT, map), grid.tabulate(WIND, map)];
    const isFree = (column: number, row: number): number => Number(grid.inset(column, row) >= 0);
    this.free = {
      winds: grid.tabulate(WIND, isFree),
      coriolis: grid.tabulate(WIND, (column, row) => isFree(column, row) * this.coriolis[grid.indexOf(column, row)]),
      heights: grid.tabulate(HEIGHT, (column, row) => isFree(column, row) * map(column, row)),
    };
  }
}
