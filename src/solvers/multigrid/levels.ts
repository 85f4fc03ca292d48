/** The fields of each level, and the threaded operations on them. */
import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import { VECTOR } from "../../runtime/layout.js";
import type { Loop, ThreadPool } from "../../runtime/thread-pool.js";
import type { Equations } from "./equations.js";
import { Level, TAPS, Transfer } from "./layout.js";
import { areaOf, foldedRows, hierarchyOf, type Shape } from "./shape.js";
import { interpolation, restriction } from "./transfers.js";

/** The vectors in an item of a loop. A level of one item does not wake the other threads. */
const BAND_SIZE = 1024;

/** The root of the integral of the square of the residual, and of the diagonal term, which sets its round-off. */
export interface Norms {
  readonly residual: number;
  readonly diagonal: number;
}

export class GridLevel {
  readonly plan: KernelPlan;
  readonly solution: Float64Array;
  readonly source: Float64Array;
  readonly residual: Float64Array;
  readonly bands: number;
  private readonly squares: Float64Array;
  private readonly areas: Float64Array;

  constructor(
    pool: ThreadPool,
    readonly shape: Shape,
    private readonly loops: Record<"relax" | "findResidual" | "fold" | "unfold", Loop>,
  ) {
    const { arena } = pool;
    const rows = foldedRows(shape);
    const band = 2 * Math.ceil(BAND_SIZE / shape.nlon / 2);
    const field = (): Float64Array => arena.doubles(2 * rows * shape.nlon);
    [this.solution, this.source, this.residual] = [field(), field(), field()];
    this.bands = Math.ceil(rows / band);
    this.squares = arena.doubles(2 * rows);
    // The equator is in both lanes.
    this.areas = Float64Array.from({ length: rows }, (_, j) => areaOf(shape, j) / (2 * j + 1 === shape.rows ? 2 : 1));
    const scratch = shape.nlon + 2 * TAPS;
    this.plan = arena.plan(Level.Slots, {
      [Level.Columns]: shape.nlon,
      [Level.Rows]: shape.rows,
      [Level.Band]: band,
      [Level.Solution]: this.solution.byteOffset,
      [Level.Source]: this.source.byteOffset,
      [Level.Residual]: this.residual.byteOffset,
      [Level.Squares]: this.squares.byteOffset,
      [Level.Scratch]: arena.doubles(2 * scratch * pool.threads).byteOffset,
      [Level.ScratchPitch]: scratch * VECTOR,
    });
  }

  use({ lines, stride }: Equations): void {
    this.plan.set(Level.Lines, lines.byteOffset);
    this.plan.set(Level.Stride, stride);
  }

  load(guess: Float64Array, given: Float64Array): void {
    this.plan.set(Level.Guess, guess.byteOffset);
    this.plan.set(Level.Given, given.byteOffset);
    this.loops.fold(this.plan, this.bands);
  }

  /** Writes the solution over the guess that was loaded. */
  store(): void {
    this.loops.unfold(this.plan, this.bands);
  }

  relax(): void {
    for (let colour = 0; colour < 2; colour++) {
      this.plan.set(Level.Colour, colour);
      this.loops.relax(this.plan, this.bands);
    }
  }

  findResidual(): Norms {
    const { areas, squares } = this;
    this.loops.findResidual(this.plan, this.bands);
    let [residual, diagonal] = [0, 0];
    for (let row = 0; row < areas.length; row++) {
      residual += areas[row] * squares[2 * row];
      diagonal += areas[row] * squares[2 * row + 1];
    }
    return { residual: Math.sqrt(residual), diagonal: Math.sqrt(diagonal) };
  }
}

type Move = (input: Float64Array, output: Float64Array, keep: boolean) => void;

/** The transfers between a level and the next coarser one. */
export type Link = Readonly<Record<"restrict" | "bilinear" | "bicubic", Move>>;

/** The levels from the finest down, and the links that follow each but the last. */
export function levelsOf(pool: ThreadPool, finest: Shape): { levels: GridLevel[]; links: Link[] } {
  const { arena } = pool;
  const [relax, findResidual, fold, unfold, transfer] = ["relax", "findResidual", "fold", "unfold", "transfer"].map(
    (name) => pool.loop(kernelModule(import.meta.url), name),
  );
  const move = (from: GridLevel, to: GridLevel, weights: Record<number, number>): Move => {
    const ends = { [Transfer.From]: from.plan.address, [Transfer.To]: to.plan.address };
    const plan = arena.plan(Transfer.Slots, { ...weights, ...ends });
    return (input, output, keep) => {
      plan.set(Transfer.Input, input.byteOffset);
      plan.set(Transfer.Output, output.byteOffset);
      plan.set(Transfer.Keep, Number(keep));
      transfer(plan, to.bands);
    };
  };
  const levels = hierarchyOf(finest).map((shape) => new GridLevel(pool, shape, { relax, findResidual, fold, unfold }));
  const links = levels.slice(1).map((coarse, k): Link => {
    const fine = levels[k];
    return {
      restrict: move(fine, coarse, restriction(arena, fine.shape, coarse.shape)),
      bilinear: move(coarse, fine, interpolation(arena, coarse.shape, fine.shape, 2)),
      bicubic: move(coarse, fine, interpolation(arena, coarse.shape, fine.shape, 4)),
    };
  });
  return { levels, links };
}
