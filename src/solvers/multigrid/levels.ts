/** The fields of each level, and the threaded operations on them. */
import { type BoundTo, type Loop, later } from "../../runtime/kernels.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { FoldArgs, GridLevelArgs, kernels, TransferArgs } from "./arguments.js";
import type { LineEquations } from "./equations.js";
import { TAPS } from "./layout.js";
import { areaOf, foldedRows, type GridShape, hierarchyOf } from "./shape.js";
import { interpolation, restriction, type TransferWeights } from "./transfers.js";

/** The vectors in an item of a loop. A level of one item does not wake the other threads. */
const BAND_SIZE = 1024;

/** The root of the integral of the square of the residual, and of the diagonal term, which sets its round-off. */
export interface ResidualNorms {
  readonly residual: number;
  readonly diagonal: number;
}

export class GridLevel {
  readonly args: BoundTo<typeof GridLevelArgs>;
  readonly solution: Float64Array;
  readonly source: Float64Array;
  readonly residual: Float64Array;
  private readonly caller: BoundTo<typeof FoldArgs>;
  private readonly squares: Float64Array;
  private readonly areas: Float64Array;

  constructor(
    pool: ThreadPool,
    readonly shape: GridShape,
    private readonly loops: Record<"relaxEven" | "relaxOdd" | "findResidual", Loop<typeof GridLevelArgs>> &
      Record<"fold" | "unfold", Loop<typeof FoldArgs>>,
  ) {
    const { arena } = pool;
    const rows = foldedRows(shape);
    const band = 2 * Math.ceil(BAND_SIZE / shape.nlon / 2);
    const field = (): Float64Array => arena.doubles(2 * rows * shape.nlon);
    [this.solution, this.source, this.residual] = [field(), field(), field()];
    this.squares = arena.doubles(2 * rows);
    // The equator is in both lanes.
    this.areas = Float64Array.from({ length: rows }, (_, j) => areaOf(shape, j) / (2 * j + 1 === shape.rows ? 2 : 1));
    const { solution, source, residual, squares } = this;
    const scratch = arena.doubles(2 * (shape.nlon + 2 * TAPS) * pool.threads);
    const sizes = { rows: shape.rows, columns: shape.nlon, band };
    const operator = { zonal: later, lines: later, weights: later } as const;
    this.args = GridLevelArgs.bind(pool, { ...sizes, ...operator, solution, source, residual, squares, scratch });
    this.caller = FoldArgs.bind(pool, { ...sizes, level: this.args, guess: later, given: later });
  }

  use({ zonal, lines, weights }: LineEquations): void {
    this.args.set({ zonal, lines, weights });
  }

  load(guess: Float64Array, given: Float64Array): void {
    this.loops.fold(this.caller.set({ guess, given }));
  }

  /** Writes the solution over the guess that was loaded. */
  store(): void {
    this.loops.unfold(this.caller);
  }

  relax(): void {
    this.loops.relaxEven(this.args);
    this.loops.relaxOdd(this.args);
  }

  findResidual(): ResidualNorms {
    const { areas, squares } = this;
    this.loops.findResidual(this.args);
    let [residual, diagonal] = [0, 0];
    for (let row = 0; row < areas.length; row++) {
      residual += areas[row] * squares[2 * row];
      diagonal += areas[row] * squares[2 * row + 1];
    }
    return { residual: Math.sqrt(residual), diagonal: Math.sqrt(diagonal) };
  }
}

/** From a field of one level: a restriction sets the source of the other, and an interpolation adds to its solution. */
type GridTransfer = (input: Float64Array) => void;

/** The transfers between a level and the next coarser one. */
export type LevelTransfers = Readonly<Record<"restrict" | "bilinear" | "bicubic", GridTransfer>>;

/** The levels from the finest down, and the links that follow each but the last. */
export function levelsOf(pool: ThreadPool, finest: GridShape): { levels: GridLevel[]; links: LevelTransfers[] } {
  const { arena } = pool;
  const loop = <Name extends keyof typeof kernels.table>(name: Name) => kernels.loop(pool, name);
  const [relaxEven, relaxOdd, findResidual] = [loop("relaxEven"), loop("relaxOdd"), loop("findResidual")];
  const loops = { relaxEven, relaxOdd, findResidual, fold: loop("fold"), unfold: loop("unfold") };
  const transfer = loop("transfer");
  const move = (from: GridLevel, to: GridLevel, weights: TransferWeights): GridTransfer => {
    const { rows, columns, band } = to.args.values;
    const keep = rows > from.shape.rows;
    const ends = {
      from: from.args,
      to: to.args,
      inputSize: from.source.length,
      output: keep ? to.solution : to.source,
    };
    const args = TransferArgs.bind(pool, { ...weights, ...ends, rows, columns, band, keep, input: later });
    return (input) => transfer(args.set({ input }));
  };
  const levels = hierarchyOf(finest).map((shape) => new GridLevel(pool, shape, loops));
  const links = levels.slice(1).map((coarse, k): LevelTransfers => {
    const fine = levels[k];
    return {
      restrict: move(fine, coarse, restriction(arena, fine.shape, coarse.shape)),
      bilinear: move(coarse, fine, interpolation(arena, coarse.shape, fine.shape, 2)),
      bicubic: move(coarse, fine, interpolation(arena, coarse.shape, fine.shape, 4)),
    };
  });
  return { levels, links };
}
