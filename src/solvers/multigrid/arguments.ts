import { count, doubles, flag, integers, Kernels, kernelArguments, nested } from "../../runtime/kernels.js";
import { LineRecord, TAPS, Weight } from "./layout.js";
import { foldedRows } from "./shape.js";

type LevelSizes = { readonly rows: number; readonly columns: number; readonly band: number };

/** `rows` are those of the whole sphere, and `band` the folded rows in one item of a loop. */
const sizes = { rows: count, columns: count, band: count };
const folded = doubles((level: LevelSizes) => 2 * foldedRows(level) * level.columns);
const plain = doubles(({ rows, columns }: LevelSizes) => rows * columns);
const bands = (level: LevelSizes): number => Math.ceil(foldedRows(level) / level.band);

/**
 * For each folded row, `squares` has the sums of the squares of the residual and of the diagonal term. The operator is
 * a `Line` for each, and a `Weight` record for each point, or for each row if it is `zonal`.
 */
export const GridLevelArgs = kernelArguments(
  { ...sizes, zonal: flag },
  {
    solution: folded,
    source: folded,
    residual: folded,
    squares: doubles((level) => 2 * foldedRows(level)),
    scratch: doubles(({ columns, threads }) => 2 * (columns + 2 * TAPS) * threads),
    lines: doubles((level) => 2 * LineRecord.Size * foldedRows(level)),
    weights: doubles((level) => 2 * Weight.Size * foldedRows(level) * (level.zonal ? 1 : level.columns)),
  },
);

/** Between a level and the caller's arrays. */
export const FoldArgs = kernelArguments(sizes, { level: nested(GridLevelArgs), guess: plain, given: plain });

/**
 * A restriction or an interpolation, whose result is added to the output if it is to `keep` that. Each row and column
 * of the output, whose sizes these are, has the first one of the input, and `TAPS` weights.
 */
export const TransferArgs = kernelArguments(
  { ...sizes, inputSize: count, keep: flag },
  {
    from: nested(GridLevelArgs),
    to: nested(GridLevelArgs),
    input: doubles(({ inputSize }) => inputSize),
    output: folded,
    firstRows: integers((level) => foldedRows(level)),
    rowWeights: doubles((level) => TAPS * foldedRows(level)),
    firstColumns: integers(({ columns }) => columns),
    columnWeights: doubles(({ columns }) => TAPS * columns),
  },
);

export const kernels = new Kernels(import.meta.url, {
  relaxEven: GridLevelArgs.over(bands),
  relaxOdd: GridLevelArgs.over(bands),
  findResidual: GridLevelArgs.over(bands),
  fold: FoldArgs.over(bands),
  unfold: FoldArgs.over(bands),
  transfer: TransferArgs.over(bands),
});
